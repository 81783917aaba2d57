"""From keywords to a record's checked values."""

from __future__ import annotations

import reprlib
from collections.abc import Container, Iterable, Mapping
from decimal import Decimal
from typing import Any

from etcs_codec.codec.compiled import writer_for
from etcs_codec.codec.distances import (
    Steps,
    as_measure,
    holds_a_measure,
    keywords_of,
    outer_steps,
    scale_slot,
    steps_of,
    with_lists,
)
from etcs_codec.codec.storage import Record
from etcs_codec.codec.values import is_physical, payload_of, raw_of, text_of
from etcs_codec.errors import EncodeError
from etcs_codec.language.layout import Layout, Member, Node, Repeat, Rest, Slot, When, members, walk
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.versions import version_code

VERSION_VARIABLE = "M_VERSION"
UNSTATED_START = (
    "is computed as all after L_PACKET or L_MESSAGE; if it counts otherwise, "
    "write `counts from NAME` or `counts what follows` after it in the layout"
)
_MOST_MISSING = 40


def build(
    cls: type[Record],
    given: Mapping[str, Any],
    *,
    spare_in: Container[str] = (),
    present_scale: int | None = None,
) -> tuple[Any, ...]:
    """The values of a header, packet or entry. Spare values pass under the keys in `spare_in`.

    Where Q_SCALE is to be chosen, `present_scale` is preferred, and is that of raw distances.
    """
    is_entry = cls._body is not cls._layout.body
    path = f"{cls.__qualname__}." if is_entry else f"{cls._layout.label}, "
    scale = scale_slot(cls._body)
    if scale is None or given.get(scale.key) is not None:
        return with_length(cls, _RecordBuilder(spare_in).record(cls, given, path))
    given, table, refusals = with_lists(cls, given), scale.variable.table, []
    raw_step = None if present_scale is None else scale.variable.measure(present_scale)
    # Otherwise the step nearest to the unit is tried first, and its refusal is the one reported.
    for raw in sorted(range(len(table)), key=lambda r: (r != present_scale, abs(table[r] - 1))):
        try:
            builder = _RecordBuilder(spare_in, scale, raw_step)
            values = builder.record(cls, {**given, scale.key: raw}, path)
        except EncodeError as error:
            refusals.append(error)
        else:
            return with_length(cls, values)
    raise refusals[0]


def rebuild(record: Record, changes: Mapping[str, Any]) -> tuple[Any, ...]:
    """A record's values after `replace`."""
    cls = type(record)
    changes = with_lists(cls, changes)
    changed = {cls._members[cls._index[key]].key for key in changes if key in cls._index}
    scale, present = scale_slot(cls._body), None
    steps: Steps = {}
    if scale and holds_a_measure(cls, changes):
        steps = steps_of(record)
    if scale and changes.get(scale.key) is None and (steps or scale.key in changed):
        present = record._values[cls._index[scale.key]]
        changed.add(scale.key)
    kept = {key: value for key, value in keywords_of(record, steps).items() if key not in changed}
    for member in cls._members:
        if isinstance(member, Slot) and member.variable.implied:
            whens = conditions_on(member, cls._body)
            if any(each.key in changed for when in whens for each in members(when.body)):
                kept.pop(member.key, None)
    return build(cls, kept | changes, spare_in=kept, present_scale=present)


def is_required(layout: Layout, body: tuple[Node, ...], member: Member) -> bool:
    """Whether a record with this body can never be built without this keyword."""
    if member not in body or isinstance(member, Rest):
        return False
    if isinstance(member, Repeat):
        return bool(member.fewest)
    return not (
        member.default is not None
        or member is scale_slot(body)
        or (member.variable.implied and conditions_on(member, body))
        or (layout.kind == "header" and member.variable.canonical == VERSION_VARIABLE)
    )


