"""The records of a BSP HOT file (IATA DISH, revision 23), checked against the file's own counters and totals.

No message quotes a record, as some hold names and card numbers.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import line_ends, refuse_rows, without_marks

WIDTH = 136
_START = re.compile(rb"(\xef\xbb\xbf)?\s*BFH\d{8}01")
_SIGNED = {
    last: (sign, digit) for sign, lasts in ((1, "{ABCDEFGHI"), (-1, "}JKLMNOPQR")) for digit, last in enumerate(lasts)
}
_ENDS_A_TRANSACTION = ("BKT", "BOT", "BCT", "BFT", "BOH", "BCH")


@dataclass(frozen=True, slots=True)
class Record:
    """A field is given by its start, from 1, and its length."""

    file: str
    row: int
    line: str

    @property
    def type(self) -> str:
        return self.line[:3] + self.line[11:13]

    def text(self, start: int, length: int) -> str:
        return self.line[start - 1 : start - 1 + length].strip()

    def count(self, start: int, length: int) -> int:
        if not re.fullmatch("[0-9]+", digits := self.text(start, length)):
            raise self.fault(f"has no number at position {start}")
        return int(digits)

    def day(self, start: int) -> date:
        try:
            return datetime.strptime(f"{self.count(start, 6):06}", "%y%m%d").date()
        except ValueError:
            raise self.fault(f"has no date at position {start}") from None

    @property
    def currency(self) -> str:
        if not re.fullmatch("[A-Z]{3}[0-4]", self.text(133, 4)):
            raise self.fault("has no currency at position 133")
        return self.text(133, 3)

    def money(self, start: int, length: int) -> Decimal:
        """The last digit carries the sign, and the currency says how many decimals there are."""
        digits = self.line[start - 1 : start - 1 + length]
        if not re.fullmatch("[0-9]+[0-9A-R{}]", digits) or not self.currency:
            raise self.fault(f"has no amount at position {start}")
        sign, last = _SIGNED.get(digits[-1], (1, digits[-1]))
        return Decimal(sign * int(f"{digits[:-1]}{last}")).scaleb(-self.count(136, 1))

    def fault(self, what: str) -> BadInputError:
        message = f"{what}. The file is damaged or incomplete, and none of it was read. Ask for it again."
        return BadInputError([Problem(file=self.file, row=self.row, message=message)])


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
    lines = re.split("\r\n?|\n", without_marks(text))
    if len(lines[0]) > 2 * WIDTH:
        lines = re.findall(f".{{1,{WIDTH}}}", lines[0]) + lines[1:]
    return (Record(file, row, line.ljust(WIDTH)) for row, line in enumerate(lines, 1) if line.strip())


def transactions(records: Iterator[Record], header: Record) -> Iterator[list[Record]]:
    """Each transaction's records, after the header. Raises, at the latest at the end, if anything does not add up."""
    _refuse_other_revisions(header)
    totals: dict[str, Decimal] = defaultdict(Decimal)
    stated: dict[str, Decimal] = {}
    transaction: list[Record] = []
    last = header
    for record in records:
        if record.count(4, 8) != last.count(4, 8) + 1:
            raise record.fault(f"is record {record.count(4, 8)}, but follows record {last.count(4, 8)}")
        if transaction and record.type[:3] in _ENDS_A_TRANSACTION:
            _add_up(transaction, totals)
            yield transaction
            transaction = []
        if transaction or record.type == "BKT06":
            transaction.append(record)
        elif record.type == "BFT99":
            stated[record.currency] = record.money(22, 15)
        elif record.type in ("BKS24", "BKS30"):
            raise record.fault("belongs to no transaction")
        last = record
    if last.type != "BFT99":
        raise last.fault("is the last record, but not the file's totals")
    for currency in sorted(totals.keys() | stated.keys()):
        if totals[currency] != (total := stated.get(currency, 0)):
            raise last.fault(f"gives a total of {currency} {total:,}, but the documents add up to {totals[currency]:,}")


def _add_up(transaction: list[Record], totals: dict[str, Decimal]) -> None:
    if (stated := transaction[0].count(22, 3)) != len(transaction):
        raise transaction[0].fault(f"starts a transaction of {stated} records, but it has {len(transaction)}")
    if amounts := next((record for record in transaction if record.type == "BKS30"), None):
        totals[amounts.currency] += amounts.money(120, 11)


def _refuse_other_revisions(header: Record) -> None:
    if header.text(20, 3) != "230":
        digits = next((each for each in (header.text(20, 3), header.text(22, 3)) if re.fullmatch(r"\d{3}", each)), "")
        revision = f"revision {digits[:2]}.{digits[2]}" if digits else "an unknown revision"
        message = f"is a HOT file of {revision}, but only revision 23 can be read. Ask the BSP for that."
        raise BadInputError([Problem(file=header.file, row=header.row, message=message)])


def _single_bytes(data: bytes) -> bytes:
    """An editor may have saved the file as UTF-16."""
    return data.decode("utf-16", "replace").encode() if data[:2] in (b"\xff\xfe", b"\xfe\xff") else data
