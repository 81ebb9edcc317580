"""What history says of the months to come: demand and its spread, fares, and the usual airlines."""

from tco_model.demand.baseline import Baseline, BaselineSource, Weights, choose_baseline, market_shares
from tco_model.demand.draws import draw_years
from tco_model.demand.estimates import Estimate, estimate_fares
from tco_model.demand.forecasting import Forecast, Months, forecast, with_forecast_demand
from tco_model.demand.pace import attainments_at_pace, budget_notes
from tco_model.demand.risk_options import RiskOptions
from tco_model.demand.spread import History, Spread, spread_of
