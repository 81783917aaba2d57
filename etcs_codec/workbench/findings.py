"""What `etcs check` finds, narrowed to the telegrams on show."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from etcs_codec.codec import Packet, RadioMessage, Telegram
from etcs_codec.rules.catalogue import chosen_rules
from etcs_codec.rules.context.stream import StreamEntry, stream_context
from etcs_codec.rules.context.subjects import Context
from etcs_codec.rules.engine import judge
from etcs_codec.rules.report import Report

Subject = Telegram | RadioMessage | Packet


@dataclass(frozen=True)
class Judged:
    """An input, or a stretch of one, with the report on it."""

    context: Context
    report: Report

    def places_of(self, subjects: Sequence[Subject]) -> set[str]:
        """Where the report tells of a passage's telegrams, a radio message or a lone packet.

        What a log repeats is judged once, at its first place.
        """
        context = self.context
        alone = (*context.telegrams, *context.lone_packets)
        places = {where.name for where, each in alone if each in subjects}
        passages = [each for each in context.passages if subjects[0] in each.group.telegrams]
        same = [each for each in passages if set(each.group.telegrams) == set(subjects)]
        return places | {each.place.name for each in same or passages[:1]}

    def findings_at(
        self, places: Collection[str] | None, cases: Collection[str] = ()
    ) -> dict[str, Any]:
        """The findings at or within these places (None: all). In a design, for these cases."""

        def is_here(place: str) -> bool:
            return places is None or place == self.context.name or _is_within(place, places)

        report = self.report
        findings = [
            each
            for each in report.findings
            if is_here(each.place) and not (each.cases and set(each.cases).isdisjoint(cases))
        ]
        unchecked = [each for each in report.not_checked if any(map(is_here, each.places))]
        return {
            "findings": [
                {
                    "severity": each.severity,
                    "rule": each.rule,
                    "message": each.message,
                    "found": each.found,
                    "expected": each.expected,
                    "place": each.where,
                    "source": each.source,
                }
                for each in findings
            ],
            "unchecked": [{"rule": each.rule, "reason": each.reason} for each in unchecked],
            "passed": len(report.passed),
            "at_no_group": self._at_no_group,
        }

    @cached_property
    def _at_no_group(self) -> int:
        """How many findings on a design no telegram shows, such as those on a signal."""
        if not self.context.is_design:
            return 0
        groups = [group.where for group in self.context.design_groups]
        places = (each.place for each in self.report.findings if each.place != self.context.name)
        return sum(not _is_within(place, groups) for place in places)


def _is_within(place: str, places: Iterable[str]) -> bool:
    return any(place == each or place.startswith(f"{each},") for each in places)


def judged(context: Context, rules: Iterable[str]) -> Judged:
    """Check a context by the common rules and these national sets."""
    return Judged(context, judge([context], chosen_rules(rules), ()))


def findings_on(subjects: Iterable[Subject], rules: Iterable[str]) -> dict[str, Any]:
    """The findings on a draft and the rest of its group, with no input around them."""
    return judged(stream_context(StreamEntry("", each) for each in subjects), rules).findings_at(
        None
    )
