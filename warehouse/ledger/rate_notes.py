"""Which rates were looked up, and which of the user's own seem wrong."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from decimal import Context, Decimal
from math import log

import polars as pl

from schemas.problems import Problem
from tco_model.data import months_between
from warehouse.ledger.rates import Conversion, Rate, Rates
from warehouse.reference import last_rate_day

# A budget rate may be well off the market's. Near parity, a rate and its inverse cannot be told apart.
_FAR, _DRIFT_A_MONTH, _NEAR = log(1.25), 0.03, log(1.05)
_FIVE_DIGITS, _CENT = Context(prec=5), Decimal("0.01")


def rate_warnings(rates: Rates, tickets: Iterable[Conversion], fares: pl.DataFrame, month: date) -> list[Problem]:
    """For these tickets, and for these fares as of `month`."""
    amounts: dict[Rate, Decimal] = defaultdict(Decimal)
    for _, rate, amount in tickets:
        amounts[rate] += amount
    for rate in filter(None, rates.of_fares(fares, month).values()):
        amounts.setdefault(rate, Decimal())
    odd = (warning for rate in sorted(amounts) if rate.file for warning in _odd(rates, rate, amounts[rate]))
    return [*odd, *_looked_up({rate: amount for rate, amount in amounts.items() if not rate.file})]


def _odd(rates: Rates, rate: Rate, amount: Decimal) -> Iterator[Problem]:
    if rate.value <= 0 or not (banks := rates.banks(rate.currency, rate.month)):
        return
    off, off_inverse = abs(log(rate.value / banks.value)), abs(log(rate.value * banks.value))
    far = _FAR + _DRIFT_A_MONTH * len(months_between(banks.month, rate.month))
    if off > _NEAR and off_inverse < min(off, far):
        likely, fault = 1 / rate.value, "seems to be the wrong way round"
    elif off > far:
        likely, fault = banks.value, "is far from the market's rate"
    else:
        return
    yield Problem(
        file=rate.file,
        row=rate.row,
        column="rate",
        value=f"{rate.value.normalize():f}",
        kind="odd_rate",
        message=(
            f"{fault}. In {banks.month:%Y-%m} one {rate.currency} cost {_short(banks.value)} {rates.currency}, "
            f"by the European Central Bank. Did you mean {_short(likely)}?"
        ),
        at_stake=_money(amount * (rate.value - likely)),
    )


def _looked_up(amounts: Mapping[Rate, Decimal]) -> Iterator[Problem]:
    if not amounts:
        return
    by_currency = defaultdict(list)
    for rate in sorted(amounts):
        by_currency[rate.currency].append(rate)
    spans = ", ".join(map(_span, by_currency.values()))
    message = f"Rates were looked up in the European Central Bank's monthly means: {spans}."
    if any(rate.is_borrowed for rate in amounts):
        message += f" Its data ends on {last_rate_day()}, so later months take the rate of {last_rate_day():%Y-%m}."
    at_stake = _money(sum((amount * rate.value for rate, amount in amounts.items()), Decimal()))
    yield Problem(kind="looked_up", message=f"{message} Rows in input/rates.csv come first.", at_stake=at_stake)


def _span(rates: list[Rate]) -> str:
    first, last = (f"{_short(rate.value)} in {rate.month:%Y-%m}" for rate in (rates[0], rates[-1]))
    return f"{rates[0].currency} {first}" if first == last else f"{rates[0].currency} from {first} to {last}"


def _short(rate: Decimal) -> str:
    return f"{_FIVE_DIGITS.normalize(rate):f}"


def _money(amount: Decimal) -> Decimal | None:
    """None where only fares are converted, as their worth depends on the plan."""
    return abs(amount).quantize(_CENT, context=Context(prec=60)) or None
