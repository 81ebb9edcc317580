"""What a line of text beside a table says about its currency, its scale or its year."""

import re
from decimal import Decimal

from schemas.inputs.cells import is_currency_code, unit_in_title
from warehouse.ingest.formats import Grid, Header
from warehouse.ingest.layout import TOTAL

_CURRENCY_NAMES = {
    "euros?": "EUR",
    r"u\.?s\.? ?(dollars?|\$)": "USD",
    "(pounds? )?sterling|british pounds?": "GBP",
    "swiss francs?|francs suisses|schweizer franken": "CHF",
    "(japanese )?yen": "JPY",
    "canadian dollars?": "CAD",
    "australian dollars?": "AUD",
    "dollars": "$",
}
_OF_OTHER_MONEY = r"(?i)\b(fees?|card|hotels?|tax(es)?|budget|limit|allowances?|savings)\b"
_CUE = (
    r"^\W*|\(|\[|\b(?i:in|i|en|em|into|to|currency|curr|ccy|währung|devise|valuta|moneda|moeda|amounts?|fares?|"
    r"prices?)\b[ :=-]*"
)
_SCALES: dict[str, Decimal | int] = {
    (
        r"(?i)\b(in|[A-Z]{3}) thousands\b|\bthousands of\b|\bin ('?000s?)\b|\W'?000s?\)|'000\b|\b[kT](EUR|USD|"
        r"GBP|CHF)\b"
    ): 1000,
    r"(?i)(\bin |\()(cents|pence)\b": Decimal("0.01"),
}


def year_in(*texts: str) -> int | None:
    """Only if they name one, and not a span like 2025/26."""
    text = " ".join(texts)
    years = set(re.findall(r"(?<!\d)20\d\d(?!\d)", text))
    return int(years.pop()) if len(years) == 1 and not re.search(r"20\d\d ?[/-] ?[2-9]\d(?![\d/-])", text) else None


def scale_in(*texts: str) -> Decimal | int:
    of_money = [text for text in texts if not re.search(r"(?i)\b(km|kg|miles|co2e?|tonnes|distances?|points)\b", text)]
    return next((scale for words, scale in _SCALES.items() for text in of_money if re.search(words, text)), 1)


def unit_in(text: str) -> str | None:
    """The currency that a remark says amounts are in. A total or a rate names one too, beside a figure."""
    if re.search(rf"(?i)\b{TOTAL}|=.*\d|\brate\b.*\d[.,]\d", text) and not re.search(r"(?i)\bin [A-Z]{3}\b", text):
        return None
    if re.search(_OF_OTHER_MONEY, text) and not re.search(r"(?i)\b(all|fares?|tickets?)\b", text):
        return None
    for name, code in _CURRENCY_NAMES.items():
        text = re.sub(rf"(?i)\b({name})(?!\w)", code, text)
    text = re.sub(
        r"\b[a-z]{3}\b", lambda word: word[0].upper() if word[0] in ("usd", "eur", "gbp", "chf") else word[0], text
    )
    cued = list(re.finditer(rf"(?:{_CUE})[kT]?([A-Z]{{3}}(?![\w-])|[€£¥₹$])(?! ?\d| [A-Z]{{3}})", text))
    # At a line's start, three capitals are a currency only if they are the whole line.
    units = [each[1] for each in cued if each.start() or each[0].strip() != each[1] or each[1] == text.strip(" :")]
    known = [unit for unit in units if unit_in_title(unit) or (is_currency_code(unit) and unit != "ALL")]
    return known[-1] if known else None


def lines_above(grid: Grid, header: Header) -> list[str]:
    lines = (" ".join(filter(None, map(str.strip, cells))) for _, cells in grid.top[: header.row - header.height])
    return [line for line in lines if line and not line.startswith("# ")]
