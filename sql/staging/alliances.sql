-- One row per alliance.
select alliances.* exclude (digest)
from alliances
join files on files.digest = alliances.digest and files.table_name = 'alliances'
order by "row"
