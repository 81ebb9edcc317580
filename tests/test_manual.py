import re
from pathlib import Path

from schemas.inputs import SCHEMAS
from schemas.published.dictionary import dictionary
from schemas.settings.toml_file import SECTIONS

DOCS = Path(__file__).parents[1] / "docs"


def test_the_library_example_runs():
    [example] = re.findall(r"```python\n(.*?)```", (DOCS / "commands.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec(example, names)
    assert names["solution"].status == "optimal"


def test_every_input_column_and_setting_is_documented():
    words = set(re.findall(r"\w+", " ".join(page.read_text(encoding="utf-8") for page in DOCS.glob("*.md"))))
    assert {column for schema in SCHEMAS.values() for column in schema.columns} <= words
    assert {setting for section in SECTIONS.values() for setting in section.model_fields} <= words


def test_the_data_dictionary_is_that_of_the_schemas():
    remedy = "python -m schemas.published.dictionary > docs/tables.md"
    assert (DOCS / "tables.md").read_text(encoding="utf-8") == f"{dictionary()}\n", remedy
