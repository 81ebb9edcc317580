"""The smallest cut in an airline's fares at which it wins a stated number of tickets."""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from tco_model.analysis.comparing import HALF_A_CENT
from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
from tco_model.analysis.negotiation.fare_cuts import Curve, FareCuts
from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.scenario import with_rules
from tco_model.data import ZERO, Case, Floats, ShareLimit
from tco_model.errors import NoPlanError
from tco_model.optimize import Solution
from tco_model.rules import fit_rules

# Most airlines win well before their tickets are free, so the plans are priced only this far at first.
HORIZONS_PCT = (12, 25, 50, 100)
# The first winning plan only shows where to look, and may be this many gaps from the best.
ROUGH = 30
TIE = float(HALF_A_CENT)


@dataclass(frozen=True)
class Win:
    """At `cut_pct` off all its fares the airline wins the tickets wanted, and at `step_pct` less it does not.

    Between `least_pct` and `most_pct` the best plans found on either side cost too nearly the same for the solver's gap
    to tell them apart. Without a gap they are those two cuts.
    """

    cut_pct: Fraction
    step_pct: Fraction
    least_pct: Fraction
    most_pct: Fraction
    alternative: Alternative


@dataclass(frozen=True)
class BreakEven:
    """No `win` means that not even free tickets would do."""

    party: Party
    tickets_wanted: int
    win: Win | None


def tickets_open_to(case: Case) -> dict[str, int]:
    """Per airline, the tickets left in the markets where the rules leave its fare open."""
    tickets: dict[str, int] = {}
    for residual in fit_rules(case).residuals.values():
        for fare in residual.open_fares:
            tickets[fare.airline] = tickets.get(fare.airline, 0) + residual.tickets
    return tickets


def break_even(base: BaseSolution, party: Party, wanted: int) -> BreakEven:
    """For an airline that the optimum gives fewer tickets than are wanted."""
    if wanted > tickets_open_to(base.case).get(party.name, 0):
        return BreakEven(party, wanted, None)
    try:
        forced = base.solve(_forced(base.case, party, wanted), gaps=ROUGH)
    except NoPlanError:
        return BreakEven(party, wanted, None)
    return BreakEven(party, wanted, _Bisection(base, party, wanted, forced).decide())


def _forced(case: Case, party: Party, wanted: int) -> Case:
    """With a rule that gives the airline those tickets."""
    year = sum(row.tickets for row in case.flown) + sum(case.tickets_left.values())
    its = wanted + sum(row.tickets for row in case.flown if row.airline == party.name)
    limit = ShareLimit(airline=party.name, min_pct=Fraction(100 * its, year) if 0 < its <= year else ZERO)
    return with_rules(case, share_limits=(*case.policy.share_limits, limit))


class _Bisection:
    """Compares the plans found so far that give the airline its tickets with those that do not.

    A deeper cut can drop a spend below its threshold and win less. So every plan is priced at every cut from none, and
    the solver is asked about the first cut at which a winning plan leads. A better plan from it is compared too.
    """

    def __init__(self, base: BaseSolution, party: Party, wanted: int, forced: Solution) -> None:
        self._base, self._party, self._wanted = base, party, wanted
        self._cuts = FareCuts(base.case, party, Fraction(1, 100 if base.is_exact else 10))
        self._curves: dict[bool, list[Curve]] = {True: [], False: []}
        self._solved = {0: base.solution}
        self._enter(base.solution)
        self._enter(forced)

    def decide(self) -> Win | None:
        """A plan that sits on a threshold falls off it at the next cut. So a lead that has just moved to a solved cut
        would creep on step by step, and the range is halved instead."""
        expected = None
        while True:
            first = self._first_lead()
            either_side = (first - 1, first) if first else (self._cuts.last,)
            if not (unsolved := [cut for cut in either_side if cut not in self._solved]):
                return self._win_at(first) if first else None
            is_likely = first and (len(unsolved) == 2 or first == expected)
            expected = first if is_likely else None
            self._solve(unsolved[0] if is_likely else self._halfway(unsolved[0]))

    def _win_at(self, cut: int) -> Win:
        room = float(max(self._solved[each].tco - self._solved[each].bound for each in (cut - 1, cut)))
        end, step = max(self._solved), self._cuts.step_pct
        behind = self._best(True, end) - self._best(False, end)
        least, most = cut - 1, cut
        if room >= TIE:
            least = int(np.flatnonzero(behind[:cut] >= room).max(initial=0))
            most += int(np.flatnonzero(behind[cut:] <= -room).min(initial=max(1, end - cut)))
        return Win(
            cut * step, step, least * step, min(most, self._cuts.last) * step, self._base.alternative(self._solved[cut])
        )

    def _first_lead(self) -> int | None:
        """A tie is no lead. Where the solver has answered, its answer stands."""
        won = min((cut for cut, found in self._solved.items() if self._wins(found)), default=None)
        for end in [won] if won else (self._cuts.last * each // 100 for each in HORIZONS_PCT):
            leads = self._best(True, end) < self._best(False, end) - TIE
            for cut, found in self._solved.items():
                leads[cut : cut + 1] = self._wins(found)
            if leads.any():
                return int(leads.argmax())
        return None

    def _best(self, wins: bool, end: int) -> Floats:
        """The cost of a side's best plan, at each cut up to the end."""
        return np.asarray(np.min([np.full(end + 1, np.inf), *(each.up_to(end) for each in self._curves[wins])], axis=0))

    def _halfway(self, cut: int) -> int:
        """Between the solved cuts around this one. With none above it, about twice as far as the last."""
        below = max(each for each in self._solved if each < cut)
        above = min((each for each in self._solved if each > cut), default=None)
        return (below + above) // 2 if above else min(2 * below + self._cuts.last // 50, self._cuts.last)

    def _solve(self, cut: int) -> None:
        """A solve keeps its start in a tie, and the losing plans come first."""
        start = min(self._curves[False] + self._curves[True], key=lambda each: round(each.up_to(cut)[-1], 2)).plan
        self._solved[cut] = self._base.solve_to_the_end(self._cuts.case_at(cut), start, gaps=self._base.gap_share)
        self._enter(self._solved[cut])

    def _enter(self, found: Solution) -> None:
        side, plan = self._curves[self._wins(found)], found.plan
        if all(each.plan != plan for each in side):
            side.append(Curve(self._cuts, plan))

    def _wins(self, found: Solution) -> bool:
        return self._party.tickets(found.priced) >= self._wanted
