"""What the terminal and the reports both say about risk, from the published columns."""

from collections.abc import Callable, Sequence
from decimal import Decimal

from schemas.rows import Row

_SOURCES = {"setting": "as set", "history": "from history", "assumed": "assumed"}


def chance(pct: Decimal) -> str:
    """Only what happened in every simulated year is 100%, and only what happened in none is 0%."""
    return "<1%" if 0 < pct < 1 else ">99%" if 99 < pct < 100 else f"{pct:.0f}%"


def assumptions(row: Row) -> str:
    common, own = (
        f"{round(row[f'{kind}_spread_pct'], 1).normalize():f}% ({_SOURCES[row[f'{kind}_spread_source']]})"
        for kind in ("common", "market")
    )
    compliance = row["compliance_pct"]
    following = "every booking follows" if compliance == 100 else f"{compliance.normalize():f}% of bookings follow"
    return (
        f"In {row['draws']:,} simulated years, the demand left varies by {common} as a whole and by {own} per market, "
        f"{following} the plan, and nobody re-plans."
    )


def advice(rows: Sequence[Row], money: Callable[[Decimal], str]) -> str:
    now, best = (next(row for row in rows if row[flag]) for flag in ("in_force", "recommended"))
    margin = f"margin_pct = {best['margin_pct'].normalize():f}"
    if len(rows) == 1:
        return f"No other margin than {margin} was tried."
    if best is now:
        return f"Keep {margin}: no other margin that was tried is clearly cheaper on average."
    on_paper, table = best["tco"] - now["tco"], "[policy]" if best["scenario"] == "base" else "the scenario"
    sentence = (
        f"Set {margin} in {table}. That plan costs {money(abs(on_paper))} {'less' if on_paper < 0 else 'more'} on "
        f"paper, and {money(-best['extra_cost'])} less on average, give or take {money(best['extra_cost_noise'])}."
    )
    if best is rows[-1] and best["rebate_at_risk"]:
        return f"{sentence} It is the widest margin that was tried, and a wider one may do better."
    return sentence
