-- One row per run, contract year and scenario: the total cost of ownership and its parts.
select * replace (is_current and scenario = 'base' as is_current)
from newest_runs
join run_tco using (run_id, year_start)
order by as_of, year_start, scenario
