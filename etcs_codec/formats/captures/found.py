"""How an input is to be read, and what reading it gives."""

from __future__ import annotations

import datetime
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from etcs_codec.codec import Packet, RadioMessage, Telegram
from etcs_codec.errors import EtcsError
from etcs_codec.language.definitions import Definitions

Time = datetime.datetime | datetime.time


@dataclass(frozen=True)
class Options:
    radio: bool = False
    """Radio messages are expected, so that what is damaged is taken for one."""
    version: str | None = None
    definitions: Definitions | None = None
    encoding: str | None = None
    form: str | None = None
    """The name of the input's form, in place of the guess."""
    packet: bool = False
    """The input holds lone packets."""
    explain: Callable[[str], object] | None = None
    """Is told of each line how it was read, or why it was passed over."""
    fields_only: bool = False
    """Only listings and JSON are read."""
    telegrams_only: bool = False
    """A radio message is an error."""
    skim: bool = False
    """Packets will hardly be looked at, so they are decoded only when they are."""
    await_padding: bool = False
    """Give a telegram only with the padding that follows on further lines."""
    as_written: bool = False
    """A listing's lengths, counters and order are sent as they stand."""
    columns: tuple[str, ...] = ()
    """The only columns or keys that hold telegrams, by name or by number from 1."""
    patterns: tuple[str, ...] = ()
    """Regular expressions whose group `data` is the only place of telegrams."""
    time_format: str | None = None
    """The format of the log's times, as `strptime` takes it."""
    with_time: bool = True
    """False if nobody will look at the time and the location, which then may be left out."""
    positions: bool = False
    """A line of a log that names only the train's location is found too."""

    @property
    def telegram_version(self) -> str | None:
        """Beside radio messages, which need `version`, a telegram is read as its header says."""
        return None if self.radio else self.version


@dataclass(slots=True)
class Found:
    """A telegram or an error, and where it stands. An argument and a binary file have no line."""

    file_name: str
    line_number: int | None
    telegram: Telegram | RadioMessage | None = None
    error: EtcsError | None = None
    warnings: tuple[str, ...] = ()
    digits: str = ""
    """The bits as hex, wrong characters included; none for a listing or JSON.

    Once they are decoded, they are without their shaping or their frame.
    """
    plain: bool = False
    """Whether the digits are known to be user bits, in which only padding follows packet 255."""
    filler: int = 0
    """How many 0 bits were added to fill the last digit."""
    start: int = 0
    """Its first character's index in the line."""
    cell: str = ""
    packet: Packet | None = None
    """The packet, in place of `telegram`, where lone packets are read."""
    is_message: bool = False
    """Whether the digits are known to be one radio message, without any frame."""
    time: Time | None = None
    """When it was logged; a time of day alone where the log has no date."""
    location_m: float | None = None
    """The odometer's reading."""
    source: str | None = None
    """The reader's label, or the connection. Each source of a file is one radio session."""
    record: Any = None
    """The juridical recorder's message that held it."""
    unit: str = "line"
    """What `line_number` counts."""
    as_written: str = ""
    """A listing's hex as it stands, if asked for. `telegram` is None if it is no telegram."""

    @property
    def is_only_warnings(self) -> bool:
        held = self.digits or self.error or self.telegram or self.packet or self.record
        return not (held or self.as_written)

    @property
    def place(self) -> str:
        if self.cell:
            return f"{self.file_name}!{self.cell}"
        if self.line_number is None:
            return self.file_name
        return f"{self.file_name}, {self.unit} {self.line_number}"
