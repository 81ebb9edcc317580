"""One company's share of an agency's file, which holds the transactions of all its customers."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from schemas.inputs import Kind, Outcome, match_key
from schemas.inputs.cells import Locale
from schemas.problems import Choice, Problem
from schemas.rows import Row
from tco_model.data import first_few
from warehouse.ingest.formats import column_name
from warehouse.ingest.tickets.hot.records import Transaction


class Field(NamedTuple):
    """`name` and `element` are the handbook's. `spellings` could also be meant for a column of an export."""

    name: str
    element: str
    place: tuple[str, int, int]
    spellings: str

    def text(self, transaction: Transaction) -> str:
        record, start, length = self.place
        return transaction[record][0].text(start, length)

    def key(self, text: str) -> str:
        """An agent's code is written with hyphens or without, and with its check digit or without."""
        return re.sub(r"[\s-]", "", text)[:7] if self is _AGENT else match_key(text)

    def is_named(self, title: str) -> bool:
        return _bare(title) in (_bare(self.name), _bare(self.element))


_REFERENCE = "(file)?(ref|reference|code|id|number|no)?"
_CUSTOMER = Field("Customer File Reference", "CSTF", ("BKT06", 38, 27), f"(customer|client){_REFERENCE}")
_TOUR = Field("Tour Code", "TOUR", ("BKS24", 57, 15), "tourcodes")
_AGENT = Field("Agent Numeric Code", "AGTN", ("BKS24", 48, 8), f"(agent|agency|office|iata){_REFERENCE}")
_AGREEMENT = Field("Commercial Agreement Reference", "CARF", ("BKT06", 28, 10), f"(commercial)?agreement{_REFERENCE}")
_FIELDS = (_CUSTOMER, _TOUR, _AGENT, _AGREEMENT)

_TO_RECONCILE = ("row", "row_count", "day", "amount", "currency", "document", "original_document", "conjunction")
_TO_FOLLOW = ("transaction_type", "tickets", "issue_date", "published_fare", "surcharge", "penalty")
_FEW_REFERENCES = 5


class Marked(NamedTuple):
    """A transaction's rows, and its text in each field that tells customers apart."""

    rows: list[Row]
    marks: dict[Field, str]


class _Filter(NamedTuple):
    section: str
    title: str
    field: Field
    values: frozenset[str]

    def passes(self, marked: Marked) -> bool:
        return (self.field.key(marked.marks[self.field]) in self.values) == (self.section == "keep")


def marks_of(transaction: Transaction) -> dict[Field, str]:
    return {field: field.text(transaction) for field in _FIELDS}


def sifted(transactions: list[Marked], locale: Locale) -> tuple[list[list[Row]], list[Problem]]:
    """Each transaction's rows under `[input.keep]` and `[input.leave_out]`, and the warnings."""
    filters, warnings = _filters(transactions, locale)
    sales = [each for each in transactions if each.rows[0].get("transaction_type") is Kind.SALE]
    if not any(each.section == "keep" or each.field is _CUSTOMER for each in filters):
        warnings += _several_customers([sale for sale in sales if all(each.passes(sale) for each in filters)], locale)
    if not filters:
        return [each.rows for each in transactions], warnings

    is_ours: dict[str, bool] = {}
    rows = [_sifted(marked, filters, is_ours) for marked in transactions]
    if sales and not any(its[0]["tickets"] > 0 for its in rows):
        titles = " and ".join(f'"{each.title}" under [input.{each.section}]' for each in filters)
        message = f"has no ticket left after {titles}. If it should have, ask the agency how it marks yours."
        warnings.append(Problem(file=locale.file, kind="nothing_kept", message=message))
    return rows, warnings


def _sifted(marked: Marked, filters: list[_Filter], is_ours: dict[str, bool]) -> list[Row]:
    """A refund, void or exchange goes with its sale. Where that is in another file, the ledger decides."""
    rows, first = marked.rows, marked.rows[0]
    passes = not (against := [marked.marks[each.field] for each in filters if not each.passes(marked)])
    if not passes and not any(against) and first["code"] == "EMDS":
        return rows  # it could be anyone's, and as a filtered row it would take with it a ticket that it buys
    verdict: bool | None = passes or None
    if first.get("transaction_type") in (None, Kind.SALE):
        verdict = passes
    elif len(rows) == 1:
        verdict = is_ours.get(first["original_document"] or first["document"], verdict)
    if verdict is not None and first.get("transaction_type") not in (Kind.REFUND, Kind.VOID):
        for number in f"{first['document'] or ''} {first['conjunction'] or ''}".split():
            is_ours[number] = verdict or is_ours.get(number, False)
    if verdict:
        return rows
    stored = _TO_RECONCILE + (_TO_FOLLOW if verdict is None else ())
    return [{"tickets": 0, "left_out": Outcome.FILTERED} | {name: row.get(name) for name in stored} for row in rows]


def _filters(transactions: list[Marked], locale: Locale) -> tuple[list[_Filter], list[Problem]]:
    filters, unused = [], []
    for section in ("keep", "leave_out"):
        for title, values in getattr(locale.settings, section).items():
            if not (field := _field_called(title)):
                names = ", ".join(f'"{each.name}"' for each in _FIELDS)
                unused.append(f'has no field "{title}", so [input.{section}] does not sift it. A HOT file has {names}.')
                continue
            new = _Filter(section, title, field, frozenset(map(field.key, values)))
            # Earlier releases sifted exports only, so the filter may have been written for one.
            if (
                locale.upgraded
                and not field.is_named(title)
                and transactions
                and not any(map(new.passes, transactions))
            ):
                unused.append(
                    f'would lose every ticket to "{title}" under [input.{section}], so that does not sift it. '
                    f'If it should, call it "{field.name}".'
                )
            else:
                filters.append(new)
    return filters, [Problem(file=locale.file, kind="setting_unused", message=message) for message in unused]


def _field_called(title: str) -> Field | None:
    return next((each for each in _FIELDS if each.is_named(title) or re.fullmatch(each.spellings, _bare(title))), None)


def _bare(title: str) -> str:
    return column_name(title).replace("_", "")


def _several_customers(sales: list[Marked], locale: Locale) -> Iterator[Problem]:
    references = Counter(sale.marks[_CUSTOMER].upper() for sale in sales if sale.marks[_CUSTOMER])
    if len(references) < 2 or _are_bookings(references):
        return
    # Agencies also type travellers' names here, so only what is plainly an account's code is quoted.
    accounts = {re.sub(r"[\d\W]+$", "", sale.marks[_TOUR]) for sale in sales}
    codes = [
        each for each, _ in references.most_common() if each in accounts or re.fullmatch(r"[A-Z]{0,2}-?\d{1,7}", each)
    ]
    among = f", among them {first_few(codes, between=', ')}" if codes else ""
    message = (
        f"has tickets under {len(references):,} customer references{among}, and all count. If some are another "
        f"company's, set {Choice('input.keep', _CUSTOMER.name, ('your reference',))}. Your agency knows which it is."
    )
    choices = tuple(Choice("input.keep", _CUSTOMER.name, (code,), f"Only {code} is ours") for code in codes)
    yield Problem(file=locale.file, kind="several_customers", message=message, choices=choices[:_FEW_REFERENCES])


def _are_bookings(references: Counter[str]) -> bool:
    """Many agencies number each booking's file here, which gives many numbers with few tickets each."""
    numbered = sum(any(map(str.isdigit, each)) for each in references)
    return (
        len(references) > _FEW_REFERENCES
        and 3 * len(references) > references.total()
        and 2 * numbered > len(references)
    )
