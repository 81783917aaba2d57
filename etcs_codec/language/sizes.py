"""The fewest bits that a layout, or what remains of one, can take."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache

from etcs_codec.language.layout import Layout, Node, Repeat, Slot, When, unit_bits, walk

Body = tuple[Node, ...]


def least_bits(body: Body, raw: Mapping[Slot, int] | None = None) -> int:
    """The fewest bits that `body` can take.

    `raw` holds the outer values that its conditions test.
    """
    tested = conditions(body)
    return _least(body, frozenset(item for item in (raw or {}).items() if item[0] in tested))


def countable_bits(layout: Layout) -> int | None:
    """The most bits that the layout can take before an inner length overflows, if it has one."""
    starts = layout.inner_lengths.items()
    return min((at + slot.variable.highest * unit_bits(slot) for slot, at in starts), default=None)


@cache
def conditions(body: Body) -> dict[Slot, frozenset[int]]:
    """Each slot that a condition in `body` tests, with the values that conditions name."""
    named: dict[Slot, frozenset[int]] = {}
    for node in walk(body):
        if isinstance(node, When):
            named[node.subject] = named.get(node.subject, frozenset()) | node.values
    return named


@cache
def cases(slot: Slot, named: frozenset[int]) -> tuple[int, ...]:
    """A value for each way that conditions on `slot` can go. Spare ones only as a last resort."""
    if slot.fixed is not None:
        return (slot.fixed,)
    variable = slot.variable
    # The lowest other value is 0, a single flag, or just above a named value or a spare span.
    starts = {0, *(1 << bit for bit in variable.flags), *(raw + 1 for raw in named)}
    starts |= {variable.lowest, *(span.stop for span in variable.spare)}
    others = sorted((raw for raw in starts - named if raw <= variable.highest), key=abs)
    sound = [raw for raw in named if not variable.is_spare(raw)]
    sound += [raw for raw in others if not variable.is_spare(raw)][:1]
    return tuple(sorted(sound or named))


@cache
def _least(body: Body, known: frozenset[tuple[Slot, int]]) -> int:
    raw, tested, bits = dict(known), conditions(body), 0
    for at, node in enumerate(body):
        if isinstance(node, Slot):
            bits += node.variable.bits
            if node in tested:
                rest, values = body[at + 1 :], cases(node, tested[node])
                return bits + min(least_bits(rest, raw | {node: value}) for value in values)
        elif isinstance(node, When):
            bits += least_bits(node.body, raw) if node.holds(raw[node.subject]) else 0
        elif isinstance(node, Repeat):
            bits += node.counter_bits + (node.fewest and node.fewest * least_bits(node.body, raw))
    return bits
