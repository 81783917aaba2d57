"""A group's or radio message for people and for programs: `etcs decode --groups`."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import fields
from functools import cache
from typing import Any

from etcs_codec.codec import RadioMessage
from etcs_codec.information.groups import DIRECTIONS, GroupMessage, GroupPacket
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading.messages import all_profiles, infill_of, packets_of, profiles_of
from etcs_codec.information.records import Authority, Extent
from etcs_codec.language.layout import DOWN
from etcs_codec.track.trackside import Direction, number_text

FORMAT = 1
_ONLY_WHERE_SET = {"speeds_cleared_m", "gradients_cleared_m"}
# Format 1 has each record's members up to this one.
_LAST_MEMBERS = {
    "Profiles": "gradients_cleared_m",
    "Authority": "release",
    "SpeedStretch": "categories",
    "Restriction": "nid_tsr",
    "ModeStretch": "acknowledgement_length",
}
_SCALARS = {int, str, bool, type(None)}


def group_text(message: GroupMessage) -> str:
    """The group, its faults, then for each direction its packets and profiles."""
    lines = [_heading(message)]
    lines += [f"  fault: {fault} ({fault.clause})" for fault in message.faults]
    lines += [f"  fault: {text} (3.16.1.1)" for text in _spare_values(message)]
    return "\n".join([*lines, *_direction_lines(message)])


def radio_text(message: RadioMessage) -> str:
    """The message, then for each direction its packets and profiles, counted from its LRBG."""
    heading = f"Radio message {message.header.NID_MESSAGE} ({message.header.title})"
    if lrbg := _lrbg(message):
        heading += f", from group {lrbg}"
    return "\n".join([heading, *(_direction_lines(message) if _is_to_train(message) else ())])


def radio_dict(message: RadioMessage) -> dict[str, Any]:
    """A radio message as plain data for JSON. Only one to the train has directions."""
    directions = DIRECTIONS if _is_to_train(message) else ()
    return {
        "format": FORMAT,
        "medium": "radio",
        "nid_message": message.header.NID_MESSAGE,
        "lrbg": _plain(_lrbg(message)),
        **{direction: _direction_dict(message, direction) for direction in directions},
    }


def _is_to_train(message: RadioMessage) -> bool:
    return message.header.direction == DOWN


def _lrbg(message: RadioMessage) -> GroupId | None:
    parts = next((field.value for field in message.fields() if field.name == "NID_LRBG"), None)
    return GroupId(*map(int, parts)) if isinstance(parts, tuple) else None


def _direction_lines(message: GroupMessage | RadioMessage) -> Iterator[str]:
    for direction in DIRECTIONS:
        if packets := packets_of(message, direction):
            yield f"  {direction}: {_numbers(packets)}"
            own, *infills = _profiles(message, direction, packets)
            yield from _indented(own, 4)
            for infill in filter(None, infills):
                yield f"    infill, from group {infill.reference}:"
                yield from _indented(infill, 6)


def _profiles(
    message: GroupMessage | RadioMessage, direction: Direction, packets: tuple[GroupPacket, ...]
) -> tuple[Profiles, ...]:
    if isinstance(message, GroupMessage):
        return all_profiles(message.identity, packets)
    return profiles_of(message, direction), *infill_of(message, direction)


def group_dict(message: GroupMessage) -> dict[str, Any]:
    """A group's message as plain data for JSON. A stretch with no end has `end_m` None."""
    faults = message.faults
    return {
        "format": FORMAT,
        "medium": "loop" if message.is_loop else "balise",
        "nid_c": message.identity.country,
        "nid_loop" if message.is_loop else "nid_bg": message.identity.group,
        "size": message.size,
        "received": list(message.positions),
        "missing": list(message.missing),
        "passed": message.passed,
        "linked": message.linked,
        "consistent": not any(fault.rejects for fault in faults),
        "faults": _plain(faults),
        "spare_values": _spare_values(message),
        **{direction: _direction_dict(message, direction) for direction in DIRECTIONS},
    }


def _direction_dict(message: GroupMessage | RadioMessage, direction: Direction) -> dict[str, Any]:
    packets = packets_of(message, direction)
    own, *infills = map(_plain, _profiles(message, direction, packets))
    listed = [
        {"number": sent.number, "n_pig": sent.position, "infill": _plain(sent.infill)}
        for sent in packets
    ]
    return {"packets": listed, "profiles": own, "infill": infills}


