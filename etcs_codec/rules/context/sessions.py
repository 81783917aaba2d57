"""Following radio messages in their order, as the two ends of a session do.

Clauses are those of Subset-026. A message to a train names neither the train nor the RBC, so one
train at a time can be followed on each connection.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import Literal

from etcs_codec.codec import RadioMessage, layout_of
from etcs_codec.information.identity import UNKNOWN_LRBG, GroupId, lrbg_named
from etcs_codec.language.layout import DOWN
from etcs_codec.phrases import phrase
from etcs_codec.rules.rule import NotChecked, Problem, Severity
from etcs_codec.rules.wording import NONE, at_most, listed

Topic = Literal["time", "reference", "acknowledgement", "emergency"]

_CLOCK = 1 << 32
_UNKNOWN_TIME = _CLOCK - 1
_GROUPS_KEPT = 8  # 3.6.2.2.2 c
_AUTHORITIES, _EMERGENCY_STOPS = (3, 33), (15, 16)
_SYSTEM_VERSION, _RBC_INITIATION = 32, 38
_UNCONDITIONAL_STOP, _REVOCATION, _TERMINATED = 16, 18, 39
_ACKNOWLEDGEMENT, _STOP_ACKNOWLEDGEMENT, _END_OF_MISSION = 146, 147, 150
_INITIATION, _TERMINATION = 155, 156
_STOP_ACCEPTED = 0
_ANSWERS = {4: 131, 5: 131, 7: 133, 8: 129, 27: 130, 28: 130, 137: 9, 138: 9}
"""Each answer that names the time stamp of its request, and the number of that request."""
_ONE_SIDE = phrase("needs the messages of both the train and the trackside")
_EARLIER = phrase("needs the session from its start")


def _is_later(stamp: int, other: int) -> bool:
    """Whether one time stamp is later than another. The timer may wrap around (3.16.3.2.3)."""
    return 0 < (stamp - other) % _CLOCK < _CLOCK // 2


def _is_opening(message: RadioMessage) -> bool:
    """The trackside's first message. From version 3, message 38 is an acknowledgement instead."""
    number = message.header.NID_MESSAGE
    return number == _SYSTEM_VERSION or (number == _RBC_INITIATION and message.version < "3")


class Sessions:
    """What went wrong in the sessions of one input. What comes again is kept only once."""

    def __init__(self) -> None:
        self.topics: set[Topic] = set()
        """The topics on which the input has something to judge."""
        self.mixes_trains = False
        self._problems: dict[tuple[Topic, Problem], None] = {}
        self._unchecked: dict[Topic, str] = {}
        self._open: dict[Hashable, _Session] = {}

    def add(self, place: str, message: RadioMessage, connection: Hashable = None) -> None:
        """Follow the next message of a connection. Each connection is judged apart."""
        header = message.header
        own = "M_ACK" if layout_of(header).direction == DOWN else "NID_ENGINE"
        if not (hasattr(header, "T_TRAIN") and hasattr(header, own)):
            return  # A user's own message need not have the standard's header.
        if connection in self._open and self._open[connection].is_over_at(message):
            self._end(self._open.pop(connection))
        if connection not in self._open:
            self._open[connection] = _Session(message)
        self._open[connection].add(place, message)

    def end(self) -> None:
        """The input has ended, and with it every session."""
        for session in self._open.values():
            self._end(session)
        self._open.clear()

    def _end(self, session: _Session) -> None:
        session.end()
        self.topics |= session.topics
        if len(session.engines) > 1:
            self.mixes_trains = True
            reason = phrase("the messages of several trains are mixed; check the log of each alone")
            self._unchecked |= dict.fromkeys(session.topics, reason)
        else:
            self._problems |= session.problems
            self._unchecked |= session.unchecked

    def problems(self, topic: Topic) -> Iterator[Problem]:
        """The problems on a topic. Then raises `NotChecked` if a part could not be judged."""
        yield from (problem for each, problem in self._problems if each == topic)
        if topic in self._unchecked:
            raise NotChecked(self._unchecked[topic])


