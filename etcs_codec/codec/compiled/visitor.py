"""Going through a record's fields in wire order: what every list of fields is made by."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cache, lru_cache
from itertools import accumulate
from typing import Any, NamedTuple

from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.compiled.source import Memo, SourceWriter, joined
from etcs_codec.codec.field import Field
from etcs_codec.codec.storage import Record
from etcs_codec.language.layout import Node, Repeat, Rest, Slot, When
from etcs_codec.language.variable import Variable

Visit = Callable[[tuple[Any, ...], int, Callable[[Any], None], Any], int]
"""(a record's values, its offset, what takes the results, the view's own argument) -> its end."""
RawWording = Callable[[int], str]
"""From a raw value to its text."""
LISTED_BITS = 10
_KEPT_TEXTS = 512
"""The most texts kept for each wide variable, so that memory stays flat."""


class VisitedField(NamedTuple):
    """A field. `raw` and `holder` are source; the field's path is `holder`'s text, then `key`."""

    raw: str
    variable: Variable
    holder: str
    key: str
    depth: int
    """How many entries of lists it is in."""
    scale: Slot | None = None
    opens: bool = False
    """Whether it is the number of a packet or message."""


class Visitor(SourceWriter[VisitedField]):
    """The source of a `Visit`. A subclass says what to `add` for the fields."""

    needs_paths = False

    def __init__(self, cls: type[Record]) -> None:
        super().__init__("values, p, add, given")
        self._layout = layout = cls._layout
        self._emit(f"{self._tuple(cls._members)} = values")
        self._is_unknown = layout.kind != "header" and layout.number is None
        number = [self._constant(" "), self._name(layout.body[0])] * self._is_unknown
        self._label = [self._constant(layout.label), *number]
        holder = self._path(layout, [*self._label, self._constant(", ")])
        self._open()
        self._body(cls, cls._body, holder, 0)
        self._emit("return p")

    def _add(self, places: list[VisitedField]) -> None:
        """Write the source for neighbouring fields, the first of which is at offset `p`."""
        raise NotImplementedError

    def _add_opaque(self, field: str) -> None:
        """Write the source for opaque bits, given the source of their `Field`."""
        raise NotImplementedError

    def _open(self) -> None:
        """Write what comes before the first field."""

    def _open_entry(self, repeat: Repeat, index: str, depth: int) -> None:
        """Write what comes before each entry that has a class."""

    def _looked_up(
        self, place: VisitedField, wording: Callable[[Decimal | None], RawWording]
    ) -> str:
        """The source of the field's text, by the function that `wording` gives for its scale."""
        variable = place.variable
        if place.scale:
            step_of = place.scale.variable.measure
            by_scale: Memo[int, RawWording] = Memo(
                lambda raw: _remembering(wording(step_of(raw))), _KEPT_TEXTS
            )
            return f"{self._constant(by_scale)}[{self._name(place.scale)}]({place.raw})"
        if variable.signed or variable.bits > LISTED_BITS:
            return f"{self._constant(_remembering(wording(None)))}({place.raw})"
        listed, fill = map(self._constant, _listing(wording(None), variable.bits))
        return f"({listed}[{place.raw}] or {fill}({place.raw}))"

    def _offset_texts(
        self, places: list[VisitedField], text_of: Callable[[int, int], str]
    ) -> list[str]:
        """The source of `text_of(offset, width)` for each field. One lookup finds them all."""
        widths = tuple(place.variable.bits for place in places)
        names = [f"o{at}" for at in range(len(places))]
        self._emit(f"{', '.join(names)}, = {self._constant(_run_texts(widths, text_of))}[p]")
        return names

    def _path(self, owner: object, parts: list[str]) -> str:
        name = self._name((owner, "path"))
        if self.needs_paths:
            self._emit(f"{name} = {joined(parts)}")
        return name

    def _body(self, cls: type[Record], body: tuple[Node, ...], holder: str, depth: int) -> None:
        for node in body:
            if isinstance(node, Slot):
                opens = self._layout.kind != "header" and node is self._layout.body[0]
                raw = self._name(node)
                self._run.append(
                    VisitedField(raw, node.variable, holder, node.key, depth, node.scale, opens)
                )
            elif isinstance(node, When):
                with self._block(self._condition(node)):
                    self._body(cls, node.body, holder, depth)
            elif isinstance(node, Repeat):
                self._repeat(cls, node, holder, depth)
            else:
                self._rest(node, holder)

    def _repeat(self, cls: type[Record], repeat: Repeat, holder: str, depth: int) -> None:
        if not repeat.leading:
            self._counter(repeat, holder, depth)
        with self._block(f"if {self._name(repeat)}:"):
            self._entries(cls, repeat, holder, depth)

    def _counter(self, repeat: Repeat, holder: str, depth: int) -> None:
        if repeat.counter:
            count = f"len({self._name(repeat)})" + " - 1" * repeat.leading
            key = f"{repeat.key}.{repeat.counter.name}"
            self._run.append(VisitedField(count, repeat.counter, holder, key, depth))

    def _entries(self, cls: type[Record], repeat: Repeat, holder: str, depth: int) -> None:
        name, index = self._name(repeat), self._name((repeat, "index"))
        self._emit(f"{index} = 0")
        entries = f"{name}.encode('latin-1')" if repeat.is_text else name
        with self._block(f"for entry in {entries}:"):
            self._entry(cls, repeat, holder, index, depth)
            if repeat.leading:
                with self._block(f"if not {index}:"):
                    self._counter(repeat, holder, depth)
            self._emit(f"{index} += 1")

    def _entry(
        self, cls: type[Record], repeat: Repeat, holder: str, index: str, depth: int
    ) -> None:
        closing = "]." if repeat.entry else "]"
        steps = texts(lambda at: f"{repeat.key}[{at}{closing}")
        inner = self._path(repeat, [holder, f"{self._constant(steps)}[{index}]"])
        if repeat.entry is None:
            item = repeat.item
            self._run.append(VisitedField("entry", item.variable, inner, "", depth, item.scale))
        else:
            entry_class = cls._entry_classes[repeat]
            self._emit(f"{self._tuple(entry_class._members)} = entry._values")
            self._open_entry(repeat, index, depth)
            self._body(entry_class, repeat.body, inner, depth + 1)

    def _rest(self, rest: Rest, holder: str) -> None:
        self._emit(f"c, n = {self._constant(to_integer)}({self._name(rest)})")
        path = f"{holder} + {self._constant(rest.key)}" if self.needs_paths else "''"
        with self._block("if n:"):
            variable = self._constant(rest.variable)
            self._add_opaque(f"{self._constant(Field)}({variable}, c, p, n, {path})")
            self._emit("p += n")

    def _move(self, run: list[VisitedField]) -> None:
        self._add(run)
        self._emit(f"p += {sum(place.variable.bits for place in run):d}")


