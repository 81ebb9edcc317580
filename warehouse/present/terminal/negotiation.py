"""The brief on the terminal: what each party is worth, and then what to ask of it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.console import RenderableType

from schemas.rows import Row
from schemas.settings import BASE
from schemas.words import in_measure, money, percent, signed_money
from tco_model.analysis import HALF_A_CENT
from tco_model.analysis.negotiation import BaseSolution
from warehouse.cases import Year
from warehouse.present.terminal.answer import heading
from warehouse.present.terminal.printing import capped, plain, warnings
from warehouse.publish import POSITION


def negotiation_brief(year: Year, base: BaseSolution, rows: Sequence[Row]) -> Iterator[RenderableType]:
    yield heading(year)
    optimum = "The optimum" if year.scenario == BASE else "With its changes made, the optimum"
    yield plain(f"{optimum} costs {money(base.solution.tco)}.")
    parties: dict[tuple[str, str], list[Row]] = {}
    for row in (row for row in rows if row["party"]):
        parties.setdefault((row["party"], row["party_kind"]), []).append(row)
    briefs = sorted(parties.values(), key=lambda its: (its[0]["party_kind"], -(its[0]["revenue"] or 0)))
    yield from _overview(briefs)
    for its in briefs:
        yield from _party(its) if len(its) > 1 else ()
    yield from _counts([row for row in rows if not row["party"]])
    yield from _doubts(year, base, rows)
    yield from warnings(year.warnings)


def _overview(briefs: Sequence[Sequence[Row]]) -> Iterator[RenderableType]:
    """The parties that it would make a difference to lose."""
    lines = []
    for its in briefs:
        row = {each["finding"]: each for each in its}
        losses = [row.get(name) for name in ("without_contract", "without_party")]
        if any(each and each["extra_cost"] != 0 for each in losses) and (now := row[POSITION])["revenue"]:
            cells = (_extra(each, with_tolerance=False) if each else "" for each in losses)
            lines.append((_name(now), money(Fraction(now["revenue"])), *cells))
    if len(lines) > 1:
        titles = "Party", "Paid", "Without\nits contract", "Without\nthe party"
        yield from capped(titles, lines, len(lines))


def _party(rows: Sequence[Row]) -> Iterator[RenderableType]:
    yield plain(f"\n{_name(rows[0])}", "bold")
    now = next(row for row in rows if row["finding"] == POSITION)
    idle = {"without_contract": not now["revenue"], "without_party": not now["planned_tickets"]}
    tiers = [row for row in rows if row["tier"]]
    for row in rows:
        if not row["tier"] and not (idle.get(row["finding"]) and row["extra_cost"] == 0):
            label = f"{'Offer ' if row['finding'] == 'offer' else ''}{row['subject']}: " if row["subject"] else ""
            yield plain(f"  {label}{row['remark']}")
    lines = [
        (
            f"{row['subject'].removeprefix(row['party']).strip()}, {percent(Fraction(row['discount_pct']))}",
            *(in_measure(row["measure"], Fraction(row[name])) for name in ("reached", "threshold")),
            _extra(row),
            "never" if row["pays_at"] is None else in_measure(row["measure"], Fraction(row["pays_at"])),
        )
        for row in tiers
    ]
    yield from capped(("Higher tier", "Now at", "Starts at", "Cost to reach", "Would pay at"), lines, len(lines))


def _counts(rows: Sequence[Row]) -> Iterator[RenderableType]:
    if rows:
        yield plain("\nThe number of airlines", "bold")
    yield from (plain(f"  {row['remark']}") for row in rows)


def _doubts(year: Year, base: BaseSolution, rows: Sequence[Row]) -> Iterator[RenderableType]:
    if base.tolerance >= HALF_A_CENT:
        yield plain("A figure after ± is what the solver's gap leaves open; 0 ± may be no difference at all.")
        if any(row["tier"] for row in rows):
            yield plain(f"A tier counts as paying only where it saves more than about {money(base.tolerance)}.")
    if year.case.policy.margin_pct:
        yield plain("Contracts are valued at what they pay, without margin_pct.")
    if unanswered := sum(row["status"] == "unanswered" for row in rows):
        yield plain(f"Questions left unanswered: {unanswered:,}. The reasons are above.", "yellow")


def _name(row: Row) -> str:
    return f"{row['party']} (alliance)" if row["party_kind"] == "alliance" else str(row["party"])


def _extra(row: Row, *, with_tolerance: bool = True) -> str:
    if row["extra_cost_least"] is None:
        return "no plan" if row["status"] == "impossible" else "unanswered"
    found, least, most = (Fraction(row[f"extra_cost{end}"] or 0) for end in ("", "_least", "_most"))
    tolerance = max(found - least, most - found)
    if row["extra_cost"] is None:
        return f"0 ± {money(tolerance)}"
    return signed_money(found) + (f" ± {money(tolerance)}" if with_tolerance and tolerance >= HALF_A_CENT else "")
