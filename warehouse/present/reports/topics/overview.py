"""The first screen: three questions, answered in plain words."""

from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from schemas.rows import Row
from schemas.words import counted
from warehouse.present.reports.figures import Figure, Style, listed, sentence, share_of, shows
from warehouse.present.reports.listing import Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.estimates import estimated, is_forecast, tickets_on_estimates
from warehouse.present.reports.topics.policy import shifts
from warehouse.present.reports.topics.risk import better_margin, is_material
from warehouse.present.reports.topics.savings import BASELINES, is_missed, split
from warehouse.present.reports.topics.tiers import NARROW_PCT


class Headline(NamedTuple):
    question: str
    amount: Decimal | None
    caption: str
    sentences: list[str]


def cost(report: Report) -> Headline:
    total = report.total
    flown, planned = total["flown_tickets"], total["planned_tickets"]
    so_far = f", {flown:,} of them bought so far" if flown and planned else ""
    time, profit = total["time_cost"] + total["airline_cost"] + total["alliance_cost"], total["agency_profit"]
    others = [f"staff time adds {report.money(time)}"] if shows(time) else []
    others += [f"CO2 adds {report.money(total['co2_cost'])}"] if total["co2_cost"] else []
    others += [f"the agency {'returns' if profit > 0 else 'adds'} {report.money(abs(profit))}"] if shows(profit) else []
    sentences = [
        f"Airlines {'were' if report.closed else 'are'} paid {report.money(total['paid'])} for "
        f"{counted(flown + planned, 'ticket')}{so_far}.",
        *([sentence(listed(others))] if others else []),
    ]
    if total["co2_tonnes"] is not None:
        sentences.append(f"The flights emit {Figure(total['co2_tonnes'], Style.COUNT)} tonnes of CO2.")
    if not report.closed and (settled := report.other_year):
        sentences.append(f"{settled.year} had {counted(settled.total['flown_tickets'], 'ticket')}.")
    before = report.previous
    if before and (before.year_start, before.currency) == (report.year_start, report.currency):
        change = total["tco"] - before.total["tco"]
        moved = f"{report.money(abs(change))} {'more' if change > 0 else 'less'} than" if shows(change) else "as"
        sentences.append(f"The total is {moved} forecast in {before.as_of:%B}.")
    sentences += expected_cost(report)
    if report.closed:
        return Headline(f"What did {report.year} cost?", total["tco"], "total cost of ownership", sentences)
    caption = f"{'estimated ' if tickets_on_estimates(report) or is_forecast(report) else ''}total cost"
    return Headline(f"What will {report.year} cost?", total["tco"], f"{caption}, if the plan is followed", sentences)


def expected_cost(report: Report) -> list[str]:
    expected = report.total["expected_tco"]
    return [f"Allowing for tiers that may be missed, expect {report.money(expected)}."] if is_material(report) else []


def saved(report: Report) -> Headline:
    savings, question = report.savings, "What did we save?" if report.closed else "What have we saved?"
    if savings["baseline_source"] not in BASELINES:
        why = "There is no baseline table and no history to compare with. Add either, and savings are measured."
        return Headline(question, None, "No saving is claimed", [why])
    if report.closed and savings["baseline_source"] == "this_year" and is_missed(report):
        return _could_have_saved(report)
    realised = savings["realised"]
    sentences = [f"The baseline is {BASELINES[savings['baseline_source']]}, at {report.money(savings['baseline'])}."]
    if shows(realised):
        sentences.insert(0, split(report, "realised"))
    elif not report.total["flown_tickets"]:
        sentences.append("Nothing has been booked yet.")
    elif savings["baseline_source"] == "this_year":
        sentences.append("To measure a saving, add a baseline table or last year's tickets.")
    if is_missed(report):
        sentences.append(f"With hindsight, other bookings would have cost {report.money(savings['missed'])} less.")
    if realised < 0 and shows(realised):
        return Headline(question, realised, "nothing saved: the bookings cost more than the baseline", sentences)
    caption = "saved" if report.closed else "saved so far"
    return Headline(question, realised, _hedged(report, caption) if shows(realised) else caption, sentences)


def next_step(report: Report, policy: Listing, tiers: Listing) -> Headline:
    question = "What should we do now?"
    if report.closed:
        return _after_the_year(question, report, tiers)
    if not report.total["planned_tickets"]:
        return Headline(
            question, None, "Nothing is left to buy", ["The year's demand has been flown. Raise it to plan on."]
        )
    if better := better_margin(report):
        return _plan_again(question, report, better)
    sentences = [_moves(report)]
    if at_risk := [row for row in tiers.rows if row["at_risk"]]:
        sentences.append(
            f"Watch {counted(len(at_risk), 'tier')} at risk: {at_risk[0]['ladder']} would pay "
            f"{report.money(at_risk[0]['at_stake'])} less at this pace."
        )
    elif narrow := [row for row in tiers.rows if row["is_narrow"]]:
        sentences.append(
            f"Watch {counted(len(narrow), 'tier')} with under {NARROW_PCT}% to spare: {narrow[0]['ladder']} is worth "
            f"{report.money(narrow[0]['rebate_expected'])}."
        )
    if changed := sum(row.get("emphasis") == "alert" for row in policy.rows):
        sentences.append(f"Tell the agency: the first airline changes in {counted(changed, 'market')}.")
    else:
        sentences.append("Send the booking policy to the agency.")
    still_open = report.savings["still_open"]
    if shows(still_open) and still_open > 0:
        return Headline(question, still_open, _hedged(report, "still to save by following the plan"), sentences)
    if shows(still_open):
        sentences.append(f"Under its rules, the plan costs {report.money(-still_open)} more than the baseline's mix.")
    return Headline(question, None, "Follow the plan", sentences)