def with_length(cls: type[Record], values: tuple[Any, ...]) -> tuple[Any, ...]:
    """`values` with their lengths measured. A message's own length waits for its packets."""
    layout = cls._layout
    is_packet = layout.kind == "packet"
    if not (layout.length and cls._body is layout.body and (is_packet or layout.inner_lengths)):
        return values
    measured = list(values)
    for slot in (layout.length, *layout.inner_lengths):
        measured[cls._index[slot.key]] = 0
    bits = writer_for(cls)(tuple(measured), 1).bit_length() - 1
    if is_packet and bits > layout.length.variable.highest:
        cause = f"the packet takes {bits} bits; {layout.length.variable.highest} is the most"
        raise EncodeError(cause, f"{layout.label}, {layout.length.key}")
    measured[cls._index[layout.length.key]] = bits if is_packet else None
    for slot in layout.inner_lengths:
        length = measured[cls._index[slot.key]] = layout.inner_length(slot, bits)
        if length > slot.variable.highest:
            cause = f"would be {length}; {slot.variable.highest} is the most"
            raise EncodeError(cause, f"{layout.label}, {slot.key}")
    return tuple(measured)


def conditions_on(slot: Slot, body: tuple[Node, ...]) -> list[When]:
    return [node for node in walk(body) if isinstance(node, When) and node.subject is slot]


def check_count(repeat: Repeat, count: int, path: str) -> None:
    if repeat.leading and not count:
        raise EncodeError("needs at least one entry", path)
    things = "characters" if repeat.is_text else "entries"
    if repeat.count and count != repeat.count:
        raise EncodeError(f"has {count} {things}, and needs exactly {repeat.count}", path)
    if count > repeat.most:
        raise EncodeError(f"has {count} {things}; {repeat.most} is the most", path)


class _MissingError(ValueError):
    """A keyword that is needed was left out."""


