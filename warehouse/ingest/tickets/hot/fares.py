"""The money in a transaction: the fare that the company paid, and what the airline charged beside it."""

from decimal import Decimal

from schemas.rows import Row
from warehouse.ingest.tickets.hot.records import Record, Transaction

_TAX_CODES = (63, 82, 101)
_SURCHARGES, _PENALTY = ("YQ", "YR"), ("CP",)


def fare_of(transaction: Transaction) -> Row:
    """A trip's further documents share its amounts, which the first BKS30 gives. Taxes run on over the others."""
    if not (amounts := transaction["BKS30"]):
        return {"amount": 0, "currency": None}
    gross, paid = amounts[0].money(41, 11), _paid_if_net(transaction)
    return {
        "amount": gross if paid is None else paid,
        "currency": amounts[0].currency,
        "published_fare": None if paid is None else gross,
        "surcharge": _taxes(amounts, _SURCHARGES),
        "penalty": _taxes(amounts, _PENALTY) or None,
    }


def is_net_reported(transaction: Transaction) -> bool:
    return transaction.start.text(20, 2) == "NR"


def _paid_if_net(transaction: Transaction) -> Decimal | None:
    """The customer pays the net fare (NTFA), unless the amount paid (APBC) shows that the agency added to it."""
    amounts = transaction["BKS30"][0]
    net = amounts.money_if_any(52, 11)
    if not net and not is_net_reported(transaction):
        return None
    gross, total = amounts.money(41, 11), amounts.money(120, 11)
    paid = next((each.money_if_any(104, 11) for each in transaction["BKS39"]), None)
    if not net and not paid:
        return None
    sign = -1 if (gross or net) < 0 else 1
    less_taxes = paid.copy_sign(total) - (total - gross) if paid else 0
    return sign * max(abs(net), sign * Decimal(less_taxes))


def _taxes(amounts: list[Record], codes: tuple[str, ...]) -> Decimal:
    found = (each.money_if_any(at + 8, 11) for each in amounts for at in _TAX_CODES if each.text(at, 2) in codes)
    return sum(found, Decimal(0))