@cache
def _remembering(wording: RawWording) -> RawWording:
    return lru_cache(_KEPT_TEXTS)(wording)


@cache
def _listing(wording: RawWording, bits: int) -> tuple[list[str], RawWording]:
    """A list of texts by raw value, which is quicker still, and the function that fills it."""
    listed = [""] * (1 << bits)

    def fill(raw: int) -> str:
        listed[raw] = wording(raw)
        return listed[raw]

    return listed, fill


@cache
def _run_texts(widths: tuple[int, ...], text_of: Callable[[int, int], str]) -> Any:
    def at(start: int) -> tuple[str, ...]:
        return tuple(map(text_of, accumulate(widths, initial=start), widths))

    return Memo(at, _KEPT_TEXTS)


def visits(visitor: Callable[[type[Record]], Visitor]) -> Memo[type[Record], Visit]:
    """This visitor's function for each class of record."""
    return Memo(lambda cls: visitor(cls).compile())


def visited(
    records: Iterable[Record], functions: Mapping[type[Record], Visit], given: Any = None
) -> list[Any]:
    """What the functions add for these records, which follow one another from bit 0."""
    results: list[Any] = []
    add, offset = results.append, 0
    for record in records:
        offset = functions[type(record)](record._values, offset, add, given)
    return results


def written(
    records: Iterable[Record], functions: Mapping[type[Record], Visit], given: Any = None
) -> list[str]:
    """A text for each record. They are kept apart, since one ‰ makes a text slow to encode."""
    found, offset = [], 0
    for record in records:
        parts: list[str] = []
        offset = functions[type(record)](record._values, offset, parts.append, given)
        found.append("".join(parts))
    return found


def texts(text_of: Callable[[int], str]) -> Memo[int, str]:
    """A table of texts, by an entry's index."""
    return Memo(text_of, _KEPT_TEXTS)
