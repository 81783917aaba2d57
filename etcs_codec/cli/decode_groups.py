"""`etcs decode --groups`: a capture by passage, and a design by signal and case."""

from __future__ import annotations

import json
import sys
from collections import deque
from collections.abc import Iterator, Sequence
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
from etcs_codec.track.installation import Installation

_RECENT_TELEGRAMS = 9
"""A passage's eight at most, and the one that ends it."""
_MOST_WAITING = 1000
"""So many radio messages wait to be shown behind the group whose passage has not ended."""


def show_groups(inputs: Sequence[str], form: str, options: Options, outcome: Outcome) -> None:
    """Each input is sorted into groups by itself."""
    for argument in joined_bytes(inputs):
        try:
            design = design_in(argument, options, warn=complain)
        except InputError as error:
            outcome.fail(str(error), status=2)
            continue
        if design:
            _show_design(design.installation, argument, form, options, outcome)
        else:
            _show_capture(argument, form, options, outcome)


def _show_capture(argument: str, form: str, options: Options, outcome: Outcome) -> None:
    waiting: list[tuple[Found, RadioMessage]] = []
    recent: deque[Found] = deque(maxlen=_RECENT_TELEGRAMS)
    left_out = 0

    def show(content: str | dict[str, Any], found: Found) -> None:
        if not options.with_time:
            _show(content)
        elif isinstance(content, str):
            heading, line_end, rest = content.partition("\n")
            _show(heading + stamp_text(found) + line_end + rest)
        else:
            sys.stdout.write(f"{stamp_json(found, json.dumps(content))}\n")

    def show_waiting() -> None:
        for found, message in waiting:
            show(radio_dict(message) if form == "json" else radio_text(message), found)
        waiting.clear()

    def telegrams() -> Iterator[Telegram]:
        nonlocal left_out
        for found, whole in outcome.telegrams([argument], options):
            if isinstance(whole, Telegram):
                if not recent or recent[-1].telegram != whole:
                    recent.append(found)
                yield whole
            elif form == "json" and not options.radio:
                left_out += 1
            else:
                waiting.append((found, whole))
                if not recent or len(waiting) > _MOST_WAITING:
                    show_waiting()

    for group in assemble_groups(telegrams()):
        first = next(found for found in recent if found.telegram is group.telegrams[0])
        show(group_dict(group) if form == "json" else group_text(group), first)
        show_waiting()
    if left_out:
        complain(f"warning: {argument}: radio messages left out: {left_out:,}; --radio shows them")


def _show_design(
    design: Installation, name: str, form: str, options: Options, outcome: Outcome
) -> None:
    @cache
    def read(digits: str, place: str) -> Telegram | None:
        try:
            return decode(digits, version=options.telegram_version, definitions=options.definitions)
        except DecodeError as error:
            outcome.refuse(f"{name}, {place}", error)
            return None

    for group in design.groups:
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
