"""How much one file may hold. The largest travel programmes buy a few million tickets a year."""

from schemas.problems import BadInputError, Problem

FILE_MB = 2000
ROWS = 20_000_000
UNPACKED_MB = 500
PARTS = 1000
"""Files in an archive, or sheets in a workbook."""
NESTING = 3
COLUMNS = 16_384
CELLS = 50_000_000
"""Of a workbook, with the blank ones between them."""


def refuse_size(size: int, file: str) -> None:
    if size > FILE_MB * 10**6:
        raise _refusal(file, f"is larger than {FILE_MB:,} MB. Split it by month.")


def refuse_rows(rows: int, file: str) -> None:
    if rows > ROWS:
        raise _refusal(file, f"has more than {ROWS:,} rows. Split it by month.")


def refuse_unpacked(size: int, file: str) -> None:
    if size > UNPACKED_MB * 10**6:
        raise _refusal(file, f"unpacks to more than {UNPACKED_MB} MB. Save its tables as CSV or Parquet files.")


def refuse_parts(parts: int, file: str) -> None:
    if parts > PARTS:
        raise _refusal(file, f"holds more than {PARTS:,} files or sheets. Split it.")


def refuse_nesting(depth: int, file: str) -> None:
    if depth > NESTING:
        raise _refusal(file, f"has archives within archives more than {NESTING} deep. Unpack it.")


def refuse_columns(columns: int, file: str) -> None:
    if columns > COLUMNS:
        raise _refusal(file, f"has more than {COLUMNS:,} columns. Save the table alone as CSV.")


def refuse_cells(cells: int, file: str) -> None:
    if cells > CELLS:
        raise _refusal(file, f"spans more than {CELLS:,} cells. Save the table alone as CSV.")


def _refusal(file: str, message: str) -> BadInputError:
    return BadInputError([Problem(file=file, message=message)])
