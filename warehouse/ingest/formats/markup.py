"""XML, read a piece at a time, without entities of its own and without the network."""

from collections.abc import Iterator
from io import BytesIO
from typing import Any


def elements(data: bytes, *tags: str) -> Iterator[Any]:
    """Each as it ends. It is emptied once it has been looked at."""
    from lxml import etree

    for _, element in etree.iterparse(BytesIO(data), tag=tags, resolve_entities=False, no_network=True, load_dtd=False):
        if element.getroottree().docinfo.doctype:
            raise ValueError("a workbook has no document type")
        yield element
        element.clear()
