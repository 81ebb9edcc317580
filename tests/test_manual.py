"""The manual names every flag, setting and input column on the page that owns it, and its links lead somewhere."""

import re
from pathlib import Path

import pytest
from typer.main import get_command

from flows.cli import app
from schemas.inputs import SCHEMAS
from schemas.published.dictionary import dictionary
from schemas.settings import Settings
from schemas.settings.reading import EXPORT_COLUMNS
from schemas.settings.sections import SECTIONS

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"
TCO = get_command(app)

PAGE_OF_COMMAND = {
    "demo": "commands.md",
    "init": "commands.md",
    "check": "commands.md",
    "solve": "commands.md",
    "price": "commands.md",
    "compare": "scenarios.md",
    "negotiate": "negotiation.md",
    "risk": "risk.md",
    "report": "reports.md",
    "run": "operations.md",
    "backfill": "operations.md",
    "schedule": "operations.md",
    "forget": "operations.md",
}
# A flag that means the same to several commands is explained once.
PAGE_OF_SHARED_FLAG = {
    **dict.fromkeys(["--as-of", "--solver", "--json"], "commands.md"),
    **{f"--{name.replace('_', '-')}": "scenarios.md" for name in [*SECTIONS["scenarios"].model_fields, "set"]},
}
PAGE_OF_SECTION = {
    "costs": "input.md",
    "policy": "model.md",
    "solver": "solvers.md",
    "input": "tickets.md",
    "estimates": "estimates.md",
    "risk": "risk.md",
    "run": "operations.md",
    "scenarios": "scenarios.md",
}
# Most of [input] is about exports, and a scenario repeats the policy's rules.
PAGE_OF_SETTING = {
    **{
        ("input", name): "input.md"
        for name in ["encoding", "decimal_mark", "currencies", "date_order", "year", "demand"]
    },
    **{("scenarios", name): "model.md" for name in SECTIONS["policy"].model_fields},
}
PAGE_OF_TABLE = {
    "airlines": "input.md",
    "alliances": "input.md",
    "demand": "input.md",
    "fares": "input.md",
    "baseline": "input.md",
    "discounts": "contracts.md",
    "bsp": "tickets.md",
    "rates": "tickets.md",
    "plan": "commands.md",
}


def prose(path):
    return re.sub(r"```.*?```", "", path.read_text(encoding="utf-8"), flags=re.DOTALL)


def code_on(page):
    """The names between backticks. An example's block explains nothing, so it does not count."""
    return set(re.findall(r"[\w-]+", " ".join(re.findall(r"`([^`]+)`", prose(DOCS / page)))))


def missing(page_of_name):
    return {name: page for name, page in page_of_name.items() if name not in code_on(page)}


def flags(command):
    return [flag for parameter in command.params for flag in parameter.opts if flag.startswith("--")]


def anchors(path):
    """As GitHub derives them from the headings."""
    headings = re.findall(r"^#+ (.*)", prose(path), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_the_library_example_runs():
    [example] = re.findall(r"```python\n(.*?)```", (DOCS / "commands.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["solution"].status == "optimal"


@pytest.mark.parametrize("command", TCO.commands)
def test_a_command_and_its_flags_are_on_its_page(command):
    names = [command, *flags(TCO.commands[command])]
    assert missing({name: PAGE_OF_SHARED_FLAG.get(name, PAGE_OF_COMMAND[command]) for name in names}) == {}


def test_the_flags_of_tco_itself_are_on_the_page_of_commands():
    assert missing(dict.fromkeys(flags(TCO), "commands.md")) == {}


@pytest.mark.parametrize("section", SECTIONS)
def test_a_sections_settings_are_on_its_page(section):
    names = SECTIONS[section].model_fields
    assert missing({name: PAGE_OF_SETTING.get((section, name), PAGE_OF_SECTION[section]) for name in names}) == {}


def test_the_settings_outside_any_section_are_on_the_page_of_input():
    assert missing(dict.fromkeys(Settings.model_fields.keys() - SECTIONS.keys(), "input.md")) == {}


@pytest.mark.parametrize("table", SCHEMAS)
def test_a_tables_columns_are_on_its_page(table):
    assert missing(dict.fromkeys(SCHEMAS[table].columns, PAGE_OF_TABLE[table])) == {}


def test_an_exports_columns_are_on_the_page_of_tickets():
    assert missing(dict.fromkeys(EXPORT_COLUMNS, "tickets.md")) == {}


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_every_relative_link_leads_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_data_dictionary_is_that_of_the_schemas():
    remedy = "python -m schemas.published.dictionary > docs/tables.md"
    assert (DOCS / "tables.md").read_text(encoding="utf-8") == f"{dictionary()}\n", remedy


def test_the_contributors_pages_name_files_that_exist():
    text = prose(DOCS / "architecture.md") + prose(DOCS / "contributing.md")
    paths = re.findall(r"`((?:flows|schemas|sql|tco_model|tests|warehouse)/[\w/.]*)`", text)
    assert paths
    assert [path for path in paths if not (ROOT / path).exists()] == []
