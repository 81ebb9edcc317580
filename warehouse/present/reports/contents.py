"""Everything that a report says, worked out once for the workbook and the page."""

from schemas.words import counted
from tco_model.data import add_months
from warehouse.present.reports.listing import Listing
from warehouse.present.reports.report import Report
from warehouse.present.reports.topics import (
    costs,
    data,
    estimates,
    leakage,
    markets,
    negotiation,
    overview,
    policy,
    risk,
    savings,
    scenarios,
    tiers,
)


class Contents:
    def __init__(self, report: Report) -> None:
        self.report = report
        self.waterfall = costs.waterfall(report)
        self.costs = costs.costs(report)
        self.levels = costs.levels(report)
        self.airlines = costs.airlines(report)
        self.alliances = costs.alliances(report)
        self.bridge = savings.bridge(report)
        self.savings = savings.by_month(report)
        self.tiers = tiers.tiers(report)
        self.tier_statuses = tiers.statuses(report)
        self.risk = risk.margins(report)
        self.off_plan = leakage.off_plan(report)
        self.policy = policy.booking_policy(report)
        self.markets = markets.markets(report)
        self.scenarios = scenarios.scenarios(report)
        self.scenario_markets = scenarios.changed_markets(report)
        self.negotiation = negotiation.walk_away(report)
        self.negotiation_findings = negotiation.findings(report)
        self.warnings = data.warnings(report)
        self.reconciliation = data.reconciliation(report)
        self.estimated_fares = estimates.estimated_fares(report)
        self.estimates = estimates.estimates(report, self.estimated_fares)
        self.forecast_demand = estimates.forecast_demand(report)
        self.answers = [
            overview.cost(report),
            overview.saved(report),
            overview.next_step(report, self.policy, self.tiers),
        ]
        self.cautions = list(overview.cautions(report))
        if self.warnings.rows:
            self.cautions.append(f"The data gave {counted(len(self.warnings.rows), 'warning')}; see Data quality.")
        self.other_year = overview.other_year(report)

    @property
    def listings(self) -> list[Listing]:
        """In the order of the workbook's sheets."""
        plan = [self.policy, self.costs, self.levels, self.airlines, self.alliances, self.tiers, self.risk]
        evidence = [self.warnings, self.reconciliation, self.estimates, self.estimated_fares, self.forecast_demand]
        what_ifs = [self.scenarios, self.scenario_markets, self.negotiation, self.negotiation_findings]
        return [*plan, self.markets, self.savings, self.off_plan, *what_ifs, *evidence]

    @property
    def title(self) -> str:
        stage = "the settled year" if self.report.closed else f"as of {self.report.as_of:%B %Y}"
        return f"Air travel {self.report.year}, {stage}"

    @property
    def subtitle(self) -> str:
        first, last = self.report.year_start, add_months(self.report.year_start, 11)
        is_under_way = self.report.total["flown_tickets"] and not self.report.closed
        booked = f", booked to the end of {add_months(self.report.as_of, -1):%B}" if is_under_way else ""
        return f"Contract year {first:%B %Y} to {last:%B %Y}{booked}. Amounts in {self.report.currency}."

    @property
    def source(self) -> str:
        [run] = self.report.rows("runs")
        return (
            f"From run {run['run_id']} of airline-tco {run['version']}, on {run['started_at']:%d %B %Y at %H:%M} UTC."
        )
