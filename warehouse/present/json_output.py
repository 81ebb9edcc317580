"""An answer, or a check, as one JSON object."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

import polars as pl

from schemas.inputs import market_of, rolled_up
from schemas.problems import Problem, worst_first
from schemas.published import MARKET, row_of
from tco_model.rules import BrokenRule
from warehouse.cases import Year
from warehouse.publish import Answer, quality_rows, tco_row
from warehouse.validate import Inputs


def as_json(answer: Answer, seconds: float, broken: Sequence[BrokenRule] = ()) -> str:
    year = answer.year
    plan = [
        {"airline": airline, **row_of(MARKET, market), "tickets": tickets}
        for (airline, market), tickets in answer.priced.plan.items()
    ]
    content = tco_row(answer) | {"is_current": False, "solve_seconds": round(seconds, 4), "plan": plan}
    return about_year(year, content | {"broken_rules": [rule._asdict() for rule in broken]})


def about_year(year: Year, content: Mapping[str, object], run_id: str | None = None) -> str:
    """What every command's object starts and ends with."""
    start = {"year_start": year.year_start, "as_of": year.as_of, "run_id": run_id, "currency": year.currency}
    return json.dumps({**start, **content, "warnings": quality_rows(year)}, default=_plain)


def check_as_json(problems: Sequence[Problem], warnings: Sequence[Problem], inputs: Inputs | None = None) -> str:
    """While there are problems, no figure is given: it could be wrong."""
    bought = []
    if inputs:
        key = ["month", "airline", *MARKET]
        sums = rolled_up(inputs.tables["bsp"], [*MARKET]).group_by(key).agg(pl.sum("tickets", "amount")).sort(key)
        bought = [row | row_of(MARKET, market_of(row)) for row in sums.to_dicts()]
    content = {
        "problems": list(map(_problem, problems)),
        "warnings": [_problem(each) for its in worst_first(warnings) for each in its],
        "bought": bought,
    }
    return json.dumps(content, default=_plain)


def _problem(problem: Problem) -> dict[str, object]:
    place = {"file": problem.file or None, "row": problem.row, "column": problem.column or None}
    return place | {"kind": problem.kind, "message": problem.text}


def _plain(value: Decimal | date) -> float | str:
    return float(value) if isinstance(value, Decimal) else value.isoformat()
