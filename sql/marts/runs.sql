-- One row per as-of month and contract year: the run that its figures come from.
from newest_runs
order by as_of, year_start
