"""What a plan costs."""

from tco_model.pricing.exact_pricer import Purchase, price, price_purchases, share_pct
from tco_model.pricing.fast_pricer import FastPricer
from tco_model.pricing.priced import Attainment, Bill, Priced
from tco_model.pricing.ticket_prices import average_prices, prices_ahead
