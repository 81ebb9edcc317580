-- One row per run, contract year, scenario and ladder: the tier reached so far and by the end of the year.
select * replace (is_current and scenario = 'base' as is_current)
from newest_runs
join run_tiers using (run_id, year_start)
order by as_of, year_start, scenario, ladder, level
