"""Users' text as a line that they can paste into `tco.toml`."""

import json
import re


def toml_line(key: str, value: str | list[str]) -> str:
    """JSON's strings and lists are TOML's too."""
    name = key if re.fullmatch("[A-Za-z_]+", key) else json.dumps(key, ensure_ascii=False)
    return f"{name} = {json.dumps(value, ensure_ascii=False)}"
