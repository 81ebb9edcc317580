"""Made-up exports and contract tables in each file format, with odd cells, odd layouts or damaged bytes."""

import csv
import gzip
import re
from collections.abc import Callable
from functools import partial
from io import BytesIO, StringIO
from itertools import zip_longest
from random import Random

import polars as pl

from benchmarks.fuzzing.damage import damaged, damaged_within
from tests.warehouse.ingest.spreadsheets import Shown, as_excel_xml, as_html, as_ods, as_xls, as_xlsb, as_xlsx, zipped

Cells = list[list[str]]

_EXPORTS = (
    """Ticket No|Issue Date|Type|Carrier|Routing|Class|Qty|Total Fare|Tax|Original Ticket
0741234567890|15/01/2026|Sale|KL|BRU/AMS/AUS/BRU|Business|1|1,234.50|100|
0741234567890|16/01/2026|Refund|KL|||1|-200.00|0|
0741234567891|17/01/2026|Exchange|KL|BRU-MAD|Y|1|20.00||0741234567890
Total|||||||1,054.50||""",
    """Travel report, January 2026
Invoice Date|Travel Date|Return Date|Airline|From|To|Segment|Base Fare|Currency|Status|Fare Basis
2026-01-15|30JAN||British Airways|London|New York|1|900,50|EUR|Issued|YFLEX
2026-01-15|05FEB||British Airways|New York|London|2|0|EUR|Issued|YFLEX
2026-01-20|01FEB|03FEB|LH|BRU|MUC|1|310|EUR|Issued|KSAVER""",
    """month|airline|destination|share_pct|market_tickets|market_amount
2026-01|KL|LON|60|10|1000
2026-01|SN|LON|40|10|1000""",
)
_TERMS = {
    "airlines": "airline|name|prefix|alliance\nKL|KLM|074|\nSN|Brussels Airlines|082|",
    "demand": "destination|tickets\nLON|120",
    "fares": "airline|destination|price|currency\nKL|LON|100|EUR\nSN|LON|95.50|",
    "discounts": "airline|from_amount|discount_pct|valid_from|valid_to\nKL|9000|10|2026-01|2026-12\nKL|20000|12%||",
    "rates": "month|currency|rate\n2026-01|USD|0.92\n2026-02|USD|0.93",
}
_STYLES = ("0%", "d/m/yy", "mmm-yy", "[$$-409]0", '0.00 "CR"', "0;0", "[h]:mm")
_ODD = (
    *("", " ", "-", "0", "-0", "NaN", "inf", "1e400", "1.25E+12", "9" * 40, "0." + "0" * 30 + "1", "2147483648"),
    *("(5)", "5 CR", "1,2,3", "1.234", "12,34,567", "€", "kr 5", "50%", "²", "٣", "1/2", "10|20", "=1/0", "#N/A"),
    *("31/02/2026", "0000-00-00", "9999-12-31", "260115", "45000", "Jan", "29FEB", "03/04/05", "2026-13"),
    *("Total", "Void", "Refund", "EMD", "BRU", "BRU/BRU", "///", "BRULHR", "via", "v.v.", "BRU-LHR v.v.", "A/" * 200),
    *('"', "a\nb", "(", "[", "\\", "{}", "ß", "İ", "x" * 5000, "amount", "row", "file", "^.*$"),
)


def _as_text(cells: Cells, random: Random) -> bytes:
    csv.writer(text := StringIO(), delimiter=random.choice(",;\t")).writerows(cells)
    return text.getvalue().encode(random.choice(("utf-8", "utf-8", "utf-16", "cp1252")), "replace")


def _as_sheets(write: Callable[..., bytes], cells: Cells, random: Random) -> bytes:
    """Most numbers are stored as such, some under a format that changes their meaning."""

    def stored(text: str) -> object:
        if not re.fullmatch(r"-?[1-9]\d*(\.\d+)?", text, re.ASCII) or random.random() < 0.2:
            return text
        return Shown(float(text), random.choice(_STYLES) if random.random() < 0.1 else "General", text)

    names = random.choice((["Sheet1"], ["Sheet1"], ["January 2026", "February 2026"]))
    return write({name: [[stored(text) for text in row] for row in cells] for name in names})


def _as_parquet(cells: Cells, _: Random) -> bytes:
    columns = {title: rest for title, *rest in zip_longest(*cells, fillvalue="")}
    pl.DataFrame(columns, schema=dict.fromkeys(columns, pl.String)).write_parquet(data := BytesIO())
    return data.getvalue()


FORMATS: dict[str, tuple[str, Callable[[Cells, Random], bytes]]] = {
    "CSV": ("csv", _as_text),
    "xlsx": ("xlsx", partial(_as_sheets, as_xlsx)),
    "xls": ("xls", partial(_as_sheets, as_xls)),
    "xlsb": ("xlsb", partial(_as_sheets, as_xlsb)),
    "ods": ("ods", partial(_as_sheets, as_ods)),
    "Excel XML": ("xls", partial(_as_sheets, as_excel_xml)),
    "HTML": ("xls", partial(_as_sheets, as_html)),
    "Parquet": ("parquet", _as_parquet),
    "zip": ("zip", lambda cells, random: zipped({"export.csv": _as_text(cells, random)})),
    "gzip": ("csv.gz", lambda cells, random: gzip.compress(_as_text(cells, random))),
}


def export(form: str, random: Random) -> dict[str, bytes]:
    return _written("bsp/export", random.choice(_EXPORTS), form, random)


def terms(random: Random) -> dict[str, bytes]:
    table, form = random.choice([*_TERMS]), random.choice(("CSV", random.choice([*FORMATS])))
    others = {f"{name}.csv": text.replace("|", ",").encode() for name, text in _TERMS.items() if name != table}
    return others | _written(table, _TERMS[table], form, random)


def _written(name: str, table: str, form: str, random: Random) -> dict[str, bytes]:
    (ending, write), cells = FORMATS[form], [line.split("|") for line in table.splitlines()]
    if random.random() < 0.5:
        return {f"{name}.{ending}": write(_changed(cells, random), random)}
    data = write(cells, random)
    damage = damaged_within if data.startswith(b"PK") and random.random() < 0.8 else damaged
    return {f"{name}.{ending}": damage(data, random)}


def _changed(cells: Cells, random: Random) -> Cells:
    for _ in range(random.choice((1, 1, 2, 4))):
        row = random.choice(cells)
        place, text = random.randint(0, len(row)), random.choice((*_ODD, *random.choice(cells)))
        match random.choice(("cell", "cell", "cell", "shift", "column", "no column", "row", "no row")):
            case "cell":
                row[place : place + 1] = [text]
            case "shift":
                row.insert(place, text)
            case "column":
                for each in cells[1:]:
                    each[place : place + 1] = [text]
            case "no column":
                cells = [each[:place] + each[place + 1 :] for each in cells]
            case "row":
                cells.insert(random.randint(0, len(cells)), random.choice(([*row], [text], [])))
            case _:
                cells = [each for each in cells if each is not row] or cells
    return cells
