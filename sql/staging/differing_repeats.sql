-- One row per ticket from $first up to $stop that is not counted, although its figures differ from the one that is.
select repeated.file, repeated."row", document, counts.file as counted_file, counts."row" as counted_row
from tickets as repeated
join tickets as counts using (document, transaction_type)
where counts.counted and not repeated.counted
    and repeated.month >= $first and repeated.month < $stop
    and (repeated.month, repeated.tickets, repeated.amount, lower(repeated.airline), lower(repeated.destination))
    <> (counts.month, counts.tickets, counts.amount, lower(counts.airline), lower(counts.destination))
order by 1, 2
