"""From profiles to the telegrams of a balise group."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import fields, is_dataclass, replace
from typing import Literal, NamedTuple

from etcs_codec.codec import Header, Packet, Telegram, layout_of, vocabulary
from etcs_codec.codec.capacity import USER_BITS, Format
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.information.conversion import packets_in_version
from etcs_codec.information.groups import BOTH_DIRECTIONS, DIRECTIONS, FITS_ALL, Q_DIR
from etcs_codec.information.identity import UNKNOWN_GROUP, GroupId
from etcs_codec.information.packing import PackedItem, pack
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.information.writing import PacketSender, built, infill_reference
from etcs_codec.information.writing.packets import members_of, write_member
from etcs_codec.language.versions import known_version

MOST_BALISES = 8
_COVER_MARKERS = (0, 200)
_IDENTITIES = {65: "NID_TSR", 88: "NID_LX"}


class _MemberPackets(NamedTuple):
    """The packets that send one member. `infill` is the packet 136 that must come before them."""

    path: str
    packets: tuple[Packet, ...]
    infill: Packet | None = None


def build_group(
    reference: GroupId,
    *,
    nominal: Profiles | None = None,
    reverse: Profiles | None = None,
    version: str = "2.1",
    format: Format = "long",
    round: Literal["exact", "safe"] = "exact",
    nominal_infill: Profiles | None = None,
    reverse_infill: Profiles | None = None,
    balises: int = 1,
    linked: bool = True,
    m_mcount: int = FITS_ALL,
) -> list[Telegram]:
    """The fewest telegrams, but at least `balises`, that say this for the group `reference`.

    Infill has its own `reference`, the group that its places count from. What both directions
    share is sent once. `EncodeError` lists all that cannot be sent exactly. With `round="safe"`,
    speeds and gradients go down, authorities shrink and restrictions grow to whole steps.
    """
    group, version = _identity(reference), known_version(version)
    if format not in USER_BITS:
        raise UsageError(f"format must be 'long' or 'short', not {format!r}")
    if round not in ("exact", "safe"):
        raise UsageError(f"round must be 'exact' or 'safe', not {round!r}")
    if balises not in range(1, MOST_BALISES + 1):
        raise UsageError(f"balises must be from 1 to {MOST_BALISES}, not {balises!r}")

    def header(position: int, count: int) -> Header:
        made: Header = vocabulary(version).BaliseHeader(
            N_PIG=position,
            N_TOTAL=count - 1,
            M_DUP=0,
            M_MCOUNT=m_mcount,
            NID_C=group.country,
            NID_BG=group.group,
            Q_LINK=linked,
        )
        return made

    problems: list[str] = []
    own: list[list[_MemberPackets]] = []
    infill: list[_MemberPackets] = []
    for way, plain, ahead in zip(
        DIRECTIONS, (nominal, reverse), (nominal_infill, reverse_infill), strict=True
    ):
        sender = PacketSender(version, group.country, Q_DIR[way], safe=round == "safe")
        for name, given in ((way, plain), (f"{way}_infill", ahead)):
            if not isinstance(given, Profiles | None):
                raise UsageError(f"{name}: expected Profiles, not {type(given).__name__}")
        if plain is not None and plain.reference != group:
            raise UsageError(
                f"{way}: its places count from group {GroupId(*plain.reference)}, not {group};"
                f" replace its reference, or give it as {way}_infill"
            )
        own.append([] if plain is None else list(_parts(way, plain, sender, problems)))
        if ahead is not None:
            [named] = sender.packets(infill_reference, _identity(ahead.reference))
            parts = _parts(f"{way}_infill", ahead, sender, problems)
            infill += [part._replace(infill=built(named, version)) for part in parts]
    capacity = USER_BITS[format] - Telegram(header(0, 1)).bit_length
    contents = _contents([*_shared_once(*own), *infill], capacity, format, problems)
    markers = [packet for packet in contents[0] if packet.NID_PACKET in _COVER_MARKERS]
    contents += [markers] * (balises - len(contents))
    return [Telegram(header(at, len(contents)), sent) for at, sent in enumerate(contents)]


def _identity(reference: GroupId) -> GroupId:
    if not isinstance(reference, tuple) or len(reference) != 2:
        raise UsageError(f"a reference is a GroupId(country, group), not {reference!r}")
    if reference[1] == UNKNOWN_GROUP:
        raise UsageError(f"NID_BG {UNKNOWN_GROUP} stands for an unknown group, and is no reference")
    return GroupId(*reference)


def _parts(
    way: str, given: Profiles, sender: PacketSender, problems: list[str]
) -> Iterator[_MemberPackets]:
    problems += [f"{way}.unread: {cause}" for cause in given.unread]
    for name in (*members_of(given), "other_packets"):
        try:
            packets = _packets(given, name, sender)
            _require_own_identities(packets)
        except EncodeError as error:
            problems.append(f"{way}.{name}: {error}")
            continue
        except (TypeError, AttributeError) as error:
            raise UsageError(f"{way}.{name}: a value is of the wrong type: {error}") from error
        for packet in packets:
            if "balise" not in layout_of(packet).media and packet.is_known:
                hint = "; give it a main_kmh" * (name == "authority")
                problems.append(f"{way}.{name}: no balise sends packet {packet.NID_PACKET}{hint}")
        yield _MemberPackets(f"{way}.{name}", tuple(packets))


def _packets(given: Profiles, name: str, sender: PacketSender) -> list[Packet]:
    if name == "other_packets":
        others = packets_in_version(given.other_packets, sender.version)
        return [_directed(packet, sender.q_dir) for packet in others]
    _require_truth_values(getattr(given, name))
    try:
        written = write_member(given, name, replace(sender, safe=False))
    except EncodeError:
        if not sender.safe:
            raise
        written = write_member(given, name, sender)
    return [built(packet, sender.version) for packet in written]


def _require_truth_values(value: object) -> None:
    """Refuse a flag that is no bool, since a text such as "no" would pass for True."""
    if isinstance(value, tuple | list):
        for entry in value:
            _require_truth_values(entry)
    elif is_dataclass(value):
        for member in fields(value):
            held = getattr(value, member.name)
            if member.type == "bool" and held not in (True, False):
                raise EncodeError(f"expected True or False, not {held!r}", member.name)
            _require_truth_values(held)


def _require_own_identities(packets: Sequence[Packet]) -> None:
    """Refuse two restrictions or crossings of one identity: a train would keep only one."""
    identities = Counter(
        (name, getattr(packet, name))
        for packet in packets
        if (name := _IDENTITIES.get(packet.NID_PACKET)) and packet.is_known
    )
    for (name, identity), count in identities.items():
        if count > 1 and (name, identity) != ("NID_TSR", NON_REVOCABLE):
            raise EncodeError(f"{count} have {name} {identity}; each needs its own (8.4.1.4)")


def _directed(packet: Packet, q_dir: int) -> Packet:
    return packet.replace(Q_DIR=q_dir) if hasattr(packet, "Q_DIR") else packet


def _shared_once(
    nominal: list[_MemberPackets], reverse: list[_MemberPackets]
) -> list[_MemberPackets]:
    def for_both(part: _MemberPackets) -> tuple[Packet, ...]:
        return tuple(_directed(packet, BOTH_DIRECTIONS) for packet in part.packets)

    if not (nominal and reverse):
        return nominal + reverse
    shared = set(map(for_both, nominal)) & set(map(for_both, reverse))
    merged = [p._replace(packets=for_both(p)) if for_both(p) in shared else p for p in nominal]
    return merged + [part for part in reverse if for_both(part) not in shared]


def _contents(
    parts: Sequence[_MemberPackets], capacity: int, format: Format, problems: list[str]
) -> list[list[Packet]]:
    """The packets of each telegram. Raises `EncodeError` with `problems`, and any of size."""
    everything = [(part, packet) for part in parts for packet in part.packets]
    # A cover marker leads every telegram of its group (8.4.2.3).
    markers = list(dict.fromkeys(p for _, p in everything if p.NID_PACKET in _COVER_MARKERS))
    sent = [(part, packet) for part, packet in everything if packet not in markers]
    capacity -= sum(marker.bit_length for marker in markers)
    references = list(dict.fromkeys([None, *(part.infill for part in parts)]))
    reference_bits = max((each.bit_length for each in references if each), default=0)
    items = tuple(
        PackedItem(packet.bit_length, references.index(part.infill)) for part, packet in sent
    )
    for item, (part, packet) in zip(items, sent, strict=True):
        if item.bits > (room := capacity - bool(item.infill) * reference_bits):
            size = f"packet {packet.NID_PACKET} takes {item.bits} bits"
            problems.append(f"{part.path}: {size}, but a {format} telegram has room for {room}")
    if problems:
        raise EncodeError("\n".join(problems))
    bits = sum(item.bits for item in items)
    packing = pack(items, capacity, reference_bits) if bits <= MOST_BALISES * capacity else None
    if packing is None or len(packing) > MOST_BALISES:
        cause = f"{len(items)} packets of {bits} bits do not fit {MOST_BALISES} {format} telegrams"
        raise EncodeError(cause)
    # Packets of one size may change places, so a list of restrictions keeps its order.
    waiting: dict[PackedItem, list[int]] = defaultdict(list)
    for index, item in enumerate(items):
        waiting[item].append(index)
    contents = []
    for balise in packing or [()]:
        packets, reference = list(markers), None
        for index in sorted([waiting[items[index]].pop(0) for index in balise]):
            part, packet = sent[index]
            if part.infill and part.infill != reference:
                packets.append(reference := part.infill)
            packets.append(packet)
        contents.append(packets)
    return contents
