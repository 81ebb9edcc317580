"""The constraints that tie each discount to the volume that earns it, and hold it to its cap."""

from dataclasses import dataclass, replace

import numpy as np

from tco_model.data import Indices, Level, sums
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.intervals import Range, TierInterval
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.splitting import Split, prices_by_market
from tco_model.optimize.milp.ticket_columns import NONE


@dataclass(frozen=True)
class Tiers:
    """The intervals that the plan decides between, with their binaries and, per column and slot, its interval or none.

    `party_used` has a column per ladder, or none for a crossing one.
    """

    intervals: list[TierInterval]
    ladder_of_interval: Indices
    chosen: Indices
    interval_of_column: Indices
    party_used: Indices
    interval_turnover: Indices


def choose_tiers(model: Builder, buy: Purchases, split: Split, turnover: Range) -> Tiers:
    """(9d, 13t) A party that is used is in one interval of each ladder, and only that interval's columns have weight.

    A crossing ladder is in one interval whoever is used.
    """
    numbers = [number for ladder in split.contested for number in ladder]
    intervals = [split.intervals[number] for number in numbers]
    renumbered = np.full(len(split.intervals) + 1, NONE)
    renumbered[numbers] = np.arange(len(numbers))
    interval_of_column = renumbered[buy.columns.interval]
    lumps = np.array([0.0 if interval.ladder.is_flat else interval.lump for interval in intervals])
    chosen = model.columns(family("tier_chosen", intervals), cost=0 - lumps / buy.unit, integer=True)

    ladders = [split.intervals[ladder.start].ladder for ladder in split.contested]
    ladder_of_interval = np.repeat(np.arange(len(ladders)), [len(ladder) for ladder in split.contested])
    airline_used = dict(zip(buy.airlines, buy.airline_used, strict=True))
    used, nested = np.full(len(ladders), NONE), np.flatnonzero(np.logical_not(split.crossing))
    for number in nested:
        used[number] = (buy.alliance_used if ladders[number].alliance else airline_used)[ladders[number].party]
    terms = Terms(ladder_of_interval, chosen), Terms(nested, used[nested], -1)
    model.rows(family("one_tier", ladders), *terms, lower=split.crossing, upper=split.crossing)

    binaries = np.append(chosen, NONE)[interval_of_column]
    no_choice = binaries[:, Level.AIRLINE] == NONE
    binaries[no_choice, Level.AIRLINE] = buy.airline_used[buy.airline_of_line[buy.columns.line[no_choice]]]
    for slot, its_binaries in enumerate(binaries.T):
        buy.bound_by(model, f"{Level(slot).name.lower()}_gate" if slot < len(Level) else "loose_gate", its_binaries)
    tiers = Tiers(intervals, ladder_of_interval, chosen, interval_of_column, used, np.full(len(intervals), NONE))
    return replace(tiers, interval_turnover=_share_out_turnover(model, buy, tiers, turnover))


def earn_tiers(model: Builder, buy: Purchases, tiers: Tiers) -> None:
    """(13d to 13m) A chosen interval's volume is at least its threshold and margin, and less than the next."""
    intervals, columns = tiers.intervals, buy.columns
    scales = np.array([1.0 if interval.ladder.counts_tickets else 1 / buy.unit for interval in intervals])
    planned = np.broadcast_to(columns.tickets[:, None], columns.volume.shape)
    for name, sign, edges, volume, scale in (
        ("reach_tier", 1, [interval.lower for interval in intervals], columns.volume, scales),
        ("stay_below_next_tier", -1, [interval.upper for interval in intervals], columns.volume, scales),
        ("clear_margin", 1, [interval.cleared for interval in intervals], columns.volume, scales),
        ("take_every_ticket", 1, [interval.every_ticket for interval in intervals], planned, np.ones(len(intervals))),
    ):
        amount, share = np.array(edges).reshape(-1, 2).T
        limited = np.flatnonzero(np.isfinite(amount))
        row = np.full(len(intervals) + 1, NONE)
        row[limited] = np.arange(len(limited))
        column, slot = np.nonzero(row[tiers.interval_of_column] != NONE)
        interval, relative = tiers.interval_of_column[column, slot], np.flatnonzero(share)
        model.rows(
            family(name, [intervals[number] for number in limited]),
            Terms(row[interval], buy.weight[column], sign * volume[column, slot] * scale[interval]),
            Terms(row[limited], tiers.chosen[limited], -sign * amount[limited] * scale[limited]),
            Terms(row[relative], tiers.interval_turnover[relative], -sign * share[relative]),
            lower=0,
        )


