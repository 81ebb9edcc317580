"""The columns that a run's tables and those of `tco risk` share."""

from decimal import Decimal
from fractions import Fraction

from tco_model.analysis.risk import Outlook
from tco_model.data import rounded
from tco_model.demand import RiskOptions, Spread


def outlook_columns(outlook: Outlook, options: RiskOptions, spread: Spread) -> dict[str, object]:
    """What the simulated years cost, and what they rest on."""
    return {
        "expected_tco": simulated(outlook.expected_tco),
        "tco_spread": simulated(float(outlook.tco.std(ddof=1))),
        "tco_p10": simulated(outlook.percentile(10)),
        "tco_p90": simulated(outlook.percentile(90)),
        "rebate_at_risk": simulated(outlook.rebate_at_risk),
        "draws": len(outlook.tco),
        "seed": options.seed,
        "common_spread_pct": as_pct(spread.common),
        "common_spread_source": spread.common_source,
        "market_spread_pct": as_pct(spread.typical_market),
        "market_spread_source": spread.market_source,
        "compliance_pct": rounded(options.compliance_pct),
        "compliance_spread_pts": rounded(options.compliance_spread_pts),
    }


def simulated(amount: float) -> Decimal:
    """Digits beyond the cents would be the rounding of floats."""
    return rounded(Fraction(amount), 2)


def as_pct(part: float) -> Decimal:
    return rounded(100 * Fraction(part))