class _RecordBuilder:
    def __init__(
        self,
        spare_in: Container[str],
        chosen_scale: Slot | None = None,
        raw_step: Decimal | None = None,
    ) -> None:
        self._spare_in, self._chosen_scale, self._raw_step = spare_in, chosen_scale, raw_step
        self._missing: list[tuple[str, str]] = []
        self._spare_passes = False
        self._depth = 0
        # An entry built alone cannot see its packet's slots; the packet checks it again.
        self._raw: dict[Slot, int] = {}

    def record(self, cls: type[Record], keywords: Mapping[str, Any], path: str) -> tuple[Any, ...]:
        """The record's values, or the first refusal, which names all missing keywords."""
        try:
            values = self._values(cls, keywords, path)
        except EncodeError:
            if not self._missing:
                raise
        if not self._missing:
            return values
        (first, cause), *others = self._missing
        names = [other.removeprefix(path) for other, _ in others]
        if len(names) > _MOST_MISSING:
            names[_MOST_MISSING:] = [f"{len(names) - _MOST_MISSING} more"]
        raise EncodeError(cause, first, *names)

    def _values(self, cls: type[Record], keywords: Mapping[str, Any], path: str) -> tuple[Any, ...]:
        given: dict[Member, Any] = {}
        for key, value in keywords.items():
            if key not in cls._index:
                hint = did_you_mean(str(key), cls._index)
                cause = f"no such keyword in version {cls._layout.version}{hint}"
                raise EncodeError(cause, f"{path}{key}")
            member = cls._members[cls._index[key]]
            if value is not None:
                if member in cls._layout.plain_lengths:
                    raise EncodeError(UNSTATED_START, path + member.key)
                if member in given:
                    raise EncodeError("is given under two names", path + member.key)
                given[member] = value
        built: dict[Member, Any] = {}
        self._depth += 1
        self._body(cls, cls._body, given, built, path)
        self._depth -= 1
        return tuple(map(built.get, cls._members))

    def _body(
        self,
        cls: type[Record],
        body: tuple[Node, ...],
        given: dict[Member, Any],
        built: dict[Member, Any],
        path: str,
    ) -> None:
        for node in body:
            if isinstance(node, When):
                if self._holds(node, given, path):
                    self._body(cls, node.body, given, built, path)
                continue
            if self._depth == 1:
                self._spare_passes = node.key in self._spare_in
            value = given.get(node)
            try:
                if isinstance(node, Slot):
                    if value is None:
                        value = _omitted(cls, node, body, given)
                    built[node] = self._slot(node, value)
                elif isinstance(node, Repeat):
                    built[node] = self._repeat(cls, node, value, path + node.key)
                else:
                    built[node] = payload_of(b"" if value is None else value)
            except _MissingError as error:
                self._missing.append((path + node.key, str(error)))
            except EncodeError:
                raise
            except ValueError as error:
                raise EncodeError(str(error), path + node.key) from None

    def _holds(self, when: When, given: dict[Member, Any], path: str) -> bool:
        present = _present(when, given)
        if when.subject not in self._raw:
            return bool(present)
        raw = self._raw[when.subject]
        if present and not when.holds(raw):
            cause = f"is not sent when {when.subject.key} is {raw}"
            raise EncodeError(cause, path + present[0].key)
        return when.holds(raw)

    def _slot(self, slot: Slot, given: Any) -> Any:
        variable, scale = slot.variable, None
        if variable.length:
            if given is not None:
                raise ValueError("is computed; leave it out")
            return None
        if slot.scale in self._raw:
            scale = slot.scale.variable.measure(self._raw[slot.scale])
        elif slot.scale and is_physical(variable, given):
            return given
        is_rescaled = slot.scale is not None and slot.scale is self._chosen_scale
        if is_rescaled and self._raw_step and not is_physical(variable, given):
            given = as_measure(slot, raw_of(variable, given, self._raw_step), self._raw_step)
        raw = self._raw[slot] = raw_of(variable, given, scale)
        if slot.fixed is not None and raw != slot.fixed:
            raise ValueError(f"must be {slot.fixed}, not {raw}")
        if slot.scale and is_rescaled and not is_physical(variable, given):
            if variable.measure(raw, scale):
                raise ValueError(f"a raw distance needs {slot.scale.key}; or give it in metres")
        elif not self._spare_passes and slot.fixed is None and variable.is_spare(raw):
            raise ValueError(f"{raw} is a spare value")
        return raw

    def _repeat(self, cls: type[Record], repeat: Repeat, given: Any, path: str) -> Any:
        if repeat.is_text:
            text = text_of("" if given is None else given)
            check_count(repeat, len(text), path)
            return text
        if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable | None):
            raise ValueError(f"expected a list, not {reprlib.repr(given)}")
        if given is None and repeat.fewest:
            raise _MissingError("needs at least one entry" if repeat.leading else "is missing")
        entries = [] if given is None else list(given)
        check_count(repeat, len(entries), path)
        if repeat.entry is None:
            return tuple(self._slot(repeat.item, entry) for entry in entries)
        entry_class = cls._entry_classes[repeat]
        return tuple(self._entry(entry_class, e, f"{path}[{at}]") for at, e in enumerate(entries))

    def _entry(self, cls: type[Record], given: Any, path: str) -> Record:
        if isinstance(given, Record) and type(given) is cls:
            given = keywords_of(given, outer_steps(given))
        elif not isinstance(given, Mapping):
            found = type(given).__qualname__
            if isinstance(given, Record):
                found += f" of version {given._layout.version}"
            cause = f"expected a {cls.__qualname__} of version {cls._layout.version}, not {found}"
            raise EncodeError(cause, path)
        return cls._of(self._values(cls, given, f"{path}."))


def _present(when: When, given: dict[Member, Any]) -> list[Member]:
    return [
        member
        for member in members(when.body)
        if member in given and not (isinstance(given[member], list | tuple) and not given[member])
    ]


def _omitted(
    cls: type[Record], slot: Slot, body: tuple[Node, ...], given: dict[Member, Any]
) -> int | None:
    if slot.variable.length or slot.fixed is not None:
        return slot.fixed
    if slot.default is not None:
        return slot.default
    if cls._layout.kind == "header" and slot.variable.canonical == VERSION_VARIABLE:
        return version_code(cls._layout.version)
    if slot.variable.implied:
        present = {when: bool(_present(when, given)) for when in conditions_on(slot, body)}
        # Silence never means 1, which may be an order to erase what the train has stored.
        for raw in (0, 1) if any(present.values()) else (0,):
            if present and all(when.holds(raw) == found for when, found in present.items()):
                return raw
    raise _MissingError("is missing")
