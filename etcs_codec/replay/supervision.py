"""Driving a train on, and judging each group that it passes (Subset-026 3.4.4 and 3.16.2)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.information.profiles import Link
from etcs_codec.replay.evaluation import change_level, reposition, take
from etcs_codec.replay.events import metres
from etcs_codec.replay.linking import Linking, window
from etcs_codec.replay.odometry import DEFAULT_ACCURACY
from etcs_codec.replay.onboard import Onboard
from etcs_codec.replay.reception import Crossing, HeardMessage
from etcs_codec.replay.states import SUPERVISED

_INHIBITION = 145


def drive_to(train: Onboard, location: float, under_way: Crossing | None = None) -> None:
    """Move on, doing what falls due. `under_way` is the next crossing to be done.

    This and `pass_group` raise `Stopped` when a brake or a trip ends the run.
    """
    while True:
        due, action = min(_due(train, under_way), key=lambda due: due[0])
        if due > location:
            break
        train.at = max(train.at, due)
        action(train)
    train.at = max(train.at, location)


def pass_group(train: Onboard, crossing: Crossing) -> None:
    drive_to(train, crossing.done_m, crossing)
    if crossing.message is None:
        _unreadable(train, crossing)
    elif crossing.message.linked and _linking_is_used(train):
        _with_linking(train, crossing, crossing.message)
    else:
        _without_linking(train, crossing, crossing.message)
    train.forget_what_is_behind()


def _linking_is_used(train: Onboard) -> bool:
    return train.mode in SUPERVISED and bool(train.linking.links)


def _window(train: Onboard) -> tuple[float, float]:
    return window(train.linking.links[0], train.position)


def _due(
    train: Onboard, under_way: Crossing | None
) -> Iterator[tuple[float, Callable[[Onboard], None]]]:
    yield train.stored.next_change(train.at), Onboard.review
    if _linking_is_used(train) and not _is_found(train, under_way):
        yield _just_after(_window(train)[1]), _window_closes
    if train.transition:
        yield train.transition.border, change_level
    if train.stored.authority:
        yield _just_after(train.position.surely_past(train.stored.authority.end_m)), _overrun


def _is_found(train: Onboard, crossing: Crossing | None) -> bool:
    """Whether this is the expected group, in time, though its last balise is still to come."""
    if crossing is None or crossing.message is None or not train.linking.expects(crossing.message):
        return False
    return _location_of(crossing) <= _window(train)[1]


def _overrun(train: Onboard) -> None:
    assert train.stored.authority is not None
    end = metres(train.stored.authority.end_m)
    raise train.trip(f"the end of authority, at {end}, is passed", None, "3.13.10.2.7")


def _window_closes(train: Onboard) -> None:
    link = _linking_error(train, "was not found", "3.16.2.3.1 b", missed=True)
    if train.linking.missed == 2:
        cause = "two linked groups in a row were missed"
        raise train.brake(cause, link.group.group, "3.16.2.7.1.1")


def _linking_error(train: Onboard, what: str, clause: str, *, missed: bool = False) -> Link:
    """Give up the expected group, and react as its link says."""
    link = train.linking.links[0]
    train.linking = train.linking.giving_up(missed=missed)
    expected = f"expected at {metres(link.distance_m)} within {link.accuracy:g} m"
    text = f"{_name(link)}, {expected}, {what}; {link.reaction}"
    train.log("linking_error", text, link.group.group, clause)
    _react(train, link)
    return link


def _react(train: Onboard, link: Link) -> None:
    cause, group = f"the linking reaction of {_name(link)}", link.group.group
    if link.reaction == "train trip":
        raise train.trip(cause, group, "3.16.2.6")
    if link.reaction == "service brake":
        raise train.brake(cause, group, "3.16.2.6")


def _with_linking(train: Onboard, crossing: Crossing, message: HeardMessage) -> None:
    group, location = message.identity.group, _location_of(crossing)
    while not train.linking.expects(message):
        if not train.linking.expects_later(message):
            late = message.identity in train.linking.given_up
            text = f"group {group} is {'no longer expected' if late else 'not announced'}"
            train.log("ignored", text, group, "3.16.2.3.1.1" if late else "3.16.2.4.3")
            return
        if location < _window(train)[0]:
            train.log("ignored", f"group {group} comes before its turn", group, "3.16.2.3.1.1")
            return
        _linking_error(train, f"gave way to group {group}", "3.16.2.3.1 c")
    train.linking = replace(train.linking, missed=0)
    opens, closes = _window(train)
    if crossing.reference_m is not None and not opens <= location <= closes:
        clause = "3.16.2.3.1 a" if location < opens else "3.16.2.3.1 b"
        _linking_error(train, f"was found at {metres(location)}", clause)
    else:
        _expected(train, location, message)


def _expected(train: Onboard, location: float, message: HeardMessage) -> None:
    link, group = train.linking.links[0], message.identity.group
    train.linking = train.linking.found()
    if message.passed not in (None, link.direction):
        text = f"group {group} is passed in {message.passed} direction, not {link.direction}"
        train.log("linking_error", text, group, "3.16.2.3.2")
        raise train.trip(text, group, "4.6.3, condition 66")
    if cause := _inconsistency(message):
        text = f"group {group}: {cause}; {link.reaction}"
        train.log("message_error", text, group, "3.16.2.4.1")
        _react(train, link)
        return
    information = message.information(link.direction)
    repositioning = link.group.group == UNKNOWN_GROUP
    expected = location if repositioning else link.distance_m
    train.refer_to(message.identity, location, expected, link.accuracy)
    if repositioning:
        reposition(train, information[0], location)
    take(train, information, location)


def _without_linking(train: Onboard, crossing: Crossing, message: HeardMessage) -> None:
    group, location = message.identity.group, _location_of(crossing)
    if cause := _inconsistency(message) or _lacks_direction(message):
        clause = "3.16.2.4.4" if message.linked else "3.16.2.5.1"
        train.log("message_error", f"group {group}: {cause}", group, clause)
        if not _brake_is_inhibited(message):
            raise train.brake(f"the message of group {group} is inconsistent", group, clause)
        return
    if message.linked:
        train.linking = Linking(train.linking.links)
        train.refer_to(message.identity, location, location, DEFAULT_ACCURACY)
    if message.passed is None and message.directional:
        text = f"group {group}: no link tells its direction, so its packets for one are unused"
        train.log("ignored", text, group, "3.6.3.1.4")
    take(train, message.information(message.passed), location)


def _unreadable(train: Onboard, crossing: Crossing) -> None:
    if not crossing.too_new:
        # A group of which nothing can be read counts as unlinked (3.16.2.2.1).
        raise train.brake("no balise of a group could be read", None, "3.16.2.5.1")
    if train.level not in ("0", "NTC"):
        raise train.trip("a balise has a system version that is too new", None, "3.17.3.5")


def _location_of(crossing: Crossing) -> float:
    return crossing.first_m if crossing.reference_m is None else crossing.reference_m


def _just_after(location: float) -> float:
    """A group right at a limit is still in time."""
    return math.nextafter(location, math.inf)


def _name(link: Link) -> str:
    unknown = link.group.group == UNKNOWN_GROUP
    return "the repositioning group" if unknown else f"group {link.group.group}"


def _inconsistency(message: HeardMessage) -> str | None:
    return "; ".join(map(str, message.faults)) or message.invalid


def _lacks_direction(message: HeardMessage) -> str | None:
    """With no linking, a duplicate cannot stand in if that leaves its direction unknown."""
    if message.passed or not message.group.missing or not message.directional:
        return None
    return "one balise of a pair does not tell the direction for which its packets hold"


def _brake_is_inhibited(message: HeardMessage) -> bool:
    """Packet 145 excuses a balise that is missed, and nothing else (3.16.2.4.4.1 b)."""
    only_missed = all(fault.kind == "missing" for fault in message.faults) and not message.invalid
    return only_missed and message.has(_INHIBITION, message.passed)
