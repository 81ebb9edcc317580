"""How much one file may hold. The largest travel programmes buy a few million tickets a year."""

from schemas.problems import BadInputError, Problem

FILE_MB = 2000
ROWS = 20_000_000
UNPACKED_MB = 500


def refuse_size(size: int, file: str) -> None:
    if size > FILE_MB * 10**6:
        raise BadInputError([Problem(file=file, message=f"is larger than {FILE_MB:,} MB. Split it by month.")])


def refuse_rows(rows: int, file: str) -> None:
    if rows > ROWS:
        raise BadInputError([Problem(file=file, message=f"has more than {ROWS:,} rows. Split it by month.")])
