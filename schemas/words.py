"""Numbers in running text."""

from fractions import Fraction

from tco_model.data import rounded


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def money(amount: Fraction) -> str:
    return f"{rounded(amount, 2):,}"


def percent(value: Fraction) -> str:
    return f"{rounded(value).normalize():f}%"


def signed_money(amount: Fraction) -> str:
    return f"{rounded(amount, 2):+,}" if rounded(amount, 2) else "0.00"
