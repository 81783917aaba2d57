"""Running rules over inputs."""

from __future__ import annotations

import datetime
import gc
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple, Protocol, TypeGuard

from bitstring import Bits

from etcs_codec.codec import Packet, RadioMessage, Telegram, decode
from etcs_codec.errors import DecodeError, EtcsError, UsageError
from etcs_codec.rules.catalogue import REPEATED, chosen_rules, known_id
from etcs_codec.rules.comparison import compared_rules, side_by_side
from etcs_codec.rules.context.design import design_context
from etcs_codec.rules.context.stream import StreamEntry, stream_context
from etcs_codec.rules.context.subjects import Context, Stamp
from etcs_codec.rules.report import Finding, Report
from etcs_codec.rules.rule import Rule
from etcs_codec.rules.tally import Tally, apply_rules
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside

_OBJECTS_BETWEEN_COLLECTIONS = 2_000_000
_ENCODED = (str, bytes, bytearray, memoryview, Bits)


class _Logged(Protocol):
    """A result of `decode_lines`. Its class lies in a higher layer."""

    line_number: int
    telegram: Telegram | RadioMessage
    error: EtcsError | None
    time: datetime.datetime | datetime.time | None
    location_m: float | None
    source: str | None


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
    with collector_paused():
        if isinstance(subject, Plan | Trackside):
            return judge([design_context(subject)], chosen, waivers)
        context = stream_context(_items(subject))
        if not (context.telegrams or context.lone_packets or context.undecoded):
            raise UsageError("there is nothing to check")
        return judge([context], chosen, waivers)


@contextmanager
def collector_paused() -> Iterator[None]:
    """Make garbage collections rare: they would walk a growing context, and find nothing."""
    young, middle, old = gc.get_threshold()
    gc.set_threshold(young and max(young, _OBJECTS_BETWEEN_COLLECTIONS), middle, old)
    try:
        yield
    finally:
        gc.set_threshold(young, middle, old)


def _items(subject: object) -> Iterator[StreamEntry]:
    if isinstance(subject, _ENCODED) or not isinstance(subject, Iterable):
        yield _item("", subject)
    else:
        yield from (_item(f"item {index}", each) for index, each in enumerate(subject))


def _is_logged(given: object) -> TypeGuard[_Logged]:
    return hasattr(given, "line_number")


def _item(place: str, given: object) -> StreamEntry:
    if isinstance(given, Telegram | RadioMessage | Packet | EtcsError):
        return StreamEntry(place, given)
    if _is_logged(given):
        stamp = Stamp(given.time, given.location_m, given.source)
        return StreamEntry(f"line {given.line_number}", given.error or given.telegram, stamp)
    if not isinstance(given, _ENCODED):
        wanted = "telegrams, radio messages or packets, or one Plan or Trackside"
        raise UsageError(f"cannot check a {type(given).__name__}; give {wanted}")
    try:
        return StreamEntry(place, decode(given))
    except DecodeError as error:
        return StreamEntry(place or "the telegram", error)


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


def judge(
    contexts: Iterable[Context], chosen: Mapping[str, Sequence[Rule]], waivers: Sequence[Waiver]
) -> Report:
    """Apply the rules of each set to each context. Findings come rule by rule."""
    rules = [rule for members in chosen.values() for rule in members]
    compared = compared_rules(chosen)
    tallies = [Tally(rule, keeps_places=rule.id in compared) for rule in rules]
    found: list[Finding] = []
    for context in contexts:
        apply_rules(context, tallies)
        earlier = set(found)
        new = (finding for tally in tallies for finding in tally.take_findings(context.stamps))
        found += (finding for finding in new if finding not in earlier) if earlier else new
    findings, waived = _sorted_out(found, waivers)
    unchecked = [lack for tally in tallies for lack in tally.unchecked()]
    unsound = {each.rule for each in found} | {each.rule for each in unchecked}
    judged = {tally.rule.id: tally.places for tally in tallies}
    return Report(
        findings=tuple(findings),
        waived=tuple(waived),
        not_checked=tuple(unchecked),
        passed=tuple(t.rule.id for t in tallies if t.applied and t.rule.id not in unsound),
        not_applicable=tuple(tally.rule.id for tally in tallies if not tally.applied),
        side_by_side=tuple(side_by_side(chosen, judged, findings, waived, unchecked)),
    )


def _sorted_out(
    found: list[Finding], waivers: Sequence[Waiver]
) -> tuple[list[Finding], list[Finding]]:
    """The findings that stand, and those that are waived."""
    if not waivers:
        return found, []
    named = {each for each in found if any(waiver.covers(each) for waiver in waivers)}
    repeats = {(rule, *_fault(f)) for f in named for rule in REPEATED.get(f.rule, ())}
    named.update(f for f in found if (f.rule, *_fault(f)) in repeats)
    return [f for f in found if f not in named], [f for f in found if f in named]


def _fault(finding: Finding) -> tuple[str, str, str]:
    return finding.place, finding.found, finding.expected
