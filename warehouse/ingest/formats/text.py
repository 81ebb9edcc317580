"""A file's bytes, and the text that they hold."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from pathlib import Path
from typing import TextIO

import numpy as np

from schemas.problems import BadInputError, Choice, Problem
from warehouse.ingest.formats.limits import refuse_size

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
# Western names have no four accented letters in a row, and none that pair up into a UTF-8 character.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|\xc3[\xa0-\xbf]|(?:[\x81-\x90].){3}")
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b", b"%PDF")
_CODE_PAGES = {
    "cp1251": "Cyrillic",
    "cp1250": "Central European",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp949": "Korean",
    "cp1252": "Western European",
}
_BYTES_AT_ONCE = 2**22


def read_bytes(path: Path, file: str) -> bytes:
    try:
        refuse_size(path.stat().st_size, file)
        return path.read_bytes()
    except OSError as error:
        message = f"cannot be read ({error.strerror}). Check that it is there, and not locked by another program."
        raise BadInputError([Problem(file=file, message=message)]) from None


def decode(data: bytes, file: str) -> str:
    return without_marks(open_text(data, encoding_of(data, file)).read())


def open_text(data: bytes, encoding: str) -> TextIO:
    """With every kind of line end as a newline."""
    return TextIOWrapper(BytesIO(data), encoding)


def line_ends(data: bytes) -> int:
    return sum(int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n"))) for piece in _pieces(data))


def without_marks(text: str, *others: str) -> str:
    """Files that were joined have byte-order marks and end-of-file marks in the middle."""
    for mark in ("\ufeff", "\x1a", *others):
        if mark in text:  # far quicker than replacing nothing
            text = text.replace(mark, "")
    return text


def encoding_of(data: bytes, file: str, code_page: str | None = None) -> str:
    """By the byte-order mark, else UTF-8, else the code page or Windows-1252. Statistics misread short files."""
    for encoding in () if data.startswith(_NOT_TEXT) else _candidates(data, code_page):
        try:
            if not any("\0" in text for text in codecs.iterdecode(_pieces(data), encoding)):
                return encoding
        except UnicodeError:
            continue
    message = (
        "is not a text file in a known encoding. Save it as CSV UTF-8, "
        'or name its code page like encoding = "cp1251" under [input] in tco.toml.'
    )
    choices = () if data.startswith(_NOT_TEXT) else tuple(_code_pages(data))
    raise BadInputError([Problem(file=file, message=message, choices=choices)])


def _code_pages(data: bytes) -> Iterator[Choice]:
    for name, script in _CODE_PAGES.items():
        with suppress(UnicodeError):
            if "\0" not in codecs.getincrementaldecoder(name)().decode(data[:_BYTES_AT_ONCE]):
                yield Choice("input", "encoding", name, script)


def _candidates(data: bytes, code_page: str | None) -> Iterator[str]:
    if marked := [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]:
        yield marked[0]
    elif b"\0" in data[:2]:
        yield "utf-16-be" if data[0] == 0 else "utf-16-le"
    else:
        yield "utf-8"
        if code_page or not _NOT_WESTERN.search(data):
            yield code_page or "cp1252"


def _pieces(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _BYTES_AT_ONCE] for start in range(0, len(data), _BYTES_AT_ONCE))
