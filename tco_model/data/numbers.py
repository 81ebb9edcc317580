"""Exact numbers: every amount and rate of a case is a `Fraction`."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from math import floor
from typing import Annotated, TypeVar

from pydantic import AfterValidator, ConfigDict, Field, PlainSerializer, PlainValidator

STRICT_KEYS = ConfigDict(extra="forbid")
Name = TypeVar("Name")
# A cost is defined once, and worked out in the caller's arithmetic: `exact` or `float`.
Number = TypeVar("Number", Fraction, float)


def exact(value: object) -> Fraction:
    """A number as its writer meant it: the float 0.1 is one tenth."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, bool):
        raise ValueError("must be a number")
    try:
        return Fraction(value if isinstance(value, int | Decimal) else str(value))
    except (ValueError, ArithmeticError):
        raise ValueError("must be a number") from None


def rounded(value: Fraction, places: int = 4) -> Decimal:
    """Round half away from zero, as a spreadsheet does."""
    scaled = (2 * abs(value.numerator) * 10**places + value.denominator) // (2 * value.denominator)
    return Decimal(f"{-scaled if value < 0 else scaled}e-{places}")


def as_pct(part: float) -> Decimal:
    return rounded(100 * Fraction(part))


def rounded_parts(parts: Iterable[Fraction], places: int) -> list[Decimal]:
    """The steps between the rounded running totals, so that the parts add up as shown, to every subtotal."""
    totals = accumulate(parts, initial=ZERO)
    return [after - before for before, after in pairwise(rounded(total, places) for total in totals)]


def whole_parts(parts: Mapping[Name, Fraction]) -> dict[Name, int]:
    """Rounds up the largest remainders, the first among equals, so that many small parts keep their sum."""
    whole = {name: floor(part) for name, part in parts.items()}
    spare = round(sum(parts.values())) - sum(whole.values())
    for name in sorted(parts, key=lambda name: whole[name] - parts[name])[:spare]:
        whole[name] += 1
    return whole


def _not_negative(value: Fraction) -> Fraction:
    if value.numerator < 0:
        raise ValueError("must be 0 or more")
    return value


def _at_most_100(value: Fraction) -> Fraction:
    if value > 100:
        raise ValueError("must be from 0 to 100")
    return value


Signed = Annotated[Fraction, PlainValidator(exact), PlainSerializer(str)]
Amount = Annotated[Signed, AfterValidator(_not_negative)]
Percent = Annotated[Amount, AfterValidator(_at_most_100)]
Count = Annotated[int, Field(ge=0)]
ZERO = Fraction(0)
