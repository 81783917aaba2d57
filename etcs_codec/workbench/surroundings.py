"""What a telegram is drawn and judged with: its passage in a capture, or its case in a design."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, takewhile
from typing import Any, NamedTuple

from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.designs import Design, signal_of
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.information.groups import GroupMessage
from etcs_codec.rules.context.design import design_context
from etcs_codec.rules.context.stream import StreamEntry, stream_context
from etcs_codec.rules.context.subjects import Stamp
from etcs_codec.track.installation import InstalledCase, InstalledGroup, Loaded
from etcs_codec.workbench.findings import Judged, judged
from etcs_codec.workbench.rows import LogRow, row_of

_LONGEST_RUN = 2000
JUDGED_AROUND = 500
"""The fewest telegrams before and after one that are checked with it. All could take minutes."""
_KEPT_REPORTS = 4


class Passages:
    """The rows of a capture, sorted into passages as `etcs decode --groups` does."""

    def __init__(self, rows: list[LogRow]) -> None:
        self._rows = rows
        self._judged = lru_cache(_KEPT_REPORTS)(self._judge)

    def message(self, index: int) -> GroupMessage:
        """The passage of the balise telegram in this row."""
        group = self._rows[index].group

        def run(indices: range) -> list[Telegram]:
            rows = (self._rows[at] for at in islice(indices, _LONGEST_RUN))
            sound = (row for row in rows if isinstance(row.found.telegram, Telegram))
            near = (row.found.telegram for row in takewhile(lambda r: r.group == group, sound))
            return [each for each in near if isinstance(each, Telegram)]

        before, after = run(range(index - 1, -1, -1)), run(range(index, len(self._rows)))
        return _passage_at([*reversed(before), *after], len(before))

    def findings(self, index: int, rules: tuple[str, ...]) -> dict[str, Any]:
        """The findings on the row and the rest of its passage."""
        found, start = self._rows[index].found, index - index % JUDGED_AROUND
        end = min(start + 2 * JUDGED_AROUND, len(self._rows))
        stretch = self._judged(max(0, start - JUDGED_AROUND), end, rules)
        own = found.telegram or found.packet
        assert own is not None
        others = self.message(index).telegrams if isinstance(own, Telegram) else ()
        return stretch.findings_at(stretch.places_of([own, *others]))

    def _judge(self, start: int, end: int, rules: tuple[str, ...]) -> Judged:
        def entries() -> Iterator[StreamEntry]:
            for at, row in enumerate(self._rows[start:end], start + 1):
                found = row.found
                if item := found.error or found.telegram or found.packet:
                    stamp = Stamp(found.time, found.location_m, found.source, found.file_name)
                    yield StreamEntry(row.place or f"number {at}", item, stamp)

        return judged(stream_context(entries()), rules)


def _passage_at(run: Sequence[Telegram], index: int) -> GroupMessage:
    taken = 0

    def counted() -> Iterator[Telegram]:
        nonlocal taken
        for telegram in run:
            yield telegram
            taken += 1

    # A passage is given when the first telegram of the next one comes.
    return next(message for message in assemble_groups(counted()) if taken > index)


class _Listed(NamedTuple):
    """A telegram of a design, and the first case that sends it, if any does."""

    group: int
    balise: int
    loaded: Loaded
    case: InstalledCase | None


class DesignTelegrams:
    """The telegrams of a plan, laboratory line or delivery: each once, by group and case."""

    def __init__(self, design: Design, name: str, options: Options) -> None:
        self._design, self._name, self._options = design, name, options
        self._groups = design.groups
        self._listed = [each for at, g in enumerate(self._groups) for each in _listed(at, g)]
        self._judged = lru_cache(_KEPT_REPORTS)(self._judge)

    def rows(self) -> Iterator[LogRow]:
        """A row for each telegram, with its signal and its case."""
        for at, balise, loaded, _ in self._listed:
            group = self._groups[at]
            found = Found(self._name, None, digits=loaded.hex)
            if isinstance(read := self._decoded(loaded), Telegram):
                found.telegram = read
            else:
                found.error = read
            signal = signal_of(group)
            parts = (signal and f"Signal {signal}", loaded.name or f"telegram {loaded.id}")
            row = row_of(found, " · ".join(filter(None, parts)))
            yield row._replace(words=f"{row.words} {group.balises[balise].id.lower()}")

    def message(self, index: int) -> GroupMessage:
        """What the group sends in the case of this row."""
        _, balise, loaded, case = self._listed[index]
        sends = case.sends if case else (None,) * balise + (loaded,)
        read = [self._decoded(each) if each and each.programmed else None for each in sends]
        before = sum(isinstance(each, Telegram) for each in read[:balise])
        return _passage_at([each for each in read if isinstance(each, Telegram)], before)

    def findings(self, index: int, rules: tuple[str, ...]) -> dict[str, Any]:
        """The findings on the row's group, in each case that sends the telegram."""
        at, balise, loaded, _ = self._listed[index]
        line = self._judged(rules)
        if self._design.record is None:
            own = self._decoded(loaded)
            assert isinstance(own, Telegram)
            return line.findings_at(line.places_of([own, *self.message(index).telegrams]))
        senders = [case for case in self._groups[at].settings if case.sends[balise] == loaded]
        cases = {loaded.id, loaded.name}.union(*((case.id, case.name) for case in senders))
        return line.findings_at([line.context.design_groups[at].where], cases)

    def _entries(self) -> Iterator[StreamEntry]:
        """A table's telegrams as a stream. Each case is a passage from a source of its own."""
        for at, group in enumerate(self._groups):
            for case in group.settings:
                stamp = Stamp(None, None, f"{at} {case.name}", self._name)
                for balise, loaded in zip(group.balises, case.sends, strict=True):
                    if loaded:
                        yield StreamEntry(
                            f"balise {balise.id}, {case.name}", self._decoded(loaded), stamp
                        )

    def _decoded(self, loaded: Loaded) -> Telegram | DecodeError:
        options = self._options
        try:
            return decode(
                loaded.hex, version=options.telegram_version, definitions=options.definitions
            )
        except DecodeError as error:
            return error.with_traceback(None)

    def _judge(self, rules: tuple[str, ...]) -> Judged:
        if self._design.record is None:
            return judged(stream_context(self._entries()), rules)
        context = design_context(self._design.record, definitions=self._options.definitions)
        return judged(context, rules)


def _listed(at: int, group: InstalledGroup) -> Iterator[_Listed]:
    first_case: dict[tuple[int, Loaded], InstalledCase | None] = {}
    for case in group.settings:
        for balise, sent in enumerate(case.sends):
            if sent:
                first_case.setdefault((balise, sent), case)
    for balise, installed in enumerate(group.balises):
        for loaded in installed.telegrams:
            first_case.setdefault((balise, loaded), None)
    return (_Listed(at, b, t, case) for (b, t), case in first_case.items() if t.programmed)
