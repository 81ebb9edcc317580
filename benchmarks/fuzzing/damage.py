"""What happens to bytes on their way, whatever they mean."""

from io import BytesIO
from random import Random
from zipfile import ZipFile

from tests.warehouse.ingest.spreadsheets import zipped

_JUNK = (
    b"",
    b"\0",
    b"\n",
    b"\r",
    b'"',
    b",",
    b";",
    b"\t",
    b"-",
    b"<",
    b">",
    b"\xff\xfe",
    b"\xc3",
    b"9" * 30,
    b" " * 300,
)


def damaged(data: bytes, random: Random) -> bytes:
    for _ in range(random.choice((1, 1, 2, 5))):
        start = random.randint(0, len(data))
        stop = start + random.choice((0, 1, 1, 4, 40, 137))
        junk = random.choice((random.choice(_JUNK), random.randbytes(stop - start), data[start:stop] * 2))
        data = data[:start] if random.random() < 0.05 else data[:start] + junk + data[stop:]
    return data


def damaged_within(data: bytes, random: Random) -> bytes:
    """A member of a zip file, which is packed again so that its checksum holds."""
    with ZipFile(BytesIO(data)) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    [name] = random.choices([*members], [10 if "sheet" in name or "content" in name else 1 for name in members])
    return bytes(zipped(members | {name: damaged(members[name], random)}))
