"""The profiles of a whole message, from a balise group, a loop or the radio."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal

from etcs_codec.codec import Packet, RadioMessage
from etcs_codec.errors import UsageError
from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import DIRECTIONS, Q_DIR, GroupMessage, GroupPacket, packets_for
from etcs_codec.information.identity import UNKNOWN_LRBG, GroupId
from etcs_codec.information.profiles import Profiles, shifted
from etcs_codec.information.reading.packets import combined
from etcs_codec.information.reading.radio import lrbg_of, shift_of
from etcs_codec.information.units import Spare
from etcs_codec.language.layout import DOWN

Wanted = Direction | Literal["as sent"] | None


def profiles_of(message: GroupMessage | RadioMessage, direction: Wanted = "as sent") -> Profiles:
    """The profiles that a message gives a train running in `direction`, infill left out.

    With None, only what holds in both directions. `direction` may be left out for a message that
    has packets for one direction only. A radio message's places count from its LRBG, with any
    shift of the reference (D_REF) included.
    """
    return _profiles(message, direction)[0]


def infill_of(
    message: GroupMessage | RadioMessage, direction: Wanted = "as sent"
) -> tuple[Profiles, ...]:
    """The infill profiles, with places from the group that packet 136 names.

    A sound message names at most one group for each direction.
    """
    return _profiles(message, direction)[1:]


def packets_of(
    message: GroupMessage | RadioMessage, direction: Direction | None
) -> tuple[GroupPacket, ...]:
    """`GroupMessage.packets`, for a radio message too."""
    if isinstance(message, GroupMessage):
        return message.packets(direction)
    return tuple(packets_for(message.packets, direction, lrbg_of(message).country))


def all_profiles(
    sender: GroupId, packets: Sequence[GroupPacket], *, by_radio: bool = False
) -> tuple[Profiles, ...]:
    """The sender's own profiles, then any infill, from its packets for one direction."""
    by_reference: dict[GroupId | None, list[GroupPacket]] = {None: []}
    for sent in packets:
        by_reference.setdefault(sent.infill, []).append(sent)
    return tuple(
        [
            combined(infill or sender, sender.country, own, by_radio=by_radio)
            for infill, own in by_reference.items()
        ]
    )


def profiles_in(packets: Iterable[Packet], reference: GroupId = UNKNOWN_LRBG) -> Profiles:
    """The profiles of lone packets, whatever their Q_DIR."""
    sent = [GroupPacket(packet, 0, packet.version) for packet in packets]
    return combined(reference, reference.country, sent, by_radio=True)


def _profiles(message: GroupMessage | RadioMessage, wanted: Wanted) -> tuple[Profiles, ...]:
    if isinstance(message, GroupMessage):
        if wanted == "as sent":
            wanted = _only_direction([p for telegram in message.used for p in telegram.packets])
        return all_profiles(message.identity, message.packets(wanted))
    if not isinstance(message, RadioMessage):
        found = type(message).__name__
        hint = "; assemble_group makes one of telegrams" * (found in ("Telegram", "list", "tuple"))
        raise UsageError(f"expected a RadioMessage or a GroupMessage, not {found}{hint}")
    if message.header.direction != DOWN:
        raise UsageError(f"message {message.header.NID_MESSAGE} is a train's, and has no profiles")
    direction = _only_direction(message.packets) if wanted == "as sent" else wanted
    lrbg = lrbg_of(message)
    try:
        shift = shift_of(message)
    except Spare as cause:
        return (Profiles(lrbg, unread=(f"message {message.header.NID_MESSAGE}: {cause}",)),)
    own, *infill = all_profiles(lrbg, packets_of(message, direction), by_radio=True)
    if shift and direction is None and own != Profiles(lrbg):
        raise UsageError("the message shifts its reference, so its places need a direction")
    if shift:
        own = shifted(own, shift if direction == "nominal" else -shift)
    return own, *infill


def _only_direction(packets: Sequence[Packet]) -> Direction | None:
    sent = {getattr(packet, "Q_DIR", None) for packet in packets}
    ways = [way for way in DIRECTIONS if Q_DIR[way] in sent]
    if len(ways) > 1:
        raise UsageError("the message has packets for each direction: give 'nominal' or 'reverse'")
    return ways[0] if ways else None
