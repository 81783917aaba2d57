"""Encoding (name, value) pairs as they stand, with whatever faults they have."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from etcs_codec.codec.bits import MOST_BITS, to_integer
from etcs_codec.codec.building import VERSION_VARIABLE
from etcs_codec.codec.comparison import Comparable, parts_of
from etcs_codec.codec.framing import first_header, unknown_version, version_slot
from etcs_codec.codec.overrides import overridden
from etcs_codec.codec.pair_records import StatedCount
from etcs_codec.codec.values import from_bit_pattern, payload_of, raw_of, text_of
from etcs_codec.errors import EncodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.loading import language
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import version_for


def hex_with_counts(sound: Comparable, counts: Iterable[StatedCount]) -> str:
    """The hex of `sound`, with these lengths and counters in the place of the right ones."""
    parts, override = parts_of(sound), {}
    for count in counts:
        inner = count.path.rpartition(", ")[2]
        field = next(f for f in parts[count.part].fields if f.path.endswith(f", {inner}"))
        override[field] = count.raw
    value, length = overridden(*to_integer(bytes(sound)), sound.fields(), override)
    return value.to_bytes(length // 8).hex()


class LiteralWriter:
    """Writes each pair in its variable's width, whatever the layouts say of order or presence.

    After an error, `at` is the index of the pair to blame.
    """

    def __init__(
        self, pairs: Sequence[tuple[str, Any]], version: str | None, definitions: Definitions | None
    ) -> None:
        self._pairs, self._version, self._definitions = pairs, version, definitions
        self._measures: dict[str, Decimal | None] = {}
        self.at = 0

    def hex(self) -> str:
        """The bits as hex in whole bytes, padded with 1 bits (not a telegram: 0 bits)."""
        value = length = 0
        try:
            variables = _by_name(language(self._version or self._told(), self._definitions))
            for at, (name, given) in enumerate(self._pairs):
                self.at = at
                if name not in variables:
                    raise ValueError(f"no such variable{did_you_mean(name, variables)}")
                for raw, width in self._fields(variables[name], given):
                    value, length = value << width | raw & (1 << width) - 1, length + width
                if length > MOST_BITS:
                    raise ValueError(f"is beyond the limit of {MOST_BITS:,} bits")
        except ValueError as error:
            raise EncodeError(str(error), self._pairs[self.at][0]) from None
        padding = -length % 8
        is_telegram = self._pairs[0][0] not in ("NID_MESSAGE", "NID_PACKET")
        value = value << padding | ((1 << padding) - 1) * is_telegram
        return value.to_bytes((length + padding) // 8).hex()

    def _told(self) -> str:
        """The system version that the header's M_VERSION gives."""
        for at, (name, given) in enumerate(self._pairs):
            if name in ("NID_MESSAGE", "NID_PACKET"):
                break
            if name == VERSION_VARIABLE:
                self.at = at
                code = raw_of(version_slot(first_header()).variable, given)
                if version := version_for(code):
                    return version
                raise ValueError(unknown_version(code))
        raise ValueError("no header tells the system version: name it")

    def _fields(self, variable: Variable, given: Any) -> Iterator[tuple[int, int]]:
        """The raw values and widths that one pair gives."""
        if variable.form == "opaque":
            yield to_integer(payload_of(given))
        elif variable.form == "text" and isinstance(given, str):
            yield from ((code, variable.bits) for code in text_of(given).encode("latin-1"))
        else:
            given = from_bit_pattern(variable, given) if type(given) is int else given
            raw = raw_of(variable, given, self._measures.get(variable.scaled_by or ""))
            self._measures[variable.canonical] = variable.measure(raw)
            yield raw, variable.bits


@cache
def _by_name(known: Language) -> dict[str, Variable]:
    variables = [each for name in known.variable_names() if (each := known.variable(name))]
    by_alias = {alias: variable for variable in variables for alias in variable.aliases}
    return by_alias | {variable.name: variable for variable in variables}
