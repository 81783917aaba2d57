"""What Subset-026 asks of a telegram or message beyond the layouts. Clauses are of that subset."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from etcs_codec.codec import layout_of
from etcs_codec.language.layout import DOWN, Layout, Repeat, Slot
from etcs_codec.language.versions import version_code

_UNKNOWN_GROUP = 16383
_FIRST_RBC_IDENTITY, _NON_REVOCABLE = 127, 255
_COPY_OF_NEXT, _COPY_OF_PREVIOUS = 1, 2
_FRMCS_ALONE = 0
_PROFILE_ENDS = {"G_A": 255, "V_STATIC": 127}
_ACKNOWLEDGEMENTS = {18: 1, 39: 0}  # 3.10.3.2, 8.4.4.6.3
_LOCATED_MESSAGES = {3, 4, 9, 15, 33, 34, 45}
_LOOP_PACKETS_BESIDE_INFILL = {13, 44, 136, 180, 254}
_GENERAL_FROM_RIU = {45, 254}
_GENERAL_FROM_RIU_SINCE_2 = {44, 143, 180, 245}


def may_ever(layout: Layout, slot: Slot, raw: int, sender: str) -> bool:
    """Whether this sender may give the variable this value, which is not spare."""
    variable = slot.variable
    name, is_first_version = variable.canonical, layout.version.startswith("1.")
    if name == "Q_UPDOWN":
        return raw == 1  # 8.4.2.1
    if name == "M_VERSION" and layout.kind != "packet":
        return raw == version_code(layout.version)
    if name == "NID_BG":
        return raw != _UNKNOWN_GROUP or layout.name == "Linking"  # 7.5.1.85
    if name == "NID_TSR" and raw == _NON_REVOCABLE:
        return layout.name != "TsrRevocation"  # 3.11.5.5
    if name in ("NID_TSR", "NID_LX"):
        return (raw >= _FIRST_RBC_IDENTITY) == (sender == "rbc")  # 7.5.1.99, 7.5.1.90.2
    if name == "Q_SUITABILITY" and layout.number == 70 and is_first_version:
        return raw != 0  # 6.5.1.7.6
    if layout.name == "RbcSessionInitiationMessage":  # 3.5.3.11 of 3.4.0
        return raw == variable.highest or (name == "M_ACK" and not is_first_version)
    if name == "M_ACK":
        return raw == _ACKNOWLEDGEMENTS.get(layout.number or 0, raw)
    if name == "T_TRAIN" and raw in variable.values:
        return layout.name == "SystemVersionMessage"  # Later, the train's time is known (3.16.3.2).
    if name == "NID_LRBG" and raw in variable.values and layout.kind == "message":
        return layout.number not in _LOCATED_MESSAGES  # 3.6.2.2.1
    if variable.parts and variable.parts[-1][0] == "NID_BG":
        return raw in variable.values or raw & _UNKNOWN_GROUP != _UNKNOWN_GROUP
    return True


def may_here(name: str, raw: int, before: Mapping[str, int], index: int, is_last: bool) -> bool:
    """Whether the value suits those `before` it, and its entry's place in the list."""
    if name in _PROFILE_ENDS:
        return is_last or raw != _PROFILE_ENDS[name]  # 7.5.1.37, 7.5.1.171
    if name in ("V_NVKVINT", "L_NVKRINT"):
        return index > 0 or raw == 0  # 7.4.2.1.1
    if name == "D_SECTIONTIMERSTOPLOC":
        return raw <= before.get("L_ENDSECTION", before.get("L_SECTION", raw))  # 3.8.3.4
    if name == "T_TRAIN":
        # An answer is stamped after what it answers, on a clock that wraps round (3.16.3.2.3).
        return 0 <= before.get(name, raw) - raw < 1 << 31
    if "N_PIG" not in before:
        return True
    position, last = before["N_PIG"], before.get("N_TOTAL", raw)
    if name == "M_DUP":  # 7.5.1.63
        return {_COPY_OF_NEXT: position < last, _COPY_OF_PREVIOUS: position > 0}.get(raw, True)
    if name == "Q_LINK":
        return raw == 1 or last > 0  # 3.4.4.3.2
    return position <= last  # 3.4.1.2


def must_be_empty(repeat: Repeat, before: Mapping[str, int]) -> bool:
    return repeat.key == "sections" and not repeat.fewest and before.get("V_MAIN") == 0  # 7.4.2.3


def may_carry(opening: Layout, sender: str, packet: Layout) -> bool:
    """Whether the packet may be one of those that a telegram or message is free to add."""
    if sender not in packet.media or packet.number == opening.ends_with:
        return False
    if opening.kind == "header":
        return True
    if packet.definitions.files:
        return bool(opening.optional)
    if opening.number == 24 and sender == "riu":  # 8.4.4.4.1, 6.5.1.6.5
        later = set() if opening.version.startswith("1.") else _GENERAL_FROM_RIU_SINCE_2
        if packet.number not in _GENERAL_FROM_RIU | later:
            return False
    return packet.number in opening.optional


def companions(packet: Any, sender: str) -> Iterator[int]:
    """The numbers of the packets that must come with this one."""
    number: int = packet.NID_PACKET
    if packet.direction != DOWN or layout_of(packet).definitions.files:
        return
    if number == 203:
        yield 3  # 6.5.1.7.5
    if number == 245 and packet.Q_NETWORKTYPE != _FRMCS_ALONE:
        yield 45  # 6.5.2.4.4
    if number == 80:
        yield 15 if sender == "rbc" else 12  # 3.7.1.1 b
    if sender == "loop" and number not in _LOOP_PACKETS_BESIDE_INFILL:
        yield 136  # Subset-040 4.2.4.4


def rank(packet: Any, sender: str) -> int:
    """A packet's rank in its telegram.

    A cover marker comes first (8.4.2.3). Only in a loop does infill follow packet 136.
    """
    number: int = packet.NID_PACKET
    if sender == "loop":
        return (number not in _LOOP_PACKETS_BESIDE_INFILL) * 2 + (number == 136)
    return {0: -1, 200: -1, 136: 1}.get(number, 0)


def go_together(header: Any, packets: Sequence[Any]) -> bool:
    by_number = {packet.NID_PACKET: packet for packet in packets}
    if len(by_number) < len(packets):
        return False  # 8.4.1.4, 8.4.1.5
    if header.direction != DOWN:
        return True
    if 12 in by_number and 16 in by_number:
        return False  # 3.8.5.2.3
    if 45 in by_number and getattr(by_number.get(245), "Q_NETWORKTYPE", None) == _FRMCS_ALONE:
        return False  # 6.5.2.4.5
    # Infill is for another group (3.6.2.3.1).
    return 136 not in by_number or getattr(header, "NID_BG", None) != by_number[136].NID_BG
