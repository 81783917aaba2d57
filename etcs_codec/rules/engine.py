"""Running rules over inputs."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from bitstring import Bits

from etcs_codec.codec import Packet, RadioMessage, Telegram, decode
from etcs_codec.errors import DecodeError, EtcsError, UsageError
from etcs_codec.rules.catalogue import chosen_rules, known_id
from etcs_codec.rules.comparison import side_by_side
from etcs_codec.rules.design_survey import design_survey
from etcs_codec.rules.packets import number_of
from etcs_codec.rules.report import Finding, Report, Unchecked
from etcs_codec.rules.rule import NotChecked, Problem, Rule, Scope, Severity
from etcs_codec.rules.stream_survey import Item, stream_survey
from etcs_codec.rules.subjects import NO_GEOMETRY, Place, Survey
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside

_CASES_NAMED = 2
_ENCODED = (str, bytes, bytearray, memoryview, Bits)


def check(
    subject: object,
    *,
    rules: str | Rule | Iterable[str | Rule] = (),
    waive: str | Iterable[str] = (),
) -> Report:
    """Judge a Plan, a Trackside, or telegrams, radio messages and packets: one, or an iterable.

    A telegram may also be hex, bytes, Bits, a result of `decode_lines`, or the error that reading
    it raised. `rules` adds national sets, by name, and rules of your own to the common ones.
    `waive` takes `RULE`, or `RULE@PLACE` for only the findings whose place has those words.
    """
    chosen = chosen_rules([rules] if isinstance(rules, str | Rule) else rules)
    waivers = read_waivers([waive] if isinstance(waive, str) else waive, chosen)
    if isinstance(subject, Plan | Trackside):
        return judge([design_survey(subject)], chosen, waivers)
    survey = stream_survey(_items(subject))
    if not (survey.telegrams or survey.lone_packets or survey.undecoded):
        raise UsageError("there is nothing to check")
    return judge([survey], chosen, waivers)


def _items(subject: Any) -> Iterator[tuple[str, Item]]:
    if isinstance(subject, _ENCODED) or not isinstance(subject, Iterable):
        yield _item("", subject)
    else:
        yield from (_item(f"item {index}", each) for index, each in enumerate(subject))


def _item(place: str, given: Any) -> tuple[str, Item]:
    if isinstance(given, Telegram | RadioMessage | Packet | EtcsError):
        return place, given
    if hasattr(given, "line_number"):
        return f"line {given.line_number}", given.error or given.telegram
    if not isinstance(given, _ENCODED):
        wanted = "telegrams, radio messages or packets, or one Plan or Trackside"
        raise UsageError(f"cannot check a {type(given).__name__}; give {wanted}")
    try:
        return place, decode(given)
    except DecodeError as error:
        return place or "the telegram", error


class Waiver(NamedTuple):
    rule: str
    place: str

    def covers(self, finding: Finding) -> bool:
        words = rf"(?<!\w){re.escape(self.place)}(?!\w)" if self.place else ""
        return finding.rule == self.rule and re.search(words, finding.place) is not None


def read_waivers(texts: Iterable[str], chosen: Mapping[str, Sequence[Rule]]) -> list[Waiver]:
    own = [rule for rules in chosen.values() for rule in rules]
    parts = (text.partition("@") for text in texts)
    return [Waiver(known_id(name, own), place.strip()) for name, _, place in parts]


class _Subject(NamedTuple):
    value: Any
    place: Place
    numbers: frozenset[int | None]
    direction: str = ""


def _subjects(survey: Survey) -> dict[Scope, list[_Subject]]:
    def numbers(packets: Iterable[Packet]) -> frozenset[int | None]:
        return frozenset(map(number_of, packets))

    packets = [(place, p) for place, whole in survey.telegrams for p in whole.packets]
    packets += survey.lone_packets
    everything = numbers(packet for _, packet in packets)
    return {
        "input": [_Subject(survey, Place(survey.name), everything)],
        "telegram": [_Subject(t, place, numbers(t.packets)) for place, t in survey.telegrams],
        "packet": [_Subject(packet, place, numbers([packet])) for place, packet in packets],
        "passage": [_Subject(p, p.place, numbers(p.packets)) for p in survey.passages],
        "message": [
            _Subject(message, message.passage.place, message.numbers, message.direction)
            for message in survey.messages()
        ],
        "site": [_Subject(site, Place(site.place), everything) for site in survey.sites],
    }


@dataclass
class _Breach:
    """One problem at one place, with every direction and case in which it came up."""

    rule: Rule
    place: str
    severity: Severity
    words: tuple[str, str, str]
    directions: set[str] = field(default_factory=set)
    cases: dict[str, None] = field(default_factory=dict)
    times: int = 1

    def finding(self) -> Finding:
        details = [f"{d} direction" for d in self.directions if d and len(self.directions) == 1]
        if cases := [case for case in self.cases if case]:
            more = len(cases) - _CASES_NAMED
            named = "; ".join(cases[:_CASES_NAMED]) + (f" and {more} more" if more > 0 else "")
            details.append(f"case{'s' * (len(cases) > 1)} {named}")
        if self.times > 1:
            details.append(f"{self.times} times")
        message, found, expected = self.words
        return Finding(
            rule=self.rule.id,
            severity=self.severity,
            place=self.place,
            detail=", ".join(details),
            message=message,
            found=found,
            expected=expected,
            source=self.rule.source,
        )


class _Tally:
    def __init__(self) -> None:
        self.breaches: dict[tuple[object, ...], _Breach] = {}
        self.unchecked: dict[tuple[str, str], dict[str, None]] = {}
        self.applied: defaultdict[str, set[str]] = defaultdict(set)
        """The places at which each rule had a subject."""

    def apply(self, rule: Rule, subjects: Iterable[_Subject]) -> None:
        for subject in subjects:
            if rule.packets and subject.numbers.isdisjoint(rule.packets):
                continue
            if rule.when and not rule.when(subject.value):
                continue
            self.applied[rule.id].add(subject.place.name)
            try:
                for problem in rule.judge(subject.value) or ():
                    self._add(rule, subject, problem)
            except NotChecked as lack:
                self.skip(rule, str(lack), subject.place.name)

    def skip(self, rule: Rule, reason: str, place: str) -> None:
        self.applied[rule.id].add(place)
        self.unchecked.setdefault((rule.id, reason), {})[place] = None

    def _add(self, rule: Rule, subject: _Subject, problem: Problem) -> None:
        if not isinstance(problem, Problem):
            raise UsageError(f"rule {rule.id} gave a {type(problem).__name__}, not a Problem")
        place, severity = problem.place or subject.place.name, problem.severity or rule.severity
        words = problem.message, str(problem.found), str(problem.expected)
        new = _Breach(rule, place, severity, words, times=subject.place.times)
        breach = self.breaches.setdefault((rule.id, place, severity, words), new)
        breach.directions.add(subject.direction)
        breach.cases[subject.place.case] = None


def judge(
    surveys: Iterable[Survey], chosen: Mapping[str, Sequence[Rule]], waivers: Sequence[Waiver]
) -> Report:
    """Apply the rules of each set to each survey. Findings come rule by rule."""
    rules = [rule for members in chosen.values() for rule in members]
    tally = _Tally()
    for survey in surveys:
        subjects = _subjects(survey)
        for rule in rules:
            if rule.on == "site" and not survey.is_design and survey.groups:
                tally.skip(rule, NO_GEOMETRY, survey.name)
            tally.apply(rule, subjects[rule.on])
    findings: list[Finding] = []
    waived: list[Finding] = []
    for finding in (breach.finding() for breach in tally.breaches.values()):
        (waived if any(waiver.covers(finding) for waiver in waivers) else findings).append(finding)
    unchecked = [Unchecked(*key, tuple(places)) for key, places in tally.unchecked.items()]
    sound = set(tally.applied) - {each.rule for each in (*findings, *waived)}
    sound -= {each.rule for each in unchecked}
    return Report(
        findings=tuple(findings),
        waived=tuple(waived),
        not_checked=tuple(unchecked),
        passed=tuple(rule.id for rule in rules if rule.id in sound),
        not_applicable=tuple(rule.id for rule in rules if rule.id not in tally.applied),
        side_by_side=tuple(side_by_side(chosen, tally.applied, findings, waived, unchecked)),
    )
