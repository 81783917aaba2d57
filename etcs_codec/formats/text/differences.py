"""What differs between two telegrams, or two sets of them, in words."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator, Sequence
from itertools import groupby

from etcs_codec.codec import Field, Packet, RadioMessage, Telegram
from etcs_codec.codec.comparison import PartFields, first_exchanged, paired_parts
from etcs_codec.codec.tree import raw_text
from etcs_codec.phrases import joined, path_words, phrase, term

Whole = Telegram | RadioMessage | Packet


def identity(whole: Whole) -> Hashable:
    """What stays the same when a balise or loop is programmed anew; a message's kind."""
    if isinstance(whole, Packet):
        return whole.NID_PACKET, getattr(whole, "Q_DIR", None)
    names = ("NID_MESSAGE", "NID_ENGINE", "NID_C", "NID_BG", "N_PIG", "NID_LOOP")
    return tuple(getattr(whole.header, name, None) for name in names)


def differences(old: Whole, new: Whole) -> Iterator[str]:
    """A line for each field that differs in value or meaning, and each packet on one side only."""
    pairs = paired_parts(old, new)
    for before, after in pairs:
        if before and after:
            yield from _field_differences(before, after)
        elif part := before or after:
            name = joined([_name(part), term(part.title)], ": ")
            yield (
                phrase("{packet}: only in the first", packet=name)
                if before
                else phrase("{packet}: only in the second", packet=name)
            )
    if first_exchanged(pairs):
        was, now = (" ".join(str(p.NID_PACKET) for p in _packets(whole)) for whole in (old, new))
        yield phrase("order of packets: {was} -> {now}", was=was, now=now)


def _packets(whole: Whole) -> Sequence[Packet]:
    return [whole] if isinstance(whole, Packet) else whole.packets


def _name(part: PartFields) -> str:
    number = part.label.removeprefix("packet ")
    if number == part.label:
        return term(part.label)
    which = _explained(number, part.direction) if part.direction else number
    return phrase("packet {which}", which=which)


def _explained(text: str, meaning: str) -> str:
    return phrase("{text} ({meaning})", text=text, meaning=term(meaning))


def _field_differences(before: PartFields, after: PartFields) -> Iterator[str]:
    olds, news = dict(_shown(before.fields)), dict(_shown(after.fields))
    for key, (name, _) in (news | olds).items():
        was, now = (shown.get(key, ("", phrase("not sent")))[1] for shown in (olds, news))
        if was != now:
            yield joined(
                [joined([_name(before), path_words(name)]), joined([was, now], " -> ")], ": "
            )


def _shown(fields: Sequence[Field]) -> Iterator[tuple[str, tuple[str, str]]]:
    """Each field's name and value in words, under a key for all versions. A text is one field."""

    def name_of(field: Field) -> str:
        name = field.path.partition(", ")[2]
        return re.sub(r"\[\d+\]$", "", name) if field._variable.form == "text" else name

    for name, same in groupby(fields, name_of):
        field, *others = same
        if field._variable.form == "text":
            text = repr("".join(chr(each.raw) for each in (field, *others)))
        elif field.meaning and not field._title:
            text = _explained(raw_text(field), field.meaning)
        else:
            text = raw_text(field)
        yield name.replace(field.name, field._variable.canonical), (name, text)
