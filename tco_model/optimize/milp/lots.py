"""The program's main columns. A lot is a number of tickets on one line, under one tier of each of its ladders.

A lot has a constant net price. Its column is a weight from 0 to 1, and a mix of the two lots at the ends of a step
gives any number of tickets between them. Unlike the paper's sums of money per tier, this keeps the relaxation close
to the true cost.
"""

from dataclasses import dataclass, fields, replace

import numpy as np

from tco_model.data import Flags, Floats, Indices
from tco_model.optimize.milp.lines import Line

NONE = -1


@dataclass(frozen=True, kw_only=True)
class Lots:
    """One entry per lot, in the order of the lines. `band`, `volume` and `rebate` have a column per slot.

    `spend` is what the next level of discounts sees. The lot costs that plus a `surcharge`: any discount on it that
    is not counted on, less any rebate that belongs to no ticket.
    """

    line: Indices
    step: Indices
    step_buys: Flags
    tickets: Floats
    gross: Floats
    spend: Floats
    surcharge: Floats
    band: Indices
    volume: Floats
    rebate: Floats

    def __len__(self) -> int:
        return len(self.line)

    def split(self, slot: int, first_band: Indices, bands: Indices, volume: Floats) -> "Lots":
        """A copy of each lot for each of the `bands` bands from its `first_band` on."""
        source = np.repeat(np.arange(len(self)), bands)
        copies = replace(self, **{part.name: getattr(self, part.name)[source] for part in fields(self)})
        copies.band[:, slot] = first_band[source] + np.arange(len(source)) - (np.cumsum(bands) - bands)[source]
        copies.volume[:, slot] = volume[source]
        return copies

    def extremes(self, values: Floats, settled: Flags) -> tuple[Floats, Floats]:
        """The least and the most that each line can add to a sum. A line with nothing settled can add nothing."""
        least, most = np.where(settled, np.inf, 0.0), np.where(settled, -np.inf, 0.0)
        np.minimum.at(least, self.line, values)
        np.maximum.at(most, self.line, values)
        return least, most

    def least_per_ticket(self, values: Floats, settled: Flags) -> Floats:
        """The least that a ticket on each line adds to a sum, beyond the line's own least."""
        least = np.where(settled, 0.0, np.inf)
        buys = (self.tickets > 0) & ~settled[self.line]
        np.minimum.at(least, self.line[buys], np.maximum(values[buys], 0) / self.tickets[buys])
        return least


def lots_of(lines: list[Line], slots: int) -> Lots:
    """The corners of every step. Buying nothing needs no lot, unless settled money has to be carried."""
    steps = [(number, step) for number, line in enumerate(lines) for step in line.steps]
    ends = [
        (number, place, step.fewest, tickets, step.discount, step.not_counted)
        for place, (number, step) in enumerate(steps)
        for tickets in step.corners(lines[number].usual)
        if tickets or lines[number].settled
    ]
    number, place, fewest, tickets, discount, not_counted = np.array(ends, dtype=float).reshape(-1, 6).T
    line = number.astype(np.intp)
    price = np.array([float(each.price) for each in lines])
    gross = np.array([float(each.settled_gross) for each in lines])[line] + price[line] * tickets
    return Lots(
        line=line,
        step=place.astype(np.intp),
        step_buys=fewest > 0,
        tickets=tickets,
        gross=gross,
        spend=gross * (1 - discount),
        surcharge=gross * not_counted,
        band=np.full((len(line), slots), NONE),
        volume=np.zeros((len(line), slots)),
        rebate=np.zeros((len(line), slots)),
    )
