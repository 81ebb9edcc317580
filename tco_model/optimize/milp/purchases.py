"""The columns that every family of constraints works on, and their costs."""

from dataclasses import dataclass

import numpy as np

from tco_model.data import Case, Flags, Indices
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.lines import Line, Lines
from tco_model.optimize.milp.ticket_columns import NONE, TicketColumns


@dataclass(frozen=True, kw_only=True)
class Purchases:
    """Fares come first among the lines, so `tickets` is numbered like them. Money is counted in `unit`s."""

    lines: list[Line]
    columns: TicketColumns
    unit: float
    weight: Indices
    tickets: Indices
    airlines: list[str]
    airline_of_line: Indices
    airline_used: Indices
    alliance_used: dict[str, int]

    def bound_by(self, model: Builder, name: str, binaries: Indices, among: Flags | None = None) -> None:
        """Variable upper bounds: Σ weights of a line's columns under one binary ≤ it. Each column has one, or none."""
        bounded = np.flatnonzero((binaries != NONE) if among is None else (binaries != NONE) & among)
        width = int(binaries.max(initial=0)) + 1
        pairs, row = np.unique(self.columns.line[bounded] * width + binaries[bounded], return_inverse=True)
        line, binary = np.divmod(pairs, width)
        kind = Family(name, len(pairs), lambda number: self.lines[line[number]])
        model.rows(kind, Terms(row, self.weight[bounded]), Terms(np.arange(len(pairs)), binary, -1), upper=0)


def add_purchases(model: Builder, case: Case, lines: Lines, columns: TicketColumns, unit: float) -> Purchases:
    airlines = sorted({line.airline for line in lines.all})
    numbers = {airline: number for number, airline in enumerate(airlines)}
    airline_of_line = np.array([numbers[line.airline] for line in lines.all], dtype=np.intp)
    weight = _add_weights(model, case, lines, columns, unit)
    airline_used, alliance_used = _manage_contracts(model, case, lines.all, airlines, unit)
    return Purchases(
        lines=lines.all,
        columns=columns,
        unit=unit,
        weight=weight,
        tickets=_count_tickets(model, lines.all, columns, weight),
        airlines=airlines,
        airline_of_line=airline_of_line,
        airline_used=airline_used,
        alliance_used=alliance_used,
    )


def _add_weights(model: Builder, case: Case, lines: Lines, columns: TicketColumns, unit: float) -> Indices:
    """(4 to 7) A column costs what is paid for it, plus the travellers' time and CO2, less the agency's income."""
    rates = {code: case.airline(code).agency_income(float) for code in {line.airline for line in lines.all}}
    income = np.array([rates[line.airline] for line in lines.all])[columns.line] * columns.gross
    soft = np.array([line.soft_cost for line in lines.all])[columns.line] * columns.tickets
    model.offset += (lines.fixed_soft_cost + float(case.costs.agency_cost)) / unit
    kind = Family("lot", len(columns), lambda each: f"{lines.all[columns.line[each]]} x{columns.tickets[each]:.0f}")
    return model.columns(kind, cost=(columns.spend + columns.surcharge + soft - income) / unit)


def _manage_contracts(
    model: Builder, case: Case, lines: list[Line], airlines: list[str], unit: float
) -> tuple[Indices, dict[str, int]]:
    """(2, 3, 11) An airline that is used costs its manager's hours, and so does its alliance."""
    fixed = {line.airline for line in lines if line.fixed}
    costs = [case.management_cost(case.airline(code), float) / unit for code in airlines]
    is_used = [code in fixed for code in airlines]
    used = model.columns(family("airline_used", airlines), cost=costs, lower=is_used, integer=True)
    members = {number: alliance for number, code in enumerate(airlines) if (alliance := case.airline(code).alliance)}
    alliances = sorted(set(members.values()))
    costs = [case.management_cost(case.alliance(code), float) / unit for code in alliances]
    binaries = model.columns(family("alliance_used", alliances), cost=costs, integer=True)
    alliance_used = dict(zip(alliances, binaries.tolist(), strict=True))
    rows = np.arange(len(members))
    terms = Terms(rows, used[list(members)]), Terms(rows, [alliance_used[each] for each in members.values()], -1)
    model.rows(family("member_uses_alliance", [airlines[number] for number in members]), *terms, upper=0)
    return used, alliance_used


def _count_tickets(model: Builder, lines: list[Line], columns: TicketColumns, weight: Indices) -> Indices:
    """A fare's tickets are whole and lie on one segment, and fixed money is carried in full."""
    fixed = np.flatnonzero([line.fixed for line in lines])
    carried = np.isin(columns.line, fixed)
    terms = Terms(np.searchsorted(fixed, columns.line[carried]), weight[carried])
    model.rows(family("carry_settled", [lines[number] for number in fixed]), terms, lower=1, upper=1)
    # A segment that starts at no tickets needs no binary: it gets the weight that the others leave.
    segments, first, segment = np.unique(columns.segment[columns.segment_buys], return_index=True, return_inverse=True)
    line_of_segment = columns.line[columns.segment_buys][first]
    on_segment = Family("on_step", len(segments), lambda number: lines[line_of_segment[number]])
    model.integer_sums(on_segment, Terms(segment, weight[columns.segment_buys]))

    fares = [line for line in lines if line.market]
    buys = columns.tickets > 0
    terms = Terms(columns.line[buys], weight[buys], columns.tickets[buys])
    return model.integer_sums(family("tickets", fares), terms, upper=[fare.segments[-1].most for fare in fares])