class _Session:
    """A train's session, with any that overlap it, as they do in a handover."""

    def __init__(self, first: RadioMessage) -> None:
        number = first.header.NID_MESSAGE
        self.problems: dict[tuple[Topic, Problem], None] = {}
        self.unchecked: dict[Topic, str] = {}
        self.topics: set[Topic] = set()
        self.engines: set[int] = set()
        self._from_start = number == _INITIATION or _is_opening(first)
        self._open = int(number != _INITIATION)
        self._terminating = False
        self._place = ""
        self._latest: RadioMessage | None = None
        """The last message that the train's check of time stamps lets through."""
        self._train_time: int | None = None
        self._first_stamp: dict[bool, int] = {}
        """The first time stamp, by whether the trackside sent it."""
        self._requests: set[tuple[int, int]] = set()
        self._awaited: dict[tuple[int, int], tuple[str, int]] = {}
        """The place and time of each awaited acknowledgement, by its number and what it names."""
        self._reported: dict[GroupId, None] = {}
        """Every LRBG that the train has reported, the latest last."""
        self._used_unseen: set[GroupId] = set()
        """The groups that the RBC used before the log's first report."""
        self._stops: dict[int, bool] = {}
        """Each emergency stop that is not revoked, and whether it is known to be in force."""
        self._known_stops: set[int] = set()

    def is_over_at(self, message: RadioMessage) -> bool:
        """Whether the session was terminated, or the message starts one that cannot run beside."""
        header = message.header
        if not self._open:
            return True
        if header.NID_MESSAGE != _INITIATION:
            # With only the trackside's messages, its first one is all that marks a start.
            return not self.engines and _is_opening(message)
        if self._train_time is None or self._terminating:
            return self._open == 1
        return self.engines == {header.NID_ENGINE} and _is_later(self._train_time, header.T_TRAIN)

    def add(self, place: str, message: RadioMessage) -> None:
        header, self._place = message.header, place
        from_trackside = layout_of(header).direction == DOWN
        if header.T_TRAIN != _UNKNOWN_TIME:
            self._first_stamp.setdefault(from_trackside, header.T_TRAIN)
        if header.NID_MESSAGE in _ANSWERS.values():
            self._requests.add((header.NID_MESSAGE, header.T_TRAIN))
        if from_trackside:
            self._from_trackside(message)
        else:
            self._from_train(message)

    def end(self) -> None:
        for (number, named), (place, stamp) in self._awaited.items():
            self._place = place
            if self._train_time is None:
                self.unchecked["acknowledgement"] = _ONE_SIDE
            elif _is_later(self._train_time, stamp) or not self._open:
                name = "T_TRAIN" if number == _ACKNOWLEDGEMENT else "NID_EM"
                expected = phrase(
                    "message {number} with {name} {named}", number=number, name=name, named=named
                )
                self._note("acknowledgement", "the train does not acknowledge it", NONE, expected)
            else:
                self.unchecked["acknowledgement"] = phrase(
                    "the log ends before an acknowledgement is due"
                )

    def _note(
        self, topic: Topic, text: str, found: object, expected: object, *, sure: bool = False
    ) -> None:
        """Note a problem. Unless it is `sure`, a log that is cut or filtered may explain it."""
        severity: Severity = "error" if sure else "warning"
        problem = Problem(text, found, expected, severity=severity, place=self._place)
        self.topics.add(topic)
        self.problems[topic, problem] = None

    def _from_trackside(self, message: RadioMessage) -> None:
        header, number = message.header, message.header.NID_MESSAGE
        # An emergency stop may be high priority data, to which 3.16.3.2 to 3.16.3.5 do not apply.
        is_used = number in _EMERGENCY_STOPS or self._follow_time(message)
        # 3.5.5.6: a train that has asked to terminate ignores all but the answer.
        if is_used and not (self._terminating and self._open == 1):
            if header.M_ACK:
                self._requests.add((_ACKNOWLEDGEMENT, header.T_TRAIN))
            if header.M_ACK and number not in _EMERGENCY_STOPS:
                self._await(_ACKNOWLEDGEMENT, header.T_TRAIN, header.T_TRAIN)
            self._follow_stops(message)
        if number in _ANSWERS:
            self._follow_answer(message, _ANSWERS[number], from_trackside=True)
        if hasattr(header, "NID_LRBG") and (group := lrbg_named(header.NID_LRBG)) != UNKNOWN_LRBG:
            self._follow_reference(group)
        if number == _TERMINATED:
            self._open, self._terminating = self._open - 1, False

    def _from_train(self, message: RadioMessage) -> None:
        header, number = message.header, message.header.NID_MESSAGE
        self.engines.add(header.NID_ENGINE)
        self._open += number == _INITIATION
        self._terminating |= number == _TERMINATION
        if self._train_time is not None:
            self.topics.add("time")
            if _is_later(self._train_time, header.T_TRAIN) and self._open == 1:
                expected = phrase("{train_time} or more", train_time=self._train_time)
                self._note("time", "the train's own T_TRAIN falls", header.T_TRAIN, expected)
        self._train_time = header.T_TRAIN
        for report in (each for each in message.packets if each.NID_PACKET in (0, 1)):
            self._reported.pop(group := lrbg_named(report.NID_LRBG), None)
            if group != UNKNOWN_LRBG:
                self._reported[group] = None
        if number == _ACKNOWLEDGEMENT:
            named = header.T_TRAIN_acknowledged
            self._awaited.pop((number, named), None)
            self._follow_answer(message, number, from_trackside=False)
            if named != _UNKNOWN_TIME and _is_later(named, header.T_TRAIN):
                text = phrase(
                    "the message that it acknowledges was stamped ahead of the train's time"
                )
                self._note("time", text, named, at_most(header.T_TRAIN), sure=True)
        elif number in _ANSWERS:
            self._follow_answer(message, _ANSWERS[number], from_trackside=False)
        elif number == _STOP_ACKNOWLEDGEMENT:
            self._awaited.pop((number, header.NID_EM), None)
            if header.NID_EM in self._stops and header.Q_EMERGENCYSTOP == _STOP_ACCEPTED:
                self._stops[header.NID_EM] = True
        elif number == _END_OF_MISSION:
            self._stops.clear()

    def _follow_time(self, message: RadioMessage) -> bool:
        """Whether the train uses the message (3.16.3.3.3)."""
        stamp, latest = message.header.T_TRAIN, self._latest
        if stamp == _UNKNOWN_TIME:
            self.topics.add("time")
            if not _is_opening(message):
                text = phrase("T_TRAIN is unknown, which only the start of a session allows")
                self._note(
                    "time",
                    text,
                    phrase("unknown"),
                    phrase("the train's time"),
                    sure=bool(self.engines),
                )
            return _is_opening(message)
        if latest is not None:
            self.topics.add("time")
            if not _is_later(stamp, before := latest.header.T_TRAIN):
                if self._open > 1:
                    self.unchecked["time"] = phrase(
                        "two sessions are open, and no message names its RBC"
                    )
                    return True
                text = phrase("T_TRAIN falls, so a train ignores the message")
                if stamp == before:
                    text = phrase("T_TRAIN does not rise, so a train ignores the message")
                sure = bool(self.engines) and message != latest
                self._note("time", text, stamp, phrase("over {before}", before=before), sure=sure)
                return False
        self._latest = message
        return True

    def _follow_reference(self, group: GroupId) -> None:
        self.topics.add("reference")
        reported = reversed(self._reported)
        kept = [each for each, _ in zip(reported, range(_GROUPS_KEPT), strict=False)]
        if group in kept:
            return
        may_be_earlier = not self._from_start and len(kept) < _GROUPS_KEPT
        if may_be_earlier and (not kept or group in self._used_unseen):
            self._used_unseen.add(group)
            self.unchecked["reference"] = _EARLIER if self.engines else _ONE_SIDE
        elif not self.engines:
            self.unchecked["reference"] = _ONE_SIDE
        else:
            text = phrase("its LRBG is not one that the train has reported")
            if group in self._reported:
                text = phrase(
                    "its LRBG is not among the last {count} that the train has reported",
                    count=_GROUPS_KEPT,
                )
            expected = listed(kept) if kept else phrase("unknown")
            self._note("reference", text, group, expected, sure=not may_be_earlier)

    def _await(self, number: int, named: int, stamp: int) -> None:
        self.topics.add("acknowledgement")
        self._awaited.setdefault((number, named), (self._place, stamp))

    def _follow_answer(self, message: RadioMessage, request: int, *, from_trackside: bool) -> None:
        header = message.header
        named = getattr(header, "T_TRAIN_acknowledged", getattr(header, "T_TRAIN_request", None))
        if named is None:
            return
        self.topics.add("acknowledgement")
        if (request, named) in self._requests:
            return
        first = self._first_stamp.get(not from_trackside)
        if first is None or (not self._from_start and _is_later(first, named)):
            self.unchecked["acknowledgement"] = _ONE_SIDE if first is None else _EARLIER
            return
        wanted = (
            phrase("a message with M_ACK 1")
            if request == _ACKNOWLEDGEMENT
            else phrase("message {number}", number=request)
        )
        text = phrase("it answers a message that was not sent, or that asked for no such answer")
        self._note(
            "acknowledgement", text, f"T_TRAIN {named}", phrase("that of {wanted}", wanted=wanted)
        )

    def _follow_stops(self, message: RadioMessage) -> None:
        header, number = message.header, message.header.NID_MESSAGE
        if number in _EMERGENCY_STOPS:
            self.topics.add("emergency")
            self._stops[header.NID_EM] = number == _UNCONDITIONAL_STOP
            self._known_stops.add(header.NID_EM)
            self._await(_STOP_ACKNOWLEDGEMENT, header.NID_EM, header.T_TRAIN)
        elif number == _REVOCATION:
            self.topics.add("emergency")
            self._stops.pop(header.NID_EM, None)
            if header.NID_EM not in self._known_stops and self._from_start:
                text = phrase("it revokes an emergency stop that was not sent")
                self._note("emergency", text, f"NID_EM {header.NID_EM}", listed(self._stops))
            elif header.NID_EM not in self._known_stops:
                self.unchecked["emergency"] = _EARLIER
        elif number in _AUTHORITIES and (held := [n for n, sure in self._stops.items() if sure]):
            text = phrase("a train rejects the authority, since an emergency stop is not revoked")
            self._note(
                "emergency",
                text,
                phrase("NID_EM {listed} in force", listed=listed(held)),
                phrase("message 18 first"),
            )
