-- The plan and the actuals each hold the tickets and amounts that the run's extracts have for the year so far, once.
with extracts as (
    select distinct on (document, transaction_type, if(document is null, digest || "row", null)) month, tickets, amount
    from bsp
    where digest in (select digest from run_files where run_id = $run_id and table_name = 'bsp')
    order by month, file, "row"
),

bought as (
    select year_start, coalesce(sum(tickets), 0) as tickets, coalesce(sum(amount), 0) as amount
    from runs
    left join extracts on month >= year_start and month < as_of
    where run_id = $run_id
    group by all
),

reported as (
    select year_start, 'plan, ' || scenario as "table", line.flown_tickets as tickets, flown_amount as amount
    from run_tco
    left join run_plan as line using (run_id, year_start, scenario)
    where run_id = $run_id
    union all
    select year_start, 'actuals', tickets, amount
    from runs
    left join run_actuals using (run_id, year_start)
    where run_id = $run_id
)

select
    year_start,
    "table",
    coalesce(sum(reported.tickets), 0) - bought.tickets as tickets_off,
    coalesce(sum(reported.amount), 0) - bought.amount as amount_off
from reported
join bought using (year_start)
group by year_start, "table", bought.tickets, bought.amount
having tickets_off <> 0 or abs(amount_off) > count(*) * 0.00005
