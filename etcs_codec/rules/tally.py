"""Giving each rule its subjects, and keeping count of what it answers."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from etcs_codec.codec import Packet, RadioMessage
from etcs_codec.errors import UsageError
from etcs_codec.information.reading import number_of
from etcs_codec.phrases import joined, phrase, term
from etcs_codec.rules.context.subjects import (
    NO_GEOMETRY,
    NO_STAMP,
    Context,
    Message,
    Stamp,
    Where,
    number_set,
)
from etcs_codec.rules.report import Finding, Unchecked
from etcs_codec.rules.rule import NotChecked, Problem, Rule, Scope, Severity

_CASES_NAMED = 2
_BATCH = 64
_Subject = tuple[Any, Where, frozenset[int], str]
"""What a rule is given, its place, its packet numbers, and its direction if it has one."""
_Words = tuple[str, Severity, str, str, str]
"""A problem's place, severity, message, and what was found and expected."""


@dataclass(slots=True)
class _Breach:
    """How often one problem came up at one place: `direction` is empty unless it was only one."""

    direction: str
    times: int
    cases: tuple[str, ...] = ()

    def detail(self) -> str:
        details = []
        if self.direction:
            details.append(phrase("{direction} direction", direction=term(self.direction)))
        named = joined(self.cases[:_CASES_NAMED], "; ")
        if (more := len(self.cases) - _CASES_NAMED) > 0:
            details.append(phrase("cases {cases} and {count} more", cases=named, count=more))
        elif len(self.cases) > 1:
            details.append(phrase("cases {cases}", cases=named))
        elif self.cases:
            details.append(phrase("case {name}", name=named))
        if self.times > 1:
            details.append(phrase("{count} times", count=self.times))
        return joined(details)


class Tally:
    """What one rule has answered. `places` has those of its subjects, if it `keeps_places`."""

    def __init__(self, rule: Rule, *, keeps_places: bool) -> None:
        self.rule, self._keeps_places = rule, keeps_places
        self.applied = False
        self.places: set[str] = set()
        self._breaches: dict[_Words, _Breach] = {}
        self._skipped: defaultdict[str, list[str]] = defaultdict(list)

    def apply(self, subjects: Iterable[_Subject]) -> None:
        judge, when = self.rule.judge, self.rule.when
        for value, place, _, direction in subjects:
            if when is not None and not when(value):
                continue
            self.applied = True
            if self._keeps_places:
                self.places.add(place.name)
            try:
                for problem in judge(value) or ():
                    self._add(problem, place, direction)
            except NotChecked as lack:
                self._skipped[str(lack)].append(place.name)

    def skip(self, reason: str, places: Sequence[str]) -> None:
        if places:
            self.applied = True
            self.places.update(places if self._keeps_places else ())
            self._skipped[reason] += places

    def _add(self, problem: Problem, place: Where, direction: str) -> None:
        if not isinstance(problem, Problem):
            raise UsageError(f"rule {self.rule.id} gave a {type(problem).__name__}, not a Problem")
        name, severity = problem.place or place.name, problem.severity or self.rule.severity
        words = name, severity, problem.message, str(problem.found), str(problem.expected)
        breach = self._breaches.setdefault(words, _Breach(direction, place.times))
        if breach.direction != direction:
            breach.direction = ""
        if place.case and place.case not in breach.cases:
            breach.cases += (place.case,)

    def take_findings(self, stamps: Mapping[str, Stamp]) -> Iterator[Finding]:
        """The findings that have come up since they were last taken."""
        breaches, self._breaches = self._breaches, {}
        for (place, severity, message, found, expected), breach in breaches.items():
            stamp = stamps.get(place, NO_STAMP)
            yield Finding(
                rule=self.rule.id,
                severity=severity,
                place=place,
                detail=breach.detail(),
                message=message,
                found=found,
                expected=expected,
                source=self.rule.source,
                cases=breach.cases,
                time=stamp.time,
                location_m=stamp.location_m,
                log_source=stamp.source,
            )

    def unchecked(self) -> Iterator[Unchecked]:
        for reason, places in self._skipped.items():
            yield Unchecked(self.rule.id, reason, tuple(dict.fromkeys(places)))


def apply_rules(context: Context, tallies: Sequence[Tally]) -> None:
    for scope, subjects in subjects_of(context).items():
        if concerned := [tally for tally in tallies if tally.rule.on == scope]:
            apply_to(context, concerned, subjects)
    if not context.is_design and context.groups:
        for tally in (each for each in tallies if each.rule.on == "site"):
            tally.skip(NO_GEOMETRY, [context.name])


def apply_to(context: Context, tallies: Sequence[Tally], subjects: Iterable[_Subject]) -> None:
    """Apply the rules a batch of subjects at a time, which stays in the processor's cache."""
    lacks = [_lack(context, tally.rule) for tally in tallies]
    remaining = iter(subjects)
    while batch := list(islice(remaining, _BATCH)):
        present = frozenset().union(*{subject[2] for subject in batch})
        chosen: dict[tuple[int, ...], list[_Subject]] = {(): batch}
        for tally, lack in zip(tallies, lacks, strict=True):
            packets, when = tally.rule.packets, tally.rule.when
            if packets and present.isdisjoint(packets):
                continue
            if packets not in chosen:
                chosen[packets] = [each for each in batch if not each[2].isdisjoint(packets)]
            if lack:
                wanted = (each for each in chosen[packets] if not when or when(each[0]))
                tally.skip(lack, [each[1].name for each in wanted])
            else:
                tally.apply(chosen[packets])


def _lack(context: Context, rule: Rule) -> str:
    try:
        if rule.needs:
            rule.needs(context)
    except NotChecked as lack:
        return str(lack)
    return ""


def subjects_of(context: Context) -> dict[Scope, Iterable[_Subject]]:
    def numbers(packets: Iterable[Packet]) -> frozenset[int]:
        return number_set(tuple(map(number_of, packets)))

    def packets() -> Iterator[tuple[Where, Packet]]:
        yield from ((place, p) for place, whole in context.telegrams for p in whole.packets)
        yield from context.lone_packets

    def messages(chosen: Iterable[Message]) -> Iterator[_Subject]:
        return (
            (m, m.passage.place, m.numbers, m.passage.by_numbering(m.direction)) for m in chosen
        )

    telegrams = [(t, place, numbers(t.packets), "") for place, t in context.telegrams]
    everything = numbers(p for _, p in context.lone_packets).union(*{t[2] for t in telegrams})
    return {
        "input": [(context, Where(context.name), everything, "")],
        "telegram": telegrams,
        "radio": (each for each in telegrams if isinstance(each[0], RadioMessage)),
        "packet": ((p, place, number_set((number_of(p),)), "") for place, p in packets()),
        "passage": ((p, p.place, numbers(p.packets), "") for p in context.passages),
        "message": messages(context.messages()),
        "case": messages(p.messages["nominal"] for p in context.passages if p.setting),
        "site": ((group, Where(group.where), everything, "") for group in context.design_groups),
    }
