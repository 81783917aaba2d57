"""A kind of line whose slots are settled, compiled so that one match parses a line of it."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from etcs_codec.codec.bits import MOST_BITS
from etcs_codec.codec.skimming import skim_integer
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.completeness import (
    STRONG,
    TELEGRAM_OPENINGS,
    completeness,
    is_padded,
)
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.text.kinds import LineKind, Parts, SlotPlace
from etcs_codec.formats.captures.text.tokens import STRIDE

_DATA = ("[0-9A-Fa-f]{14,}+", "[0-9A-Fa-f]{2}(?: [0-9A-Fa-f]{2}){6,}+")
_NUMBERS = re.compile(r"[0-9]{11,19}|[0-9]{1,3}(?:[ ,;\t]+[0-9]{1,3})+")
_NO_TELEGRAM = f"(?!(?:{'|'.join(sorted({str(int(each, 16)) for each in TELEGRAM_OPENINGS}))})\\b)"
_FEWEST_LINES = 100
_LONGEST_LINE = 5000


class Template(NamedTuple):
    match: Callable[[str], re.Match[str] | None]
    """Its one group is the value, if lines of this kind have one."""
    place: SlotPlace | None
    kind: LineKind

    def is_valid(self) -> bool:
        """Whether its other slots still hold no telegrams."""
        others = (each for each in (*self.kind.short, *self.kind.long) if each is not self.place)
        return not any(place.slot.family.hits for place in others)


def template_of(kind: LineKind, parts: Parts) -> Template | None:
    """A kind's template; None unless it is common, and all but its telegram are mere numbers."""
    if kind.count < _FEWEST_LINES or kind.names_field or len(parts) > 60 * STRIDE:
        return None
    if any(place.slot.family.hits or place.slot.is_proven for place in kind.short):
        return None
    pieces = [
        re.sub("[0-9]+", "[0-9]{1,10}+", re.escape(part or "")) if at % STRIDE else re.escape(part)
        for at, part in enumerate(parts)
    ]
    data = None
    for place in kind.long:
        text, slot = parts[place.index], place.slot
        shape = next((each for each in _DATA if re.fullmatch(each, text)), None)
        if shape and slot.is_proven and not data and not slot.family.has_envelopes:
            data, pieces[place.index] = place, f"({shape})"
        elif (
            not slot.family.hits and place.words and _NUMBERS.fullmatch(text) and not text.isdigit()
        ):
            pieces[place.index] = _NO_TELEGRAM + pieces[place.index].replace("1,10", "1,3")
        elif (
            not slot.family.hits
            and len(kind.long) > 1
            and _NUMBERS.fullmatch(text)
            and text.isdigit()
        ):
            pieces[place.index] = f"{text[:4]}[0-9]{{{len(text) - 4}}}"
        else:
            return None
    is_counted = data and any(trim != (0, 0) for trim in data.slot.trims)
    if is_counted or (not data and kind.may_be_row) or len("".join(pieces)) > _LONGEST_LINE:
        return None
    return Template(re.compile("".join(pieces)).fullmatch, data, kind)


def parser(name: str, options: Options) -> Callable[[int, re.Match[str]], Found | None]:
    """From a line's number and its match to its result; None if the value may be part of more."""
    version, definitions = options.telegram_version, options.definitions
    skims = options.skim and not options.packet

    def parse(number: int, matched: re.Match[str]) -> Found | None:
        digits = matched[1].replace(" ", "")
        is_usual = digits[:2] in TELEGRAM_OPENINGS
        if is_usual and skims and (length := 4 * len(digits)) <= MOST_BITS:
            # Skimming adds up the lengths too.
            try:
                telegram = skim_integer(value := int(digits, 16), length, version, definitions)
            except DecodeError:
                return None
            if not is_padded(value, length, telegram.bit_length):
                return None
            return Found(name, number, telegram, None, (), digits, True, 0, matched.start(1))
        complete = completeness(digits, options, is_expected=True)
        if (
            not complete
            or not digits.strip("01")
            or (complete.is_plain and not is_usual and complete.weight < STRONG)
        ):
            return None
        return Found(name, number, None, None, (), digits, complete.is_plain, 0, matched.start(1))

    return parse
