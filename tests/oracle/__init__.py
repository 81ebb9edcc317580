"""A second, exact reading of docs/model.md and docs/contracts.md, to check the product against.

It imports nothing from the product, and reads only the declared fields of a case: a method or property would be code
that both sides share, and a fault in it would pass unseen.
"""

from tests.oracle.cost import Accounts
from tests.oracle.margin import Margin
from tests.oracle.plans import every_plan
from tests.oracle.rules import Rules

__all__ = ["Accounts", "Margin", "Rules", "cheapest_by_trying_all", "every_plan"]


def cheapest_by_trying_all(case):
    """The lowest TCO of any plan that obeys the rules, or None. Rebates that miss the margin do not count."""
    accounts = Accounts(case)
    margin, years = Margin(accounts), map(accounts.price, Rules(case).obeying_plans())
    return min((year.tco + margin.not_counted(year) for year in years), default=None)
