"""`etcs decode --groups`: a capture by passage, and a design by signal and case."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from etcs_codec.cli.options import Outcome
from etcs_codec.cli.terminal import complain, say
from etcs_codec.codec import RadioMessage, Telegram, decode
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.formats.captures.inputs import Options, joined_bytes
from etcs_codec.formats.designs import design_in, signal_of
from etcs_codec.formats.text.group_view import group_dict, group_text, radio_dict, radio_text
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.track.installation import Installation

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
    waiting: list[RadioMessage] = []
    left_out = 0

    def show_waiting() -> None:
        for message in waiting:
            _show(radio_dict(message) if form == "json" else radio_text(message))
        waiting.clear()

    def telegrams() -> Iterator[Telegram]:
        nonlocal left_out
        is_in_passage = False
        for _, whole in outcome.telegrams([argument], options):
            if isinstance(whole, Telegram):
                is_in_passage = True
                yield whole
            elif form == "json" and not options.radio:
                left_out += 1
            else:
                waiting.append(whole)
                if not is_in_passage or len(waiting) > _MOST_WAITING:
                    show_waiting()

    for group in assemble_groups(telegrams()):
        _show(group_dict(group) if form == "json" else group_text(group))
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
