"""Spoiling a sound vector in one place, so that a receiver must refuse it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from etcs_codec.codec import Field, Telegram, layout_of
from etcs_codec.codec.bits import to_bits
from etcs_codec.codec.capacity import USER_BITS
from etcs_codec.codec.framing import NUMBER_BITS
from etcs_codec.language.layout import Repeat, walk
from etcs_codec.language.variable import Variable
from etcs_codec.vectors.chance import Chance
from etcs_codec.vectors.coverage import Example


class Damage(NamedTuple):
    """What was done, to which field, and the hex that came of it."""

    kind: str
    path: str
    offset: int
    cause: str
    hex: str
    survives_padding: bool = True
    """Whether it is still damaged when 1 bits fill it up to a balise's user bits."""


def damages(examples: list[Example], label: str, chance: Chance) -> Iterator[tuple[int, Damage]]:
    """One damage of each kind that this label's layout can have, and the example that it spoils."""
    for spoil in _WAYS:
        attempts = (
            (at, damage)
            for at in chance.shuffled(range(len(examples)))
            for field in chance.shuffled(examples[at].transmission.fields())
            if field.path.startswith(f"{label},")
            for damage in spoil(examples[at], field)
        )
        if found := next(attempts, None):
            yield found


def _cut(example: Example, field: Field) -> Iterator[Damage]:
    kept = (field.offset + field.width - 1) // 8 * 8
    if kept >= max(field.offset, 1):
        cause = f"ends after {kept - field.offset} of this field's {field.width} bits"
        yield from _refused(example, "cut", field, cause, example.transmission.hex()[: kept // 4])


def _no_end(example: Example, field: Field) -> Iterator[Damage]:
    if isinstance(example.transmission, Telegram) and field.offset == 0:
        end = example.transmission.fields()[-1]
        # The bits that fill the last byte are too few for a packet's number.
        digits = _replaced(example, end, 0)[: (end.offset + NUMBER_BITS - 1) // 8 * 2]
        yield from _refused(example, "no end", end, "is missing", digits)


def _length(example: Example, field: Field) -> Iterator[Damage]:
    if unit := field._variable.length:
        for raw in (field.raw + 1, field.raw - 1):
            if not 0 <= raw <= field._variable.highest:
                continue
            cause = f"says {raw} {unit}, but there are {field.raw}"
            yield from _refused(example, "length", field, cause, _replaced(example, field, raw))


def _counter(example: Example, field: Field) -> Iterator[Damage]:
    nodes = (node for part in example.transmission._parts() for node in walk(layout_of(part).body))
    endings = tuple(
        f"{n.key}.{n.counter.name}" for n in nodes if isinstance(n, Repeat) and n.counter
    )
    if field.path.endswith(endings) and field.raw < field._variable.highest:
        cause = f"says {field.raw + 1}, but {field.raw} follow"
        digits = _replaced(example, field, field.raw + 1)
        yield from _refused(example, "counter", field, cause, digits)


def _spare(example: Example, field: Field) -> Iterator[Damage]:
    """A spare value that leaves every other field as it was."""
    others = [(each.path, each.raw) for each in example.transmission.fields() if each != field]
    for raw in _spare_values(field._variable):
        digits = _replaced(example, field, raw)
        if spoilt := example.carrier.read(digits):
            sound = [(each.path, each.raw) for each in spoilt.fields() if not each.spare]
            if sound == others:
                yield Damage("spare", field.path, field.offset, f"{raw} is a spare value", digits)


def _spare_values(variable: Variable) -> Iterator[int]:
    # A later M_VERSION is not refused, but read as the newest known (3.17.3.11).
    if variable.canonical != "M_VERSION":
        yield from (span.start for span in variable.spare)


def _refused(
    example: Example, kind: str, field: Field, cause: str, digits: str
) -> Iterator[Damage]:
    """The damage, unless it happens to leave another sound telegram."""
    if example.carrier.read(digits) is None:
        yield Damage(kind, field.path, field.offset, cause, digits, _survives(example, digits))


def _survives(example: Example, digits: str) -> bool:
    if not isinstance(example.transmission, Telegram):
        return True
    missing = max(USER_BITS["long"] - 4 * len(digits), 0)
    padded = to_bits((int(digits or "0", 16) + 1 << missing) - 1, 4 * len(digits) + missing)
    read = example.carrier.read(padded)
    return read is None or any(field.spare for field in read.fields())


def _replaced(example: Example, field: Field, raw: int) -> str:
    digits = example.transmission.hex()
    below = 4 * len(digits) - field.offset - field.width
    changed = (field.raw ^ raw) & (1 << field.width) - 1
    return f"{int(digits, 16) ^ changed << below:0{len(digits)}x}"


_WAYS: tuple[Callable[[Example, Field], Iterator[Damage]], ...] = (
    *(_cut, _no_end, _length, _counter, _spare),
)
