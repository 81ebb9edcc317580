"""Where the bars of a waterfall lie, for either report's charts."""

from collections.abc import Sequence
from typing import NamedTuple

from warehouse.present.reports import palette
from warehouse.present.reports.figures import Figure, Style
from warehouse.present.reports.topics.costs import Step


class Bar(NamedTuple):
    label: str
    start: float
    end: float
    colour: str
    figure: str


def bars(steps: Sequence[Step]) -> list[Bar]:
    """Changes are small beside the totals, so the totals start at `scale_start`, which a chart must then mention."""
    start, level, drawn = scale_start(steps), 0.0, []
    for label, amount, is_total, share_pct in steps:
        figure = f"{Figure(amount, Style.MONEY)}{'' if share_pct is None else f' ({Figure(share_pct, Style.PERCENT)})'}"
        if is_total:
            drawn.append(Bar(label, start, float(amount), palette.TOTAL, figure))
        elif amount > 0:
            drawn.append(Bar(label, level, level + float(amount), palette.BAD, f"+{figure}"))
        else:
            colour = palette.SAVINGS.get(label.lower().replace(" ", "_"), palette.GOOD)
            drawn.append(Bar(label, level, level + float(amount), colour, figure))
        level = drawn[-1].end
    return drawn


def room_for_figures(drawn: Sequence[Bar]) -> float:
    """To the right of the bars, as a share of their width."""
    return 0.042 * max(len(bar.figure) for bar in drawn)


def scale_start(steps: Sequence[Step]) -> float:
    """A round amount some way below the lowest level, or 0."""
    levels: list[float] = []
    for _, amount, is_total, _ in steps:
        levels.append(float(amount) + (0 if is_total else levels[-1]))
    spread = max(levels) - min(levels)
    unit = 10.0 ** (len(str(int(spread))) - 1)
    return max(0.0, (min(levels) - spread / 2) // unit * unit) if spread >= 1 else 0.0
