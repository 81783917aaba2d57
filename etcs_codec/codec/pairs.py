"""From (name, value) pairs in wire order to a telegram or a radio message."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice
from typing import Any, TypeVar, overload

from etcs_codec.codec.assembly import lone_packet, opening_layout, packet_layout
from etcs_codec.codec.bits import MOST_BITS
from etcs_codec.codec.field import Field
from etcs_codec.codec.pair_records import RecordReader
from etcs_codec.codec.records import Packet
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import EncodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout

Pair = tuple[str, Any] | list[Any] | Field
_Result = TypeVar("_Result")


@overload
def from_fields(pairs: Iterable[Pair], *, definitions: Definitions | None = None) -> Telegram: ...
@overload
def from_fields(
    pairs: Iterable[Pair], *, version: str | None, definitions: Definitions | None = None
) -> Telegram | RadioMessage: ...
def from_fields(
    pairs: Iterable[Pair], *, version: str | None = None, definitions: Definitions | None = None
) -> Telegram | RadioMessage:
    """A telegram from (name, raw) pairs or Fields in wire order, packet 255 included.

    Pairs that start with NID_MESSAGE give a radio message, and need `version`. Lengths and
    counters may be left out; if given they must be right. Spare values pass. Raises `EncodeError`.
    """
    return PairReader(pairs, version, definitions).read(recompute=False)


class PairReader(RecordReader):
    """Reads a telegram from pairs. After an error, `at` is the index of the pair to blame."""

    def __init__(
        self, pairs: Iterable[Pair], version: str | None, definitions: Definitions | None
    ) -> None:
        super().__init__([_plain(pair) for pair in islice(pairs, MOST_BITS + 1)])
        self._version, self._definitions = version, definitions
        self.moved_counters = False
        """Whether counters stood at wrong places, so that all were computed afresh."""

    def read(self, *, recompute: bool) -> Telegram | RadioMessage:
        """The telegram or message. With `recompute`, wrong lengths and counters are put right."""
        return self._best(self._read, recompute)

    def read_packet(self, *, recompute: bool) -> Packet:
        """The pairs as one packet, with no header."""
        pairs, stops, corrections = self._pairs, [], {}

        def build(layout: Layout) -> Packet:
            self._pairs, self.moved_counters = pairs, False
            try:
                packet = self._best(lambda: self._lone(layout), recompute)
            except EncodeError as error:
                stops.append((self.at, error))
                raise
            corrections[packet] = self.contradictions, self.moved_counters
            return packet

        try:
            packet = lone_packet(self._ahead, build, self._version, self._definitions)
        except EncodeError as error:
            if stops and error is stops[0][1]:
                self.at, error = max(stops, key=lambda stop: stop[0])
            else:
                self.at = 0
            raise error from None
        self.contradictions, self.moved_counters = corrections[packet]
        return packet

    def _best(self, read: Callable[[], _Result], recompute: bool) -> _Result:
        if len(self._pairs) > MOST_BITS:
            raise EncodeError(f"more fields than the limit of {MOST_BITS:,}")
        refusals = []
        # Counters are believed first: only they can end a list that its own like follows.
        for trust_counters in (True, False):
            try:
                transmission = self._attempt(read, trust_counters)
            except EncodeError as error:
                refusals.append((self.at, error))
                continue
            if self.contradictions and not recompute:
                stated, contradiction = self.contradictions[0]
                self.at = stated.at
                raise contradiction
            return transmission
        if recompute and not self._counter_is_unreadable:
            # An edit may leave a counter at the wrong place: deleting a list's first entry does.
            self._pairs = [pair for pair in self._pairs if pair[0] not in self._counters]
            self.moved_counters = True
            with suppress(EncodeError):
                return self._attempt(read, trust_counters=False)
        self.at, furthest = max(refusals, key=lambda refusal: refusal[0])
        raise furthest

    def _attempt(self, read: Callable[[], _Result], trust_counters: bool) -> _Result:
        self._rewind(trust_counters)
        return read()

    def _lone(self, layout: Layout) -> Packet:
        packet: Packet = self._part(layout)
        if self.at < len(self._pairs):
            raise EncodeError(f"is complete, but {self._pairs[self.at][0]} follows", layout.label)
        self._compare(self._stated_length, packet.bit_length, "bits in the packet's fields")
        return packet

    def _read(self) -> Telegram | RadioMessage:
        known, opening = opening_layout(self._ahead, self._version, self._definitions)
        header, stated = self._part(opening), self._stated_length
        packets: list[Any] = []
        while self.at < len(self._pairs):
            if self._pairs[self.at][0] != "NID_PACKET":
                last = (packets[-1] if packets else header)._layout.label
                raise EncodeError(f"is complete, but {self._pairs[self.at][0]} follows", last)
            layout = packet_layout(known, opening.direction, self._ahead)
            packet = self._part(layout)
            if opening.ends_with is not None and layout.number == opening.ends_with:
                if self.at < len(self._pairs):
                    cause = f"ends the telegram, but {self._pairs[self.at][0]} follows"
                    raise EncodeError(cause, layout.label)
                return Telegram._assemble(header, tuple(packets))
            self._compare(self._stated_length, packet.bit_length, "bits in the packet's fields")
            packets.append(packet)
        if opening.kind == "header":
            raise EncodeError(f"the telegram ends without packet {opening.ends_with}")
        message = RadioMessage._assemble(header, tuple(packets))
        self._compare(stated, message.bit_length // 8, "bytes in the message")
        return message


def _plain(pair: Pair) -> tuple[str, Any]:
    if isinstance(pair, Field):
        return pair.name, f"0b{pair.value}" if pair._variable.form == "opaque" else pair.raw
    if not isinstance(pair, tuple | list) or len(pair) != 2 or not isinstance(pair[0], str):
        raise EncodeError("each field must be a pair of a name and a value")
    return pair[0], pair[1]
