-- One row per row of an extract in force. Of the rows with one document and transaction type, the earliest is counted.
create or replace temporary view tickets as
select
    bsp.* exclude (digest),
    document is null
    or row_number() over (partition by document, transaction_type order by month, bsp.file, "row") = 1 as counted
from bsp
join files on files.digest = bsp.digest and files.table_name = 'bsp'
