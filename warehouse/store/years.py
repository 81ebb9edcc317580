"""Which contract years a run answers for, and each as a `Case` with the warnings that go with it."""

from dataclasses import dataclass
from datetime import date

from schemas.months import add_months, months_between, start_of_year
from schemas.names import match_key
from schemas.problems import BadInputError, Problem, suggest
from schemas.settings import BASE, SETTINGS_FILE, Settings
from tco_model import Case
from tco_model.notes import notes_on
from tco_model.scenario import Scenario
from warehouse.reading.inputs import Inputs
from warehouse.store.cases import build_case, respelled
from warehouse.store.database import Connection, query


@dataclass(frozen=True, kw_only=True)
class Year:
    year_start: date
    as_of: date
    currency: str
    scenario: str
    case: Case
    warnings: list[Problem]


def load_years(db: Connection, inputs: Inputs, as_of: date | None, scenario: str = BASE) -> list[Year]:
    """The year that holds the as-of month comes last. In its first month, the year before is settled too."""
    first = inputs.settings.year_start
    bought: list[date] = query(db, "staging/months_bought")["month"].to_list()
    as_of = as_of or max([first, *(add_months(month, 1) for month in bought)])
    if as_of < first:
        message = f"is before year_start, {first:%Y-%m}. Choose a later month."
        raise BadInputError([Problem(column="--as-of", value=f"{as_of:%Y-%m}", message=message)])

    starts = [start_of_year(as_of, first)]
    before = add_months(as_of, -12)
    if as_of == starts[0] and before >= first and any(before <= month < as_of for month in bought):
        starts.insert(0, before)
    return [_year(db, inputs, start, as_of, scenario, bought) for start in starts]


def _year(db: Connection, inputs: Inputs, start: date, as_of: date, scenario: str, bought: list[date]) -> Year:
    case, places, warnings = build_case(db, inputs, start, as_of)
    if scenario != BASE:
        case = _changed(case, inputs.settings, scenario)
    for note in notes_on(case):
        file, row = places.get(note.subject, ("", None))
        warnings.append(Problem(file=file, row=row, kind=note.kind, message=note.message))
    for month in months_between(start, as_of):
        if month not in bought:
            message = f"No extract holds {month:%Y-%m}, so that month counts as one without tickets."
            warnings.append(Problem(kind="missing_month", message=message))
    if not case.demand and not case.closed:
        warnings.append(
            Problem(kind="no_demand", message=f"No demand is in force in {as_of:%Y-%m}; nothing is planned.")
        )
    return Year(
        year_start=start,
        as_of=as_of,
        currency=inputs.settings.currency,
        scenario=scenario,
        case=case,
        warnings=[*inputs.warnings, *warnings],
    )


def _changed(case: Case, settings: Settings, name: str) -> Case:
    if name not in settings.scenarios:
        hint = suggest(name, settings.scenarios, f"Add it as [scenarios.{name}].")
        raise BadInputError([Problem(column="--scenario", value=name, message=f"is not in {SETTINGS_FILE}. {hint}")])
    changes = settings.scenarios[name]
    rules = {rule: getattr(changes, rule) for rule in changes.model_fields_set - {"add_discount_pts"}}
    points = {match_key(party): added for party, added in changes.add_discount_pts.items()}
    scenario = Scenario(
        policy=respelled(settings.policy.model_copy(update=rules), case),
        add_discount_pts={each.party: points[key] for each in case.ladders if (key := match_key(each.party)) in points},
    )
    try:
        return scenario.apply(case)
    except ValueError:
        column, message = f"scenarios.{name}.add_discount_pts", "takes a discount above 100%. Add fewer points."
        raise BadInputError([Problem(file=SETTINGS_FILE, column=column, message=message)]) from None
