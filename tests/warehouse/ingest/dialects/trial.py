"""Writes a ledger in a dialect, has `tco check` read it, and says what came of it."""

import json
import traceback
from collections import Counter
from decimal import Decimal
from typing import NamedTuple

from tests.warehouse.ingest.dialects.answers import answers, true_settings
from tests.warehouse.ingest.dialects.files import as_text, files_of
from tests.warehouse.ingest.dialects.ledger import AIRLINES, CITIES, MONTHS, RATES, true_totals
from tests.warehouse.ingest.dialects.rows import rows_of, supplier
from tests.warehouse.ingest.dialects.sheets import books_of, columns_of
from tests.workspaces import tco, write
from warehouse.samples import set_in
from warehouse.workspace import Workspace

AT_ONCE, AFTER_QUESTIONS = RIGHT = ("right at once", "right after questions")
SETTINGS = 'currency = "EUR"\nyear_start = "2026-01"\n[estimates]\nfrom_history = true\n'
ROUNDING = Decimal("0.03")
"""Pounds become euros to the cent, and a total holds a few of them."""


class Trial(NamedTuple):
    verdict: str
    story: str


def try_out(ledger, dialect, folder):
    workspace, rows = Workspace(folder), list(rows_of(ledger, dialect))
    books = books_of(rows, dialect)
    write(workspace, "tco.toml", SETTINGS)
    rates = "".join(f"{month:%Y-%m},GBP,{RATES['GBP']}\n" for month in MONTHS)
    write(workspace, "rates.csv", f"month,currency,rate\n{rates}")
    for name, content in files_of(books, dialect.format).items():
        write(workspace, f"bsp/{name}", content)
    story = [str(dialect), str(folder)]
    story += [f"{book}, {name}:\n{as_text(lines)}" for book in books for name, lines in books[book].items()]
    try:
        verdict = _converse(workspace, ledger, dialect, list(true_settings(columns_of(rows, dialect), dialect)), story)
    except Exception:
        verdict = "crashed"
        story.append(traceback.format_exc())
    return Trial(verdict, "\n".join(story))


def _converse(workspace, ledger, dialect, truths, story):
    given = set()
    while (result := tco("check", workspace.root, "--json")).exit_code == 2:
        problems = json.loads(result.stdout)["problems"]
        new = dict.fromkeys(it for problem in problems for it in answers(problem, truths) if it not in given)
        story += ["Asked: {file}, row {row}, {column}: {message}".format(**problem) for problem in problems[:8]]
        story += [f"Answered: {choice}" for choice in new]
        if not new:
            return "refused with no true answer"
        for choice in new:
            set_in(workspace, choice)
            given.add(choice)
    assert result.exit_code == 0, result.stderr
    report = json.loads(result.stdout)
    found, true = _totals(report["bought"], dialect), true_totals(ledger)
    if wrong := sorted(key for key in {*found, *true} if abs(found[key] - true[key]) > ROUNDING):
        story += [f"Warned: {warning['kind']}: {warning['message']}" for warning in report["warnings"]]
        story += [f"Wrong: {' '.join(key)} is {found[key]}, not {true[key]}" for key in wrong]
        return "wrong after questions" if given else "wrong"
    return AFTER_QUESTIONS if given else AT_ONCE


def _totals(bought, dialect):
    """An airline or a place may come back as its code, or as the file spells it."""
    codes = {supplier(airline, dialect): airline.code for airline in AIRLINES}
    codes |= {city: code for code, city in CITIES.items()}
    totals = Counter()
    for row in bought:
        names = [codes.get(row[column], str(row[column])) for column in ("airline", "origin", "destination")]
        for figure in ("tickets", "amount"):
            totals[row["month"][:7], *names, figure] += Decimal(str(row[figure]))
    return totals
