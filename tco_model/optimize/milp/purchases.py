"""The columns that every family of constraints works on, and their costs."""

from dataclasses import dataclass

import numpy as np

from tco_model.data import Case, Flags, Indices
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.lines import Line, Lines
from tco_model.optimize.milp.lots import NONE, Lots


@dataclass(frozen=True, kw_only=True)
class Purchases:
    """Fares come first among the lines, so `tickets` is numbered like them. Money is counted in `unit`s."""

    lines: list[Line]
    lots: Lots
    unit: float
    weight: Indices
    tickets: Indices
    airlines: list[str]
    airline_of_line: Indices
    airline_used: Indices
    alliance_used: dict[str, int]

    def gate(self, model: Builder, name: str, gates: Indices, among: Flags | None = None) -> None:
        """Σ weights of a line's lots behind a gate ≤ the gate's binary. `gates` names a column, or none, per lot."""
        gated = np.flatnonzero((gates != NONE) if among is None else (gates != NONE) & among)
        width = int(gates.max(initial=0)) + 1
        pairs, row = np.unique(self.lots.line[gated] * width + gates[gated], return_inverse=True)
        line, gate = np.divmod(pairs, width)
        model.rows(
            Family(name, len(pairs), lambda number: self.lines[line[number]]),
            Terms(row, self.weight[gated]),
            Terms(np.arange(len(pairs)), gate, -1),
            upper=0,
        )


def add_purchases(model: Builder, case: Case, lines: Lines, lots: Lots, unit: float) -> Purchases:
    airlines = sorted({line.airline for line in lines.all})
    numbers = {airline: number for number, airline in enumerate(airlines)}
    airline_of_line = np.array([numbers[line.airline] for line in lines.all], dtype=np.intp)
    weight = _price_lots(model, case, lines, lots, airlines, airline_of_line, unit)
    airline_used, alliance_used = _manage_contracts(model, case, lines.all, airlines, unit)
    return Purchases(
        lines=lines.all,
        lots=lots,
        unit=unit,
        weight=weight,
        tickets=_count_tickets(model, lines.all, lots, weight),
        airlines=airlines,
        airline_of_line=airline_of_line,
        airline_used=airline_used,
        alliance_used=alliance_used,
    )


def _price_lots(
    model: Builder, case: Case, lines: Lines, lots: Lots, airlines: list[str], airline_of_line: Indices, unit: float
) -> Indices:
    """(4 to 7) A lot costs what is paid for it, plus the travellers' time and CO2, less the agency's income."""
    commission = np.array([float(case.airline(code).commission_pct) / 100 for code in airlines])
    override = np.array([float(case.airline(code).override_pct) / 100 for code in airlines])
    income = (commission + override / (1 + commission))[airline_of_line[lots.line]] * lots.gross
    soft = np.array([line.soft_cost for line in lines.all])[lots.line] * lots.tickets
    model.offset += (lines.settled_soft_cost + float(case.costs.agency_expenses + case.costs.agency_fee)) / unit
    kind = Family("lot", len(lots), lambda lot: f"{lines.all[lots.line[lot]]} x{lots.tickets[lot]:.0f}")
    return model.columns(kind, cost=(lots.spend + lots.surcharge + soft - income) / unit)


def _manage_contracts(
    model: Builder, case: Case, lines: list[Line], airlines: list[str], unit: float
) -> tuple[Indices, dict[str, int]]:
    """(2, 3, 11) An airline that is used costs its manager's hours, and so does its alliance."""
    wage = float(case.costs.manager_wage) / unit
    settled = {line.airline for line in lines if line.settled}
    used = model.columns(
        family("airline_used", airlines),
        cost=[wage * float(case.airline(code).manager_hours) for code in airlines],
        lower=[code in settled for code in airlines],
        integer=True,
    )
    members = {number: alliance for number, code in enumerate(airlines) if (alliance := case.airline(code).alliance)}
    alliances = sorted(set(members.values()))
    costs = [wage * float(case.alliance(code).manager_hours) for code in alliances]
    columns = model.columns(family("alliance_used", alliances), cost=costs, integer=True)
    alliance_used = dict(zip(alliances, columns.tolist(), strict=True))
    rows = np.arange(len(members))
    model.rows(
        family("member_uses_alliance", [airlines[number] for number in members]),
        Terms(rows, used[list(members)]),
        Terms(rows, [alliance_used[alliance] for alliance in members.values()], -1),
        upper=0,
    )
    return used, alliance_used


def _count_tickets(model: Builder, lines: list[Line], lots: Lots, weight: Indices) -> Indices:
    """A fare's tickets are whole and lie on one step, and settled money is carried in full."""
    settled = np.flatnonzero([line.settled for line in lines])
    carried = np.isin(lots.line, settled)
    model.rows(
        family("carry_settled", [lines[number] for number in settled]),
        Terms(np.searchsorted(settled, lots.line[carried]), weight[carried]),
        lower=1,
        upper=1,
    )
    # A step that starts at no tickets needs no binary: it gets the weight that the others leave.
    steps, first, step = np.unique(lots.step[lots.step_buys], return_index=True, return_inverse=True)
    line_of_step = lots.line[lots.step_buys][first]
    on_step = Family("on_step", len(steps), lambda number: lines[line_of_step[number]])
    model.whole(on_step, Terms(step, weight[lots.step_buys]))

    fares = [line for line in lines if line.market]
    buys = lots.tickets > 0
    terms = Terms(lots.line[buys], weight[buys], lots.tickets[buys])
    return model.whole(family("tickets", fares), terms, upper=[fare.steps[-1].most for fare in fares])
