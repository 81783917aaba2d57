"""What differs between two telegrams, radio messages or packets, field by field."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from etcs_codec.codec.field import Field
from etcs_codec.codec.pairing import paired
from etcs_codec.codec.records import Packet
from etcs_codec.codec.telegram import RadioMessage, Telegram
from etcs_codec.errors import UsageError

Comparable = Telegram | RadioMessage | Packet
ORDER = "order of packets"


@dataclass(frozen=True)
class Difference:
    """A field whose raw value or meaning differs, or that only one side sends."""

    path: str
    """The field's path, such as `packet 21, gradients[1].G_A`; or `order of packets`."""
    old: Field | None
    """The old field; None if only the new side sends it."""
    new: Field | None
    """The new field; None if only the old side sends it."""


class PartFields(NamedTuple):
    """The fields of a header or of one packet."""

    label: str
    title: str
    direction: str
    """What Q_DIR means, if there is one."""
    fields: tuple[Field, ...]


def diff(old: Comparable, new: Comparable) -> list[Difference]:
    """The fields that differ between two telegrams, radio messages or packets; empty if none.

    Packets are paired by number and Q_DIR, so one that is added gives only its own fields. If
    the pairs are in another order, the last item holds the first NID_PACKETs that are exchanged.
    """
    for transmission in (old, new):
        if not isinstance(transmission, Comparable):
            raise UsageError(
                f"expected a telegram, message or packet, not {type(transmission).__name__}"
            )
    pairs = paired_parts(old, new)
    found = [each for before, after in pairs for each in _differences(before, after)]
    if exchanged := first_exchanged(pairs):
        found.append(Difference(ORDER, *exchanged))
    return found


def paired_parts(
    old: Comparable, new: Comparable
) -> list[tuple[PartFields | None, PartFields | None]]:
    """Each header and packet of `old` with its match in `new`, then those only `new` has."""
    return list(
        paired(
            parts_of(old),
            parts_of(new),
            lambda part: (part.label, tuple(field.raw for field in part.fields)),
            lambda part: (part.label, part.direction),
            lambda part: part.label,
        )
    )


def first_exchanged(
    pairs: list[tuple[PartFields | None, PartFields | None]],
) -> tuple[Field, Field] | None:
    """The NID_PACKET of each side at the first place where paired packets differ in order."""
    both = [(before.fields[0], after.fields[0]) for before, after in pairs if before and after]
    in_new_order = sorted((after for _, after in both), key=lambda field: field.offset)
    for (before, partner), after in zip(both, in_new_order, strict=True):
        if partner is not after:
            return before, after
    return None


def parts_of(transmission: Comparable) -> list[PartFields]:
    """The header and each packet, in wire order."""
    runs: list[list[Field]] = []
    for field in transmission.fields():
        if not runs or field._title:
            runs.append([])
        runs[-1].append(field)
    return [
        PartFields(
            label=run[0].path.partition(", ")[0],
            title=run[0]._title
            or (transmission if isinstance(transmission, Packet) else transmission.header).title,
            direction=next((field.meaning for field in run if field.name == "Q_DIR"), ""),
            fields=tuple(run),
        )
        for run in runs
    ]


def _differences(before: PartFields | None, after: PartFields | None) -> Iterator[Difference]:
    olds, news = _by_path(before), _by_path(after)
    for key, field in (olds | news).items():
        old, new = olds.get(key), news.get(key)
        if not (old and new) or _sense(old) != _sense(new):
            yield Difference(field.path, old, new)


def _by_path(part: PartFields | None) -> dict[str, Field]:
    """A part's fields, each under a path that is the same in every system version."""
    fields = part.fields if part else ()
    return {each.path.replace(each.name, each._variable.canonical): each for each in fields}


def _sense(field: Field) -> tuple[object, ...]:
    return field.raw, field.spare if field._title else field.meaning
