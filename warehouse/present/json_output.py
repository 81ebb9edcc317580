"""An answer as one JSON object."""

import json
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal

from schemas.published import MARKET, row_of
from tco_model.rules import BrokenRule
from warehouse.cases import Year
from warehouse.publish import Answer, quality_rows, tco_row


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


def _plain(value: Decimal | date) -> float | str:
    return float(value) if isinstance(value, Decimal) else value.isoformat()
