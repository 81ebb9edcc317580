"""The constraints that tie each discount to the volume that earns it."""

from dataclasses import dataclass, replace

import numpy as np

from tco_model.data import Indices, Level
from tco_model.optimize.backends import Builder, Family, Terms, family
from tco_model.optimize.milp.bands import Band, Range
from tco_model.optimize.milp.lots import NONE
from tco_model.optimize.milp.purchases import Purchases
from tco_model.optimize.milp.splitting import Split, prices_by_market


@dataclass(frozen=True)
class Tiers:
    """The bands that the plan decides between, with their binaries and, per lot and slot, its band or none.

    `party_used` has a column per ladder, or none for a loose one.
    """

    bands: list[Band]
    ladder_of_band: Indices
    chosen: Indices
    band_of_lot: Indices
    party_used: Indices
    band_turnover: Indices


def choose_tiers(model: Builder, buy: Purchases, split: Split, turnover: Range) -> Tiers:
    """(9d, 13t) A party that is used is in one band of each ladder, and only that band's lots have weight.

    A loose ladder is in one band whoever is used.
    """
    numbers = [number for ladder in split.contested for number in ladder]
    bands = [split.bands[number] for number in numbers]
    renumbered = np.full(len(split.bands) + 1, NONE)
    renumbered[numbers] = np.arange(len(numbers))
    band_of_lot = renumbered[buy.lots.band]
    lumps = np.array([0.0 if band.ladder.is_flat else band.lump for band in bands])
    chosen = model.columns(family("tier_chosen", bands), cost=0 - lumps / buy.unit, integer=True)

    ladders = [split.bands[ladder.start].ladder for ladder in split.contested]
    ladder_of_band = np.repeat(np.arange(len(ladders)), [len(ladder) for ladder in split.contested])
    airline_used = dict(zip(buy.airlines, buy.airline_used, strict=True))
    used, nested = np.full(len(ladders), NONE), np.flatnonzero(np.logical_not(split.loose))
    for number in nested:
        used[number] = (buy.alliance_used if ladders[number].alliance else airline_used)[ladders[number].party]
    terms = Terms(ladder_of_band, chosen), Terms(nested, used[nested], -1)
    model.rows(family("one_tier", ladders), *terms, lower=split.loose, upper=split.loose)

    gates = np.append(chosen, NONE)[band_of_lot]
    no_choice = gates[:, Level.AIRLINE] == NONE
    gates[no_choice, Level.AIRLINE] = buy.airline_used[buy.airline_of_line[buy.lots.line[no_choice]]]
    for slot, its_gates in enumerate(gates.T):
        buy.gate(model, f"{Level(slot).name.lower()}_gate" if slot < len(Level) else "loose_gate", its_gates)
    tiers = Tiers(bands, ladder_of_band, chosen, band_of_lot, used, np.full(len(bands), NONE))
    return replace(tiers, band_turnover=_share_out_turnover(model, buy, tiers, turnover))


def earn_tiers(model: Builder, buy: Purchases, tiers: Tiers) -> None:
    """(13d to 13m) A chosen band's lots add up to at least its threshold and margin, and to less than the next."""
    bands, lots = tiers.bands, buy.lots
    scales = np.array([1.0 if band.ladder.counts_tickets else 1 / buy.unit for band in bands])
    planned = np.broadcast_to(lots.tickets[:, None], lots.volume.shape)
    for name, sign, edges, volume, scale in (
        ("reach_tier", 1, [band.lower for band in bands], lots.volume, scales),
        ("stay_below_next_tier", -1, [band.upper for band in bands], lots.volume, scales),
        ("clear_margin", 1, [band.cleared for band in bands], lots.volume, scales),
        ("take_every_ticket", 1, [band.every_ticket for band in bands], planned, np.ones(len(bands))),
    ):
        amount, share = np.array(edges).reshape(-1, 2).T
        limited = np.flatnonzero(np.isfinite(amount))
        row = np.full(len(bands) + 1, NONE)
        row[limited] = np.arange(len(limited))
        lot, slot = np.nonzero(row[tiers.band_of_lot] != NONE)
        band, relative = tiers.band_of_lot[lot, slot], np.flatnonzero(share)
        model.rows(
            family(name, [bands[number] for number in limited]),
            Terms(row[band], buy.weight[lot], sign * volume[lot, slot] * scale[band]),
            Terms(row[limited], tiers.chosen[limited], -sign * amount[limited] * scale[limited]),
            Terms(row[relative], tiers.band_turnover[relative], -sign * share[relative]),
            lower=0,
        )


def _share_out_turnover(model: Builder, buy: Purchases, tiers: Tiers, turnover: Range) -> Indices:
    """(13n to 13p) A column per band of a relative ladder, equal to turnover if the band is chosen and else to 0."""
    band_turnover = np.full(len(tiers.bands), NONE)
    ranges = {number: band.turnover for number, band in enumerate(tiers.bands) if band.turnover}
    if not ranges:
        return band_turnover
    least, most = turnover.least / buy.unit, turnover.most / buy.unit
    total = model.columns(Family("turnover", 1, lambda _: "all"), lower=least, upper=most)
    # Demand is fixed, so only what a fare costs above its market's cheapest moves turnover off its least.
    cheapest = {market: min(prices) for market, prices in prices_by_market(buy.lines).items()}
    premium = np.array([float(line.price) - cheapest[line.market] if line.market else 0 for line in buy.lines])
    terms = Terms(0, total), Terms(0, buy.weight, -premium[buy.lots.line] * buy.lots.tickets / buy.unit)
    model.rows(Family("define_turnover", 1, lambda _: "all"), *terms, lower=least, upper=least)

    numbers, each = list(ranges), np.arange(len(ranges))
    bands, chosen = [tiers.bands[number] for number in numbers], tiers.chosen[numbers]
    band_least, band_most = np.array(list(ranges.values())).T / buy.unit
    parts = model.columns(family("band_turnover", bands), lower=min(least, 0), upper=max(most, 0))
    band_turnover[numbers] = parts
    model.rows(family("band_turnover_least", bands), Terms(each, parts), Terms(each, chosen, -band_least), lower=0)
    model.rows(family("band_turnover_most", bands), Terms(each, parts), Terms(each, chosen, -band_most), upper=0)

    # What the bands do not take is the turnover of a year without this party, and lies in the same range.
    _, first, ladder = np.unique(tiers.ladder_of_band[numbers], return_index=True, return_inverse=True)
    ladders = [bands[number].ladder for number in first]
    rest = Terms(np.arange(len(ladders)), total), Terms(ladder, parts, -1)
    model.rows(family("rest_turnover_least", ladders), *rest, Terms(ladder, chosen, least), lower=least)
    model.rows(family("rest_turnover_most", ladders), *rest, Terms(ladder, chosen, most), upper=most)
    return band_turnover
