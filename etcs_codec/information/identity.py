"""Which group, and which of its balises, a telegram comes from or names."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    from etcs_codec.codec import Telegram

UNKNOWN_GROUP = 16383
"""The NID_BG of a link to whichever group brings repositioning information."""


class GroupId(NamedTuple):
    """NID_C and NID_BG. For a loop, NID_C and NID_LOOP."""

    country: int
    group: int

    def __str__(self) -> str:
        return f"{self.country}/{self.group}"


def identity_of(telegram: Telegram) -> GroupId:
    header = telegram.header
    return GroupId(header.NID_C, header.NID_LOOP if header.Q_MEDIA else header.NID_BG)


def position_of(telegram: Telegram) -> int:
    header = telegram.header
    position: int = 0 if header.Q_MEDIA else header.N_PIG
    return position


def named_group(entry: Any, country: int) -> GroupId:
    """The group that an entry names. `country` is that of the entry before, or of the header."""
    return GroupId(entry.NID_C if entry.Q_NEWCOUNTRY else country, entry.NID_BG)
