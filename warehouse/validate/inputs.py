"""Everything that a command sees, with each name in one spelling."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

import polars as pl

from schemas.inputs import TERMS, Spelling, detail_of, no_rows
from schemas.inputs.checks import check_tables, markets_to_plan
from schemas.problems import BadInputError, Problem
from schemas.rows import Tables
from schemas.settings import Settings
from warehouse.ingest import TableFile
from warehouse.ledger import Ledger

# A name is spelled as in the first of these that has it.
_DEFINING_FIRST = ("alliances", "airlines", "demand", "fares", "discounts", "bsp", "sales", "baseline", "rates")


@dataclass(frozen=True, kw_only=True)
class Inputs:
    """`files`, `ledger` and `settings` are as they were typed. `tables` and `proposals` are in one `spelling`."""

    settings: Settings
    files: list[TableFile]
    warnings: list[Problem]
    ledger: Ledger
    tables: Tables
    spelling: Spelling
    proposals: tuple[TableFile, ...] = ()

    @classmethod
    def of(cls, settings: Settings, files: list[TableFile], ledger: Ledger, warnings: list[Problem]) -> Self:
        typed, spelling = terms_in(files) | {"bsp": ledger.bought, "sales": ledger.sales}, Spelling()
        tables = {name: spelling.unify(typed[name]) for name in _DEFINING_FIRST}
        return cls(settings=settings, files=files, warnings=warnings, ledger=ledger, tables=tables, spelling=spelling)

    @property
    def terms(self) -> list[TableFile]:
        return [file for file in self.files if file.table != "bsp"]

    @property
    def extracts(self) -> list[TableFile]:
        return [file for file in self.files if file.table == "bsp"]

    @cached_property
    def detail(self) -> list[str]:
        return detail_of(markets_to_plan(self.tables, self.settings))

    @cached_property
    def to_check(self) -> Tables:
        """With estimates, an airline that has been flown is as good as listed."""
        if not self.settings.estimates.from_history:
            return self.tables
        listed, flown = self.tables["airlines"], self.tables["bsp"].unique("airline", keep="first", maintain_order=True)
        others = flown.select("file", "row", "airline").join(listed, "airline", "anti", maintain_order="left")
        return self.tables | {"airlines": pl.concat([listed, others], how="diagonal")}

    def warnings_as_of(self, as_of: date) -> list[Problem]:
        """A run says nothing about extracts that lie ahead of it."""
        ahead = {file.file for file in self.extracts if (file.rows["month"] >= as_of).all() and file.rows.height}
        return [warning for warning in self.warnings if warning.file not in ahead]

    def on_terms_of(self, as_of: date, settings: Settings, terms: list[TableFile], proposals: list[TableFile]) -> Self:
        """Today's tickets under an earlier run's terms. Raises `BadInputError` if those before it no longer fit."""
        inputs = self.of(settings, [*terms, *self.extracts], self.ledger, self.warnings)
        tables = inputs.to_check | {"bsp": inputs.tables["bsp"].filter(pl.col("month") < as_of)}
        if problems := check_tables(tables, settings, unread=(), known=[]):
            raise BadInputError(problems)
        spelled = (replace(file, rows=inputs.spelling.unify(file.rows)) for file in proposals)
        return replace(inputs, proposals=tuple(spelled))


def terms_in(files: list[TableFile]) -> Tables:
    return {name: pl.concat([no_rows(name), *(file.rows for file in files if file.table == name)]) for name in TERMS}
