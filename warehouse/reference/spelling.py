"""A name without its case, accents and punctuation."""

import re
import unicodedata

# Unicode does not take these letters apart.
_PLAIN = str.maketrans({"ø": "o", "æ": "ae", "œ": "oe", "ł": "l", "đ": "d", "ð": "d", "þ": "th", "\u0131": "i"})
_SILENT = re.compile("[\u0300-\u036f.'\u2019]")
_WORD = re.compile(r"[^\W_]+")


def plain_words(name: str) -> list[str]:
    name = name.casefold()
    if not name.isascii():
        name = unicodedata.normalize("NFKD", name).translate(_PLAIN)
    return _WORD.findall(_SILENT.sub("", name))


def key_of(name: str) -> str:
    return "".join(plain_words(name))
