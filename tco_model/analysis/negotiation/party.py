"""Who sits across the table."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from tco_model.data import ZERO, Case, Ladder
from tco_model.pricing import Priced


class Party(NamedTuple):
    """An airline, or an alliance or joint venture, with the airlines that it stands for."""

    name: str
    is_airline: bool
    members: frozenset[str]

    @property
    def kind(self) -> str:
        return "airline" if self.is_airline else "alliance"

    def is_among(self, parties: Iterable["Party"]) -> bool:
        return any((each.name, each.is_airline) == (self.name, self.is_airline) for each in parties)

    def holds(self, ladder: Ladder) -> bool:
        return self.name == (ladder.airline if self.is_airline else ladder.alliance)

    def tickets(self, priced: Priced) -> int:
        """Still to buy."""
        return sum(bill.planned_tickets for code, bill in priced.airlines.items() if code in self.members)

    def revenue(self, priced: Priced) -> Fraction:
        """What it is paid over the year, after all discounts."""
        return sum((bill.paid for code, bill in priced.airlines.items() if code in self.members), ZERO)

    def rebates(self, priced: Priced) -> Fraction:
        """From its own contract."""
        return sum((each.rebate for each in priced.standings if self.holds(each.ladder)), ZERO)


def parties_of(case: Case) -> list[Party]:
    """The airlines with a fare or a contract, and then their alliances."""
    airlines = sorted({row.airline for rows in (case.fares, case.ladders) for row in rows} - {""})
    groups = {row.airline: row.parties for row in case.airlines}
    alliances = {name for code in airlines for name in groups.get(code, ())} | {row.alliance for row in case.ladders}
    members = {name: frozenset(code for code in groups if name in groups[code]) for name in sorted(alliances - {""})}
    single = [Party(code, True, frozenset([code])) for code in airlines]
    return single + [Party(name, False, its) for name, its in members.items()]
