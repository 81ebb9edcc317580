-- Each market is planned the tickets that its demand has left, and none once the year has closed.
with terms as (
    from run_demand where run_id = $run_id
    union all by name
    from run_plan where run_id = $run_id
),

markets as (
    select
        run_id, year_start, scenario, origin, destination, cabin, trip,
        coalesce(sum(planned_tickets), 0) as planned,
        coalesce(greatest(sum(tickets) - coalesce(sum(flown_tickets), 0), 0), 0) as tickets_left
    from terms
    group by all
)

select markets.* exclude (run_id)
from markets
join runs using (run_id, year_start)
where planned <> if(closed, 0, tickets_left)
