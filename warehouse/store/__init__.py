"""The DuckDB file: opening it, migrating it, and the rows that it keeps."""

from warehouse.store.database import (
    SQL,
    Connection,
    WarehouseError,
    frame,
    insert,
    query,
    reading,
    run_script,
    transaction,
)
from warehouse.store.files import forget_extract, held_extracts, listing, load_files, terms_of_run

__all__ = [
    "SQL", "Connection", "WarehouseError", "forget_extract", "frame", "held_extracts", "insert", "listing",
    "load_files", "query", "reading", "run_script", "terms_of_run", "transaction",
]  # fmt: skip
