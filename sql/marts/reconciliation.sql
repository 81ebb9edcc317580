-- One row per run, file, month, currency and outcome: what was read, and what became of it.
from newest_runs
join run_reconciliation using (run_id, year_start)
order by as_of, file, month, file_currency, outcome
