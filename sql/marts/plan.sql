-- One row per run, contract year, scenario, airline and market with tickets or spend: what was flown, and what to buy.
select * replace (is_current and scenario = 'base' as is_current)
from newest_runs
join run_plan using (run_id, year_start)
order by as_of, year_start, scenario, origin, destination, cabin, trip, airline
