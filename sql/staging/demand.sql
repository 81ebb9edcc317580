-- One row per market: the row of the demand table that is in force in $month.
select demand.* exclude (digest)
from demand
join files on files.digest = demand.digest and files.table_name = 'demand'
where $month between coalesce(valid_from, $month) and coalesce(valid_to, $month)
order by "row"
