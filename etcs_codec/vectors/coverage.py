"""For one layout, telegrams or messages that together reach all its branches and limits."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import cycle, islice
from typing import NamedTuple

from etcs_codec.codec import layout_of
from etcs_codec.errors import EncodeError
from etcs_codec.language.layout import Layout, Node, Repeat, Rest, Slot, When, walk
from etcs_codec.vectors.carriers import Carrier, TooLong, Transmission
from etcs_codec.vectors.chance import Chance
from etcs_codec.vectors.sampling import Goal, Sample, Wish, values_of

# A goal may need other values to fall well; the rarest does so about one time in ten.
_TRIES = 300
_GREEDY_TRIES, _TRIES_A_CARRIER, _LEAN_TRIES = 2, 24, 40
_MOST_PACKETS = 6


class Example(NamedTuple):
    carrier: Carrier
    transmission: Transmission


class Coverage:
    def __init__(self, layout: Layout, carriers: Sequence[Carrier], chance: Chance) -> None:
        self._layout, self._carriers, self._chance = layout, carriers, chance
        self._open: dict[Goal, list[Carrier]] = {}
        """The goals that are still to be reached, and the carriers that can."""
        for carrier in carriers:
            for goal in _goals(layout, carrier.medium):
                self._open.setdefault(goal, []).append(carrier)

    def examples(self, extra: int) -> Iterator[Example]:
        """The examples that reach a goal, then `extra` more by chance alone."""
        for carrier in self._carriers:
            yield from self._reaching(None, [carrier])
        while self._open:
            goal = next(iter(self._open))
            yield from self._reaching(goal, self._open.pop(goal))
        for node in walk(self._layout.body):
            if isinstance(node, Rest) or (isinstance(node, Repeat) and node.counter):
                yield from self._longest(node)
        for carrier in self._carriers:
            if carrier.opening is self._layout:
                yield from self._with_each_packet(carrier)
        for carrier in islice(cycle(self._carriers), extra):
            yield from self._reaching(None, [carrier])

    def _reaching(self, goal: Goal | None, carriers: Sequence[Carrier]) -> Iterator[Example]:
        for turn in range(_TRIES):
            wanted = self._open if goal and turn < _GREEDY_TRIES else ()
            carrier = carriers[turn // _TRIES_A_CARRIER % len(carriers)]
            with suppress(EncodeError):
                example, reached = self._attempt(carrier, Wish(goal, wanted, lean=turn % 3 == 2))
                self._open = {each: by for each, by in self._open.items() if each not in reached}
                yield example
                return

    def _longest(self, node: Repeat | Rest) -> Iterator[Example]:
        """The list or data at the greatest length that each medium has room for, if greater."""
        greatest = 0
        for carrier in self._carriers:
            most = node.most if isinstance(node, Repeat) else carrier.capacity
            if example := self._longest_in(carrier, node, range(most, greatest, -1)):
                greatest, found = example
                yield found

    def _longest_in(
        self, carrier: Carrier, node: Node, lengths: range
    ) -> tuple[int, Example] | None:
        found: dict[int, Example] = {}

        def fits(length: int) -> bool:
            for _turn in range(_LEAN_TRIES):
                try:
                    found[length], _ = self._attempt(carrier, Wish((node, length), lean=True))
                except TooLong:
                    return False
                except EncodeError:
                    continue
                return True
            return False

        if lengths and not fits(lengths[0]):
            bisect_left(lengths, True, key=fits)
        return max(found.items(), key=lambda each: each[0], default=None)

    def _with_each_packet(self, carrier: Carrier) -> Iterator[Example]:
        """The header or message with every packet that it may carry, several at a time."""
        waiting = self._chance.shuffled(carrier.packets)
        wish = Wish(lean=True, direction=self._chance.below(3))
        while waiting:
            records: list[object] = []
            transmission = None
            for packet in waiting[:_MOST_PACKETS]:
                # One that does not go with the others waits until it is the first.
                for _ in range(1 if records else _LEAN_TRIES):
                    with suppress(EncodeError):
                        more = [*records, Sample(packet, carrier.medium, self._chance, wish).record]
                        transmission, records = carrier.around(more, self._chance), more
                        break
            carried = (
                {layout_of(packet) for packet in transmission.packets} if transmission else set()
            )
            waiting = [packet for packet in waiting[1:] if packet not in carried]
            yield from [Example(carrier, transmission)] if transmission else ()

    def _attempt(self, carrier: Carrier, wish: Wish) -> tuple[Example, set[Goal]]:
        sample = Sample(self._layout, carrier.medium, self._chance, wish)
        if wish.goal is not None and wish.goal not in sample.reached:
            raise EncodeError("the other values rule out the goal")
        return Example(carrier, carrier.around([sample.record], self._chance)), sample.reached


def _goals(layout: Layout, medium: str) -> Iterator[Goal]:
    for node in walk(layout.body):
        if isinstance(node, When):
            ways = {node.holds(raw) for raw in values_of(layout, node.subject, medium)}
            yield from ((node, holds) for holds in sorted(ways))
        elif isinstance(node, Repeat):
            yield from ((node, min(node.fewest + more, node.most)) for more in (0, 1))
        elif isinstance(node, Rest):
            yield from ((node, length) for length in (0, 1))
        elif isinstance(node, Slot) and not node.variable.length:
            yield from ((node, raw) for raw in values_of(layout, node, medium))
