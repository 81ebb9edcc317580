"""The `[input]` and `[estimates]` sections of `tco.toml`: how files are read, and what stands in for missing ones."""

from operator import not_
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, BeforeValidator, Field, StringConstraints

from schemas.problems import suggest

EXPORT_COLUMNS = (
    "month",
    "issue_date",
    "travel_date",
    "return_date",
    "airline",
    "origin",
    "destination",
    "routing",
    "cabin",
    "trip",
    "tickets",
    "amount",
    "total",
    "taxes",
    "currency",
    "document",
    "original_document",
    "transaction_type",
    "travel_type",
    "segment",
    "share_pct",
    "amount_share_pct",
    "market_tickets",
    "market_amount",
    "year",
    "true_destination",
    "status",
    "refund_amount",
    "exchange_amount",
    "allocation_pct",
    "booking_class",
    "fare_basis",
    "point_of_sale",
    "tour_code",
    "published_fare",
    "surcharge",
    "penalty",
)
DateOrder = Literal["day_first", "month_first", "year_first", "swapped", "as_shown"]


def _export_column(name: str) -> str:
    if name not in EXPORT_COLUMNS:
        hint = suggest(name, EXPORT_COLUMNS, f"They are {', '.join(EXPORT_COLUMNS)}.")
        raise ValueError(f"is not a column that tco reads. {hint}")
    return name


def _encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name)
    except (LookupError, ValueError):
        raise ValueError('is not an encoding. Name one like "cp1250" or "shift_jis"') from None
    return name


_Texts = Annotated[tuple[str, ...], BeforeValidator(lambda value: [value] if isinstance(value, str) else value)]
_Aliases = dict[str, Annotated[str, StringConstraints(strip_whitespace=True, min_length=1)]]


class InputSettings(BaseModel, frozen=True, extra="forbid"):
    decimal_mark: Literal[".", ","] | None = None
    demand: Literal["table", "forecast"] = "table"
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    date_order: DateOrder | None = None
    year: Annotated[int, Field(ge=1950, le=2999)] | None = None
    month_of: Literal["issue", "travel"] = "issue"
    flight_amounts: Literal["add", "repeat", "separate"] | None = None
    cities: bool = False
    both_directions: bool = False
    columns: dict[Annotated[str, AfterValidator(_export_column)], _Texts] = Field(default_factory=dict)
    keep: dict[str, _Texts] = Field(default_factory=dict)
    leave_out: dict[str, _Texts] = Field(default_factory=dict)
    airlines: _Aliases = Field(default_factory=dict)
    places: _Aliases = Field(default_factory=dict)
    cabins: _Aliases = Field(default_factory=dict)
    transactions: dict[str, Literal["sale", "refund", "void", "exchange", "fee"]] = Field(default_factory=dict)
    # Runs keep a digest of their settings, which those that came later must not change while they are unset.
    currencies: _Aliases = Field(default_factory=dict, exclude_if=not_)
    ignore: _Texts = Field(default=(), exclude_if=not_)
    purchases: Literal["positive", "negative"] | None = Field(default=None, exclude_if=not_)
    split_amounts: Literal["add", "repeat"] | None = Field(default=None, exclude_if=not_)


class EstimateSettings(BaseModel, frozen=True, extra="forbid"):
    """The defaults come from the back-test in `benchmarks/backtest.py`."""

    from_history: bool = False
    min_tickets: Annotated[int, Field(ge=1)] = 3
    shrinkage: Annotated[int, Field(ge=0)] = 10
