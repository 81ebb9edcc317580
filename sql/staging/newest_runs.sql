-- One row per contract year and as-of month: those of the month's newest run. Every mart starts from this view.
create or replace temporary view newest_runs as
select *
from runs
qualify sequence = max(sequence) over (partition by as_of)
