-- One row per row of $table that the newest run of its as-of month stored.
from newest_runs
join query_table($table) using (run_id, year_start)
