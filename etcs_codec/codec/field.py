"""One variable as it stands in a telegram, with what it means."""

from __future__ import annotations

from dataclasses import InitVar, dataclass, field
from decimal import Decimal

from etcs_codec.language.variable import Value, Variable


@dataclass(frozen=True, repr=False, init=False, eq=False)
class _Columns:
    """What `dataclasses.asdict`, and so a pandas DataFrame, takes from a field."""

    path: str
    name: str = field(init=False)
    raw: int
    value: Value = field(init=False)
    unit: str | None = field(init=False)
    meaning: str = field(init=False)
    spare: bool = field(init=False)
    offset: int
    width: int
    # Not columns, but `dataclasses.replace` must pass them on.
    _variable: InitVar[Variable | None] = None
    _scale: InitVar[Decimal | None] = None
    _title: InitVar[str | None] = None
    _unknown: InitVar[bool] = False


class Field(_Columns):
    """One variable as it is sent: its place, its raw value and what that means."""

    path: str
    """The field's place in its telegram, such as `packet 21, gradients[1].G_A`."""
    raw: int
    """The integer that the bits spell."""
    offset: int
    """Where the field starts, in bits from 0 at the first bit sent."""
    width: int
    """How many bits the field takes."""
    _variable: Variable
    _scale: Decimal | None
    _title: str | None
    _unknown: bool

    def __init__(
        self,
        _variable: Variable,
        raw: int,
        offset: int,
        width: int,
        path: str,
        _scale: Decimal | None = None,
        _title: str | None = None,
        _unknown: bool = False,
    ) -> None:
        # Several times as fast as what a frozen dataclass writes for itself.
        held = self.__dict__
        held["_variable"] = _variable
        held["raw"] = raw
        held["offset"] = offset
        held["width"] = width
        held["path"] = path
        if _scale is not None or _title is not None:
            held["_scale"], held["_title"], held["_unknown"] = _scale, _title, _unknown

    @property
    def name(self) -> str:
        """The variable's name in this system version."""
        return self._variable.name

    @property
    def value(self) -> Value:
        """The measure in `unit`, digits, a character, flags or parts; None if special or spare.

        An enumeration or a plain identity gives its raw number.
        """
        if self._variable.form == "opaque":
            return f"{self.raw:0{self.width}b}"
        return self._variable.value(self.raw, self._scale)

    @property
    def unit(self) -> str | None:
        """The unit of `value`, such as `km/h`; None if it measures nothing."""
        return self._variable.unit

    @property
    def spare(self) -> bool:
        """Whether this system version gives the value no meaning, so that a train rejects it."""
        return self._unknown or self._variable.is_spare(self.raw)

    @property
    def meaning(self) -> str:
        """The value in words; empty where the number says it all."""
        if self._variable.form == "opaque":
            return f"{self.width} bits"
        return self._title or self._variable.meaning(self.raw, self._scale)

    def _compared(self) -> tuple[object, ...]:
        place = self.path, self.offset, self.width
        return *place, self.raw, self._variable, self._scale, self._title, self._unknown

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Field) and other._compared() == self._compared()

    def __hash__(self) -> int:
        return hash(self._compared())

    def __repr__(self) -> str:
        meaning = f" ({self.meaning})" if self.meaning else ""
        raw = f"{self.raw:#x}" if self._variable.form == "opaque" else self.raw
        return f"<Field {self.name} {raw}{meaning} at bit {self.offset}>"
