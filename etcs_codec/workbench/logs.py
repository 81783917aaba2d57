"""One reading of an input: a list of telegrams that is read while it is looked at."""

from __future__ import annotations

import gc
import threading
import time
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import Any

from etcs_codec.codec import Telegram
from etcs_codec.errors import DecodeError, EtcsError, InputError, UsageError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.formats.captures.recorder.view import record_summary, record_text
from etcs_codec.formats.designs import design_in
from etcs_codec.formats.files import HeldFile
from etcs_codec.information.identity import position_of
from etcs_codec.workbench.drafts import draft_around, draft_before, draft_of
from etcs_codec.workbench.rows import Filter, LogRow, packets_of, row_of, stamp_of
from etcs_codec.workbench.surroundings import DesignTelegrams, Passages
from etcs_codec.workbench.views import Settings, damaged_view, packet_view, whole_view

MOST_TELEGRAMS = 250_000
_MOST_ROWS_AT_ONCE = 200
_POLL_S = 0.02
_MOST_WARNINGS = 20
# The fields read before a fault take eight times the memory of a telegram.
_MOST_TRACES = 1000
_ROWS_TO_FREEZE = 5000


class Log:
    """An input's telegrams. Reading starts at once, in a thread of its own."""

    def __init__(self, file: HeldFile, options: Options) -> None:
        self.file, self.options = file, options
        self.rows: list[LogRow] = []
        self.damaged = 0
        self.fault = ""
        """Why the input was not read to its end."""
        self.warnings: list[str] = []
        """The warnings on the input as a whole."""
        self.done = threading.Event()
        self._surroundings: Passages | DesignTelegrams = Passages(self.rows)
        self._packets: dict[int, str] = {}
        self._has_details = False
        self._wanted = True
        self._filtered: tuple[Filter, int, list[int]] = (Filter(), 0, [])
        threading.Thread(target=self._read, daemon=True).start()

    def abandon(self) -> None:
        """Stop reading."""
        self._wanted = False

    def wait_for(self, rows: int, most_s: float) -> None:
        """Wait until so many rows are read, or all, or the time is over."""
        end = time.monotonic() + most_s
        while len(self.rows) <= rows and time.monotonic() < end and not self.done.wait(_POLL_S):
            pass

    def _read(self) -> None:
        fault = "reading stopped on a fault of this program; the terminal tells which"
        try:
            for row in takewhile(lambda _: self._wanted, self._read_rows()):
                if len(self.rows) == MOST_TELEGRAMS:
                    cause = f"only the first {MOST_TELEGRAMS:,} telegrams are listed"
                    raise InputError(f"{row.found.place}: {cause}; `etcs decode` reads any number")
                self._add(row)
                if len(self.rows) % _ROWS_TO_FREEZE == 0:
                    gc.freeze()  # Or each full collection walks the log, and stalls the page.
            fault = ""
        except EtcsError as error:
            fault = str(error)
        finally:
            self.fault = fault
            self.done.set()

    def _read_rows(self) -> Iterator[LogRow]:
        file, options = self.file, self.options
        if design := design_in(file, options, warn=self.warnings.append):
            self._surroundings = cases = DesignTelegrams(design, file.name, options)
            yield from cases.rows()
            return
        for found in read_capture(file.data, options, name=file.name):
            if found.is_only_warnings:
                self.warnings += found.warnings
            else:
                yield row_of(found, stamp_of(found))

    def _add(self, row: LogRow) -> None:
        found, error = row.found, row.found.error
        if not all(number in self._packets for number in row.packets):
            self._packets = dict(packets_of(found)) | self._packets
        self._has_details |= bool(row.detail)
        self.damaged += error is not None
        if self.damaged > _MOST_TRACES and found.digits and isinstance(error, DecodeError):
            found.error = DecodeError(error.cause, error.path, error.bit_offset)
        self.rows.append(row)

    def summary(self) -> dict[str, Any]:
        """How far it has been read, and what it holds."""
        reading = not self.done.is_set()  # First, so that a finished log has its final counts.
        warnings = self.warnings[:_MOST_WARNINGS]
        if more := len(self.warnings) - len(warnings):
            warnings.append(f"and {more:,} more warnings, which `etcs decode` lists")
        return {
            "reading": reading,
            "count": len(self.rows),
            "damaged": self.damaged,
            "fault": self.fault,
            "warnings": warnings,
            "packets": sorted(self._packets.items()),
            "has_details": self._has_details,
        }

    def page(self, wanted: Filter, start: int, count: int) -> dict[str, Any]:
        """Some of the rows that pass a filter."""
        summary = self.summary()
        passed = self._passed(wanted, summary["count"])
        shown = passed[start : start + min(count, _MOST_ROWS_AT_ONCE)]
        rows = [{"index": at} | self.rows[at].listed() for at in shown]
        return summary | {"passed": len(passed), "rows": rows}

    def place_of(self, index: int, wanted: Filter) -> int | None:
        """A row's place among those that pass a filter; None if it does not pass."""
        passed = self._passed(wanted, len(self.rows))
        place = bisect_left(passed, index)
        return place if passed[place : place + 1] == [index] else None

    def _passed(self, wanted: Filter, count: int) -> list[int]:
        """The rows that pass a filter, which goes on from where it last stopped."""
        last, seen, passed = self._filtered
        if last != wanted:
            seen, passed = 0, []
        if seen < count:
            passed = passed + wanted.matches(self.rows, range(seen, count))
            self._filtered = wanted, count, passed
        return passed

    def view(self, index: int, settings: Settings) -> dict[str, Any]:
        """A row's sheet, with the draft that editing it starts from, if it can be edited."""
        if not 0 <= index < len(self.rows):
            raise UsageError(f"{self.file.name} has no telegram {index}")
        row = self.rows[index]
        found = row.found
        shown: dict[str, Any] = {
            "place": found.place,
            "detail": record_summary(found.record) if found.record else row.detail,
            "warnings": found.warnings,
        }
        if found.error:
            error = self._traced(found)
            draft = draft_before(found.digits, error, self.options)
            shown |= {"draft": draft, "edit": "Edit what is whole"}
            return shown | damaged_view(found.digits, error, self.options.definitions)
        if whole := found.telegram:
            message, beside = None, []
            if isinstance(whole, Telegram):
                message = self._surroundings.message(index)
                beside = [t for t in message.telegrams if position_of(t) != position_of(whole)]
            shown |= {"draft": draft_of(whole, beside), "edit": "Edit", "whole": True}
            shown |= whole_view(whole, message, settings)
        elif found.packet:
            draft = draft_around(found.packet, self.options.definitions)
            shown |= {"draft": draft, "edit": "Put in a telegram"}
            shown |= packet_view(found.packet, found.digits)
        else:
            fields = record_text(found.record, "text").partition("\n")[2]
            return shown | {"title": row.title, "text": fields}
        return shown | self._surroundings.findings(index, settings.rules)

    def _traced(self, found: Found) -> EtcsError:
        """Its error, with the fields before the fault read again if they were not kept."""
        error = found.error
        assert error is not None
        if isinstance(error, DecodeError) and error.path and not error.partial and found.digits:
            options = replace(self.options, form="hex", explain=None, columns=(), patterns=())
            again = next(read_capture(found.digits, options)).error
            if again and str(again) == str(error):
                return again
        return error
