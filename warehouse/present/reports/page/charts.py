"""The page's charts, as SVG that prints and needs no script. They are narrow enough to read on a phone."""

import re
from collections.abc import Sequence
from io import StringIO
from typing import Any

from markupsafe import Markup
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from schemas.rows import Row
from warehouse.present.reports import palette
from warehouse.present.reports.topics.costs import Step
from warehouse.present.reports.topics.savings import PARTS
from warehouse.present.reports.waterfall import bars, room_for_figures, scale_start

WIDTH = 5.6
# Users' own Matplotlib settings must not reach the page.
_STYLE: list[str | dict[str, Any]] = [
    "default",
    {"svg.fonttype": "none", "svg.hashsalt": "tco", "font.size": 11, "text.color": palette.INK},
    {"xtick.major.size": 0, "ytick.major.size": 0, "xtick.color": palette.INK, "ytick.color": palette.INK},
    {f"axes.spines.{side}": False for side in ("top", "right", "bottom", "left")},
]


def waterfall(steps: Sequence[Step]) -> Markup:
    drawn, start = bars(steps), scale_start(steps)
    with style.context(_STYLE):
        axes = _axes(
            height=0.38 * len(drawn) + 0.3, left=0.075 + 0.0115 * max(len(bar.label) for bar in drawn), bottom=0.3
        )
        for place, (step, bar) in enumerate(zip(steps, drawn, strict=True)):
            weight = "bold" if step.is_total else "normal"
            axes.barh(place, bar.end - bar.start, left=bar.start, height=0.64, color=bar.colour)
            axes.text(
                -0.025, place, bar.label, transform=axes.get_yaxis_transform(), ha="right", va="center", weight=weight
            )
            if start and step.is_total:
                _break(axes, place)
            tip = (max(bar.start, bar.end), place)
            axes.annotate(bar.figure, tip, (5, 0), textcoords="offset points", va="center", weight=weight)
        ends = [bar.end for bar in drawn]
        rows = range(len(ends) - 1)
        axes.vlines(ends[:-1], [n - 0.32 for n in rows], [n + 1.32 for n in rows], palette.MUTED, linewidth=0.5)
        low, high = min(start, *ends), max(start + 1, *ends)
        axes.set(
            xlim=(low, high + (high - low) * room_for_figures(drawn)),
            ylim=(len(drawn) - 0.5, -0.5),
            xticks=[],
            yticks=[],
        )
        if start:
            axes.set_xlabel(f"The scale starts at {start:,.0f}", loc="left", color=palette.MUTED, size=9.5)
        return _svg(axes)


def savings_by_month(rows: Sequence[Row]) -> Markup:
    with style.context(_STYLE):
        axes = _axes(height=2.9, left=0.11, bottom=0.3, top=0.35)
        above, below = [0.0] * len(rows), [0.0] * len(rows)
        for name, title in PARTS.items():
            amounts = [float(row[name]) for row in rows]
            starts = [down if amount < 0 else up for amount, up, down in zip(amounts, above, below, strict=True)]
            axes.bar(range(len(rows)), amounts, 0.66, starts, color=palette.SAVINGS[name], label=title)
            above = [up + max(amount, 0) for up, amount in zip(above, amounts, strict=True)]
            below = [down + min(amount, 0) for down, amount in zip(below, amounts, strict=True)]
        months = [
            "End" if row["as_of"].replace(year=row["as_of"].year - 1) == row["year_start"] else f"{row['as_of']:%b}"
            for row in rows
        ]
        margin = max(0.6, (6 - len(rows)) / 2)
        axes.set_xticks(range(len(rows)), months, size=10)
        axes.set(
            xlim=(-margin, len(rows) - 1 + margin), ylim=(min(below) * 1.05, max(1, *above) * 1.05), axisbelow=True
        )
        axes.locator_params(axis="y", nbins=5, integer=True)
        axes.yaxis.set_major_formatter(lambda amount, _: _short(amount))
        axes.grid(axis="y", color=palette.RULE, linewidth=0.6)
        axes.legend(loc="lower left", bbox_to_anchor=(-0.02, 1), ncols=3, frameon=False, handlelength=0.8)
        return _svg(axes)


def _break(axes: Axes, place: int) -> None:
    """The usual mark on a bar that does not start at zero."""
    for left in (0.025, 0.045):
        across = axes.get_yaxis_transform()
        axes.plot((left, left + 0.02), (place + 0.33, place - 0.33), color="white", linewidth=1.6, transform=across)


def _axes(*, height: float, left: float, bottom: float, top: float = 0) -> Axes:
    """`left` is a share of the width, and the rest are inches."""
    return Figure((WIDTH, height)).add_axes((left, bottom / height, 1 - left, 1 - (bottom + top) / height))


def _short(amount: float) -> str:
    size, letter = next(
        ((size, letter) for size, letter in ((1e9, "bn"), (1e6, "m"), (1e3, "k")) if abs(amount) >= size), (1, "")
    )
    return f"{amount / size:g}{letter}".replace("-", "−")


def _svg(axes: Axes) -> Markup:
    """Without what only a file of its own needs. No chart holds any of the user's text."""
    text = StringIO()
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(text, format="svg", transparent=True)
    svg = text.getvalue()
    unneeded = re.compile(r'<metadata>.*</metadata>| xmlns\S*="[^"]*"|(?<=<g) id="[^"]*"', re.DOTALL)
    return Markup(unneeded.sub("", svg[svg.index("<svg") :]))
