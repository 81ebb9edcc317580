"""Zip and gzip files. What they say of their own size is not taken on trust."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from gzip import GzipFile
from io import BytesIO
from pathlib import PurePosixPath
from typing import IO, NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, is_zipfile

from schemas.problems import BadInputError, Problem
from warehouse.ingest.formats import limits

NOTES = (".md", ".pdf", ".docx")
_MORE_NOTES = (".doc", ".rtf", ".png", ".jpg", ".jpeg", ".gif", ".css")
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")
_WORKBOOK_PARTS = {"xl/workbook.bin": "xlsb", "[Content_Types].xml": "xlsx", "content.xml": "ods"}
_BYTES_AT_ONCE = 2**20


class Member(NamedTuple):
    """`name` is the path within the archive, and blank for a file that is in none. A note has no `data`."""

    name: str
    data: bytes | None


def members_of(data: bytes, file: str) -> list[Member]:
    return list(_Unpacking(file).members("", data, depth=1))


def workbook_kind(data: bytes) -> str | None:
    """Of a workbook that is a zip file."""
    if not _is_zip(data):
        return None
    with ZipFile(BytesIO(data)) as archive:
        names = set(archive.namelist())
    return next((kind for part, kind in _WORKBOOK_PARTS.items() if part in names), None)


def checked_zip(data: bytes, file: str) -> ZipFile:
    """Whose parts can be read whole, as they are no larger than it says."""
    archive, unpacking = ZipFile(BytesIO(data)), _Unpacking(file)
    limits.refuse_unpacked(sum(part.file_size for part in archive.infolist()), file)
    for name in _names(archive):
        unpacking.read(archive.open(name))
    return archive


def is_hidden(path: PurePosixPath) -> bool:
    """Such as a spreadsheet's lock file, or what a system leaves in a folder."""
    return any(part.startswith((".", "~$")) or part.lower() in _SYSTEM_FILES for part in path.parts)


@dataclass
class _Unpacking:
    """The limits hold for an archive together with all that is in it."""

    file: str
    size: int = 0
    count: int = 0

    def members(self, name: str, data: bytes, depth: int) -> Iterator[Member]:
        if data.startswith(b"\x1f\x8b"):
            limits.refuse_nesting(depth, self.file)
            with self._or_damaged():
                data = self.read(GzipFile(fileobj=BytesIO(data)))
            yield from self.members(name.removesuffix(".gz"), data, depth + 1)
            return
        with self._or_damaged():
            archive = ZipFile(BytesIO(data)) if _is_zip(data) else None
            is_workbook = workbook_kind(data)
        if archive:
            declared = sum(part.file_size for part in archive.infolist())
            limits.refuse_unpacked(self.size + declared, self.file)
            self.size += declared if is_workbook else 0
        if not archive or is_workbook:
            yield Member(name, data)
            return
        limits.refuse_nesting(depth, self.file)
        self.count += len(archive.infolist())
        limits.refuse_parts(self.count, self.file)
        with self._or_damaged():
            names = _names(archive)
        for inner in sorted(names):
            path = PurePosixPath(name, inner.replace("\\", "/").replace("../", "").lstrip("/"))
            if is_hidden(path):
                continue
            if path.suffix.lower() in (*NOTES, *_MORE_NOTES) or path.stem.lower() in ("readme", "read me", "notes"):
                yield Member(str(path), None)
                continue
            with self._or_damaged():
                unpacked = self.read(archive.open(inner))
            yield from self.members(str(path), unpacked, depth + 1)

    def read(self, packed: IO[bytes] | GzipFile) -> bytes:
        unpacked = BytesIO()
        with packed:
            while piece := packed.read(_BYTES_AT_ONCE):
                self.size += unpacked.write(piece)
                limits.refuse_unpacked(self.size, self.file)
        return unpacked.getvalue()

    @contextmanager
    def _or_damaged(self) -> Iterator[None]:
        try:
            yield
        except BadInputError:
            raise
        except Exception:  # zipfile, gzip and zlib each have errors of their own
            message = "cannot be unpacked. Zip it again in the usual way and without a password, or unpack it yourself."
            raise BadInputError([Problem(file=self.file, message=message)]) from None


def _is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06")) and is_zipfile(BytesIO(data))


def _names(archive: ZipFile) -> list[str]:
    """Other methods cannot be unpacked a piece at a time, and a name given twice would hide a file."""
    files = [part for part in archive.infolist() if not part.is_dir()]
    names = [part.filename for part in files]
    if len(set(names)) < len(names) or any(part.compress_type not in (ZIP_STORED, ZIP_DEFLATED) for part in files):
        raise ValueError("not a plain zip file")
    return names
