"""Telegrams, radio messages and packets in a row, as a log or a list gives them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from etcs_codec.codec import Packet, RadioMessage, Telegram, layout_of, vocabulary
from etcs_codec.errors import EtcsError
from etcs_codec.information.assembly import assemble_group, assemble_groups
from etcs_codec.information.groups import GroupMessage
from etcs_codec.information.identity import GroupId, identity_of, lrbg_named, position_of
from etcs_codec.information.reading import number_of
from etcs_codec.language.layout import DOWN
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import NO_STAMP, Context, Medium, Passage, Stamp, Where

Item = Telegram | RadioMessage | Packet | EtcsError
_LONGEST_RUN = 4096  # Keeps memory bounded on a log that repeats one group without end.


class StreamEntry(NamedTuple):
    """An item of a stream, after the words that name its place."""

    place: str
    item: Item
    stamp: Stamp = NO_STAMP


def stream_context(entries: Iterable[StreamEntry | tuple[str, Item]]) -> Context:
    """The context of a stream. A repeated item is counted, and judged only once."""
    stream = _Stream()
    for entry in entries:
        stream.add(*entry)
    for run in stream.runs.values():
        stream.end_run(run)
    stream.context.sessions.end()
    return stream.context


def _joined(place: str, sender: str) -> str:
    return f"{place}, {sender}" if place else sender


@dataclass(slots=True)
class _GroupReadings:
    """The latest telegrams of one reader, all of the group `sender`."""

    telegrams: list[Telegram] = field(default_factory=list)
    sender: GroupId | None = None
    sender_name: str = ""
    heard: dict[int, tuple[str, Where, Stamp]] = field(default_factory=dict)
    """For each telegram, by `id`: its group's place, the place of its first reading, its stamp.

    That place stands for the telegram, which is slow to hash.
    """


class _Stream:
    def __init__(self) -> None:
        self.context = Context("the input")
        self.runs: defaultdict[Hashable, _GroupReadings] = defaultdict(_GroupReadings)
        self._places: dict[object, Where] = {}

    def add(self, place: str, item: Item, stamp: Stamp = NO_STAMP) -> None:
        context = self.context
        source = None if stamp.source is None else (stamp.file_name, stamp.source)
        if isinstance(item, EtcsError):
            context.undecoded.append((Where(place), item))
            self._keep(place, stamp)
        elif isinstance(item, Packet):
            if first := self._first(item, _joined(place, f"packet {item.NID_PACKET}"), stamp):
                context.lone_packets.append((first, item))
                self._add_loose(first, "unknown", item, source)
        elif isinstance(item, RadioMessage):
            name = _joined(place, f"message {item.header.NID_MESSAGE}")
            if first := self._first((source, item), name, stamp):
                context.telegrams.append((first, item))
                self._add_loose(first, "radio", item, source)
            context.sessions.add(self._places[source, item].name, item, source)
        elif item.header.Q_MEDIA:
            self.end_run(self.runs[source])
            if first := self._first(item, _joined(place, f"loop {identity_of(item)}"), stamp):
                context.telegrams.append((first, item))
                context.passages.append(Passage(context, first, "loop", assemble_group([item])))
        else:
            self._add_balise(place, item, stamp, self.runs[source])

    def _keep(self, name: str, stamp: Stamp) -> None:
        if stamp[:3] != (None, None, None):
            self.context.stamps.setdefault(name, stamp)

    def _first(self, subject: object, name: str, stamp: Stamp) -> Where | None:
        """A place for a subject that is new; None, and one more time counted, if it is not."""
        new = Where(name, times=0)
        place = self._places.setdefault(subject, new)
        place.times += 1
        if place is not new:
            return None
        self._keep(name, stamp)
        return new

    def _add_balise(
        self, place: str, telegram: Telegram, stamp: Stamp, run: _GroupReadings
    ) -> None:
        identity = identity_of(telegram)
        if identity != run.sender or len(run.telegrams) >= _LONGEST_RUN:
            self.end_run(run)
            run.sender, run.sender_name = identity, f"group {identity}"
        name = _joined(place, run.sender_name)
        new = Where(f"{name}, N_PIG {telegram.header.N_PIG}", times=0)
        known = self._places.setdefault(telegram, new)
        known.times += 1
        if known is new:
            self.context.telegrams.append((new, telegram))
            self._keep(new.name, stamp)
        run.telegrams.append(telegram)
        run.heard.setdefault(id(telegram), (name, known, stamp))

    def _add_loose(
        self, place: Where, medium: Medium, item: RadioMessage | Packet, source: Hashable
    ) -> None:
        """Packets under a loop's header make a whole message, as these do without one."""
        radio = item if isinstance(item, RadioMessage) else None
        layout = layout_of(item.header if isinstance(item, RadioMessage) else item)
        if layout.direction != DOWN:
            return
        packets = item.packets if isinstance(item, RadioMessage) else (item,)
        country, group = lrbg_named(getattr(radio and radio.header, "NID_LRBG", 0))
        header = vocabulary(layout.version).LoopHeader(NID_C=country, NID_LOOP=group)
        carrier = Telegram(header, [packet for packet in packets if number_of(packet) != 255])
        message = assemble_group([carrier])
        passage = Passage(self.context, place, medium, message, radio, session=source)
        self.context.passages.append(passage)

    def end_run(self, run: _GroupReadings) -> None:
        telegrams, heard, run.telegrams, run.heard = run.telegrams, run.heard, [], {}
        groups = _passages(telegrams) if telegrams else []
        unknown = phrase("the input does not tell which telegrams of the group are sent together")
        for group in groups:
            key = tuple([heard[id(telegram)][1] for telegram in group.telegrams])
            name, _, stamp = heard[id(group.telegrams[0])]
            if first := self._first(key, name, stamp):
                passage = Passage(self.context, first, "balise", group)
                passage.why_incomplete = unknown if len(groups) > 1 else ""
                self.context.passages.append(passage)


def _passages(run: list[Telegram]) -> list[GroupMessage]:
    """The messages in successive telegrams of one group."""
    balises = len(set(map(position_of, run))) if len(run) > 1 else 1
    if balises == len(run):
        return [GroupMessage(tuple(run))]
    if balises == len(set(run)):
        return [assemble_group(run)]
    groups = list(assemble_groups(run))
    positions = list(map(position_of, run))
    if positions != sorted(positions) or not any(group.missing for group in groups):
        return groups
    # A list of every telegram of each balise in turn: neighbours need not be of one case.
    return [
        part
        for group in groups
        for part in ([group] if group.consistent else map(_alone, group.telegrams))
    ]


def _alone(telegram: Telegram) -> GroupMessage:
    return assemble_group([telegram])
