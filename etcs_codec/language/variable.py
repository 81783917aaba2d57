"""A variable in one system version, and what its raw values mean."""

from __future__ import annotations

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

Value = int | float | str | tuple[int, ...] | tuple[str, ...] | None


def plain_number(number: Decimal) -> int | float:
    return int(number) if number == number.to_integral_value() else float(number)


@dataclass(frozen=True)
class Variable:
    name: str
    """The variable's name in this version."""
    canonical: str
    """The name that definitions use, the same in every version."""
    title: str
    bits: int
    clause: str = ""
    aliases: tuple[str, ...] = ()
    signed: bool = False
    unit: str | None = None
    step: Decimal | None = None
    scaled_by: str | None = None
    """The variable whose measure is the step, where `step` is None."""
    table: tuple[Decimal, ...] = ()
    values: dict[int, str] = field(default_factory=dict, hash=False)
    ranges: tuple[tuple[range, str], ...] = ()
    spare: tuple[range, ...] = ()
    form: Literal["number", "digits", "text", "opaque"] = "number"
    flags: dict[int, str] = field(default_factory=dict, hash=False)
    parts: tuple[tuple[str, int], ...] = ()
    """The name and width of each joined variable."""
    length: Literal["bits", "bytes"] | None = None
    implied: bool = False

    @property
    def lowest(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def highest(self) -> int:
        return (1 << self.bits - self.signed) - 1

    @property
    def is_measure(self) -> bool:
        return bool(self.step or self.scaled_by or self.table)

    def is_spare(self, raw: int) -> bool:
        if self.spare and any(raw in span for span in self.spare):
            return True
        if raw in self.values:
            return False
        if self.form == "digits":
            return not set(self.digits(raw)) <= set("0123456789F")
        return bool(self.flags and raw & ~sum(1 << bit for bit in self.flags))

    def digits(self, raw: int) -> str:
        """BCD as people write it: without the filling F digits."""
        nibbles = f"{raw:0{self.bits // 4}X}"
        number = nibbles.rstrip("F")
        return number if number.isdigit() else nibbles

    def measure(self, raw: int, scale: Decimal | None = None) -> Decimal | None:
        """What `raw` measures, or None if it is special or spare. `scale` is a scaled step."""
        if self.is_spare(raw):
            return None
        if self.table:
            return self.table[raw] if raw < len(self.table) else None
        step = scale if self.scaled_by else self.step
        # A named zero, such as V_MAIN's trip order, is still zero.
        return None if step is None or (raw and raw in self.values) else raw * step

    def value(self, raw: int, scale: Decimal | None = None) -> Value:
        if self.is_measure:
            measure = self.measure(raw, scale)
            return None if measure is None else plain_number(measure)
        if self.form == "text":
            return chr(raw)
        if self.is_spare(raw):
            return None
        if self.flags:
            return tuple(name for bit, name in self.flags.items() if raw >> bit & 1)
        if self.form == "digits":
            return None if raw in self.values else self.digits(raw)
        if self.parts:
            return None if raw in self.values else self._split(raw)
        return raw

    def meaning(self, raw: int, scale: Decimal | None = None) -> str:
        """`raw` in words; empty where the number says it all."""
        if self.is_spare(raw):
            return "spare"
        if raw in self.values:
            return self.values[raw]
        value = self.value(raw, scale)
        described = next((text for span, text in self.ranges if raw in span), "")
        if self.is_measure and value is not None:
            if self.unit:
                return f"{value} {self.unit}" + f", {described}" * bool(described)
            # With its decimal point, a factor cannot be mistaken for a raw value.
            return f"{value}.0" if isinstance(value, int) else str(value)
        if self.form == "text":
            return repr(value)
        if self.form == "digits":
            return str(value)
        if isinstance(value, tuple):
            if self.parts:
                named = zip(self.parts, value, strict=True)
                return ", ".join(f"{name} {part}" for (name, _), part in named)
            return ", ".join(map(str, value)) or "none"
        return described

    def _split(self, raw: int) -> tuple[int, ...]:
        parts = []
        for _, bits in reversed(self.parts):
            parts.append(raw & (1 << bits) - 1)
            raw >>= bits
        return tuple(reversed(parts))
