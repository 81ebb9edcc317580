-- One row per row of the baseline table. Only a weight's proportion within its market matters.
select baseline.* exclude (digest, tickets, share_pct), coalesce(tickets, share_pct) as weight
from baseline
join files on files.digest = baseline.digest and files.table_name = 'baseline'
order by "row"
