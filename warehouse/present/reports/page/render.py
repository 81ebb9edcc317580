"""Fills in the page's template. Only searching and folding need its script."""

from base64 import b64encode
from functools import cache
from hashlib import sha256
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from warehouse.present.reports.contents import Contents
from warehouse.present.reports.figures import Figure, Style
from warehouse.present.reports.listing import Field
from warehouse.present.reports.page import charts

HERE = Path(__file__).parent


def page(contents: Contents) -> str:
    return _templates().get_template("page.html").render(contents=contents, report=contents.report)


@cache
def _templates() -> Environment:
    templates = Environment(
        loader=FileSystemLoader(HERE), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    style, script = ((HERE / name).read_text(encoding="utf-8") for name in ("style.css", "script.js"))
    digest = b64encode(sha256(script.encode()).digest()).decode()
    templates.globals |= {"style": Markup(style), "script": Markup(script), "script_digest": digest}
    templates.globals["charts"] = charts
    templates.filters |= {"whole": lambda amount: Figure(amount, Style.MONEY), "classes": _classes}
    return templates


def _classes(field: Field) -> Markup:
    names = " ".join(name for name, applies in (("n", field.is_number), ("desk", field.needs == "desk")) if applies)
    return Markup(f' class="{names}"' if names else "")
