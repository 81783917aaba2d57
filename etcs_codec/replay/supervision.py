"""Driving a train on, and judging each group that it passes (Subset-026 3.4.4 and 3.16.2)."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

from etcs_codec.replay.odometry import DEFAULT_ACCURACY
from etcs_codec.replay.reception import Message, Passage
from etcs_codec.replay.train import Train
from etcs_codec.track.groups import DIRECTIONS, GroupId
from etcs_codec.track.profiles import UNKNOWN_GROUP, Link

_INHIBITION = 145


class Supervision:
    """Its methods raise `Stopped` when a brake or a trip ends the run."""

    def __init__(self, train: Train) -> None:
        self._train = train
        self._linking = train.linking
        self._given_up: set[GroupId] = set()

    def drive_to(self, location: float, under_way: Passage | None = None) -> None:
        """Move on, doing what falls due. `under_way` is the passage that ends at `location`."""
        train = self._train
        goal = train.position.place(location)
        while True:
            place, action = min(self._due(under_way), key=lambda due: due[0])
            if place > goal:
                break
            train.at = max(train.at, place)
            action()
        train.at = goal

    def pass_group(self, passage: Passage) -> None:
        self.drive_to(passage.done_m, passage)
        train, message = self._train, passage.message
        if message is None:
            self._unreadable(passage)
        elif message.linked and self._linking_is_used():
            self._with_linking(passage, message)
        else:
            self._without_linking(passage, message)
        train.review()

    def _linking_is_used(self) -> bool:
        return self._train.supervised and bool(self._linking.links)

    def _due(self, under_way: Passage | None) -> Iterator[tuple[float, Callable[[], None]]]:
        train = self._train
        yield train.stored.next_change(train.at), train.review
        if self._linking_is_used() and not self._is_found(under_way):
            yield _just_after(self._linking.window()[1]), self._window_closes
        if train.transition:
            yield train.transition[0], train.change_level
        if train.stored.authority:
            yield (
                _just_after(train.position.surely_past(train.stored.authority.end_m)),
                self._overrun,
            )

    def _is_found(self, passage: Passage | None) -> bool:
        """Whether this is the expected group, in time, though its last balise is still to come."""
        if passage is None or passage.message is None or not self._linking.expects(passage.message):
            return False
        return self._place_of(passage) <= self._linking.window()[1]

    def _place_of(self, passage: Passage) -> float:
        return self._train.position.place(_location_of(passage))

    def _overrun(self) -> None:
        train = self._train
        assert train.stored.authority is not None
        end = train.where(train.stored.authority.end_m)
        raise train.trip(f"the end of authority, at {end}, is passed", None, "3.13.10.2.7")

    def _window_closes(self) -> None:
        link = self._linking_error("was not found", "3.16.2.3.1 b")
        self._linking.missed += 1
        if self._linking.missed == 2:
            cause = "two linked groups in a row were missed"
            raise self._train.brake(cause, link.group.group, "3.16.2.7.1.1")

    def _linking_error(self, what: str, clause: str) -> Link:
        """Give up the expected group, and react as its link says."""
        train, link = self._train, self._linking.links.pop(0)
        self._given_up.add(link.group)
        expected = f"expected at {train.where(link.distance_m)} within {link.accuracy:g} m"
        text = f"{_name(link)}, {expected}, {what}; {link.reaction}"
        train.log("linking_error", text, link.group.group, clause)
        self._react(link)
        return link

    def _react(self, link: Link) -> None:
        cause, group = f"the linking reaction of {_name(link)}", link.group.group
        if link.reaction == "train trip":
            raise self._train.trip(cause, group, "3.16.2.6")
        if link.reaction == "service brake":
            raise self._train.brake(cause, group, "3.16.2.6")

    def _with_linking(self, passage: Passage, message: Message) -> None:
        train, linking, group = self._train, self._linking, message.identity.group
        place = self._place_of(passage)
        while not linking.expects(message):
            if not linking.expects_later(message):
                late = message.identity in self._given_up
                text = f"group {group} is {'no longer expected' if late else 'not announced'}"
                train.log("ignored", text, group, "3.16.2.3.1.1" if late else "3.16.2.4.3")
                return
            if place < linking.window()[0]:
                text = f"group {group} comes before its turn"
                train.log("ignored", text, group, "3.16.2.3.1.1")
                return
            self._linking_error(f"gave way to group {group}", "3.16.2.3.1 c")
        linking.missed = 0
        opens, closes = linking.window()
        if passage.reference_m is not None and not opens <= place <= closes:
            clause = "3.16.2.3.1 a" if place < opens else "3.16.2.3.1 b"
            self._linking_error(f"was found at {train.where(place)}", clause)
        else:
            self._expected(passage, message, linking.links.pop(0))

    def _expected(self, passage: Passage, message: Message, link: Link) -> None:
        train, group = self._train, message.identity.group
        if message.passed not in (None, link.direction):
            text = f"group {group} is passed in {message.passed} direction, not {link.direction}"
            train.log("linking_error", text, group, "3.16.2.3.2")
            raise train.trip(text, group, "4.6.3, condition 66")
        if cause := _inconsistency(message):
            text = f"group {group}: {cause}; {link.reaction}"
            train.log("message_error", text, group, "3.16.2.4.1")
            self._react(link)
            return
        content = message.content(link.direction)
        repositioning = link.group.group == UNKNOWN_GROUP
        place = self._place_of(passage) if repositioning else link.distance_m
        self._refer_to(passage, place, link.accuracy)
        if repositioning:
            train.reposition(content, place)
        train.take(content, place)

    def _without_linking(self, passage: Passage, message: Message) -> None:
        train, group = self._train, message.identity.group
        if cause := _inconsistency(message) or _lacks_direction(message):
            clause = "3.16.2.4.4" if message.linked else "3.16.2.5.1"
            train.log("message_error", f"group {group}: {cause}", group, clause)
            if not _brake_is_inhibited(message):
                raise train.brake(f"the message of group {group} is inconsistent", group, clause)
            return
        place = self._place_of(passage)
        if message.linked:
            self._linking.missed = 0
            self._refer_to(passage, place, DEFAULT_ACCURACY)
        if message.passed is None and _has_direction(message):
            text = f"group {group}: no link tells its direction, so its packets for one are unused"
            train.log("ignored", text, group, "3.6.3.1.4")
        train.take(message.content(message.passed), place)

    def _unreadable(self, passage: Passage) -> None:
        train = self._train
        if not passage.too_new:
            # A group of which nothing can be read counts as unlinked (3.16.2.2.1).
            raise train.brake("no balise of a group could be read", None, "3.16.2.5.1")
        if train.level not in ("0", "NTC"):
            raise train.trip("a balise has a system version that is too new", None, "3.17.3.5")

    def _refer_to(self, passage: Passage, place: float, accuracy: float) -> None:
        train = self._train
        train.position.refer_to(_location_of(passage), place, accuracy)
        train.at = train.position.place(passage.done_m)


def _location_of(passage: Passage) -> float:
    return passage.first_m if passage.reference_m is None else passage.reference_m


def _just_after(place: float) -> float:
    """A group right at a limit is still in time."""
    return math.nextafter(place, math.inf)


def _name(link: Link) -> str:
    unknown = link.group.group == UNKNOWN_GROUP
    return "the repositioning group" if unknown else f"group {link.group.group}"


def _inconsistency(message: Message) -> str | None:
    return "; ".join(map(str, message.faults)) or message.invalid


def _lacks_direction(message: Message) -> str | None:
    """With no linking, a duplicate cannot stand in if that leaves its direction unknown."""
    if message.passed or not message.group.missing or not _has_direction(message):
        return None
    return "one balise of a pair does not tell the direction for which its packets hold"


def _has_direction(message: Message) -> bool:
    """Whether some of its packets hold for one direction only."""
    group = message.group
    return any(len(group.packets(way)) > len(group.packets(None)) for way in DIRECTIONS)


def _brake_is_inhibited(message: Message) -> bool:
    """Packet 145 excuses a balise that is missed, and nothing else (3.16.2.4.4.1 b)."""
    only_missed = all(fault.kind == "missing" for fault in message.faults) and not message.invalid
    return only_missed and message.content(message.passed).first(_INHIBITION) is not None
