"""The errors, by whose fault they are. All compare by value and survive pickling."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any


class EtcsError(Exception):
    """The base of every error that this package raises."""

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and other.args == self.args

    def __hash__(self) -> int:
        return hash((type(self), str(self)))


class _PlacedError(EtcsError):
    """A cause, and the path to where it lies."""

    @property
    def cause(self) -> str:
        """What is wrong, in words."""
        return str(self.args[0])

    @property
    def path(self) -> str:
        """Where it is wrong; empty if it is the whole."""
        return str(self.args[1])

    def __str__(self) -> str:
        return f"{self.path}: {self.cause}" if self.path else self.cause


class DefinitionError(_PlacedError):
    """A definition file has a mistake. `path` names the file and the place in it."""

    def __init__(self, cause: str, path: str = "") -> None:
        super().__init__(cause, path)


class EncodeError(_PlacedError, ValueError):
    """The values given cannot be encoded. `path` leads to the field."""

    def __init__(self, cause: str, path: str = "", *also_missing: str) -> None:
        super().__init__(cause, path, *also_missing)

    def __str__(self) -> str:
        others = ", ".join(self.args[2:])
        return super().__str__() + f"; also missing: {others}" * bool(others)


class DecodeError(_PlacedError, ValueError):
    """The bits are not a telegram or message. `path` leads to the field."""

    def __init__(
        self, cause: str, path: str = "", bit_offset: int = 0, partial: Iterable[Any] = ()
    ) -> None:
        super().__init__(cause, path, bit_offset, tuple(partial))

    @property
    def bit_offset(self) -> int:
        """Where the fault lies, counting from 0 at the first bit sent."""
        return int(self.args[2])

    @property
    def partial(self) -> tuple[Any, ...]:
        """Every `Field` that was read before the fault."""
        return tuple(self.args[3])

    def __str__(self) -> str:
        return f"{self.path} at bit {self.bit_offset}: {self.cause}" if self.path else self.cause


class UsageError(EtcsError, ValueError):
    """An argument names something that does not exist: a version, a packet, a signal."""


class InputError(EtcsError):
    """A file cannot be used. Each of `faults` names a place and a cause."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)

    @property
    def faults(self) -> tuple[str, ...]:
        """Each fault in words, with its place."""
        return self.args

    def __str__(self) -> str:
        return "\n".join(self.args)
