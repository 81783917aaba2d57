"""What rules are given to judge: an input, the passages in it, and their messages."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, wraps
from itertools import pairwise
from typing import Literal, NamedTuple, TypeVar, cast

from etcs_codec.codec import Packet, RadioMessage, Telegram
from etcs_codec.errors import EtcsError
from etcs_codec.information.groups import GroupFault, GroupMessage, GroupPacket
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import all_profiles, number_of
from etcs_codec.information.records import Link
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.sessions import Sessions
from etcs_codec.rules.rule import NotChecked
from etcs_codec.track.installation import Installation, InstalledCase, InstalledGroup
from etcs_codec.track.line import Direction, opposite, sign
from etcs_codec.track.plan import Case, Group, Plan
from etcs_codec.track.rails.model import Path, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import Placed
from etcs_codec.track.trackside import Trackside

_Question = TypeVar("_Question", bound=Callable[..., object])
Medium = Literal["balise", "loop", "radio", "unknown"]
NO_GEOMETRY = phrase(
    "needs the places of the balises, from a plan or from laboratory XML with its topology"
)
NO_PLAN = phrase(
    "needs a plan with its line, which tells the signals, routes, speeds and gradients"
)


@lru_cache(maxsize=4096)
def number_set(numbers: tuple[int | None, ...]) -> frozenset[int]:
    """The known packet numbers. Few sets occur, so subjects share them."""
    return frozenset(number for number in numbers if number is not None)


def remembered(question: _Question) -> _Question:
    """Keep the answers for as long as the context lives. The first argument is it, or a subject."""

    @wraps(question)
    def ask(subject: Context | Message | DesignGroup, *others: Hashable) -> object:
        answers = (subject if isinstance(subject, Context) else subject.context).answers
        key = question, subject, others
        if (answer := answers.get(key, ask)) is ask:
            answer = answers[key] = question(subject, *others)
        return answer

    return cast(_Question, ask)


@dataclass(eq=False, slots=True)
class Where:
    """Where a subject stands in the input: in which case of its group, and how many times."""

    name: str
    case: str = ""
    times: int = 1


class Stamp(NamedTuple):
    """A log's time and odometer reading for an item, and its reader's label or connection."""

    time: datetime.datetime | datetime.time | None = None
    location_m: float | None = None
    source: str | None = None
    file_name: str = ""


NO_STAMP = Stamp()


@dataclass(eq=False)
class Context:
    """One input, made ready to be judged: a plan, a laboratory line or a stream of telegrams."""

    name: str
    installation: Installation | None = None
    trackside: Trackside | None = None
    """The file's own elements, for a laboratory line."""
    plan: Plan | None = None
    telegrams: list[tuple[Where, Telegram | RadioMessage]] = field(default_factory=list)
    lone_packets: list[tuple[Where, Packet]] = field(default_factory=list)
    undecoded: list[tuple[Where, EtcsError]] = field(default_factory=list)
    unprogrammed: bool = False
    edits: list[str] | None = None
    """Where a plan's file is at odds with itself; None if it came from no file."""
    passages: list[Passage] = field(default_factory=list)
    design_groups: list[DesignGroup] = field(default_factory=list)
    stamps: dict[str, Stamp] = field(default_factory=dict)
    """When and where a log recorded the subject of each place, if it tells."""
    sessions: Sessions = field(default_factory=Sessions)
    """What became of its radio messages, followed in their order."""
    answers: dict[Hashable, object] = field(default_factory=dict)
    _carried: dict[int, list[tuple[Message, Packet]]] = field(default_factory=dict)

    @property
    def is_design(self) -> bool:
        """Whether it holds every balise of a line, so that what it lacks is really missing."""
        return self.installation is not None

    @property
    def is_whole_line(self) -> bool:
        """Whether every telegram of the line is known, so that what none sends is never sent."""
        return self.is_design and not (self.unprogrammed or self.undecoded)

    @cached_property
    def groups(self) -> dict[GroupId, list[Passage]]:
        """The passages of each balise group."""
        groups: dict[GroupId, list[Passage]] = {}
        for passage in self.passages:
            if passage.medium == "balise":
                groups.setdefault(passage.group.identity, []).append(passage)
        return groups

    def carrying(self, number: int) -> list[tuple[Message, Packet]]:
        """Every packet of this number, each after its message, in the order of the input."""
        if number not in self._carried:
            senders = (message for message in self.messages() if number in message.numbers)
            self._carried[number] = [(m, packet) for m in senders for packet in m.packets(number)]
        return self._carried[number]

    @cached_property
    def order(self) -> dict[Passage, int]:
        """The index of each of its passages."""
        return {passage: index for index, passage in enumerate(self.passages)}

    @cached_property
    def announced(self) -> dict[GroupId, list[tuple[Message, Link]]]:
        """Every link to each group, after the message that has it."""
        found: dict[GroupId, list[tuple[Message, Link]]] = {}
        for message, _ in self.carrying(5):
            for link in (link for part in message.readable_parts for link in part.links):
                found.setdefault(link.group, []).append((message, link))
        return found

    @cached_property
    def placed(self) -> Placed[DesignGroup]:
        origins = ((group.installed.origin, group) for group in self.design_groups)
        return Placed((origin, group) for origin, group in origins if origin)

    @cached_property
    def has_geometry(self) -> bool:
        return self.is_design and (self.trackside is None or bool(self.trackside.parts))

    @cached_property
    def knows_points(self) -> bool:
        """Whether it is known where trains can change track. A plan with no line does not tell."""
        return bool(self.plan or self.trackside) or len(self.need_geometry().network.stretches) < 2

    def messages(self) -> Iterator[Message]:
        return (message for passage in self.passages for message in passage.messages.values())

    def need_geometry(self) -> Installation:
        if self.installation is None or not self.has_geometry:
            raise NotChecked(NO_GEOMETRY)
        return self.installation

    def need_points(self) -> None:
        self.need_geometry()
        if not self.knows_points:
            raise NotChecked(
                phrase("needs the points between the tracks, and the plan has no line")
            )

    def need_every_telegram(self) -> None:
        if self.unprogrammed:
            raise NotChecked(phrase("some balises are not programmed"))

    def need_plan(self) -> Plan:
        if self.plan is None:
            raise NotChecked(NO_PLAN)
        return self.plan

    def need_line(self) -> Railway:
        if self.installation is None or self.installation.railway is None:
            raise NotChecked(NO_PLAN)
        return self.installation.railway


