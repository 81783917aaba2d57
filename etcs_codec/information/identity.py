"""Which group, and which of its balises, a telegram comes from or names."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from etcs_codec.codec import Telegram
    from etcs_codec.codec.storage import Record

UNKNOWN_GROUP = 16383
"""The NID_BG of a link to whichever group brings repositioning information."""


class GroupId(NamedTuple):
    """NID_C and NID_BG. For a loop, NID_C and NID_LOOP."""

    country: int
    group: int

    def __str__(self) -> str:
        return f"{self.country}/{self.group}"


UNKNOWN_LRBG = GroupId(1023, UNKNOWN_GROUP)


def lrbg_named(nid_lrbg: int) -> GroupId:
    """The group of an NID_LRBG, which may be `UNKNOWN_LRBG`."""
    return GroupId(*divmod(nid_lrbg, UNKNOWN_GROUP + 1))


def identity_of(telegram: Telegram) -> GroupId:
    header = telegram.header
    return GroupId(header.NID_C, header.NID_LOOP if header.Q_MEDIA else header.NID_BG)


def position_of(telegram: Telegram) -> int:
    header = telegram.header
    position: int = 0 if header.Q_MEDIA else header.N_PIG
    return position


def named_group(entry: Record, country: int) -> GroupId:
    """The group that an entry names. `country` is that of the entry before, or of the header."""
    return GroupId(entry.NID_C if entry.Q_NEWCOUNTRY else country, entry.NID_BG)


def named_groups(entries: Iterable[Record], country: int) -> tuple[GroupId, ...]:
    """The groups of a list, in which a new country holds for the entries after it too."""
    groups = []
    for entry in entries:
        groups.append(named_group(entry, country))
        country = groups[-1].country
    return tuple(groups)