def _plain(value: Any) -> Any:
    kind: Any = type(value)
    if kind in _SCALARS:
        return value
    if kind is tuple:
        return [_plain(item) for item in value] if value else []
    if kind is float:
        return None if value == math.inf else value
    if kind is GroupId:
        return {"nid_c": value.country, "nid_bg": value.group}
    plain = {}
    for name in _field_names(kind):
        item = getattr(value, name)
        if item is not None or name not in _ONLY_WHERE_SET:
            plain[name] = item if type(item) in _SCALARS else _plain(item)
    return plain


@cache
def _field_names(kind: Any) -> tuple[str, ...]:
    names = tuple(field.name for field in fields(kind))
    return names[: names.index(_LAST_MEMBERS.get(kind.__name__, names[-1])) + 1]


def _spare_values(message: GroupMessage) -> list[str]:
    return [f"{field.path} is {field.raw}, which is spare" for field in message.spare_fields]


def _heading(message: GroupMessage) -> str:
    if message.is_loop:
        return f"Loop {message.identity}"
    parts = [
        f"{len(message.telegrams)} of {message.size} balise{'s' * (message.size > 1)}",
        "linked" if message.linked else "unlinked",
        f"passed in {message.passed} direction" if message.passed else "direction unknown",
    ]
    return f"Group {message.identity}: {', '.join(parts)}"


def _numbers(packets: tuple[GroupPacket, ...]) -> str:
    listed = ", ".join(f"{sent.number}{' (infill)' * bool(sent.infill)}" for sent in packets)
    return f"packet{'s' * (len(packets) > 1)} {listed}"


def _indented(profiles: Profiles, indent: int) -> list[str]:
    margin = " " * indent
    return [f"{margin}{name.ljust(12)}{text}" for name, text in _rows(profiles)]


def _rows(profiles: Profiles) -> Iterator[tuple[str, str]]:
    if profiles.authority:
        yield "authority", _authority(profiles.authority)
    for speed in profiles.speeds:
        others = "".join(f"; {name} {kmh:g} km/h" for name, kmh in speed.categories)
        rear = ", until the rear has left" * speed.until_rear
        yield "speed", f"{_span(speed)}: {speed.kmh:g} km/h{rear}{others}"
    if profiles.speeds_cleared_m is not None:
        yield "speed", f"none from {_metres(profiles.speeds_cleared_m)}"
    for gradient in profiles.gradients:
        yield "gradient", f"{_span(gradient)}: {gradient.permille:g} per mille"
    if profiles.gradients_cleared_m is not None:
        yield "gradient", f"none from {_metres(profiles.gradients_cleared_m)}"
    for link in profiles.links:
        place = f"{_metres(link.distance_m)} within {_metres(link.accuracy)}"
        yield "link", f"{place}: group {link.group}, {link.direction}, {link.reaction}"
    for condition in profiles.conditions:
        yield "condition", f"{_span(condition)}: {condition.name}"
    if profiles.conditions_cleared_m is not None:
        yield "condition", f"none from {_metres(profiles.conditions_cleared_m)}"
    for limit in profiles.restrictions:
        yield "restriction", f"{_span(limit)}: {limit.kmh:g} km/h, NID_TSR {limit.nid_tsr}"
    for area in profiles.modes:
        speed_text = "national speed" if area.kmh is None else f"{area.kmh:g} km/h"
        yield "mode", f"{_span(area)}: {area.mode}, {speed_text}"
    for cause in profiles.unread:
        yield "not read", cause


def _authority(authority: Authority) -> str:
    if authority.main_kmh == 0:
        return "stop (V_MAIN is 0)"
    # An authority by radio has no V_MAIN.
    speed = "" if authority.main_kmh == math.inf else f" at {authority.main_kmh:g} km/h"
    parts = [f"to {_metres(authority.end_m)}{speed}"]
    if authority.end_kmh:
        parts.append(f"{authority.end_kmh:g} km/h at its end")
    if authority.danger_point_m is not None:
        parts.append(f"danger point at {_metres(authority.danger_point_m)}")
    if authority.overlap_m is not None:
        parts.append(f"overlap to {_metres(authority.overlap_m)}")
    if (release := authority.release) is not None:
        parts.append(f"release speed {release}{'' if isinstance(release, str) else ' km/h'}")
    return ", ".join(parts)


def _span(stretch: Extent) -> str:
    if stretch.end_m == math.inf:
        return f"from {_metres(stretch.start_m)}"
    return f"{number_text(stretch.start_m)} to {_metres(stretch.end_m)}"


def _metres(distance: float) -> str:
    return f"{distance if type(distance) is int else number_text(distance)} m"
