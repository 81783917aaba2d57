"""`etcs decode --groups`: a capture by passage, and a design by signal and case."""

from __future__ import annotations

import json
import sys
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from etcs_codec.cli.options import Outcome
from etcs_codec.cli.terminal import complain, say
from etcs_codec.codec import RadioMessage, Telegram, decode
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.formats.captures.inputs import Found, Options, joined_bytes
from etcs_codec.formats.designs import design_in, signal_of
from etcs_codec.formats.text.group_view import group_dict, group_text, radio_dict, radio_text
from etcs_codec.formats.text.views import stamp_json, stamp_text
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.information.groups import GroupMessage
from etcs_codec.track.installation import InstalledGroup

_MOST_WAITING = 1000
"""How many messages may wait behind a group whose passage has not ended."""


def show_groups(inputs: Sequence[str], form: str, options: Options, outcome: Outcome) -> None:
    """Show the groups of each input, which is sorted into groups by itself."""
    for argument in joined_bytes(inputs):
        try:
            design = design_in(argument, options, warn=complain)
        except InputError as error:
            outcome.fail(str(error), status=2)
            continue
        if design:
            _show_design(design.groups, argument, form, options, outcome)
        else:
            _show_capture(argument, form, options, outcome)


@dataclass(eq=False)
class _Passage:
    """The readings of one source that belong to one passage of a group."""

    readings: list[Found]
    group: GroupMessage
    has_ended: bool = False


def _show_capture(argument: str, form: str, options: Options, outcome: Outcome) -> None:
    left_out = 0

    def wanted() -> Iterator[Found]:
        nonlocal left_out
        # A telegram's source is read together with its time.
        for found, whole in outcome.telegrams([argument], replace(options, with_time=True)):
            if isinstance(whole, RadioMessage) and form == "json" and not options.radio:
                left_out += 1
            else:
                yield found

    for found, message in _in_order(wanted()):
        content: str | dict[str, Any]
        if isinstance(message, RadioMessage):
            content = radio_dict(message) if form == "json" else radio_text(message)
        else:
            content = group_dict(message) if form == "json" else group_text(message)
        if not options.with_time:
            _show(content)
        elif isinstance(content, str):
            heading, line_end, rest = content.partition("\n")
            _show(heading + stamp_text(found) + line_end + rest)
        else:
            sys.stdout.write(f"{stamp_json(found, json.dumps(content))}\n")
    if left_out:
        complain(f"warning: {argument}: radio messages left out: {left_out:,}; --radio shows them")


def _in_order(findings: Iterable[Found]) -> Iterator[tuple[Found, GroupMessage | RadioMessage]]:
    """Each radio message, and each source's passages, in the order of their first readings."""
    latest: dict[tuple[str, str | None], _Passage] = {}
    waiting: deque[_Passage | tuple[Found, RadioMessage]] = deque()
    overtaken: set[_Passage] = set()

    def released(most_waiting: int) -> Iterator[tuple[Found, GroupMessage | RadioMessage]]:
        while waiting:
            first = waiting[0]
            if not isinstance(first, _Passage):
                yield first
            elif first.has_ended:
                yield first.readings[0], first.group
            elif len(waiting) > most_waiting:
                overtaken.add(first)
            else:
                return
            waiting.popleft()

    def end(passage: _Passage) -> None:
        passage.has_ended = True
        if passage in overtaken:
            overtaken.remove(passage)
            waiting.append(passage)

    for found in findings:
        if isinstance(found.telegram, RadioMessage):
            waiting.append((found, found.telegram))
        else:
            passage = latest.get(source := (found.file_name, found.source))
            if following := _next_passage(passage, found):
                if passage:
                    end(passage)
                latest[source] = following
                waiting.append(following)
        yield from released(_MOST_WAITING)
    for passage in latest.values():
        end(passage)
    yield from released(0)


def _next_passage(passage: _Passage | None, found: Found) -> _Passage | None:
    """The passage that this reading starts; None if it has joined the present one."""
    earlier = passage.readings if passage else []
    # A second reading of a balise may show that the train turns back; a third shows nothing.
    if [each.telegram for each in earlier[-2:]] == [found.telegram] * 2:
        return None
    readings = [*earlier, found]
    *ended, group = assemble_groups(each.telegram for each in readings if each.telegram)
    if passage and not ended:
        passage.readings, passage.group = readings, group
        return None
    first = next(at for at, each in enumerate(readings) if each.telegram is group.telegrams[0])
    return _Passage(readings[first:], group)


def _show_design(
    groups: Sequence[InstalledGroup], name: str, form: str, options: Options, outcome: Outcome
) -> None:
    @cache
    def read(digits: str, place: str) -> Telegram | None:
        try:
            return decode(digits, version=options.telegram_version, definitions=options.definitions)
        except DecodeError as error:
            outcome.refuse(f"{name}, {place}", error)
            return None

    for group in groups:
        signal = signal_of(group)
        for case in group.settings:
            sent = [
                read(loaded.hex, f"balise {balise.id}, {loaded.name}")
                for balise, loaded in zip(group.balises, case.sends, strict=True)
                if loaded and loaded.programmed
            ]
            for message in assemble_groups(filter(None, sent)):
                outcome.any_sound = True
                if form == "json":
                    _show(group_dict(message) | {"signal": signal, "case": str(case.name)})
                else:
                    heading = f"Signal {signal}, case" if signal else "Case"
                    _show(f"{heading} {case.name or case.id}\n{group_text(message)}")


def _show(content: str | dict[str, Any]) -> None:
    if isinstance(content, str):
        say(f"{content}\n")
    else:
        sys.stdout.write(f"{json.dumps(content)}\n")
