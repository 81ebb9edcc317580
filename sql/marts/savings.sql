-- One row per run and contract year: the base case under four policies, and the savings between them.
from newest_runs
join run_savings using (run_id, year_start)
order by as_of, year_start