def cautions(report: Report) -> Iterator[str]:
    """What a reader must know before trusting the three answers."""
    if report.total["status"] == "time_limit":
        room = report.money(report.total["tco"] - report.total["bound"])
        yield f"The solver reached its time limit. A plan up to {room} cheaper may exist."
    if narrow := report.total["rebate_not_counted"]:
        yield f"The total includes {report.money(narrow)} of rebates that are earned too narrowly for your margin."
    if fares := estimated(report, "fare"):
        yield f"The savings rest on {counted(len(fares), 'estimated fare')}: get quotes before you sign."
    if is_forecast(report):
        yield "The tickets still to buy are a forecast from past bookings."


def other_year(report: Report, style: Style = Style.MONEY) -> str | None:
    if not (other := report.other_year):
        return None
    money = partial(other.money, style=style)
    if report.closed:
        return f"{other.year} has begun, and is planned to cost {money(other.total['tco'])}."
    settled = f"{other.year} is settled, and cost {money(other.total['tco'])}"
    if shows(realised := other.savings["realised"]):
        return f"{settled}: {money(abs(realised))} {'less' if realised > 0 else 'more'} than its baseline."
    if is_missed(other):
        return f"{settled}. The best split would have cost {money(other.savings['missed'])} less."
    return f"{settled}."


def _could_have_saved(report: Report) -> Headline:
    """A year that is its own baseline has saved nothing by definition."""
    missed, cost = report.savings["missed"], report.savings["optimum"]
    share = Figure(share_of(missed, cost) or 0, Style.PERCENT)
    best = f"The best split of the same trips would have cost {share} less than the year as it was booked."
    return Headline(
        "What could we have saved?", missed, _hedged(report, "with hindsight"), [best, split(report, "missed")]
    )


def _plan_again(question: str, report: Report, better: Row) -> Headline:
    """This plan's moves are not worth passing on."""
    margin, gain = better["margin_pct"].normalize(), report.money(-better["extra_cost"])
    sentences = [
        f"A plan with a margin of {margin:f}% on its tiers costs {gain} less on average than this one; see Risk.",
        "Send that plan's booking policy to the agency.",
    ]
    if shows(still_open := report.savings["still_open"]) and still_open > 0:
        sentences.append(f"On paper, this plan has {report.money(still_open)} still to save.")
    return Headline(question, None, "Plan again, with another margin", sentences)


def _after_the_year(question: str, report: Report, tiers: Listing) -> Headline:
    earned, following = [row["rebate_expected"] for row in tiers.rows if row["rebate_expected"] > 0], report.other_year
    sentences = []
    if earned:
        rebates = report.money(sum(earned, Decimal()))
        sentences.append(f"Check that {rebates} in rebates arrives, from {counted(len(earned), 'contract')}.")
    if not following:
        return Headline(question, None, "Close the year", sentences)
    sentences += [f"Send the booking policy for {following.year} to the agency.", _moves(following)]
    if shows(still_open := following.savings["still_open"]) and still_open > 0:
        caption = _hedged(following, f"to save with the plan for {following.year}")
        return Headline(question, still_open, caption, sentences)
    return Headline(question, None, f"Follow the plan for {following.year}", sentences)


def _hedged(report: Report, caption: str) -> str:
    return f"{caption} (an estimate)" if estimated(report, "fare") else caption


def _moves(report: Report) -> str:
    airlines = report.base("airlines")
    names = {row["airline"].casefold(): row["name"] or row["airline"] for row in airlines}
    gains = sorted(((round(gain), names.get(code, code)) for code, gain in shifts(report).items()), reverse=True)
    if gains and gains[-1][0] < 0 < gains[0][0]:
        to = listed([f"{name} (+{gain:,})" for gain, name in gains[:2] if gain > 0])
        return f"Shift tickets, above all from {gains[-1][1]} (−{-gains[-1][0]:,}) to {to}."
    most = sorted((row for row in airlines if row["planned_tickets"]), key=lambda row: -row["planned_tickets"])[:3]
    given = [f"{row['name'] or row['airline']} ({row['planned_tickets']:,})" for row in most]
    return f"Book most tickets with {listed(given)}." if given else "No tickets are left to buy."
