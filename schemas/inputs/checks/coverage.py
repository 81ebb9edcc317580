"""Rules on what a ladder covers: its party exists, it has markets, and the figures that it needs are given."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import combinations

import polars as pl

from schemas.inputs.checks.ladders import LADDER, LIMITS, versions_of
from schemas.inputs.checks.markets import measurable_scopes
from schemas.inputs.checks.references import listed
from schemas.inputs.checks.rule import Rule
from schemas.inputs.names import listed_in, market_of, rolled_up, scope_of
from schemas.inputs.validity import in_force
from schemas.problems import suggest
from schemas.rows import Row, Tables
from tco_model import Market
from tco_model.data import Place, Places, names_in, start_of_year

Covered = list[tuple[Row, list[Place]]]
"""The first row of each version of a ladder, with the places that it covers."""


def known_alliance(airlines: pl.DataFrame) -> Rule:
    names = {*airlines["alliance"].drop_nulls(), *listed_in(airlines["joint_ventures"])}
    return listed("alliance", names, "the alliance column of the airline table, nor among its joint_ventures")


def sound_scopes(tables: Tables, markets: set[Market], detail: list[str], year_start: date) -> Iterator[Rule]:
    discounts = tables["discounts"].filter(*(~rule.broken for rule in measurable_scopes(detail)), True)
    versions = [row for its in versions_of(discounts).values() for row in its]
    shares = [row for row in versions if any(row[column] for column in LIMITS)]
    places = _places(tables["demand"], markets, detail) if shares else []
    covered = _covered(shares, places)
    yield _no_overlaps(covered, year_start)
    yield from _some_market([row for row, its in covered if not its], places)
    if gaps := [row for row in versions if row["from_share_gap_pts"] is not None]:
        yield _fair_shares_given(_covered(gaps, _places(tables["demand"], markets, detail)), tables, detail)


def _places(demand: pl.DataFrame, markets: set[Market], detail: list[str]) -> list[Place]:
    rows = rolled_up(demand, detail).drop_nulls("destination").iter_rows(named=True)
    places = {Place(market_of(row), row["region"] or "", tuple(names_in(row["market_groups"] or ""))) for row in rows}
    return sorted(places | {Place(market) for market in markets - {place.market for place in places}})


def _covered(versions: list[Row], places: list[Place]) -> Covered:
    index = Places(places, set(map(scope_of, versions)))
    return [(row, index.within(scope_of(row), row["region"] or "", row["market_group"] or "")) for row in versions]


def _names(place: Place, column: str) -> tuple[str, ...]:
    if column in Market._fields:
        return (getattr(place.market, column),)
    return (place.region,) if column == "region" else place.groups


def _no_overlaps(covered: Covered, year_start: date) -> Rule:
    """Two ladders over one market may be meant to add up or to replace each other. A name says that they add up."""
    rivals = defaultdict(list)
    for version, places in covered:
        for place in places:
            rivals[version["airline"], version["alliance"], version["ladder_name"], place].append(version)
    overlaps = {
        second["row"]: (
            f"also has a share ladder over {place.market} in row {first['row']}. "
            "Let only one cover a market or, if their rebates add up, give each its own ladder_name."
        )
        for (*_, place), versions in rivals.items()
        for first, second in combinations(sorted(versions, key=lambda version: version["row"]), 2)
        if any(first[column] != second[column] for column in LADDER) and _share_a_year(first, second, year_start)
    }
    return Rule("airline", pl.col("row").is_in(list(overlaps)), lambda row: overlaps[row["row"]])


def _some_market(empty: list[Row], places: list[Place]) -> Iterator[Rule]:
    known = {column: {name for place in places for name in _names(place, column)} - {""} for column in LIMITS}
    for column in LIMITS if empty else ():
        where = "demand, fares or what was bought" if column in Market._fields else "the demand table"

        def message(row: Row, column: str = column, where: str = where) -> str:
            hint = suggest(row[column], known[column] - {row[column]}, "Correct it, or remove the ladder.")
            return f"leaves this ladder with no market in {where}. {hint}"

        if rows := [row["row"] for row in empty if _blamed(row, known) == column]:
            yield Rule(column, pl.col("row").is_in(rows) & pl.col(column).is_not_null(), message)


def _blamed(row: Row, known: dict[str, set[str]]) -> str:
    """The part that no market has, or else the first one filled in."""
    filled = [column for column in LIMITS if row[column]]
    return next((column for column in filled if row[column] not in known[column]), filled[0])


def _fair_shares_given(covered: Covered, tables: Tables, detail: list[str]) -> Rule:
    """A blank would count as no fair share, and so make the goal too easy."""
    fares = rolled_up(tables["fares"], detail)
    faults = {}
    for version, places in covered:
        markets = {place.market for place in places}
        its = fares.filter(pl.col("airline").is_in(_members(version, tables["airlines"])))
        its = its.filter(in_force(version["since"], version["until"]))
        rows = [fare for fare in its.iter_rows(named=True) if market_of(fare) in markets]
        if blank := [fare for fare in rows if fare["fair_share_pct"] is None]:
            more = f" and {len(blank) - 1:,} more" if len(blank) > 1 else ""
            faults[version["row"]] = f"needs a fair_share_pct in {blank[0]['file']}, row {blank[0]['row']}{more}."
        elif places and not rows:
            faults[version["row"]] = "needs fares with a fair_share_pct in the ladder's markets."
    broken = pl.col("row").is_in(list(faults)) & pl.col("from_share_gap_pts").is_not_null()
    broken &= pl.coalesce("airline", "alliance").is_not_null()
    return Rule("from_share_gap_pts", broken, lambda row: f"{faults[row['row']]} Give it, or use from_share_pct.")


def _members(version: Row, airlines: pl.DataFrame) -> list[str]:
    if version["airline"]:
        return [version["airline"]]
    rows = airlines.drop_nulls("airline").select("airline", "alliance", "joint_ventures").rows()
    return [code for code, alliance, more in rows if version["alliance"] in (alliance, *names_in(more or ""))]


def _share_a_year(first: Row, second: Row, year_start: date) -> bool:
    later_start = max(first["since"], second["since"], year_start)
    return bool(start_of_year(later_start, year_start) <= min(first["until"], second["until"]))
