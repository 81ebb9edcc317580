"""Which currency a sign or code stands for, beside an amount's digits, in its cell's format or in its title."""

import re
from collections.abc import Iterable, Mapping

from schemas.inputs.cells.iso_4217 import DECIMALS, is_currency_code

_CODES_BY_SIGNS = {
    "€ euro euros": "EUR",
    "£": "GBP",
    "$ dollar dollars": "USD CAD AUD NZD SGD HKD MXN TWD ARS CLP COP UYU",
    "us$ u$ u$s $us": "USD",
    "c$ ca$ can$ $ca": "CAD",
    "a$ au$": "AUD",
    "nz$": "NZD",
    "s$ sg$": "SGD",
    "hk$": "HKD",
    "nt$": "TWD",
    "mx$": "MXN",
    "r$": "BRL",
    "¥ \uffe5": "JPY CNY",
    "円 jp¥ yen": "JPY",
    "元 cn¥ yuan": "CNY",
    "kr kronor kroner": "SEK NOK DKK ISK",
    "skr": "SEK",
    "nkr": "NOK",
    "dkr": "DKK",
    "zł zl": "PLN",
    "kč kc": "CZK",
    "ft": "HUF",
    "fr sfr": "CHF",
    "lei": "RON MDL",
    "лв": "BGN",
    "₽ \u0440\u0443\u0431": "RUB",
    "₴ грн": "UAH",
    "₺ tl": "TRY",
    "₪": "ILS",
    "r": "ZAR",
    "₦": "NGN",
    "ksh": "KES",
    "dh dhs": "AED MAD",
    "₹": "INR",
    "rs ₨": "INR PKR LKR NPR MUR",
    "₩ \uffe6 원": "KRW",
    "฿": "THB",
    "₫": "VND",
    "₱": "PHP",
    "rm": "MYR",
    "rp": "IDR",
}
# In a column of currencies only, as beside digits they could be anything.
_OTHER_NAMES = {
    "EUR": "978", "USD": "840, us dollar, us dollars", "GBP": "826, pound sterling, sterling, british pound",
    "CHF": "756, swiss franc, swiss francs", "JPY": "392, japanese yen", "CAD": "124, canadian dollar", "SEK": "752",
    "AUD": "036, australian dollar", "NOK": "578", "DKK": "208", "PLN": "985", "INR": "356", "BRL": "986", "CNY": "156",
}  # fmt: skip
_SIGNS = {sign: tuple(codes.split()) for signs, codes in _CODES_BY_SIGNS.items() for sign in signs.split()}
# A workbook writes the Swedish krona as kr-41D, with Windows' number for the country.
_BY_COUNTRY = {
    "SEK": "41D sv-SE", "NOK": "414 814 nb-NO nn-NO", "DKK": "406 da-DK", "ISK": "40F is-IS",
    "USD": "409 540A en-US es-US", "CAD": "1009 C0C en-CA fr-CA", "AUD": "C09 en-AU", "NZD": "1409 en-NZ",
    "SGD": "4809 1004 en-SG", "HKD": "3C09 C04 en-HK", "MXN": "80A es-MX", "ARS": "2C0A es-AR", "CLP": "340A es-CL",
    "COP": "240A es-CO", "JPY": "411 ja-JP", "CNY": "804 zh-CN", "INR": "4009 439 en-IN", "PKR": "420 ur-PK",
    "RON": "418 ro-RO",
}  # fmt: skip
_COMMON = (
    "EUR USD GBP CHF JPY CNY INR CAD AUD NZD SGD HKD MXN BRL SEK NOK DKK PLN CZK HUF RON TRY ZAR AED SAR ILS KRW THB"
)
_ALSO_WORDS = "AMD BAM BOB COP CUP DOP GEL MAD MOP PEN RUB SOS STN"
_RATHER_WORDS = "ALL KGS SVC TOP"
_SYMBOL = r"[$£¥€₹₩₺₪₽₴₦฿₫₱]"


def is_common_code(word: str) -> bool:
    return word in _COMMON.split()


def unit_in_title(title: str) -> str | None:
    """As in "Fare (CHF)" or "Pris, kr". A code that is a word too must stand out, as in "Fare in MAD"."""
    for word in re.findall(r"[^\W\d_]+", title):
        stands_out = word.isupper() and (not title.isupper() or f"({word})" in title)
        code: str = word.upper()
        if is_currency_code(code) and code not in _RATHER_WORDS and (code not in _ALSO_WORDS or stands_out):
            return code
    signs = rf"(?<![^\W_])[a-z]{{1,3}}\$|{_SYMBOL}|(?<![^\W_])(kr|zł|kč|rs|euros?)(?![^\W_])|(?<=\()(ft|fr|r)(?=\.?\))"
    found = re.search(signs, title, re.IGNORECASE)
    return None if not found else found[0] if codes_of(found[0]) else "$"


def codes_of(unit: str) -> tuple[str, ...]:
    """The currencies that are written so. There are none if it is unknown."""
    sign = _key(unit.partition("-")[0])
    is_code = is_currency_code(sign.upper()) and (unit.isupper() or sign.upper() not in _RATHER_WORDS)
    return (sign.upper(),) if is_code else _SIGNS.get(sign, ())


def code_in_column(word: str) -> str | None:
    return next((code for code, names in _OTHER_NAMES.items() if _key(word) in names.split(", ")), None)


def code_of_country(unit: str) -> str | None:
    country = unit.partition("-")[2].lstrip("0").upper()
    return next((code for code in codes_of(unit) if country in _BY_COUNTRY.get(code, "").upper().split()), None)


def code_named(unit: str, named: Mapping[str, str]) -> str | None:
    """By `[input.currencies]`."""
    return next((code.upper() for sign, code in named.items() if _key(sign) == _key(unit)), None)


def any_unit(named: Iterable[str] = ()) -> str:
    """A pattern for every known way of writing a currency."""
    return _pattern([*_SIGNS, *(code for code in DECIMALS if code not in _RATHER_WORDS), *named])


def own_unit(currencies: Iterable[str], named: Mapping[str, str]) -> str:
    """A pattern for the ways of writing these currencies."""
    codes = set(currencies)
    signs = [sign for sign, its in _SIGNS.items() if codes & set(its) and not code_named(sign, named)]
    return _pattern([*codes, *signs, *(sign for sign, code in named.items() if code.upper() in codes)])


def _pattern(units: Iterable[str]) -> str:
    """A word may be cut short by a point, as in "Rs.500"."""
    longest_first = sorted({_key(unit) for unit in units} - {""}, key=lambda unit: (-len(unit), unit))
    spelled = (re.sub(r"[$.^*+?()[\]{}|\\]", r"\\\g<0>", unit) + r"\.?" * _is_short(unit) for unit in longest_first)
    return f"(?i:{'|'.join(spelled)})"


def _is_short(unit: str) -> bool:
    return unit.isalpha() and not is_currency_code(unit.upper())


def _key(unit: str) -> str:
    return unit.strip(" .").lower()
