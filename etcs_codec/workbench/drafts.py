"""A telegram while it is edited: plain data that the page keeps, and that may hold wrong values.

    {"format": 1, "version": "2.1", "told": true, "original": ..., "beside": [...],
     "parts": [{"layout": "BaliseHeader", "values": {"NID_C": {"raw": "357"}, ...}}, ...]}

A list's value is a list of such `values`. Where `told`, the version follows M_VERSION; otherwise
it follows `wanted`, if that is there. `original` is the telegram JSON that the draft began as, and
`beside` that of the rest of its group. `damage` has the `hex` of an original that was damaged, and
says what was `left_out`.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from decimal import Decimal
from typing import Any, TypeVar

from etcs_codec.codec import Header, Packet, RadioMessage, Telegram, from_fields, layout_of
from etcs_codec.errors import DecodeError, EncodeError, EtcsError, UsageError
from etcs_codec.formats.captures.found import Options
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import DOWN, Layout, Member, Node, Repeat, Rest, Slot, members
from etcs_codec.language.loading import language
from etcs_codec.workbench.typed import Typed, typable, typed_for, words_for

DRAFT_FORMAT = 1
Draft = dict[str, Any]
Whole = Telegram | RadioMessage
_END_PACKET = ("NID_PACKET", 255)
_Kind = TypeVar("_Kind")


def key_of(member: Member) -> str:
    """A member's name in a draft, the same in every version."""
    return member.variable.canonical + member.suffix if isinstance(member, Slot) else member.key


def expect(value: object, kind: type[_Kind]) -> _Kind:
    if not isinstance(value, kind):
        raise UsageError(f"the request has a {type(value).__name__} in place of a {kind.__name__}")
    return value


def new_draft(version: str, name: str, definitions: Definitions | None) -> Draft:
    """A header alone, or a radio message with the packets that it must have."""
    known = language(version, definitions)
    opening = known.by_name.get(name)
    if opening is None or opening.kind == "packet":
        raise UsageError(f"version {version} has no header or message {name!r}")
    needed = (known.packets(opening.direction, numbers[0])[-1] for numbers in opening.required)
    parts = [{"layout": layout.name, "values": {}} for layout in (opening, *needed)]
    return _draft(version, opening.kind == "header", parts)


def draft_of(whole: Whole, beside: Iterable[Telegram] = ()) -> Draft:
    original = whole.to_dict()
    parts = [_part(whole.header), *map(_part, whole.packets)]
    draft = _draft(whole.version, "version" not in original, parts)
    return draft | {"original": original, "beside": [each.to_dict() for each in beside]}


def draft_around(packet: Packet, definitions: Definitions | None) -> Draft | None:
    """A new balise telegram with a lone packet in it, if that goes from the track."""
    layout = layout_of(packet)
    if layout.direction != DOWN:
        return None
    draft = new_draft(layout.version, "BaliseHeader", definitions)
    draft["parts"].append(_part(packet))
    return draft


def draft_before(digits: str, error: EtcsError, options: Options) -> Draft | None:
    """The header and the whole packets that were read before a fault."""
    fields = error.partial if isinstance(error, DecodeError) else ()
    pairs = [
        (field.name, f"{field.value}b" if field.name == "OTHER_DATA" else field.raw)
        for field in fields
    ]
    ends = [len(pairs), *(at for at, (name, _) in enumerate(pairs) if name == "NID_PACKET")]
    for end in sorted(ends, reverse=True)[:2]:
        with suppress(EncodeError):
            given = [*pairs[:end], _END_PACKET]
            whole = from_fields(given, version=options.version, definitions=options.definitions)
            begun = [field for field in fields[end:] if field.name == "NID_PACKET"]
            lost = f"Packet {begun[0].raw}, with all after it," if begun else "The end"
            left_out = f"{lost} was left out, since the original is damaged: {error}"
            return draft_of(whole) | {"damage": {"hex": digits, "left_out": left_out}}
    return None


def openings(known: Language) -> list[Layout]:
    """What a new draft may start with."""
    return [*known.headers(), *known.all_messages()]


def addable(known: Language, opening: Layout) -> list[Layout]:
    """The packets that may follow a header, or that a radio message may carry."""
    if opening.kind == "header":
        packets = [each for each in known.all_packets(DOWN) if each.number != opening.ends_with]
        return [*packets, known.unknown_packet(DOWN)]
    allowed = {*opening.optional, *(number for place in opening.required for number in place)}
    packets = list(known.all_packets(opening.direction))
    if not opening.optional:
        return [each for each in packets if each.number in allowed]
    carried = [each for each in packets if each.number in allowed or each.definitions.files]
    return [*carried, known.unknown_packet(opening.direction)]


def _draft(version: str, told: bool, parts: list[dict[str, Any]]) -> Draft:
    facts = {"format": DRAFT_FORMAT, "version": version, "told": told}
    return {**facts, "parts": parts, "original": None, "beside": []}


def _part(record: Header | Packet) -> dict[str, Any]:
    layout = layout_of(record)
    return {"layout": layout.name, "values": _values(layout.body, record, {})}


def _values(body: tuple[Node, ...], record: Any, raws: dict[Slot, int]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for member in members(body):
        if (held := getattr(record, member.key)) is None:
            continue
        if isinstance(member, Rest):
            values[member.key] = _as_text(f"0b{held.bin}")
        elif isinstance(member, Repeat):
            values[member.key] = _entries(member, held, raws)
        elif member.fixed is None and not member.variable.length:
            values[key_of(member)] = _slot(member, held, raws)
        else:
            raws[member] = held
    return values


def _entries(repeat: Repeat, held: Any, raws: dict[Slot, int]) -> Any:
    if repeat.is_text:
        return _as_text(typable(held))
    if repeat.entry is None:
        return [{key_of(repeat.item): _slot(repeat.item, raw, raws)} for raw in held]
    return [_values(repeat.body, entry, raws) for entry in held]


def _as_text(text: str) -> Typed:
    return {"value": text, "was": text}


def _slot(slot: Slot, raw: int, raws: dict[Slot, int]) -> Typed:
    raws[slot] = raw
    scale = scale_of(slot, raws)
    return typed_for(slot.variable, raw, scale) | {"was": described(slot, raw, scale)}


def scale_of(slot: Slot, raws: dict[Slot, int]) -> Decimal | None:
    return slot.scale.variable.measure(raws[slot.scale]) if slot.scale in raws else None


def described(slot: Slot, raw: int, scale: Decimal | None) -> str:
    """A value in a few words that tell it from every other."""
    return words_for(slot.variable, raw, scale) or str(raw)
