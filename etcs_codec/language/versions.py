"""System versions, and ranges of them."""

from __future__ import annotations

import re
from functools import cache

from etcs_codec.errors import UsageError
from etcs_codec.language.source import shipped

_VERSION = r"(\d\.[\dx])"
_RANGE = re.compile(rf"from {_VERSION}|up to {_VERSION}|{_VERSION}(?: to {_VERSION})?")
_Y_BITS = 4


@cache
def version_table() -> dict[str, tuple[int, str]]:
    """Each version, oldest first, with its M_VERSION and the SRS that gives it."""
    rows = shipped("versions.toml").data["versions"]
    return {version: (row["M_VERSION"], row["srs"]) for version, row in rows.items()}


def system_versions() -> tuple[str, ...]:
    return tuple(version_table())


def known_version(version: object) -> str:
    if not isinstance(version, str) or version not in version_table():
        known = ", ".join(map(repr, system_versions()))
        raise UsageError(f"{version!r} is not a system version; the known ones are {known}")
    return version


def version_code(version: str) -> int:
    return version_table()[version][0]


def version_name(code: int) -> str:
    """M_VERSION as X.Y, whether or not that version exists."""
    return f"{code >> _Y_BITS}.{code & (1 << _Y_BITS) - 1}"


def version_for(code: int) -> str | None:
    """The version that reads this M_VERSION: for a newer Y, the newest known of that X."""
    readers = [
        version
        for version, (known, _) in version_table().items()
        if known >> _Y_BITS == code >> _Y_BITS and known <= code
    ]
    return readers[-1] if readers else None


@cache
def versions_in(text: str) -> frozenset[str]:
    """The versions of a range such as `1.x`, `from 2.0` or `2.0 to 2.2, 3.0`."""
    known = system_versions()

    def places(name: str) -> list[int]:
        found = [at for at, version in enumerate(known) if version.startswith(name.rstrip("x"))]
        if not found:
            raise ValueError(f"there is no system version {name}")
        return found

    chosen: set[str] = set()
    for part in text.split(","):
        found = _RANGE.fullmatch(part.strip())
        if not found:
            raise ValueError(f"{text!r} is not a version range such as 1.x, from 2.0 or up to 2.1")
        since, until, first, last = found.groups()
        start = 0 if until else places(since or first)[0]
        stop = len(known) if since else places(until or last or first)[-1] + 1
        if start >= stop:
            raise ValueError(f"{part.strip()!r} holds no version")
        chosen.update(known[start:stop])
    return frozenset(chosen)
