"""What each airline and alliance is worth to the buyer, and what it would take to change that. All by solving again."""

from tco_model.analysis.negotiation.airline_counts import AirlineCount
from tco_model.analysis.negotiation.base_solution import Alternative, BaseSolution
from tco_model.analysis.negotiation.break_even import BreakEven
from tco_model.analysis.negotiation.offers import Offer
from tco_model.analysis.negotiation.party import Party, parties_of
from tco_model.analysis.negotiation.questions import DEFAULT_SHARE_PCT, Finding, Questions, Topic, Unanswered, brief
from tco_model.analysis.negotiation.tiers import HigherTier, reached
from tco_model.analysis.negotiation.walk_away import WalkAway
