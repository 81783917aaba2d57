"""What decoding many telegrams gives."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from types import MappingProxyType

import numpy as np

from etcs_codec.batch.columns import TableBuilder
from etcs_codec.batch.inputs import detached
from etcs_codec.batch.schema import HEADERS, MESSAGES, radio_schemas, schema_of, schemas
from etcs_codec.batch.table import Table
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.source import did_you_mean


@dataclass(frozen=True, repr=False)
class Batch:
    """Decoded telegrams. `batch["Linking"]` is a packet's table, `batch["Linking.links"]` a list's.

    Every table has the column `telegram`: the index in the input.
    """

    telegram_count: int
    """How many items were given, bad ones included."""
    headers: Table
    """The table of headers: a row for each sound telegram."""
    _tables: dict[str, Table]
    _bad: dict[int, tuple[int, int] | DecodeError]
    _version: str | None
    _definitions: Definitions | None

    @property
    def messages(self) -> Table:
        """The table of radio messages: a row for each sound one."""
        return self[MESSAGES]

    @property
    def tables(self) -> Mapping[str, Table]:
        """The tables of radio messages, packets and lists that have rows, by name."""
        return MappingProxyType(self._tables)

    @cached_property
    def errors(self) -> Table:
        """The table of errors: a row for each bad telegram. Causes are worked out on first use."""
        explain = cache(self._explain)
        errors = {
            telegram: bad if isinstance(bad, DecodeError) else explain(*bad)
            for telegram, bad in self._bad.items()
        }
        return error_table(errors)

    def _explain(self, value: int, length: int) -> DecodeError:
        try:
            decode_integer(value, length, self._version, self._definitions)
        except DecodeError as error:
            return detached(error)
        raise AssertionError(f"the batch refused sound bits: {value:0{length}b}")

    def __getitem__(self, name: str) -> Table:
        """A table by name; without rows if no telegram has that packet or list."""
        if name in self._tables:
            return self._tables[name]
        if (schema := schema_of(name, self._definitions)) is None:
            known = schemas(self._definitions) | radio_schemas(self._definitions)
            hint = did_you_mean(str(name), known) or "; tables go by names such as Linking.links"
            raise UsageError(f"there is no table {name!r}{hint}")
        return self.headers if name == HEADERS else TableBuilder(schema).finish()

    # Without this, Python would iterate by asking for tables 0, 1, 2, …
    __iter__ = None

    def __repr__(self) -> str:
        counts = f"{self.telegram_count:,} telegrams, {len(self._bad):,} bad"
        return f"<Batch of {counts}; tables: {', '.join(self._tables) or 'none'}>"


def error_table(errors: Mapping[int, DecodeError]) -> Table:
    return Table(
        {
            "telegram": np.array(list(errors), np.int64),
            "path": np.array([error.path for error in errors.values()], object),
            "bit_offset": np.array([error.bit_offset for error in errors.values()], np.int64),
            "message": np.array([str(error) for error in errors.values()], object),
            "error": np.array(list(errors.values()), object),
        }
    )
