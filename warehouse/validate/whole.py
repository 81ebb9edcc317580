"""What only all the files together can show: that there is nothing to plan, or that purchases have the wrong sign."""

from collections.abc import Iterator

import polars as pl

from schemas.inputs import IS_KEPT
from schemas.problems import QUESTION, Choice, Problem
from schemas.settings import SETTINGS_FILE
from tco_model.data import add_months
from warehouse.validate.inputs import Inputs


def nothing_to_plan(inputs: Inputs) -> Problem:
    name = next((file.file for file in inputs.files if file.table == "demand"), None)
    remedy = "Give each market's tickets for the year, or add extracts to input/bsp to forecast them from."
    return Problem(file=name or "input/demand.csv", message=f"{'has no rows' if name else 'is missing'}. {remedy}")


def question_year_start(inputs: Inputs) -> Iterator[Problem]:
    """A forecast looks back a year, so older tickets make a plan of none."""
    months, settings = inputs.tables["bsp"]["month"].drop_nulls().sort(), inputs.settings
    is_forecast = not inputs.tables["demand"].height or settings.input.demand == "forecast"
    if is_forecast and len(months) and months[-1] < add_months(settings.year_start, -12):
        choice = Choice("", "year_start", f"{months[0]:%Y}-01", "the first contract year is that of the first ticket")
        message = (
            f"is more than a year after the tickets, which are from {months[0]:%Y-%m} to {months[-1]:%Y-%m}, "
            f"so the plan would have none. Set {choice}, or add newer tickets."
        )
        start = f"{settings.year_start:%Y-%m}"
        yield Problem(
            file=SETTINGS_FILE, column="year_start", value=start, kind=QUESTION, message=message, choices=(choice,)
        )


def question_signs(inputs: Inputs) -> Iterator[Problem]:
    """A file of refunds is mostly negative too, but other files hold their sales."""
    bought, amount = inputs.tables["bsp"], pl.col("amount")
    if inputs.settings.input.purchases:
        return
    owed = bought.filter(amount.sum().over("month") < 0).group_by("file").agg(amount.sum()).filter(amount < 0)
    for file in (file for file in inputs.extracts if file.file in owed["file"]):
        kept = file.rows.filter(IS_KEPT)
        negative = kept.filter(amount < 0)
        # A HOT file, or a column of types, has said which rows are refunds.
        is_said = "transaction_type" in file.titles if file.titles else kept["document"].is_not_null().all()
        is_said |= any(warning.kind == "inferred" for warning in file.warnings)
        if 2 * negative.height > kept.height and not is_said and not _have_sales(negative, inputs):
            choices = (
                Choice("input", "purchases", "negative", "the file writes purchases with a minus"),
                Choice("input", "purchases", "positive", "they are refunds"),
            )
            remedies = "".join(f" {choice.remedy}" for choice in choices)
            yield Problem(
                file=file.file,
                row=negative["row"][0],
                column=file.titles.get("amount", "amount"),
                kind=QUESTION if bought.select(amount.sum() < 0).item() else "mostly_negative",
                message=(
                    f"is negative in {negative.height:,} of {kept.height:,} rows, which count as refunds.{remedies}"
                ),
                choices=choices,
                at_stake=-owed.filter(file=file.file)["amount"].item(),
            )


def _have_sales(refunds: pl.DataFrame, inputs: Inputs) -> bool:
    sold = pl.concat(file.rows.filter(pl.col("amount") > 0)["document"] for file in inputs.extracts).drop_nulls()
    named = pl.any_horizontal(pl.col("document", "original_document").cast(pl.String).is_in(sold.implode()))
    return 2 * refunds.filter(named).height > refunds.height
