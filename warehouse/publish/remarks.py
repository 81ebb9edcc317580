"""Each finding in words. A difference that the solver's gap leaves open is never called a cost or a gain."""

from collections.abc import Iterator

from schemas.words import counted, in_measure, money, percent
from tco_model import Priced
from tco_model.analysis import HALF_A_CENT, Difference, markets_changed
from tco_model.analysis.negotiation import AirlineCount, Alternative, BreakEven, HigherTier, Offer, Party, reached
from tco_model.data import rounded
from tco_model.pricing import Attainment

TIERS_NAMED, AIRLINES_NAMED = 3, 8


def position(party: Party, optimum: Priced) -> str:
    if not party.tickets(optimum) and not party.revenue(optimum):
        return f"The optimum buys nothing from {party.name}."
    rebates = f", after {money(rebate)} from its own contract" if (rebate := party.rebates(optimum)) else ""
    tickets = counted(party.tickets(optimum), "ticket")
    return f"{party.name} gets {tickets} still to buy. The year pays it {money(party.revenue(optimum))}{rebates}."


def without_contract(alternative: Alternative) -> str:
    why = " Its discounts lower the spend that counts towards an alliance's tier." if _saves(alternative.extra) else ""
    return f"Without its contract the year costs {_more(alternative.extra)}.{why}"


def without_party(party: Party, alternative: Alternative | None) -> str:
    if alternative is None:
        return f"No plan obeys the rules without {party.name}."
    kept = party.tickets(alternative.priced)
    where = f" It keeps {counted(kept, 'ticket')} where the rules leave no other airline." if kept else ""
    why = " Rules bend where too few airlines are left, as a back-up carrier does." if _saves(alternative.extra) else ""
    return f"Without {party.name} the year costs {_more(alternative.extra)}.{where}{why}"


def break_even(found: BreakEven) -> str:
    party, win, wanted = found.party, found.win, counted(found.tickets_wanted, "ticket")
    if win is None:
        return f"No cut in its fares wins {party.name} {wanted}."
    priced, least = win.alternative.priced, percent(win.least_pct)
    if win.most_pct - win.least_pct > win.step_pct:
        cut = f"about {percent(win.cut_pct)} ({least} to {percent(win.most_pct)})"
    else:
        cut = f"{percent(win.cut_pct)}; {least} is too little"
    return (
        f"To win {wanted}, {party.name} must cut its fares by {cut}. "
        f"It then gets {party.tickets(priced):,} and is paid {money(party.revenue(priced))}."
    )


def higher_tier(found: HigherTier) -> str:
    ladder = found.attainment.ladder
    cost = f"Reaching it costs {_more(found.alternative.extra)}." if found.alternative else "No plan reaches it."
    if found.pays_at is None:
        pay = f"save more than {money(found.tolerance)}" if found.tolerance >= HALF_A_CENT else "pay"
        return f"{cost} No threshold would make it {pay}."
    if not found.pays_at and ladder.measure != "share_gap_pts":
        return f"{cost} It would pay only with a threshold below {in_measure(ladder.measure, found.step)}."
    return f"{cost} It would pay with a threshold of {in_measure(ladder.measure, found.pays_at)}."


def offer(found: Offer, party: Party) -> str:
    alternative = found.alternative
    change = party.revenue(alternative.priced) - party.revenue(alternative.before)
    revenue = f"{money(abs(change))} {'more' if change > 0 else 'less'}" if abs(change) >= HALF_A_CENT else "the same"
    moved = len(markets_changed(alternative.priced.plan, alternative.before.plan))
    tickets = party.tickets(alternative.before), party.tickets(alternative.priced)
    sentences = [f"The year costs you {_more(alternative.extra)}, and {party.name} is paid {revenue}."]
    if tickets[0] != tickets[1]:
        sentences.append(f"Its tickets go from {tickets[0]:,} to {tickets[1]:,}.")
    if moved:
        sentences.append(f"The airlines change in {counted(moved, 'market')}.")
    if moved and alternative.extra.is_noise:
        sentences.append("The plans are too close to tell apart, so those changes may be chance.")
    return " ".join([*sentences, *_losses(found)])


def airline_count(found: AirlineCount) -> str:
    most, cost = counted(found.most, "airline"), _more(found.alternative.extra)
    if len(found.airlines) <= AIRLINES_NAMED:
        return f"With {most} at most the year costs {cost}: {', '.join(found.airlines)}."
    now, before = set(found.airlines), {airline for airline, _ in found.alternative.before.plan}
    moves = (("drops", before - now), ("adds", now - before))
    changes = "".join(f" It {verb} {', '.join(sorted(codes))}." for verb, codes in moves if codes)
    return f"With {most} at most the year costs {cost}.{changes}"


def _losses(found: Offer) -> Iterator[str]:
    """Why a better offer can cost more."""
    if found.lost or found.extra_on_same_plan >= HALF_A_CENT:
        same = found.extra_on_same_plan
        yield f"With the plan unchanged it would cost {_more(Difference(same, same, same))}."
    yield from (_fall(*pair) for pair in found.lost[:TIERS_NAMED])
    if more := len(found.lost[TIERS_NAMED:]):
        yield f"The plan would lose {counted(more, 'more tier')}."


def _fall(before: Attainment, after: Attainment | None) -> str:
    if after is None:
        return f"{before.ladder} would end, and its rebate of {money(before.rebate)} with it."
    ladder = after.ladder
    needed, stands = ladder.tiers[min(after.tier, len(ladder.tiers) - 1)].threshold, reached(after)
    # To two decimals, a share that falls just short would read as if it were enough.
    shown = (
        f"{rounded(stands, 4).normalize():f}%" if ladder.measure == "share_pct" else in_measure(ladder.measure, stands)
    )
    short = f" stand at {shown}, short of {in_measure(ladder.measure, needed)}, and" if stands < needed else ""
    return f"{ladder} would{short} pay {money(before.rebate - after.rebate)} less."


def _more(extra: Difference) -> str:
    if extra.is_noise:
        return f"the same, give or take {money(max(-extra.least, extra.most))}"
    if abs(extra.found) < HALF_A_CENT:
        return "the same"
    doubt = f" (± {money(extra.tolerance)})" if extra.tolerance >= HALF_A_CENT else ""
    return f"{money(abs(extra.found))}{doubt} {'more' if extra.found > 0 else 'less'}"


def _saves(extra: Difference) -> bool:
    return extra.most <= -HALF_A_CENT
