"""Whole messages into another version, where packets are renumbered, joined or split."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar, cast

from etcs_codec.codec import Header, Packet, RadioMessage, Telegram, layout_of
from etcs_codec.codec.records import record_class
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.information.conversion.translations import old_traction
from etcs_codec.information.conversion.variables import Conversion
from etcs_codec.information.groups import BOTH_DIRECTIONS, INFILL_REFERENCE, GroupMessage
from etcs_codec.information.reading.packets import GIVES_WAY_TO, number_of
from etcs_codec.information.units import variable_in
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, version_code

_Whole = TypeVar("_Whole", Telegram, RadioMessage, Packet, GroupMessage)
_Message = TypeVar("_Message", Telegram, RadioMessage)
_Part = TypeVar("_Part", Header, Packet)
_SUPPLEMENTS = {3: 203, 45: 245}
"""A packet, and the one that is a part of it in other versions."""


class _Sent(NamedTuple):
    """A packet as sent. `uses` are its directions, as Q_DIR, each with whether it is infill."""

    packet: Packet
    uses: frozenset[tuple[int, bool]]


def to_version(whole: _Whole, version: str) -> _Whole:
    """A telegram, radio message, packet or group's message with the same meaning in `version`.

    It follows Subset-026 chapter 6 where that gives a translation. Otherwise `EncodeError` lists,
    a line each, all that has no meaning in that version, or that the version needs and the
    original does not say. The result may be longer: `fit` tells whether a balise holds it.
    """
    conversion = Conversion(known_version(version))
    if isinstance(whole, Packet):
        packets = packets_in_version([whole], version)
        if len(packets) > 1:
            numbers = " and ".join(str(packet.NID_PACKET) for packet in packets)
            raise EncodeError(f"becomes packets {numbers}: convert its telegram", _label(whole))
        return packets[0]
    if isinstance(whole, GroupMessage):
        return GroupMessage(tuple(_converted(whole.telegrams, conversion)))
    if not isinstance(whole, Telegram | RadioMessage):
        raise UsageError(f"expected a telegram, a message or a packet, not {type(whole).__name__}")
    return _converted([whole], conversion)[0]


def packets_in_version(packets: Sequence[Packet], version: str) -> list[Packet]:
    """The packets of one message, in `version`. Raises `EncodeError`."""
    conversion, sent = Conversion(version), list(_sent(packets))
    converted = _packets(sent, sent, conversion)
    _refuse_problems(conversion)
    return converted


def _converted(messages: Sequence[_Message], conversion: Conversion) -> list[_Message]:
    sent: list[list[_Sent]] = [list(_sent(message.packets)) for message in messages]
    parts = []
    for at, message in enumerate(messages):
        first = len(conversion.problems)
        headers: list[Header] = [message.header]
        if not _is_in(message, conversion.version):
            headers = _rebuilt(headers, [layout_of(message.header).name], conversion)
        packets = _packets(sent[at], list(chain(*sent)), conversion)
        parts.append((headers, packets))
        if isinstance(message, Telegram) and not _is_in(message, conversion.version):
            conversion.problems += _unsendable(message, packets, conversion.version)
        if len(messages) > 1:
            where = f"N_PIG {message.header.N_PIG}, "
            conversion.problems[first:] = [where + each for each in conversion.problems[first:]]
    _refuse_problems(conversion)
    return [
        message if _is_in(message, conversion.version) else type(message)(header, packets)
        for message, ([header], packets) in zip(messages, parts, strict=True)
    ]


def _is_in(message: Telegram | RadioMessage, version: str) -> bool:
    """Whether a message is in `version`. It may have been read in another than its header's."""
    says_so = isinstance(message, RadioMessage) or version_code(version) == message.header.M_VERSION
    return says_so and message.version == version


def _unsendable(telegram: Telegram, converted: Sequence[Packet], version: str) -> Iterator[str]:
    """What a train would take from this telegram, but not from one marked `version`."""
    if telegram.version == version:
        spare = (field for field in telegram.fields() if field.spare and field.name != "M_VERSION")
        yield from (f"{field.path}: {field.raw} is spare in version {version}" for field in spare)
    medium = "loop" if telegram.header.Q_MEDIA else "balise"
    allowed = {layout_of(p).name for p in telegram.packets if medium in layout_of(p).media}
    for packet in converted:
        if layout_of(packet).name in allowed and medium not in layout_of(packet).media:
            yield f"{_label(packet)}: no {medium} sends it in version {version}"


def _refuse_problems(conversion: Conversion) -> None:
    if conversion.problems:
        raise EncodeError("\n".join(conversion.problems))


def _label(part: Header | Packet) -> str:
    return f"packet {part.NID_PACKET}" if isinstance(part, Packet) else layout_of(part).label


