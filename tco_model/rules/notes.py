"""Where the model had to bend to the data, in words for the buyer."""

from collections.abc import Iterator
from typing import NamedTuple

from tco_model.data import Case, Key, Market, first_few
from tco_model.rules.sourcing import fit_rules


class Note(NamedTuple):
    kind: str
    message: str
    subject: str | Market | Key | None = None


def notes_on(case: Case) -> list[Note]:
    return [*_unlisted(case), *_bent_rules(case), *_missing_co2(case)]


def _unlisted(case: Case) -> Iterator[Note]:
    listed = {row.airline for row in case.airlines}
    for airline in sorted({airline for airline, _ in (*case.flown_of, *case.fare_of)} - listed):
        message = f"{airline} is not in the airline table. Its tickets count, with no commission, hours or alliance."
        yield Note("unknown_airline", message, airline)

    demand = {row.market: row.tickets for row in case.demand}
    for market in sorted({market for _, market in case.flown_of}):
        flown = case.tickets_flown[market]
        if market not in demand:
            message = f"{market} was flown but is not in the demand table. Its tickets count; no more are planned."
            yield Note("unplanned_market", message, market)
        elif flown > demand[market]:
            message = f"{market} has {flown} tickets flown, against a demand of {demand[market]}."
            yield Note("demand_exceeded", message, market)

    for airline, market in sorted(case.flown_of.keys() - case.fare_of.keys()):
        if airline in listed and market in demand:
            message = f"{airline} was flown in {market} but has no fare there, so no route deal or extra minutes."
            yield Note("flown_without_fare", message, (airline, market))


def _bent_rules(case: Case) -> Iterator[Note]:
    sourcing = fit_rules(case)
    for market, residual in sourcing.residuals.items():
        if residual.reopened:
            message = f"The rules would close every fare in {market}, so its fares stay open."
            yield Note("fares_kept_open", message, market)
        if residual.min_carriers < residual.carriers_asked:
            room, asked = residual.min_carriers, residual.carriers_asked
            message = f"{market} has room for only {room} of the {asked} carriers asked for."
            yield Note("fewer_carriers", message, market)
        if residual.usual and residual.max_shift > residual.shift_asked:
            message = (
                f"The fares and rules move {residual.max_shift} tickets in {market}, more than max_shift_pct allows."
            )
            yield Note("shift_forced", message, market)
    if case.policy.max_shift_pct is not None and (
        free := [each for each, it in sourcing.residuals.items() if not it.usual]
    ):
        yield Note("shift_unlimited", f"max_shift_pct does not hold in {first_few(free)}, for want of a baseline.")
    for limit in (limit for limit in sourcing.limits if limit.bent):
        message = f"{limit.rule} asks for {limit}, which is out of reach by now. The plan comes as near as it can."
        yield Note("limit_out_of_reach", message)
    if not case.closed and sourcing.min_airlines < (asked := case.policy.min_airlines):
        message = f"The tickets left have room for only {sourcing.min_airlines} of the {asked} airlines asked for."
        yield Note("fewer_airlines", message)


def _missing_co2(case: Case) -> Iterator[Note]:
    if not (case.mean_co2_kg or case.costs.co2_price or case.policy.max_co2_tonnes is not None):
        return
    keys = case.flown_of.keys() | {key for key in case.fare_of if key[1] in case.tickets_left}
    lacking = {key[1] for key in keys if key not in case.fare_of or case.fare_of[key].co2_kg is None}
    if partly := sorted(lacking & case.mean_co2_kg.keys()):
        yield Note(
            "co2_estimated", f"Some airlines have no co2_kg in {first_few(partly)}, and count at the others' mean."
        )
    if wholly := sorted(lacking - case.mean_co2_kg.keys()):
        yield Note("co2_missing", f"No fare has a co2_kg in {first_few(wholly)}, so the CO2 there is not counted.")
