-- One row per run, contract year, and airline, fare or market's demand that was estimated from history.
from newest_runs
join run_estimates using (run_id, year_start)
order by as_of, year_start, subject, origin, destination, cabin, trip, airline
