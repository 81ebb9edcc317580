"""The whole brief: every question about every party, one after the other."""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from functools import partial
from math import ceil
from typing import NamedTuple

from tco_model.analysis.negotiation.airline_counts import AirlineCount, airline_counts
from tco_model.analysis.negotiation.base_solution import BaseSolution
from tco_model.analysis.negotiation.break_even import BreakEven, break_even, tickets_open_to
from tco_model.analysis.negotiation.offers import Offer, proposers, value_offer
from tco_model.analysis.negotiation.party import Party
from tco_model.analysis.negotiation.tiers import HigherTier, higher_tiers
from tco_model.analysis.negotiation.walk_away import WalkAway, walk_away
from tco_model.data import Case
from tco_model.errors import NoPlanError, SolverError

log = logging.getLogger(__name__)

DEFAULT_SHARE_PCT = 10


class Topic(StrEnum):
    WALK_AWAY = "walk_away"
    BREAK_EVEN = "break_even"
    TIERS = "tiers"
    OFFERS = "offers"
    AIRLINE_COUNT = "airline_count"


@dataclass(frozen=True, kw_only=True)
class Questions:
    """`offers` holds the case without and with each. An airline is to win `tickets`, or else `share_pct` of those
    that are open to it."""

    parties: Sequence[Party]
    topics: Collection[Topic] = tuple(Topic)
    offers: Mapping[str, tuple[Case, Case]] = field(default_factory=dict)
    tickets: int | None = None
    share_pct: Fraction = Fraction(DEFAULT_SHARE_PCT)


@dataclass(frozen=True)
class Unanswered:
    """A question whose solve gave no plan, or no proof. It holds back no other."""

    topic: Topic
    parties: Sequence[Party]
    subject: str | None
    reason: str


Finding = WalkAway | BreakEven | HigherTier | Offer | AirlineCount | Unanswered


class _Task(NamedTuple):
    topic: Topic
    parties: Sequence[Party]
    subject: str | None
    solve: Callable[[], Finding | Sequence[Finding]]

    @property
    def heading(self) -> str:
        if self.topic is Topic.OFFERS:
            return f"the offer in {self.subject}"
        return self.parties[0].name if self.parties else "the number of airlines"

    def answer(self) -> Sequence[Finding]:
        try:
            found = self.solve()
        except (NoPlanError, SolverError) as error:
            found = Unanswered(self.topic, self.parties, self.subject, " ".join(str(error).split()))
        return found if isinstance(found, Sequence) else [found]


Calls = Sequence[Callable[[], Sequence[Finding]]]


def _in_turn(calls: Calls) -> Iterator[Sequence[Finding]]:
    return (call() for call in calls)


def brief(
    base: BaseSolution, questions: Questions, run: Callable[[Calls], Iterable[Sequence[Finding]]] = _in_turn
) -> list[Finding]:
    """No question needs another's answer, so `run` may work on several at once. It gives their results in order."""
    tasks = [task for task in _tasks(base, questions) if task.topic in questions.topics]
    findings: list[Finding] = []
    log.info("Questions to answer: %d", len(tasks))
    for done, found in enumerate(run([task.answer for task in tasks]), 1):
        findings += found
        if done == len(tasks) or tasks[done].heading != tasks[done - 1].heading:
            log.info("Done with %s (%d of %d)", tasks[done - 1].heading, done, len(tasks))
    return findings


def _tasks(base: BaseSolution, questions: Questions) -> Iterator[_Task]:
    open_to = tickets_open_to(base.case)
    for party in questions.parties:
        yield _Task(Topic.WALK_AWAY, [party], None, partial(walk_away, base, party))
        if party.is_airline and party.name in open_to:
            wanted = questions.tickets or ceil(questions.share_pct * open_to[party.name] / 100)
            if party.tickets(base.solution.priced) < wanted:
                yield _Task(Topic.BREAK_EVEN, [party], None, partial(break_even, base, party, wanted))
        for attainment in base.solution.priced.standings:
            if party.holds(ladder := attainment.ladder) and attainment.tier < len(ladder.tiers):
                yield _Task(Topic.TIERS, [party], str(ladder), partial(higher_tiers, base, party, ladder))
    for name, cases in questions.offers.items():
        if parties := [party for party in proposers(*cases) if party.is_among(questions.parties)]:
            yield _Task(Topic.OFFERS, parties, name, partial(value_offer, base, name, parties, *cases))
    if base.solution.plan:
        yield _Task(Topic.AIRLINE_COUNT, [], None, partial(airline_counts, base))
