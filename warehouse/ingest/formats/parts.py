"""The names of a file's parts: its sheets, or the files in it."""

import re

from schemas.inputs.cells import read_days

_PART = re.compile(r"(?i)(.*?\.(?:xls[xmb]?|ods|xml|m?html?|mht|zip|gz|csv|tsv|txt)) \[.*\]", re.DOTALL)
_USUAL_WORDS = re.compile(
    r"(?i)all|air|by|per|and|data|sheet|table|total|summary|pivot|report|export|month|year|detail|bsp|copy|"
    r"(ticket|sale|refund|void|flight|credit|note|fee|airline|transaction|exchange)s?|cancel+ed"
)


def part_name(file: str, part: str) -> str:
    return f"{file} [{part}]"


def whole_name(name: str) -> str:
    """Of the file that a part is in. Any other name stays as it is."""
    return part[1] if (part := _PART.fullmatch(name)) else name


def harmless_name(sheet: str, number: int) -> str:
    """A sheet may be named after a traveller or a card, and then goes by its number."""
    words = re.findall(r"[^\W\d_]{2,}", sheet)
    strange = [word for word in words if not _USUAL_WORDS.fullmatch(word) and not read_days([word], [])[0]]
    is_personal = len(strange) > 1 or re.search(r"(\d[ *Xx-]?){13}", sheet)
    return f"sheet {number}" if is_personal or not sheet.strip() else sheet.strip()
