-- One row per airline: the row of the airlines table that is in force in $month.
select airlines.* exclude (digest)
from airlines
join files on files.digest = airlines.digest and files.table_name = 'airlines'
where $month between coalesce(valid_from, $month) and coalesce(valid_to, $month)
order by "row"
