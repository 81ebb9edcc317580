-- What an up-front discount depends on, and what an airline is paid beside the fare. Blank where a file does not say.
alter table bsp add column issue_date date;
alter table bsp add column travel_date date;
alter table bsp add column booking_class varchar;
alter table bsp add column fare_basis varchar;
alter table bsp add column point_of_sale varchar;
alter table bsp add column tour_code varchar;
alter table bsp add column published_fare decimal(28, 10);
alter table bsp add column surcharge decimal(28, 10);
alter table bsp add column penalty decimal(28, 10);

-- The further numbers of a ticket with more than four flights.
alter table bsp add column conjunction varchar;

-- The runs of earlier formats. Their reader asked fewer questions, and a workspace that has any must keep running.
create table earlier_runs as select distinct run_id from runs;

alter table run_quality add column at_stake decimal(18, 4);
