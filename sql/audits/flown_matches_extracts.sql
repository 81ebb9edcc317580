-- Every ticket that the run's extracts hold for the year so far is in its plan, once.
with bought as (
    select runs.year_start, sum(bsp.tickets) as tickets
    from runs
    join run_files on run_files.run_id = runs.run_id and run_files.table_name = 'bsp'
    join bsp on bsp.digest = run_files.digest and bsp.month >= runs.year_start and bsp.month < runs.as_of
    where runs.run_id = $run_id
    group by all
)

select year_start, scenario, flown_tickets, bought.tickets
from run_tco
left join bought using (year_start)
where run_id = $run_id and flown_tickets <> coalesce(bought.tickets, 0)
