-- One row per airline and market: the row of the fares table that is in force in $month.
select fares.* exclude (digest)
from fares
join files on files.digest = fares.digest and files.table_name = 'fares'
where $month between coalesce(valid_from, $month) and coalesce(valid_to, $month)
order by "row"
