"""Numbers in running text."""

from fractions import Fraction

from tco_model import Ladder
from tco_model.data import rounded


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def money(amount: Fraction) -> str:
    return f"{rounded(amount, 2):,}"


def percent(value: Fraction) -> str:
    return f"{rounded(value).normalize():f}%"


def signed_money(amount: Fraction) -> str:
    return f"{rounded(amount, 2):+,}" if rounded(amount, 2) else "0.00"


def in_measure(measure: str, figure: Fraction) -> str:
    """A threshold, or how far a plan has come towards one."""
    if measure == "share_pct":
        return f"{rounded(figure, 2).normalize():f}%"
    if measure == "share_gap_pts":
        return f"{rounded(figure, 2).normalize():+f} pts"
    return money(figure).removesuffix(".00") + (" tickets" if measure == "tickets" else "")


def threshold(ladder: Ladder, tier: int) -> str:
    """For a table of tiers."""
    start = ladder.tiers[tier - 1].threshold
    if ladder.measure == "share_gap_pts":
        return f"fair {rounded(start).normalize():+f} pts"
    return {"tickets": tickets, "amount": money, "share_pct": percent}[ladder.measure](start)


def tickets(count: Fraction) -> str:
    return counted(int(count), "ticket")


def kind_in_words(kind: str) -> str:
    return kind.replace("_", " ").capitalize()
