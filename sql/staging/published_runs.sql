-- One row per published as-of month: its newest run, and what that rests on.
select
    as_of,
    run_id,
    version,
    input_digest,
    tickets_digest,
    settings,
    min(year_start) as first_year,
    bool_and(closed) as only_settles
from newest_runs
group by all
order by as_of
