-- One row per airline and market as the extracts spell them: what was bought from $first up to, not including, $stop.
select
    first(files.file order by files.file, "row") as file,
    first("row" order by files.file, "row") as "row",
    airline,
    origin,
    destination,
    cabin,
    trip,
    sum(tickets)::bigint as tickets,
    sum(amount) as amount
from bsp
join files on files.digest = bsp.digest and files.table_name = 'bsp'
where month >= $first and month < $stop
group by airline, origin, destination, cabin, trip
order by 1, 2
