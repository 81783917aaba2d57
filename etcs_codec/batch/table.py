"""A table: columns by name."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NoReturn

import numpy as np

from etcs_codec.batch.stream import Array
from etcs_codec.language.source import did_you_mean


class Table(dict[str, Array]):
    """A read-only dict of equally long NumPy arrays, as pandas and Polars take it.

    A column that a row may lack is a masked array, masked where the variable was not sent.
    """

    def __init__(self, columns: Mapping[str, Array]) -> None:
        super().__init__(columns)
        for column in self.values():
            column.flags.writeable = False
            if isinstance(mask := np.ma.getmask(column), np.ndarray):
                mask.flags.writeable = False

    @property
    def row_count(self) -> int:
        """The length of each column."""
        return len(self["telegram"])

    def __len__(self) -> int:
        """The number of rows, as in a data frame, so that `if batch.errors` works."""
        return self.row_count

    def __missing__(self, name: str) -> NoReturn:
        raise KeyError(f"no column {name}{did_you_mean(str(name), self)}")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Table) or list(self) != list(other):
            return False
        return all(_same(column, other[name]) for name, column in self.items())

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __reduce__(self) -> tuple[Any, ...]:
        return Table, (dict(self),)

    def __repr__(self) -> str:
        return f"<Table of {self.row_count:,} rows: {', '.join(self)}>"

    def _refuse(self, *arguments: Any, **keywords: Any) -> NoReturn:
        raise TypeError("a Table cannot be changed; dict(table) gives a copy that can")

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse


def _same(one: Array, other: Array) -> bool:
    same_mask = np.array_equal(np.ma.getmaskarray(one), np.ma.getmaskarray(other))
    return same_mask and np.array_equal(np.ma.compressed(one), np.ma.compressed(other))
