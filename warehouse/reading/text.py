"""A file's bytes, and the text that they hold."""

import codecs
import re
from pathlib import Path

from schemas.problems import BadInputError, Problem

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Western names have no four accented letters in a row, and none that pair up into a UTF-8 character.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{4}|\xc3[\xa0-\xbf]|(?:[\x81-\x90].){3}")
_NOT_TEXT = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0", b"PAR1", b"\x1f\x8b", b"%PDF")


def read_bytes(path: Path, file: str) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        message = f"cannot be read ({error.strerror}). Check that it is there, and not locked by another program."
        raise BadInputError([Problem(file=file, message=message)]) from None


def decode(data: bytes, file: str) -> str:
    """By the byte-order mark, else as UTF-8, else as Windows-1252. Guessing by statistics misreads short files."""
    for encoding in () if data.startswith(_NOT_TEXT) else _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\ufeff", "").rstrip("\x1a")
    raise BadInputError([Problem(file=file, message="is not a text file in a known encoding. Save it as CSV UTF-8.")])


def _encodings(data: bytes) -> list[str]:
    if marked := [encoding for mark, encoding in _MARKS.items() if data.startswith(mark)]:
        return marked[:1]
    if b"\0" in data[:2]:
        return ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    return ["utf-8"] if data.startswith(codecs.BOM_UTF8) or _NOT_WESTERN.search(data) else ["utf-8", "cp1252"]
