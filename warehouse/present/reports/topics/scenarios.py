"""The scenarios beside the base case."""

from collections import defaultdict
from fractions import Fraction

from schemas.rows import Row
from schemas.settings import BASE
from schemas.words import counted
from tco_model.analysis import Difference
from tco_model.data import rounded
from warehouse.present.reports.figures import Figure, Style, share_of
from warehouse.present.reports.listing import Field, Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics.costs import PARTS
from warehouse.present.reports.topics.markets import by_market, labelled, largest_first, market_fields
from warehouse.present.reports.topics.policy import mix, ranked


def scenarios(report: Report) -> Listing:
    totals = sorted(report.rows("tco"), key=lambda row: (row["scenario"] != BASE, row["tco"]))
    rows = [row | _against_base(row, report.total) for row in totals]
    fields = (
        Field("scenario", "Scenario"),
        Field("tco", "Total cost of ownership", Style.MONEY),
        Field("difference", "More than base", Style.MONEY),
        Field("difference_pct", "As a share", Style.RATE),
        Field("airlines_planned", "Airlines to book", Style.COUNT, "desk"),
        Field("markets_changed", "Markets with other airlines", Style.COUNT, "desk"),
        Field("remark", "Remark", Style.PROSE, sparse=True),
        Field("co2_tonnes", "Tonnes of CO2", Style.TENTHS, "desk", sparse=True),
        *(Field(name, label, Style.MONEY, "sheet", sparse=True) for name, label, _, _ in PARTS if name != "tco"),
    )
    impossible = sum(row["kind"] == "scenario_impossible" for row in report.rows("quality"))
    left_out = f" No plan exists for {counted(impossible, 'scenario')}; see Data quality." if impossible else ""
    note, nothing = "The whole year under each scenario's best plan.", "No scenario was solved for this month."
    return Listing("Scenarios", note + left_out, fields, rows if len(rows) > 1 else [], nothing + left_out)


def changed_markets(report: Report) -> Listing:
    base, plans = largest_first(report.plan), defaultdict[str, list[Row]](list)
    for line in report.rows("plan"):
        plans[line["scenario"]].append(line)
    rows = []
    for scenario, plan in plans.items():
        markets = by_market(plan)
        for key, lines in (base | markets).items():
            before, now = ranked(base.get(key, [])), ranked(markets.get(key, []))
            if dict(before).keys() != dict(now).keys():
                rows.append(labelled(lines[0]) | {"scenario": scenario, "before": mix(before), "now": mix(now)})
    fields = (
        Field("scenario", "Scenario"),
        *market_fields(rows),
        Field("before", "Base case", Style.PROSE),
        Field("now", "In the scenario", Style.PROSE),
    )
    return Listing(
        "Scenario markets", "Where a scenario gives the tickets still to buy to other airlines.", fields, rows
    )


def _against_base(row: Row, base: Row) -> Row:
    if row["scenario"] == BASE:
        return {"emphasis": "total"}
    found = row["tco"] - base["tco"]
    difference = Difference(*map(Fraction, (found, row["bound"] - base["tco"], row["tco"] - base["bound"])))
    if difference.is_noise:
        margin = Figure(rounded(difference.tolerance), Style.CENTS)
        return {"remark": f"No clear difference: the solver's gap leaves {margin} open"}
    remark = "The best plan within the time limit" if row["status"] == "time_limit" else None
    return {"difference": found, "difference_pct": share_of(found, base["tco"]), "remark": remark}
