"""The telegrams and messages that can carry a packet, and putting one together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from bitstring import Bits

from etcs_codec.codec import RadioMessage, Telegram, decode, decode_radio, layout_of
from etcs_codec.codec.capacity import MOST_RADIO_BYTES, USER_BITS
from etcs_codec.errors import DecodeError, EncodeError
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Layout
from etcs_codec.language.sizes import least_bits
from etcs_codec.vectors import standard
from etcs_codec.vectors.chance import Chance
from etcs_codec.vectors.sampling import Sample, Wish

Transmission = Telegram | RadioMessage


class TooLong(EncodeError):
    """The medium has no room for the telegram or message."""


@dataclass(frozen=True)
class Carrier:
    """A header or message, as one sender (or, from a train, one receiver) has it."""

    known: Language
    opening: Layout
    medium: str

    @cached_property
    def required(self) -> list[list[Layout]]:
        """For each place, the packets that may stand there."""
        places = (
            [p for n in numbers for p in self._numbered(n)] for numbers in self.opening.required
        )
        return [[packet for packet in place if self.medium in packet.media] for place in places]

    @cached_property
    def packets(self) -> list[Layout]:
        """All the packets that it must or may carry."""
        every = self.known.all_packets(self.opening.direction)
        free = (p for p in every if standard.may_carry(self.opening, self.medium, p))
        return list(dict.fromkeys([*(p for place in self.required for p in place), *free]))

    @property
    def capacity(self) -> int:
        return USER_BITS["long"] if self.opening.kind == "header" else 8 * MOST_RADIO_BYTES

    @property
    def framing_bits(self) -> int:
        return sum(least_bits(p.body) for p in (self.opening, *(at[0] for at in self.required)))

    def around(self, records: Sequence[Any], chance: Chance) -> Transmission:
        """These records with all else that they need. Raises `EncodeError` if they cannot be."""
        directions = [record.Q_DIR for record in records if "Q_DIR" in record._index]
        wish = Wish(lean=True, direction=next(iter(directions), chance.below(3)))

        def made(layouts: Sequence[Layout]) -> Any:
            if not layouts:
                raise EncodeError("a packet that it needs cannot be sent")
            shortest = min(layouts, key=lambda layout: least_bits(layout.body))
            return Sample(shortest, self.medium, chance, wish).record

        free = list(records)

        def taken(layouts: Sequence[Layout]) -> Any:
            at = next((at for at, each in enumerate(free) if layout_of(each) in layouts), None)
            return made(layouts) if at is None else free.pop(at)

        header, *placed = map(taken, ([self.opening], *self.required))
        for packet in tuple(free):
            for number in standard.companions(packet, self.medium):
                if number not in [each.NID_PACKET for each in (*placed, *free)]:
                    free.insert(0, made([p for p in self._numbered(number) if p in self.packets]))
        packets = [*placed, *sorted(free, key=lambda packet: standard.rank(packet, self.medium))]
        if not standard.go_together(header, packets):
            raise EncodeError("the packets exclude each other")
        kind = Telegram if self.opening.kind == "header" else RadioMessage
        if (
            sum(packet.bit_length for packet in packets) > self.capacity
            or (transmission := kind(header, packets)).bit_length > self.capacity
        ):
            raise TooLong("the medium has no room for it")
        if self.known.definitions.files and self.read(transmission.hex()) != transmission:
            raise EncodeError("a user's layout claims these values")
        return transmission

    def read(self, digits: str | Bits) -> Transmission | None:
        """What the hex or the bits decode to, if anything."""
        definitions = self.known.definitions
        try:
            if self.opening.kind == "header":
                return decode(digits, definitions=definitions)
            return decode_radio(digits, version=self.known.version, definitions=definitions)
        except DecodeError:
            return None

    def _numbered(self, number: int) -> tuple[Layout, ...]:
        return self.known.packets(self.opening.direction, number)


def carriers_in(known: Language, media: Sequence[str]) -> Iterator[Carrier]:
    for opening in (*known.headers(), *known.all_messages()):
        for medium in opening.media:
            is_usable = medium in media and (opening.kind == "header" or medium in ("rbc", "riu"))
            if is_usable and all((carrier := Carrier(known, opening, medium)).required):
                yield carrier


def best_for(layout: Layout, carriers: Sequence[Carrier]) -> list[Carrier]:
    """For each medium that can send the layout, the carrier with the most room for it."""
    best: dict[str, Carrier] = {}
    for carrier in carriers:
        if layout is carrier.opening or layout in carrier.packets:
            rival = best.setdefault(carrier.medium, carrier)
            best[carrier.medium] = min(rival, carrier, key=lambda each: each.framing_bits)
    return list(best.values())
