"""What was pasted, dropped or named: a list of telegrams that is read while it is looked at."""

from __future__ import annotations

import gc
import re
import secrets
import threading
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from typing import Any, NamedTuple

from etcs_codec.codec import Telegram
from etcs_codec.errors import DecodeError, EtcsError, InputError, UsageError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.formats.web.telegrams import family
from etcs_codec.information.identity import identity_of
from etcs_codec.workbench.companions import companions
from etcs_codec.workbench.drafts import draft_around, draft_before, draft_of
from etcs_codec.workbench.views import Settings, damaged_view, packet_view, title_of, whole_view

MOST_BYTES = 64_000_000
MOST_TELEGRAMS = 250_000
_MOST_ROWS_AT_ONCE = 200
# The fields read before a fault take eight times the memory of a telegram.
_MOST_TRACES = 1000
_ROWS_TO_FREEZE = 5000
_LONGEST_RUN = 2000


class LogRow(NamedTuple):
    """`group` is `/NID_C/NID_BG`, and `words` what a search looks through, in lower case."""

    found: Found
    title: str
    group: str
    packets: tuple[int, ...]
    words: str


@dataclass(frozen=True)
class Filter:
    """`group` is NID_BG, or NID_C and NID_BG. Every word of `search` must be found."""

    search: str = ""
    group: str = ""
    packet: int | None = None
    damaged: bool = False

    def matches(self, rows: list[LogRow], among: range) -> list[int]:
        kept = list(among)
        if self.damaged:
            kept = [at for at in kept if rows[at].found.error]
        if self.packet is not None:
            kept = [at for at in kept if self.packet in rows[at].packets]
        if self.group.strip():
            ending = "/" + "/".join(re.findall("[0-9]+", self.group))
            kept = [at for at in kept if rows[at].group.endswith(ending)]
        for word in self.search.lower().split():
            kept = [at for at in kept if word in rows[at].words]
        return kept


