-- Input rows are kept by the SHA-256 digest of their file, with its newest name, spelled as the user typed them.
-- Earlier versions of a file stay, so that every run can name what it read, and be recomputed on the same terms.

-- One row per file in force: today's terms, and every extract, even one that has left the folder.
create table files (
    file varchar not null,
    table_name varchar not null,
    digest varchar not null
);

create table airlines (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    airline varchar not null,
    name varchar,
    alliance varchar,
    commission_pct decimal(28, 10),
    override_pct decimal(28, 10),
    manager_hours decimal(28, 10),
    valid_from date,
    valid_to date
);

create table alliances (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    alliance varchar not null,
    manager_hours decimal(28, 10)
);

create table demand (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar,
    tickets bigint not null,
    region varchar,
    min_carriers bigint,
    min_share_pct decimal(28, 10),
    valid_from date,
    valid_to date
);

create table fares (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    airline varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar,
    price decimal(28, 10) not null,
    route_deal boolean,
    extra_minutes decimal(28, 10),
    delay_minutes decimal(28, 10),
    flights_per_week decimal(28, 10),
    currency varchar,
    valid_from date,
    valid_to date
);

create table discounts (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    airline varchar,
    alliance varchar,
    origin varchar,
    destination varchar,
    cabin varchar,
    trip varchar,
    from_amount decimal(28, 10),
    from_share_pct decimal(28, 10),
    discount_pct decimal(28, 10) not null,
    applies_to varchar,
    valid_from date,
    valid_to date
);

create table baseline (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    airline varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar,
    tickets decimal(28, 10),
    share_pct decimal(28, 10)
);

create table bsp (
    digest varchar not null,
    file varchar not null,
    "row" bigint not null,
    month date not null,
    airline varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar,
    tickets bigint not null,
    amount decimal(28, 10) not null,
    currency varchar,
    document varchar,
    transaction_type varchar
);

-- Results are only ever added to. Each figure is the exact pricer's, rounded once to four decimals.

-- One row per committed set of Parquet drafts. It tells the next writer whether to finish or discard what it finds.
create table publications (
    publication_id varchar not null
);

-- One row per run and contract year that it answered for. `sequence` orders runs without trusting the clock,
-- `tickets_digest` covers the tickets that the run saw, and `settings` is JSON.
create table runs (
    run_id varchar not null,
    year_start date not null,
    as_of date not null,
    sequence bigint not null,
    closed boolean not null,
    currency varchar not null,
    started_at timestamp not null,
    version varchar not null,
    input_digest varchar not null,
    tickets_digest varchar not null,
    settings varchar not null,
    flow_run_id varchar not null,
    corrects varchar
);

create table run_files (
    run_id varchar not null,
    file varchar not null,
    table_name varchar not null,
    digest varchar not null
);

create table run_tco (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    gross decimal(18, 4) not null,
    share_discount decimal(18, 4) not null,
    airline_discount decimal(18, 4) not null,
    alliance_discount decimal(18, 4) not null,
    paid decimal(18, 4) not null,
    alliance_cost decimal(18, 4) not null,
    airline_cost decimal(18, 4) not null,
    time_cost decimal(18, 4) not null,
    agency_profit decimal(18, 4) not null,
    tco decimal(18, 4) not null,
    bound decimal(18, 4) not null,
    status varchar not null,
    solver varchar not null,
    airlines_used bigint not null,
    airlines_planned bigint not null,
    markets_changed bigint not null,
    flown_tickets bigint not null,
    planned_tickets bigint not null
);

create table run_plan (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    airline varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar not null,
    region varchar,
    flown_tickets bigint not null,
    planned_tickets bigint not null,
    share_pct decimal(18, 4) not null,
    flown_amount decimal(18, 4) not null,
    gross decimal(18, 4) not null,
    share_discount decimal(18, 4) not null,
    airline_discount decimal(18, 4) not null,
    net_of_airline_discounts decimal(18, 4) not null,
    alliance_discount decimal(18, 4) not null,
    paid decimal(18, 4) not null
);

create table run_airlines (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    airline varchar not null,
    name varchar,
    alliance varchar,
    flown_tickets bigint not null,
    planned_tickets bigint not null,
    gross decimal(18, 4) not null,
    share_discount decimal(18, 4) not null,
    airline_discount decimal(18, 4) not null,
    net_of_airline_discounts decimal(18, 4) not null,
    alliance_discount decimal(18, 4) not null,
    paid decimal(18, 4) not null,
    airline_cost decimal(18, 4) not null
);

create table run_alliances (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    alliance varchar not null,
    flown_tickets bigint not null,
    planned_tickets bigint not null,
    gross decimal(18, 4) not null,
    share_discount decimal(18, 4) not null,
    airline_discount decimal(18, 4) not null,
    net_of_airline_discounts decimal(18, 4) not null,
    alliance_discount decimal(18, 4) not null,
    paid decimal(18, 4) not null,
    alliance_cost decimal(18, 4) not null
);

create table run_tiers (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    airline varchar,
    alliance varchar,
    origin varchar,
    destination varchar,
    cabin varchar,
    trip varchar,
    ladder varchar not null,
    level varchar not null,
    measure varchar not null,
    applies_to varchar not null,
    unit varchar not null,
    volume_flown decimal(18, 4) not null,
    volume_planned decimal(18, 4) not null,
    volume decimal(18, 4) not null,
    share_pct decimal(18, 4),
    tier_so_far bigint not null,
    tier bigint not null,
    threshold decimal(18, 4),
    discount_pct decimal(18, 4) not null,
    rebate_accrued decimal(18, 4) not null,
    rebate_expected decimal(18, 4) not null,
    headroom decimal(18, 4),
    next_threshold decimal(18, 4),
    to_next_tier decimal(18, 4),
    volume_at_pace decimal(18, 4),
    tier_at_pace bigint,
    rebate_at_pace decimal(18, 4),
    at_risk boolean not null
);

-- The demand that a run planned for: the demand table's, or the forecast.
create table run_demand (
    run_id varchar not null,
    year_start date not null,
    scenario varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar not null,
    tickets bigint not null
);

create table run_savings (
    run_id varchar not null,
    year_start date not null,
    baseline_source varchar not null,
    baseline decimal(18, 4) not null,
    no_action decimal(18, 4) not null,
    optimum decimal(18, 4) not null,
    hindsight decimal(18, 4) not null,
    realised decimal(18, 4) not null,
    realised_cash decimal(18, 4) not null,
    realised_soft decimal(18, 4) not null,
    still_open decimal(18, 4) not null,
    still_open_cash decimal(18, 4) not null,
    still_open_soft decimal(18, 4) not null,
    missed decimal(18, 4) not null,
    missed_cash decimal(18, 4) not null,
    missed_soft decimal(18, 4) not null,
    potential decimal(18, 4) not null,
    potential_cash decimal(18, 4) not null,
    potential_soft decimal(18, 4) not null,
    potential_pct decimal(18, 4),
    solver_margin decimal(18, 4) not null
);

-- The months of the contract year before the run's as-of month, in the run's spelling and level of detail.
create table run_actuals (
    run_id varchar not null,
    year_start date not null,
    month date not null,
    airline varchar not null,
    origin varchar,
    destination varchar not null,
    cabin varchar,
    trip varchar not null,
    tickets bigint not null,
    amount decimal(18, 4) not null
);

create table run_quality (
    run_id varchar not null,
    year_start date not null,
    file varchar,
    "row" bigint,
    kind varchar not null,
    message varchar not null
);
