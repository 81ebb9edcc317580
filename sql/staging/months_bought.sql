-- One row per month that any extract holds.
select distinct month
from tickets
where counted
order by month
