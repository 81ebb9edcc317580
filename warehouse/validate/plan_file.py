"""A plan of the user's own: airline, market and the tickets still to buy."""

from collections import Counter
from pathlib import Path

import polars as pl

from schemas.inputs import market_of, rolled_up
from schemas.inputs.checks import TRIP, Rule, as_detailed_as_demand, check_table, once
from schemas.problems import BadInputError, suggest
from schemas.rows import Row
from tco_model import Case
from tco_model.data import Key, Plan
from warehouse.ingest import read_table
from warehouse.validate.inputs import Inputs


def read_plan(path: Path, inputs: Inputs, case: Case, *, must_have_fares: bool = True) -> Plan:
    file = read_table(path, str(path), "plan", inputs.settings)
    detail, rows = inputs.detail, inputs.spelling.unify(file.rows)
    lines = list(rolled_up(rows, detail).iter_rows(named=True))

    unpriced = {
        line["row"]: line
        for line in lines
        if must_have_fares
        and line["tickets"]
        and line["airline"]
        and None not in market_of(line)
        and _key(line) not in case.fare_of
    }
    given = (pl.col(column).is_not_null() for column in detail if column != "trip")
    rules = [
        *as_detailed_as_demand(detail),
        once("airline", ["airline", "origin", "destination", "cabin", TRIP], "airline and market"),
        Rule(
            "airline",
            pl.col("row").is_in(list(unpriced)) & pl.all_horizontal(given),
            lambda row: _no_fare(unpriced[row["row"]], case),
        ),
    ]
    if problems := check_table("plan", rows, rules, list(file.errors)):
        raise BadInputError(problems)
    plan: Counter[Key] = Counter()
    for line in lines:
        plan[_key(line)] += line["tickets"]
    return plan


def _key(line: Row) -> Key:
    return line["airline"], market_of(line)


def _no_fare(line: Row, case: Case) -> str:
    market = market_of(line)
    flying = [airline for airline, its in case.fare_of if its == market]
    return f"has no fare in {market}. {suggest(line['airline'], flying, 'Correct the row, or add the fare.')}"