@dataclass(eq=False)
class DesignGroup:
    """A balise group of a design, with what it says in each case. `where` names it in findings."""

    context: Context
    installed: InstalledGroup
    where: str
    identity: GroupId | None
    headers: list[set[tuple[GroupId, int]]] = field(default_factory=list)
    """For each balise, every identity and N_PIG that its telegrams give."""
    passages: list[Passage] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.installed.name

    @property
    def planned(self) -> Group | None:
        return self.installed.planned

    @property
    def is_temporary(self) -> bool:
        """Whether it is laid only for a speed restriction, and is no part of the linking."""
        return self.planned is not None and self.planned.role == "temporary"

    @cached_property
    def located(self) -> LocatedSignal | None:
        """The signal that a plan with its line ties it to."""
        if self.context.plan and self.planned and self.planned.signal_index is not None:
            return self.context.need_line().signalling.located_signals[self.planned.signal_index]
        return None

    @cached_property
    def length(self) -> float:
        """The metres from the group's first balise to its last."""
        return self.reach("nominal") + self.reach("reverse")

    def reach(self, direction: Direction) -> float:
        """How far beyond balise 0 a train that runs in `direction` meets the last balise."""
        offsets = ((balise.offset or 0) * sign(direction) for balise in self.installed.balises)
        return float(max((0, *offsets)))

    @cached_property
    def is_turned(self) -> bool:
        """Whether N_PIG falls in the direction that the design gives the group.

        Suppliers often number every group with rising km, whichever way its signal faces.
        """
        return self.reach("reverse") > 0 == self.reach("nominal")

    def by_numbering(self, direction: Direction) -> Direction:
        """A direction of the design as N_PIG and Q_DIR count it, or the other way about."""
        return opposite(direction) if self.is_turned else direction

    @cached_property
    def linked(self) -> bool:
        return any(passage.group.linked for passage in self.passages)

    def messages(self, direction: Direction) -> list[Message]:
        return [passage.messages[direction] for passage in self.passages]

    def answers_to(self, group: GroupId) -> bool:
        """Whether the group has this identity. An unprogrammed one is known by its Id alone."""
        return self.identity == group if self.identity else self.name == str(group.group)

    def place(self, direction: Direction = "nominal") -> Place:
        """Where its balise 0 lies, facing as a train that passes it in this direction."""
        if (origin := self.installed.origin) is None:
            self.context.need_geometry()
            raise NotChecked(phrase("the group's balise 0 has no clear place on the track"))
        return origin if direction == "nominal" else origin.turned

    def gaps(self) -> Iterator[tuple[int, float]]:
        """The N_PIG of each balise that is in line with the one before, and their distance."""
        way = sign(self.by_numbering("nominal"))
        for before, after in pairwise(self.installed.balises):
            if before.offset is not None and after.offset is not None:
                yield after.n_pig, float(round(after.offset - before.offset, 2)) * way


