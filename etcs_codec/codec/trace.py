"""The slow reader, which names every field and says exactly where bits go wrong."""

from __future__ import annotations

from decimal import Decimal

from etcs_codec.codec.field import Field
from etcs_codec.errors import DecodeError
from etcs_codec.language.layout import Layout, Node, Repeat, Slot, When
from etcs_codec.language.variable import Variable


class Tracer:
    """Reads layouts one after another from `length` bits, gathering `fields`."""

    def __init__(self, value: int, length: int) -> None:
        self.fields: list[Field] = []
        self.position = 0
        self._value, self._length = value, length
        self._raw: dict[Slot, int] = {}

    def read(self, layout: Layout) -> None:
        self._layout, self._start, first = layout, self.position, len(self.fields)
        label = layout.label
        if layout.kind != "header":
            opening = next(iter(layout.offsets))
            bits = opening.variable.bits
            if layout.number is None and self._length - self.position >= bits:
                label += f" {self._peek(bits)}"
        self._body(layout.body, f"{label}, ")
        if layout.kind == "packet" and layout.length:
            stated, taken = self._raw[layout.length], self.position - self._start
            if stated != taken:
                field = self.fields[first + layout.body.index(layout.length)]
                cause = f"says {stated} bits, but the packet's fields take {taken}"
                raise self.error_at(field, cause)
        for slot in layout.checked_lengths:
            right = layout.inner_length(slot, self.position - self._start)
            if self._raw[slot] != right:
                field = next(f for f in self.fields[first:] if f.path == f"{label}, {slot.key}")
                cause = f"says {field.raw} {slot.variable.length}, but there are {right}"
                raise self.error_at(field, cause)

    def error(self, cause: str, path: str) -> DecodeError:
        return DecodeError(cause, path, self.position, self.fields)

    def error_at(self, field: Field, cause: str) -> DecodeError:
        return DecodeError(cause, field.path, field.offset, self.fields)

    def _body(self, body: tuple[Node, ...], path: str) -> None:
        for node in body:
            if isinstance(node, Slot):
                self._slot(node, path + node.key)
            elif isinstance(node, When):
                if node.holds(self._raw[node.subject]):
                    self._body(node.body, path)
            elif isinstance(node, Repeat):
                self._repeat(node, path + node.key)
            else:
                assert self._layout.length is not None
                width = self._start + self._raw[self._layout.length] - self.position
                if width > 0:
                    self._take(node.variable, width, path + node.key)

    def _slot(self, slot: Slot, path: str) -> None:
        scale = slot.scale.variable.measure(self._raw[slot.scale]) if slot.scale else None
        opens = self._layout.kind != "header" and slot is self._layout.body[0]
        raw = self._raw[slot] = self._take(slot.variable, slot.variable.bits, path, scale, opens)
        if slot.fixed is not None and raw != slot.fixed:
            raise self.error_at(self.fields[-1], f"must be {slot.fixed}, not {raw}")

    def _repeat(self, repeat: Repeat, path: str) -> None:
        def entry(index: int) -> None:
            if repeat.entry is None:
                self._slot(repeat.item, f"{path}[{index}]")
            else:
                self._body(repeat.body, f"{path}[{index}].")

        if repeat.leading:
            entry(0)
        count = repeat.count
        if counter := repeat.counter:
            count = self._take(counter, counter.bits, f"{path}.{counter.name}")
        for index in range(count):
            entry(index + repeat.leading)

    def _peek(self, width: int) -> int:
        return self._value >> self._length - self.position - width & (1 << width) - 1

    def _take(
        self,
        variable: Variable,
        width: int,
        path: str,
        scale: Decimal | None = None,
        opens: bool = False,
    ) -> int:
        left = self._length - self.position
        if width > left:
            raise self.error(f"needs {width} bit{'s' * (width > 1)}, {left} left", path)
        raw = self._peek(width)
        if variable.signed and raw > variable.highest:
            raw -= 1 << width
        title = self._layout.title if opens else None
        unknown = opens and self._layout.number is None
        self.fields.append(Field(variable, raw, self.position, width, path, scale, title, unknown))
        self.position += width
        return raw
