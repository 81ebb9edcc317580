"""The records of a BSP HOT file (IATA DISH, revision 23), checked against the file's own counters and totals.

No message quotes a record, as some hold names and card numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from functools import lru_cache
from itertools import groupby

from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import line_ends, refuse_rows, without_marks

WIDTH = 136
_START = re.compile(rb"(\xef\xbb\xbf)?\s*BFH\d{8}01")
_CURRENCY, _AMOUNT = re.compile("[A-Z]{3}[0-4]"), re.compile("[0-9]+[0-9A-R{}]")
_SIGNED = {
    last: (sign, digit) for sign, lasts in ((1, "{ABCDEFGHI"), (-1, "}JKLMNOPQR")) for digit, last in enumerate(lasts)
}
_ENDS_A_TRANSACTION = ("BKT", "BOT", "BCT", "BFT", "BOH", "BCH")


class Record:
    """A field is given by its start, from 1, and its length."""

    __slots__ = ("file", "line", "row", "type")

    def __init__(self, file: str, row: int, line: str) -> None:
        self.file, self.row, self.line, self.type = file, row, line.ljust(WIDTH), line[:3] + line[11:13]

    def text(self, start: int, length: int) -> str:
        return self.line[start - 1 : start - 1 + length].strip()

    def count(self, start: int, length: int) -> int:
        if not (digits := self.text(start, length)).isdigit() or not digits.isascii():
            raise self.fault(f"has no number at position {start}")
        return int(digits)

    def day(self, start: int) -> date:
        try:
            return _day(self.count(start, 6))
        except ValueError:
            raise self.fault(f"has no date at position {start}") from None

    @property
    def currency(self) -> str:
        if not _CURRENCY.fullmatch(self.text(133, 4)):
            raise self.fault("has no currency at position 133")
        return self.text(133, 3)

    def money(self, start: int, length: int) -> Decimal:
        """The last digit carries the sign, and the currency says how many decimals there are."""
        digits = self.line[start - 1 : start - 1 + length]
        if not _AMOUNT.fullmatch(digits) or not self.currency:
            raise self.fault(f"has no amount at position {start}")
        sign, last = _SIGNED.get(digits[-1], (1, digits[-1]))
        return Decimal(sign * int(f"{digits[:-1]}{last}")).scaleb(-self.count(136, 1))

    def money_if_any(self, start: int, length: int) -> Decimal:
        """A field that need not be filled in may be blank in place of zero."""
        return self.money(start, length) if self.text(start, length).strip("0{} ") else Decimal(0)

    def fault(self, what: str) -> BadInputError:
        message = f"{what}. The file is damaged or incomplete, and none of it was read. Ask for it again."
        return BadInputError([Problem(file=self.file, row=self.row, message=message)])


class Transaction(defaultdict[str, list[Record]]):
    """Its records by their type. `country` is that of the BSP, where the agency sold it."""

    def __init__(self, country: str | None) -> None:
        super().__init__(list)
        self.country = country

    @property
    def start(self) -> Record:
        return self["BKT06"][0]

    @property
    def document(self) -> Record:
        return self["BKS24"][0]


def is_hot(data: bytes) -> bool:
    """By its first record, as these files have any ending."""
    return bool(_START.match(_single_bytes(data[:100])))


def records_of(data: bytes, file: str) -> Iterator[Record]:
    refuse_rows(line_ends(data), file)
    data = _single_bytes(data)
    try:
        text = data.decode()
    except UnicodeDecodeError:
        text = data.decode("latin-1")  # only names have accents
    # Files that were joined each bring their own marks.
    lines = re.split("\r\n?|\n", without_marks(text).replace("\ufeff", "").replace("\x1aBFH", "BFH"))
    if len(lines[0]) > 2 * WIDTH:
        lines = [part for line in lines for part in re.findall(f".{{1,{WIDTH}}}", line)]
    return (Record(file, row, line) for row, line in enumerate(lines, 1) if line.strip())


def files_in(records: Iterator[Record]) -> Iterator[tuple[Record, Iterator[Transaction]]]:
    """Each file of a transmission: its header, and its transactions, which raise if anything does not add up."""
    header = None

    def header_of(record: Record) -> Record:
        nonlocal header
        header = record if header is None or record.type == "BFH01" else header
        return header

    for first, its in groupby(records, header_of):
        _refuse_other_revisions(first)
        yield first, _checked(its)


def _checked(records: Iterator[Record]) -> Iterator[Transaction]:
    header = last = next(records)
    country = header.text(37, 2) if re.fullmatch("[A-Z]{2}", header.text(37, 2)) else None
    totals: dict[str, Decimal] = defaultdict(Decimal)
    stated: dict[str, Decimal] = {}
    transaction, before = None, header.count(4, 8)
    for record in records:
        if (number := record.count(4, 8)) != before + 1:
            raise record.fault(f"is record {number}, but follows record {before}")
        if transaction and record.type.startswith(_ENDS_A_TRANSACTION):
            _add_up(transaction, totals)
            yield transaction
            transaction = None
        if record.type == "BKT06":
            transaction = Transaction(country)
        if transaction is not None:
            transaction[record.type].append(record)
        elif record.type == "BFT99":
            stated[record.currency] = record.money(22, 15)
        elif record.type in ("BKS24", "BKS30"):
            raise record.fault("belongs to no transaction")
        last, before = record, number
    if last.type != "BFT99":
        raise last.fault("is the last record, but not the file's totals")
    for currency in sorted(totals.keys() | stated.keys()):
        if totals[currency] != (total := stated.get(currency, 0)):
            raise last.fault(f"gives a total of {currency} {total:,}, but the documents add up to {totals[currency]:,}")


def _add_up(transaction: Transaction, totals: dict[str, Decimal]) -> None:
    if (stated := transaction.start.count(22, 3)) != (found := sum(map(len, transaction.values()))):
        raise transaction.start.fault(f"starts a transaction of {stated} records, but it has {found}")
    if not transaction["BKS24"]:
        raise transaction.start.fault("starts a transaction without a document")
    for amounts in transaction["BKS30"][:1]:
        totals[amounts.currency] += amounts.money(120, 11)


def _refuse_other_revisions(header: Record) -> None:
    """The third digit is the release, which keeps the layout."""
    if not re.fullmatch("23[0-9]", header.text(20, 3)):
        digits = next((each for each in (header.text(20, 3), header.text(22, 3)) if re.fullmatch(r"\d{3}", each)), "")
        revision = f"revision {digits[:2]}.{digits[2]}" if digits[:2] not in ("", "23") else "an unknown revision"
        message = f"is a HOT file of {revision}, but only revision 23 can be read. Ask the BSP for that."
        raise BadInputError([Problem(file=header.file, row=header.row, message=message)])


@lru_cache(maxsize=10_000)
def _day(digits: int) -> date:
    return datetime.strptime(f"{digits:06}", "%y%m%d").date()


def _single_bytes(data: bytes) -> bytes:
    """An editor may have saved the file as UTF-16."""
    return data.decode("utf-16", "replace").encode() if data[:2] in (b"\xff\xfe", b"\xfe\xff") else data