@dataclass(eq=False, slots=True)
class Passage:
    """All that a train gets at one time: a group in one case, a loop's or a radio message.

    `why_incomplete` says why a balise that is missing from it may yet exist.
    """

    context: Context
    place: Where
    medium: Medium
    group: GroupMessage
    radio: RadioMessage | None = None
    design_group: DesignGroup | None = None
    setting: InstalledCase | None = None
    why_incomplete: str = ""
    session: Hashable = None
    """What tells a radio message's session from the others of the input."""
    faults: tuple[GroupFault, ...] = field(init=False)
    whole: bool = field(init=False)
    """Whether every balise is there, or its duplicate."""
    messages: dict[Direction, Message] = field(init=False)

    def __post_init__(self) -> None:
        self.faults = self.group.faults
        missing = [fault for fault in self.faults if fault.kind == "missing" and fault.rejects]
        self.whole = self.medium != "unknown" and not missing
        self.messages = {"nominal": Message(self, "nominal"), "reverse": Message(self, "reverse")}

    def by_numbering(self, direction: Direction) -> Direction:
        """A direction of the design as N_PIG and Q_DIR count it, or the other way about."""
        return self.design_group.by_numbering(direction) if self.design_group else direction

    @property
    def is_default(self) -> bool:
        """Whether it is what a switchable group of a design sends with no encoder."""
        return self.setting is not None and self.setting.is_default

    @property
    def packets(self) -> tuple[Packet, ...]:
        """The packets of both directions."""
        return tuple([packet for telegram in self.group.used for packet in telegram.packets])


class Message:
    """What a balise group, a loop or a radio message says to a train that runs in `direction`."""

    __slots__ = ("_is_clear", "_numbered", "_parts", "direction", "numbers", "passage", "sent")

    def __init__(self, passage: Passage, direction: Direction) -> None:
        self.passage = passage
        self.direction = direction
        everything = passage.group.packets(passage.by_numbering(direction))
        numbers = tuple([number_of(sent.packet) for sent in everything])
        self._numbered = numbers
        if None in numbers:
            everything = tuple(sent for sent in everything if number_of(sent.packet) is not None)
            self._numbered = tuple(number for number in numbers if number is not None)
        self.sent: tuple[GroupPacket, ...] = everything
        self.numbers = number_set(numbers)
        self._parts: tuple[Profiles, ...] | None = None
        self._is_clear = False

    @property
    def medium(self) -> Medium:
        """What carries the message; `unknown` for a packet that was given alone."""
        return self.passage.medium

    def packets(self, *numbers: int, infill: bool | None = None) -> list[Packet]:
        """The packets with these numbers; with `infill`, only those that are infill, or are not."""
        if self.numbers.isdisjoint(numbers):
            return []
        return [
            sent.packet
            for number, sent in zip(self._numbered, self.sent, strict=True)
            if number in numbers and infill in (None, sent.infill is not None)
        ]

    def need_whole(self) -> None:
        """Raise `NotChecked` unless the whole message is there. Do so before missing a packet."""
        if not self.passage.whole:
            raise NotChecked(phrase("needs the whole message, and the input has only a part of it"))

    @property
    def context(self) -> Context:
        """The whole input that the message is a part of."""
        return self.passage.context

    @property
    def survey(self) -> Context:
        """Another name for `context`."""
        return self.passage.context

    @property
    def readable_parts(self) -> tuple[Profiles, ...]:
        """The message's own profiles, then any infill, without packets of no clear meaning."""
        if self._parts is None:
            self._parts = all_profiles(self.passage.group.identity, self.sent)
            self._is_clear = not any(part.unread for part in self._parts)
        return self._parts

    @property
    def parts(self) -> tuple[Profiles, ...]:
        """The message's own profiles, then any infill."""
        parts = self._parts or self.readable_parts
        if not self._is_clear:
            raise NotChecked(
                phrase("a spare value or a repeated packet leaves the profiles unclear")
            )
        return parts

    def need_group(self) -> DesignGroup:
        """The sending group. Raises `NotChecked` unless it has a place on the track."""
        if (group := self.passage.design_group) is None:
            raise NotChecked(NO_GEOMETRY)
        group.place()
        return group

    def need_site(self) -> tuple[Installation, DesignGroup]:
        """What is installed on the line, and the sending group. Raises as `need_group` does."""
        return self.context.need_geometry(), self.need_group()

    @property
    def planned(self) -> Group | None:
        """Its group in the plan, if it is for the direction that the group was planned for."""
        group = self.passage.design_group
        return group.planned if group and self.direction == "nominal" else None

    @property
    def setting(self) -> InstalledCase | None:
        """Its case in a design, if it is for the direction that the cases are for."""
        return self.passage.setting if self.direction == "nominal" else None

    @property
    def case(self) -> Case | None:
        """Its case in the plan."""
        return setting.planned if (setting := self.setting) else None

    @property
    def route(self) -> Path | None:
        """The way that its case is for, from balise 0."""
        return setting.route if (setting := self.setting) else None

    @property
    def is_closed(self) -> bool:
        """Whether a design sends it while the signal is closed, or its aspect is not known."""
        setting = self.setting
        return setting is not None and (setting.aspect == "stop" or setting.is_default)
