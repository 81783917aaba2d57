"""The findings on a delivery, traced back to its rows, and the review sheet that lists them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from etcs_codec.deliveries.laying import Delivery
from etcs_codec.deliveries.rows import DeliveryRow
from etcs_codec.rules import Finding, Report
from etcs_codec.track.line import Signal, km

_GROUP = re.compile(
    r"group (?P<nid_bg>[0-9]+)(?: \(.*?\)(?=,|$))?(?:, N_PIG (?P<n_pig>[0-7]))?"
    r"(?:, case (?P<case>.+))?"
)
_MOST_RUNS_NAMED = 8


class FindingOrigin(NamedTuple):
    """Where in a delivery, and where on the line, a finding arises."""

    rows: tuple[int, ...] = ()
    nid_bg: int | None = None
    track: str = ""
    position_m: Decimal | None = None
    occurrence: int = 0
    signal: str = ""
    aspects: tuple[str, ...] = ()

    @property
    def km(self) -> str:
        """The position as `km 0.984`, or empty."""
        return "" if self.position_m is None else km(self.position_m, self.occurrence)

    def columns(self) -> dict[str, str]:
        """The origin as further columns for the JSON and the CSV of a finding."""
        return {
            "rows": row_ranges(self.rows),
            "track": self.track,
            "km": self.km.removeprefix("km "),
            "signal": self.signal,
            "aspect": "; ".join(self.aspects),
        }


def row_ranges(rows: Sequence[int], most: int | None = None) -> str:
    """Rising numbers as `4, 8-13`; at most so many runs."""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(rows), lambda p: p[1] - p[0])]
    named = [f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:most]]
    more = sum(map(len, runs[len(named) :]))
    return ", ".join(named) + (f" and {more} more" if more else "")


class OriginFinder:
    """Finds the origin of each finding on a delivery whose places begin with `name`."""

    def __init__(self, delivery: Delivery, name: str) -> None:
        self._delivery, self._prefix = delivery, f"{name}, "
        self._groups: dict[int, list[int]] = {}
        for index, group in enumerate(delivery.plan.groups):
            self._groups.setdefault(group.nid_bg, []).append(index)
        self._noted: dict[tuple[int | None, str], tuple[DeliveryRow, ...]] = {
            (note.nid_bg, note.message): rows for note, rows in delivery.noted.items()
        }
        self._signals: dict[str, list[Signal]] = {}
        for signal in delivery.plan.line.signals:
            place = f"signal {signal.name} at {km(signal.position_m, signal.occurrence)}"
            for key in (place, f"{place}, track {signal.track}"):
                self._signals.setdefault(key, []).append(signal)

    def traced(self, report: Report) -> tuple[Report, dict[Finding, FindingOrigin]]:
        """The report with the track, km and rows in each place, and each finding's origin."""
        origins: dict[Finding, FindingOrigin] = {}

        def with_origin(finding: Finding) -> Finding:
            origin = self._origin(finding)
            if origin.rows:
                rows = f"row{'s' * (len(origin.rows) > 1)}"
                rows += f" {row_ranges(origin.rows, _MOST_RUNS_NAMED)}"
                place = f"{finding.place}, track {origin.track}, {origin.km}, {rows}"
                finding = replace(finding, place=place)
            origins[finding] = origin
            return finding

        findings, waived = (
            tuple(map(with_origin, each)) for each in (report.findings, report.waived)
        )
        return replace(report, findings=findings, waived=waived), origins

    def _origin(self, finding: Finding) -> FindingOrigin:
        place = finding.place.removeprefix(self._prefix)
        if signals := self._signals.get(place):
            signal, tracks = signals[0], ", ".join(each.track for each in signals)
            return FindingOrigin(
                (), None, tracks, signal.position_m, signal.occurrence, signal.name
            )
        found = _GROUP.match(place)
        if not found or (nid_bg := int(found["nid_bg"])) not in self._groups:
            return FindingOrigin()
        indices, cases = self._groups[nid_bg], [found["case"]] if found["case"] else finding.cases
        rows = self._noted.get((nid_bg, finding.message)) or [
            row for index in indices for row in self._rows(index, found["n_pig"], cases)
        ]
        if not rows:
            return FindingOrigin()
        first = min(rows, key=lambda row: row.n_pig)
        is_every_case = not cases and len({row.word for row in rows}) > 1
        words = () if is_every_case else (row.word for row in sorted(rows, key=lambda r: r.order))
        return FindingOrigin(
            tuple(sorted({row.number for row in rows})),
            nid_bg,
            first.track,
            first.position_m,
            first.occurrence,
            self._delivery.plan.groups[indices[0]].signal or "",
            tuple(dict.fromkeys(words)),
        )

    def _rows(self, index: int, n_pig: str | None, cases: Sequence[str]) -> Iterable[DeliveryRow]:
        """The rows of the cases. A fixed balise's count if the finding holds in every case."""
        messages = self._delivery.messages[index]
        chosen = [message for case, message in messages.items() if not cases or case.name in cases]
        for message in chosen:
            if n_pig:
                yield from message.rows[int(n_pig) : int(n_pig) + 1]
            else:
                is_always = len(chosen) == len(messages)
                yield from (r for r in message.rows if is_always or r.label.aspect != "fixed")