class Log:
    def __init__(self, name: str, data: bytes, options: Options) -> None:
        self.key = secrets.token_hex(8)
        self.name, self.data, self.options = name, data, options
        self.rows: list[LogRow] = []
        self.damaged = 0
        self.fault = ""
        """Why the input was not read to its end."""
        self.done = threading.Event()
        self._packets: dict[int, str] = {}
        self._wanted = True
        self._filtered: tuple[Filter, int, list[int]] = (Filter(), 0, [])
        threading.Thread(target=self._read, daemon=True).start()

    def abandon(self) -> None:
        self._wanted = False

    def _read(self) -> None:
        fault = "reading stopped on a fault of this program; the terminal tells which"
        try:
            capture = read_capture(self.data, self.options, name=self.name)
            for found in takewhile(lambda _: self._wanted, capture):
                if len(self.rows) == MOST_TELEGRAMS:
                    cause = f"only the first {MOST_TELEGRAMS:,} telegrams are listed"
                    raise InputError(f"{found.place}: {cause}; `etcs decode` reads any number")
                self._add(found)
                if len(self.rows) % _ROWS_TO_FREEZE == 0:
                    gc.freeze()  # Or each full collection walks the log, and stalls the page.
            fault = ""
        except EtcsError as error:
            fault = str(error)
        finally:
            self.fault = fault
            self.done.set()

    def _add(self, found: Found) -> None:
        if found.error:
            self.damaged += 1
            self.rows.append(_damaged_row(found))
            error = found.error
            if self.damaged > _MOST_TRACES and found.digits and isinstance(error, DecodeError):
                found.error = DecodeError(error.cause, error.path, error.bit_offset)
            return
        whole = found.telegram
        packets = whole.packets if whole else [found.packet] if found.packet else []
        numbers = tuple(packet.NID_PACKET for packet in packets)
        for number, packet in zip(numbers, packets, strict=True):
            if number not in self._packets:
                self._packets[number] = packet.title
        group = f"/{identity_of(whole)}" if isinstance(whole, Telegram) else ""
        title = title_of(whole) if whole else f"Packet {numbers[0]}"
        digits = found.digits or (whole.hex() if whole else "")
        self.rows.append(LogRow(found, title, group, numbers, f"{title} {digits}".lower()))

    def summary(self) -> dict[str, Any]:
        reading = not self.done.is_set()  # First, so that a finished log has its final counts.
        return {
            "key": self.key,
            "name": self.name,
            "reading": reading,
            "count": len(self.rows),
            "damaged": self.damaged,
            "fault": self.fault,
            "packets": sorted(self._packets.copy().items()),
            "read_as": {
                "kind": "packet" if self.options.packet else "radio" if self.options.radio else "",
                "version": self.options.version or "",
                "form": self.options.form or "",
            },
        }

    def page(self, wanted: Filter, start: int, count: int) -> dict[str, Any]:
        """Some of the rows that pass a filter, which goes on from where it last stopped."""
        summary = self.summary()
        last, seen, passed = self._filtered
        if last != wanted:
            seen, passed = 0, []
        if seen < summary["count"]:
            passed = passed + wanted.matches(self.rows, range(seen, summary["count"]))
            self._filtered = wanted, summary["count"], passed
        shown = passed[start : start + min(count, _MOST_ROWS_AT_ONCE)]
        return summary | {"passed": len(passed), "rows": [self._listed(at) for at in shown]}

    def _listed(self, index: int) -> dict[str, Any]:
        found, title, _, packets, _ = self.rows[index]
        return {
            "index": index,
            "place": found.cell.rpartition("!")[2]
            or (found.line_number and f"line {found.line_number}"),
            "title": title,
            "packets": [(number, family(number)) for number in packets],
            "error": str(found.error or ""),
            "warned": bool(found.warnings),
        }

    def view(self, index: int, settings: Settings) -> dict[str, Any]:
        """With the draft that editing it starts from, if it can be edited."""
        if not 0 <= index < len(self.rows):
            raise UsageError(f"{self.name} has no telegram {index}")
        found, definitions = self.rows[index].found, self.options.definitions
        shown: dict[str, Any] = {"place": found.place, "warnings": found.warnings}
        if whole := found.telegram:
            beside = self._beside(index)
            shown |= {"draft": draft_of(whole, beside), "edit": "Edit", "whole": True}
            return shown | whole_view(whole, beside, settings, whole.fields())
        if found.packet:
            shown |= {"draft": draft_around(found.packet, definitions), "edit": "Put in a telegram"}
            return shown | packet_view(found.packet, found.digits, settings)
        error = self._traced(found)
        shown |= {"draft": draft_before(error, self.options), "edit": "Edit what is whole"}
        return shown | damaged_view(found.digits, error)

    def _traced(self, found: Found) -> EtcsError:
        """Its error, with the fields before the fault read again if they were not kept."""
        error = found.error
        assert error is not None
        if isinstance(error, DecodeError) and error.path and not error.partial:
            options = replace(self.options, form="hex", explain=None)
            again = next(read_capture(found.digits, options)).error
            if again and str(again) == str(error):
                return again
        return error

    def _beside(self, index: int) -> list[Telegram]:
        telegram, group = self.rows[index].found.telegram, self.rows[index].group
        if not isinstance(telegram, Telegram):
            return []

        def run(indices: range) -> list[Telegram]:
            rows = (self.rows[at] for at in islice(indices, _LONGEST_RUN))
            near = takewhile(lambda row: row.group == group or row.found.error, rows)
            return [row.found.telegram for row in near if isinstance(row.found.telegram, Telegram)]

        before = run(range(index, -1, -1))[::-1]
        return companions([*before, *run(range(index + 1, len(self.rows)))], len(before) - 1)


def _damaged_row(found: Found) -> LogRow:
    """Filed under the group and the packets that were read before the fault."""
    fields = found.error.partial if isinstance(found.error, DecodeError) else ()
    header = {field.name: field.raw for field in fields if field.path.startswith("header")}
    sender = header.get("NID_BG", header.get("NID_LOOP"))
    group = "" if sender is None else f"/{header['NID_C']}/{sender}"
    numbers = tuple(field.raw for field in fields if field.name == "NID_PACKET")
    title = f"{group[1:]}, damaged" if group else "Not read"
    return LogRow(found, title, group, numbers, f"{title} {found.error} {found.digits}".lower())
