-- One row per warning of a run and contract year.
from newest_runs
join run_quality using (run_id, year_start)
order by as_of, year_start, kind, file, "row", message
