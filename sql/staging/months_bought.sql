-- One row per month that any extract holds.
select distinct month
from bsp
join files on files.digest = bsp.digest and files.table_name = 'bsp'
order by month