def _sent(packets: Sequence[Packet]) -> Iterator[_Sent]:
    infill: set[int] = set()
    for packet in packets:
        if not isinstance(packet, Packet):
            raise EncodeError(f"expected a packet, not {type(packet).__name__}")
        q_dir = getattr(packet, "Q_DIR", BOTH_DIRECTIONS)
        ways = (0, 1) if q_dir == BOTH_DIRECTIONS else (q_dir,)
        infill.update(ways if number_of(packet) == INFILL_REFERENCE else ())
        yield _Sent(packet, frozenset((way, way in infill) for way in ways))


def _packets(
    own: Sequence[_Sent], message: Sequence[_Sent], conversion: Conversion
) -> list[Packet]:
    """The packets of one telegram. Those of the whole `message` may replace or complete them."""

    def beside(sent: _Sent, number: int | None) -> list[_Sent]:
        found = (each for each in message if number and number_of(each.packet) == number)
        return [each for each in found if each.uses & sent.uses]

    converted: list[Packet] = []
    for sent in own:
        packet, number = sent.packet, number_of(sent.packet) or 0
        if packet.version == conversion.version:
            converted.append(packet)
            continue
        if not packet.is_known:
            conversion.problems.append(
                f"{_label(packet)}: version {packet.version} does not know it"
            )
            continue
        left = sent.uses.difference(*(each.uses for each in beside(sent, GIVES_WAY_TO.get(number))))
        if not left:
            continue
        if left != sent.uses:
            packet = packet.replace(Q_DIR=min(left)[0])
        if any(beside(sent, main) for main, extra in _SUPPLEMENTS.items() if extra == number):
            continue
        supplements = list(dict.fromkeys(beside(sent, _SUPPLEMENTS.get(number))))
        if len(supplements) > 1 or any(not each.uses >= sent.uses for each in supplements):
            cause = f"needs one packet {_SUPPLEMENTS[number]} of the same Q_DIR, to join it"
            conversion.problems.append(f"{_label(packet)}: {cause}")
            continue
        sources = [packet, *(each.packet for each in supplements)]
        converted += _rebuilt(sources, _names(sources, conversion.version), conversion)
    return converted


def _names(sources: Sequence[Packet], version: str) -> list[str]:
    """The layouts that take a packet's content in `version`."""
    packet = sources[0]
    name = layout_of(packet).name.removeprefix("Extended")
    if name in ("RadioNetworkRegistration", "RadioNetworkType"):
        kind = getattr(sources[-1], "Q_NETWORKTYPE", 2) if version == "2.3" else 2
        return ["RadioNetworkRegistration"] * (kind != 0) + ["RadioNetworkType"] * (kind != 2)
    if version != "1.1" or packet.version == "1.0":
        return [name]
    if name == "NationalValues":
        return [name, "BrakingNationalValues"]
    return ["Extended" * _needs_extension(name, packet) + name]


def _needs_extension(name: str, packet: Packet) -> bool:
    """Whether a later version's packet says more than its namesake of version 1.0 can."""
    if name == "TrackCondition":
        old, new = (variable_in(each, "M_TRACKCOND").values for each in ("1.0", packet.version))
        return any(new.get(e.M_TRACKCOND) not in old.values() for e in packet.conditions or ())
    if name == "TractionChange":
        return old_traction(packet) is None
    return name == "RouteSuitability" and not packet.Q_TRACKINIT


def _rebuilt(sources: Sequence[_Part], names: list[str], conversion: Conversion) -> list[_Part]:
    first, version = sources[0], conversion.version
    known = language(version, layout_of(first).definitions).by_name
    # Later trains ignore the fixed texts of version 1.0 (6.6.3.1.1.1).
    is_other_text = names == ["FixedText"] and "1.0" in (first.version, version)
    if is_other_text or not all(name in known for name in names):
        conversion.problems.append(f"{_label(first)}: version {version} has no {names[-1]}")
        return []
    layouts, count = [known[name] for name in names], len(conversion.problems)
    keywords = conversion.keywords(sources, [each.body for each in layouts], f"{_label(first)}, ")
    if len(conversion.problems) > count:
        return []
    try:
        made = [record_class(each)(**own) for each, own in zip(layouts, keywords, strict=True)]
    except EncodeError as error:
        conversion.problems.append(str(error))
        return []
    return cast("list[_Part]", made)


def completing_packets(telegram: Telegram) -> set[int]:
    """The packets that would join or replace one of this telegram's, if its group sent them."""
    pairs = _SUPPLEMENTS | GIVES_WAY_TO if telegram.version == "1.1" else {}
    return {pairs[p.NID_PACKET] for p in telegram.packets if p.NID_PACKET in pairs}
