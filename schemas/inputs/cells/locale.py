"""What is known of how a file is written, before its cells are looked at."""

from dataclasses import dataclass

from schemas.settings import InputSettings


@dataclass(frozen=True, kw_only=True)
class Locale:
    """A workspace is `upgraded` if a release that asked fewer questions has run in it."""

    file: str
    currency: str
    settings: InputSettings
    separator: str | None = None
    upgraded: bool = False
