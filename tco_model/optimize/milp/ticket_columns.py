"""The program's main columns: each a number of tickets on one line, in one interval of each of its ladders.

So a column's net price is constant. It takes a weight from 0 to 1, and a convex combination of the two at the ends of
a segment gives any number of tickets between them. Unlike the paper's sums of money per tier, this keeps the
relaxation close to the true cost.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from tco_model.data import Flags, Floats, Indices
from tco_model.optimize.milp.lines import Line

NONE = -1


@dataclass(frozen=True, kw_only=True)
class TicketColumns:
    """One entry per column, in the order of the lines. `interval`, `volume` and `rebate` have one per slot too.

    `spend` is what the next level of discounts sees. The column costs that plus a `surcharge`: any discount on it that
    is not counted on, less any rebate that belongs to no ticket.
    """

    line: Indices
    segment: Indices
    segment_buys: Flags
    tickets: Floats
    gross: Floats
    spend: Floats
    surcharge: Floats
    interval: Indices
    volume: Floats
    rebate: Floats

    def __len__(self) -> int:
        return len(self.line)

    def split(self, slot: int, first: Indices, counts: Indices, volume: Floats) -> "TicketColumns":
        """A copy of each column for each of its `counts` tier intervals, from its `first` on."""
        source = np.repeat(np.arange(len(self)), counts)
        copies = replace(self, **{part.name: getattr(self, part.name)[source] for part in fields(self)})
        copies.interval[:, slot] = first[source] + np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
        copies.volume[:, slot] = volume[source]
        return copies

    def extremes(self, values: Floats, fixed: Flags) -> tuple[Floats, Floats]:
        """The least and the most that each line can add to a sum. A line with nothing fixed can add nothing."""
        least, most = np.where(fixed, np.inf, 0.0), np.where(fixed, -np.inf, 0.0)
        np.minimum.at(least, self.line, values)
        np.maximum.at(most, self.line, values)
        return least, most

    def least_per_ticket(self, values: Floats, fixed: Flags) -> Floats:
        """The least that a ticket on each line adds to a sum, beyond the line's own least."""
        least = np.where(fixed, 0.0, np.inf)
        buys = (self.tickets > 0) & ~fixed[self.line]
        np.minimum.at(least, self.line[buys], np.maximum(values[buys], 0) / self.tickets[buys])
        return least


def columns_of(lines: list[Line], slots: int) -> TicketColumns:
    """The breakpoints of every segment. Buying nothing needs no column, unless fixed money has to be carried."""
    segments = [(number, segment) for number, line in enumerate(lines) for segment in line.segments]
    ends = [
        (number, place, segment.fewest, tickets, segment.discount, segment.not_counted)
        for place, (number, segment) in enumerate(segments)
        for tickets in segment.breakpoints(lines[number].usual)
        if tickets or lines[number].fixed
    ]
    number, place, fewest, tickets, discount, not_counted = np.array(ends, dtype=float).reshape(-1, 6).T
    line = number.astype(np.intp)
    price = np.array([float(each.price) for each in lines])
    gross = np.array([float(each.fixed_gross) for each in lines])[line] + price[line] * tickets
    return TicketColumns(
        line=line,
        segment=place.astype(np.intp),
        segment_buys=fewest > 0,
        tickets=tickets,
        gross=gross,
        spend=gross * (1 - discount),
        surcharge=gross * not_counted,
        interval=np.full((len(line), slots), NONE),
        volume=np.zeros((len(line), slots)),
        rebate=np.zeros((len(line), slots)),
    )
