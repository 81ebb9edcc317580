"""The tables that say what a run's figures rest on."""

from schemas.published.columns import AIRLINE, MARKET
from schemas.published.declaration import CURRENT, Column, Table, optional
from schemas.published.units import COUNT, DATE, FLAG, MONEY, TEXT

TABLES = {
    "estimates": Table(
        "One row per airline, fare and market's demand that was [estimated from history](estimates.md).",
        {"subject": Column(TEXT, "`airline`, `fare` or `demand`")} | optional(AIRLINE | MARKET),
        {
            "tickets_seen": Column(COUNT, "The evidence: tickets sold in the twelve months before `as_of`"),
            "is_thin": Column(FLAG, "Whether those are fewer than `min_tickets`"),
            "average_paid": Column(MONEY, "For a fare: what those tickets cost on average", optional=True),
            "price": Column(MONEY, "For a fare: the estimate", optional=True),
            "tickets_forecast": Column(COUNT, "For demand: the tickets still to buy", optional=True),
        }
        | CURRENT,
        order=["subject", *MARKET, "airline"],
    ),
    "reconciliation": Table(
        "One row per file, month before `as_of`, currency and outcome, under a run's last contract year. "
        "The outcomes add up to what was read.",
        {
            "file": Column(TEXT, "Within the workspace"),
            "month": Column(DATE, "Empty if the file dates none of its rows", optional=True),
            "file_currency": Column(TEXT, "Of `amount`"),
            "outcome": Column(TEXT, "`kept`, or the [reason](tickets.md#reconciliation) for leaving the rows out"),
        },
        {
            "rows": Column(COUNT, "Rows of the file; in a HOT file, transactions"),
            "amount": Column(MONEY, "Their fares as read, with refunds negative"),
            "counted_tickets": Column(COUNT, "What they add to the tickets flown"),
            "counted_amount": Column(MONEY, "What they add to the spend, in `currency`"),
        }
        | CURRENT,
    ),
}
