-- One row per run, contract year, scenario and airline: turnover, discounts and the sum paid.
select * replace (is_current and scenario = 'base' as is_current)
from newest_runs
join run_airlines using (run_id, year_start)
order by as_of, year_start, scenario, airline
