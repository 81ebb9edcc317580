"""The rows of the `negotiation` table."""

from collections.abc import Collection, Iterator, Sequence

from schemas.published import PUBLISHED
from schemas.rows import Row
from tco_model import Priced
from tco_model.analysis import negotiation
from tco_model.analysis.negotiation import Alternative, Finding, HigherTier, Party, Topic
from warehouse.publish import remarks

POSITION = "position"
FINDINGS = {
    Topic.WALK_AWAY: ("without_contract", "without_party"),
    Topic.BREAK_EVEN: ("break_even",),
    Topic.TIERS: ("higher_tier",),
    Topic.OFFERS: ("offer",),
    Topic.AIRLINE_COUNT: ("airline_count",),
}


def negotiation_rows(scenario: str, optimum: Priced, parties: Sequence[Party], found: Sequence[Finding]) -> list[Row]:
    rows = [_about(POSITION, party, remarks.position(party, optimum)) | _under(party, optimum) for party in parties]
    rows += [row for each in found for row in _rows(each)]
    return [PUBLISHED["negotiation"].row(scenario=scenario, **row) for row in rows]


def findings_of(topics: Collection[Topic]) -> list[str]:
    return [POSITION, *(finding for topic in topics for finding in FINDINGS[topic])]


def _rows(found: Finding) -> Iterator[Row]:
    match found:
        case negotiation.WalkAway(party, no_contract, no_party):
            if no_contract:
                yield _about("without_contract", party, remarks.without_contract(no_contract)) | _of(party, no_contract)
            yield _about("without_party", party, remarks.without_party(party, no_party)) | _of(party, no_party)
        case negotiation.BreakEven(party, wanted, win):
            row = _about("break_even", party, remarks.break_even(found)) | {"tickets_wanted": wanted}
            cuts = {"cut_pct": win.cut_pct, "cut_pct_least": win.least_pct, "cut_pct_most": win.most_pct} if win else {}
            row |= _of(party, win.alternative if win else None)
            yield row | cuts | {"status": "found" if win else "impossible"}
        case HigherTier(party=party):
            yield (
                _about("higher_tier", party, remarks.higher_tier(found)) | _of(party, found.alternative) | _tier(found)
            )
        case negotiation.Offer():
            own = {"subject": found.name, "extra_cost_same_plan": found.extra_on_same_plan}
            for party in found.parties:
                yield _about("offer", party, remarks.offer(found, party)) | _of(party, found.alternative) | own
        case negotiation.AirlineCount(most, _, alternative):
            row = _about("airline_count", None, remarks.airline_count(found))
            yield row | _of(None, alternative) | {"max_airlines": most}
        case negotiation.Unanswered(topic, parties, subject, reason):
            for each in [*parties] or (None,):
                yield _about(FINDINGS[topic][-1], each, reason) | {"subject": subject, "status": "unanswered"}


def _about(finding: str, party: Party | None, remark: str) -> Row:
    who = {"party": party.name, "party_kind": party.kind} if party else {}
    return {"finding": finding, "status": "found", "remark": remark, **who}


def _under(party: Party | None, priced: Priced) -> Row:
    if party is None:
        return {"tco": priced.tco}
    its = {"planned_tickets": party.tickets(priced), "revenue": party.revenue(priced), "rebate": party.rebates(priced)}
    return {"tco": priced.tco, **its}


def _of(party: Party | None, alternative: Alternative | None) -> Row:
    if alternative is None:
        return {"status": "impossible"}
    extra = alternative.extra
    return _under(party, alternative.priced) | {
        "status": "within_gap" if extra.is_noise else "found",
        "extra_cost": None if extra.is_noise else extra.found,
        "extra_cost_least": extra.least,
        "extra_cost_most": extra.most,
        "revenue_change": party and party.revenue(alternative.priced) - party.revenue(alternative.before),
    }


def _tier(found: HigherTier) -> Row:
    ladder = found.attainment.ladder
    return {
        "subject": str(ladder),
        "tier": found.tier,
        "measure": ladder.measure,
        "reached": negotiation.reached(found.attainment),
        "threshold": ladder.tiers[found.tier - 1].threshold,
        "discount_pct": ladder.discount_pct(found.tier),
        "pays_at": found.pays_at,
        "pays_at_step": found.step,
    }
