"""Carrying variables over by what they mean, and listing those that cannot be."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress

from etcs_codec.codec import layout_of
from etcs_codec.codec.building import UNSTATED_START
from etcs_codec.codec.storage import Record
from etcs_codec.codec.values import named_raw, raw_of
from etcs_codec.errors import EncodeError
from etcs_codec.information.conversion.translations import translated
from etcs_codec.information.units import Spare
from etcs_codec.information.writing.raw import Values
from etcs_codec.language.layout import Member, Node, Repeat, Slot, When, members
from etcs_codec.language.variable import Variable

_SUBSTITUTES = {
    "M_TRACKCOND": dict.fromkeys(
        ("non-stopping tunnel", "non-stopping bridge"), "non-stopping area"
    ),
    **{name: {"level 3": "level 2"} for name in ("M_LEVEL", "M_LEVELTR", "M_LEVELTEXTDISPLAY")},
    "M_MODE": {"passive shunting": "shunting", "automatic driving": "full supervision"},
    "Q_EMERGENCYSTOP": {"accepted with new end": "accepted", "accepted with same end": "accepted"},
    "V_TRAIN": {"standstill": "0 km/h"},
}
"""What chapter 6 puts for a value that the other version lacks (6.6.3.2.3, 6.6.3.4.5)."""
_SAME_VARIABLES = {"M_TRACKCONDBC": "M_TRACKCOND"}


def _key(member: Member) -> str:
    """A member's name in every version."""
    if not isinstance(member, Slot):
        return member.key
    return _SAME_VARIABLES.get(member.variable.canonical, member.variable.canonical) + member.suffix


class Conversion:
    """A conversion into one version. `problems` gathers all that has no meaning there."""

    def __init__(self, version: str) -> None:
        self.version = version
        self.problems: list[str] = []

    def keywords(
        self, sources: Sequence[Record], bodies: Sequence[tuple[Node, ...]], path: str
    ) -> list[Values]:
        """For each of the target's bodies, the keywords that say what the sources say."""
        try:
            given = {k: v for each in sources for k, v in translated(each, self.version).items()}
        except (EncodeError, Spare) as cause:
            self.problems.append(f"{path.rstrip('., ')}: {cause}")
            return [{} for _ in bodies]
        wanted = {_key(member): member for body in bodies for member in members(body)}
        for source in sources:
            self.problems += [f"{path}{key}: {UNSTATED_START}" for key in source._odd_lengths()]
            for member in members(source._body):
                held, key = getattr(source, member.key), _key(member)
                if held is None or key in given or _is_framing(member, wanted.get(key)):
                    continue
                if key in wanted:
                    given[key] = self._value(member, wanted[key], held, path + member.key)
                else:
                    self.problems.append(f"{path}{member.key}: version {self.version} lacks it")
        for body in bodies:
            if missing := list(_missing(body, given)):
                self.problems.append(
                    f"{path.rstrip('., ')}: version {self.version} needs {', '.join(missing)},"
                    f" which version {layout_of(sources[0]).version} does not give"
                )
        return [
            {member.key: given[_key(member)] for member in members(body) if _key(member) in given}
            for body in bodies
        ]

    def _value(self, old: Member, new: Member, held: object, path: str) -> object:
        if isinstance(old, Slot) and isinstance(new, Slot) and isinstance(held, int):
            return self._raw(old.variable, new.variable, held, path)
        if not (isinstance(old, Repeat) and isinstance(new, Repeat) and isinstance(held, tuple)):
            return held  # Text, or opaque data.
        if old.entry is None:
            return [self._value(old.item, new.item, item, path) for item in held]
        return [
            self.keywords([entry], [new.body], f"{path}[{at}].")[0] for at, entry in enumerate(held)
        ]

    def _raw(self, old: Variable, new: Variable, raw: int, path: str) -> int:
        if old.is_spare(raw):
            self.problems.append(f"{path}: {raw} is spare, so it has no meaning to keep")
            return raw
        same = _same_meaning(old, new, raw)
        if same is None:
            meaning = old.meaning(raw) or f"the value {raw}"
            self.problems.append(f"{path}: version {self.version} cannot say {meaning}")
        return raw if same is None else same


def _is_framing(old: Member, new: Member | None) -> bool:
    """Whether the new layout sets this variable itself: a length, or a packet's number."""
    is_fixed = isinstance(new, Slot) and new.fixed is not None
    return isinstance(old, Slot) and (bool(old.variable.length) or is_fixed)


def _same_meaning(old: Variable, new: Variable, raw: int) -> int | None:
    name = old.values.get(raw)
    is_valid = raw <= new.highest and not new.is_spare(raw)
    if is_valid and (name, old.value(raw)) == (new.values.get(raw), new.value(raw)):
        return raw
    if name is None:
        return None
    if (same := named_raw(new, name)) is not None:
        return same
    with suppress(KeyError, ValueError):
        return raw_of(new, _SUBSTITUTES[old.canonical][name])
    return None


def _missing(body: tuple[Node, ...], given: Values) -> Iterator[str]:
    for node in body:
        if isinstance(node, When):
            subject = given.get(_key(node.subject))
            if isinstance(subject, int) and node.holds(subject):
                yield from _missing(node.body, given)
        elif _key(node) not in given and not _is_framing(node, node):
            yield node.key