def _share_out_turnover(model: Builder, buy: Purchases, tiers: Tiers, turnover: Range) -> Indices:
    """(13n to 13p) A column per interval of a relative ladder: turnover if the interval is chosen, else 0."""
    interval_turnover = np.full(len(tiers.intervals), NONE)
    ranges = {number: interval.turnover for number, interval in enumerate(tiers.intervals) if interval.turnover}
    if not ranges:
        return interval_turnover
    least, most = turnover.least / buy.unit, turnover.most / buy.unit
    total = model.columns(Family("turnover", 1, lambda _: "all"), lower=least, upper=most)
    # Demand is fixed, so only what a fare costs above its market's cheapest moves turnover off its least.
    cheapest = {market: min(prices) for market, prices in prices_by_market(buy.lines).items()}
    premium = np.array([float(line.price) - cheapest[line.market] if line.market else 0 for line in buy.lines])
    terms = Terms(0, total), Terms(0, buy.weight, -premium[buy.columns.line] * buy.columns.tickets / buy.unit)
    model.rows(Family("define_turnover", 1, lambda _: "all"), *terms, lower=least, upper=least)

    numbers, each = list(ranges), np.arange(len(ranges))
    intervals, chosen = [tiers.intervals[number] for number in numbers], tiers.chosen[numbers]
    low, high = np.array(list(ranges.values())).T / buy.unit
    parts = model.columns(family("band_turnover", intervals), lower=min(least, 0), upper=max(most, 0))
    interval_turnover[numbers] = parts
    model.rows(family("band_turnover_least", intervals), Terms(each, parts), Terms(each, chosen, -low), lower=0)
    model.rows(family("band_turnover_most", intervals), Terms(each, parts), Terms(each, chosen, -high), upper=0)

    # What the intervals do not take is the turnover of a year without this party, and lies in the same range.
    _, first, ladder = np.unique(tiers.ladder_of_interval[numbers], return_index=True, return_inverse=True)
    ladders = [intervals[number].ladder for number in first]
    rest = Terms(np.arange(len(ladders)), total), Terms(ladder, parts, -1)
    model.rows(family("rest_turnover_least", ladders), *rest, Terms(ladder, chosen, least), lower=least)
    model.rows(family("rest_turnover_most", ladders), *rest, Terms(ladder, chosen, most), upper=most)
    return interval_turnover


def cap_rebates(model: Builder, buy: Purchases, tiers: Tiers) -> None:
    """over_cap ≥ a chosen interval's rebate − its cap. The columns' costs allow for all of it; this is paid back."""
    capped = [number for number, interval in enumerate(tiers.intervals) if interval.ladder.cap is not None]
    if not capped:
        return
    intervals, each = [tiers.intervals[number] for number in capped], np.arange(len(capped))
    room = np.array([float(interval.ladder.cap or 0) - interval.lump for interval in intervals]) / buy.unit
    row_of_interval = np.full(len(tiers.intervals) + 1, NONE)
    row_of_interval[capped] = each
    column, slot = np.nonzero(row_of_interval[tiers.interval_of_column] != NONE)
    row, rebate = row_of_interval[tiers.interval_of_column[column, slot]], buy.columns.rebate[column, slot] / buy.unit

    # No line adds more to an interval's rebate than its largest column does.
    pairs, pair = np.unique(row * len(buy.lines) + buy.columns.line[column], return_inverse=True)
    largest = np.zeros(len(pairs))
    np.maximum.at(largest, pair, rebate)
    most = np.maximum(sums(pairs // len(buy.lines), largest, len(capped)) - room, 0) * (1 + 1e-9)
    over = model.columns(family("over_cap", intervals), cost=1, upper=most)
    terms = Terms(each, over), Terms(each, tiers.chosen[capped], room), Terms(row, buy.weight[column], -rebate)
    model.rows(family("cap", intervals), *terms, lower=0)
