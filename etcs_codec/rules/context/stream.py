"""Telegrams, radio messages and packets in a row, as a log or a list gives them."""

from __future__ import annotations

from collections.abc import Iterable

from etcs_codec.codec import Packet, RadioMessage, Telegram, vocabulary
from etcs_codec.errors import EtcsError
from etcs_codec.information.assembly import assemble_group, assemble_groups
from etcs_codec.information.groups import GroupMessage
from etcs_codec.information.identity import GroupId, identity_of, position_of
from etcs_codec.language.layout import DOWN
from etcs_codec.rules.context.subjects import Context, Medium, Passage, Where
from etcs_codec.rules.packets import layout_of, lrbg, number_of

Item = Telegram | RadioMessage | Packet | EtcsError
_LONGEST_RUN = 4096  # Keeps memory bounded on a log that repeats one group without end.


def stream_context(items: Iterable[tuple[str, Item]]) -> Context:
    """The context of items, each after its place. A repeat is counted, and judged only once."""
    stream = _Stream()
    for place, item in items:
        stream.add(place, item)
    stream.end_run()
    stream.context.sessions.end()
    return stream.context


def _joined(place: str, sender: str) -> str:
    return f"{place}, {sender}" if place else sender


class _Stream:
    def __init__(self) -> None:
        self.context = Context("the input")
        self._places: dict[object, Where] = {}
        self._run: list[Telegram] = []
        """The latest telegrams, all of the group `_sender`."""
        self._sender: GroupId | None = None
        self._sender_name = ""
        self._heard: dict[int, tuple[str, Where]] = {}
        """For each of them, by `id`: where its group stands, and the place of its first reading.

        That place stands for the telegram, which is slow to hash.
        """

    def add(self, place: str, item: Item) -> None:
        if isinstance(item, EtcsError):
            self.context.undecoded.append((Where(place), item))
        elif isinstance(item, Packet):
            if first := self._first(item, _joined(place, f"packet {item.NID_PACKET}")):
                self.context.lone_packets.append((first, item))
                self._add_loose(first, "unknown", item)
        elif isinstance(item, RadioMessage):
            if first := self._first(item, _joined(place, f"message {item.header.NID_MESSAGE}")):
                self.context.telegrams.append((first, item))
                self._add_loose(first, "radio", item)
            self.context.sessions.add(self._places[item].name, item)
        elif item.header.Q_MEDIA:
            self.end_run()
            if first := self._first(item, _joined(place, f"loop {identity_of(item)}")):
                self.context.telegrams.append((first, item))
                self.context.passages.append(
                    Passage(self.context, first, "loop", assemble_group([item]))
                )
        else:
            self._add_balise(place, item)

    def _first(self, subject: object, name: str) -> Where | None:
        """A place for a subject that is new; None, and one more time counted, if it is not."""
        new = Where(name, times=0)
        place = self._places.setdefault(subject, new)
        place.times += 1
        return new if place is new else None

    def _add_balise(self, place: str, telegram: Telegram) -> None:
        identity = identity_of(telegram)
        if identity != self._sender or len(self._run) >= _LONGEST_RUN:
            self.end_run()
            self._sender, self._sender_name = identity, f"group {identity}"
        name = _joined(place, self._sender_name)
        new = Where(f"{name}, N_PIG {telegram.header.N_PIG}", times=0)
        known = self._places.setdefault(telegram, new)
        known.times += 1
        if known is new:
            self.context.telegrams.append((new, telegram))
        self._run.append(telegram)
        self._heard.setdefault(id(telegram), (name, known))

    def _add_loose(self, place: Where, medium: Medium, item: RadioMessage | Packet) -> None:
        """Packets under a loop's header make a whole message, as these do without one."""
        radio = item if isinstance(item, RadioMessage) else None
        layout = layout_of(item.header if isinstance(item, RadioMessage) else item)
        if layout.direction != DOWN:
            return
        packets = item.packets if isinstance(item, RadioMessage) else (item,)
        country, group = lrbg(getattr(radio and radio.header, "NID_LRBG", 0))
        header = vocabulary(layout.version).LoopHeader(NID_C=country, NID_LOOP=group)
        carrier = Telegram(header, [packet for packet in packets if number_of(packet) != 255])
        passage = Passage(self.context, place, medium, assemble_group([carrier]), radio)
        self.context.passages.append(passage)

    def end_run(self) -> None:
        run, heard, self._run, self._heard = self._run, self._heard, [], {}
        groups = _passages(run) if run else []
        why_incomplete = "the input does not tell which telegrams of the group are sent together"
        for group in groups:
            key = tuple([heard[id(telegram)][1] for telegram in group.telegrams])
            if first := self._first(key, heard[id(group.telegrams[0])][0]):
                passage = Passage(self.context, first, "balise", group)
                passage.why_incomplete = why_incomplete if len(groups) > 1 else ""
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
