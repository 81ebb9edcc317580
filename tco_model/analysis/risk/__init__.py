"""What a plan costs when the year goes differently: simulated demand and compliance, and the margin that pays."""

from tco_model.analysis.risk.margins import Trial, Trials, try_margins
from tco_model.analysis.risk.simulation import Odds, Outlook, simulate
