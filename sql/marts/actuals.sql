-- One row per month, airline and market: what was bought, beside what the plan first issued for that month asked for.
-- An airline that the plan asked for in a market and that got none of its tickets has a row too.
with bought as (
    select
        as_of,
        currency,
        run_actuals.*,
        -- Runs may differ in spelling.
        lower([origin, destination, cabin, trip]::json) as market,
        sum(tickets) over (partition by run_id, month, origin, destination, cabin, trip) as market_tickets
    from newest_runs
    join run_actuals using (run_id, year_start)
    qualify as_of = max(as_of) over (partition by month)
),

-- A month without a run of its own is still under the year's last plan before it.
plans as (
    select month, runs.as_of as plan_as_of, runs.run_id, runs.year_start
    from (select distinct month from bought)
    join runs on not runs.closed and runs.as_of <= month and month < runs.year_start + interval 12 month
    qualify row_number() over (partition by month order by runs.as_of desc, runs.sequence) = 1
),

asked as (
    select
        month,
        airline,
        lower([origin, destination, cabin, trip]::json) as market,
        planned_tickets,
        sum(planned_tickets) over (partition by month, origin, destination, cabin, trip) as market_planned
    from plans
    join run_plan using (run_id, year_start)
    where scenario = 'base' and planned_tickets > 0
),

passed_over as (
    select markets.*, asked.airline, 0 as tickets, 0 as amount
    from (select distinct * exclude (airline, tickets, amount) from bought) as markets
    join asked using (month, market)
    anti join bought
        on bought.month = asked.month and bought.market = asked.market and lower(bought.airline) = lower(asked.airline)
),

judged as (
    select lines.*, plan_as_of, coalesce(asked.planned_tickets, 0) as planned_tickets, totals.market_planned
    from (from bought union all by name from passed_over) as lines
    left join plans using (month)
    left join (select distinct month, market, market_planned from asked) as totals using (month, market)
    left join asked
        on asked.month = lines.month and asked.market = lines.market and lower(asked.airline) = lower(lines.airline)
)

-- Shares are rounded half up in whole numbers, as dividing decimals would go through floats.
select
    *,
    if(tickets > 0 and market_tickets > 0, (2000000 * tickets + market_tickets) // (2 * market_tickets), 0)::bigint
    * 0.0001 as share_pct,
    ((2000000 * planned_tickets + market_planned) // (2 * market_planned))::bigint * 0.0001 as planned_share_pct,
    year_start = (select year_start from newest_runs where is_current) as is_current
from judged
order by month, origin, destination, cabin, trip, airline
