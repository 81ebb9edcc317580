"""The DuckDB file: opening it, migrating it, and the rows that it keeps."""

from warehouse.store.database import (
    SQL,
    Connection,
    StorageError,
    WarehouseError,
    frame,
    insert,
    insert_rows,
    query,
    reading,
    run_script,
    transaction,
)
from warehouse.store.files import forget_extract, held_extracts, listing, load_files
from warehouse.store.names import published_names
from warehouse.store.runs import PublishedRun, files_of_run, is_upgraded, published_runs, store_proposals
