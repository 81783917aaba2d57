"""A folder of Parquet tables, which is replaced whole or not at all. Needs pyarrow."""

from __future__ import annotations

import os
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Self

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from etcs_codec.batch.schema import ColumnSpec
from etcs_codec.batch.stream import Array
from etcs_codec.errors import InputError

FORMAT = 1
_FORMAT_KEY, _TABLE_KEY = b"etcs_codec.format", b"etcs_codec.table"
# The writer remembers each group until it closes, so rare packets wait to fill one.
_LEAST_GROUP_ROWS = 1 << 15


class _TableFile:
    def __init__(self, path: Path, name: str, columns: Mapping[str, ColumnSpec]) -> None:
        fields = [pa.field(key, _arrow_type(c), nullable=c.optional) for key, c in columns.items()]
        self._schema = pa.schema(fields, {_FORMAT_KEY: str(FORMAT), _TABLE_KEY: name})
        self._waiting = self._schema.empty_table()
        self._file = path.open("wb")
        self._writer = pq.ParquetWriter(self._file, self._schema)

    def write(self, table: Mapping[str, Array]) -> None:
        arrays = [_arrow_array(table[field.name], field.type) for field in self._schema]
        rows = pa.Table.from_arrays(arrays, schema=self._schema)
        self._waiting = pa.concat_tables([self._waiting, rows]).combine_chunks()
        if len(self._waiting) >= _LEAST_GROUP_ROWS:
            self.flush()

    def flush(self) -> None:
        if len(self._waiting):
            self._writer.write_table(self._waiting)
            self._waiting = self._schema.empty_table()

    def close(self) -> None:
        try:
            self._writer.close()
        finally:
            self._file.close()


def _arrow_type(column: ColumnSpec) -> pa.DataType:
    if column.text:
        return pa.string()
    return pa.from_numpy_dtype(column.integer_type or column.dtype)


def _arrow_array(column: Array, arrow_type: pa.DataType) -> pa.Array:
    mask = np.ma.getmaskarray(column) if np.ma.is_masked(column) else None
    return pa.array(np.ma.getdata(column), arrow_type, mask=mask)


class TableFolder:
    """Tables are written aside, and replace the earlier ones if the `with` block succeeds."""

    def __init__(self, folder: Path, columns: Callable[[str], Mapping[str, ColumnSpec]]) -> None:
        self._folder, self._columns = folder, columns
        self._scratch = folder / f".{uuid.uuid4().hex[:8]}.part"
        self._created = [
            p for p in (self._scratch, *self._scratch.parents) if not os.path.exists(p)
        ]
        self._files: dict[str, _TableFile] = {}

    def __enter__(self) -> Self:
        if os.path.isfile(self._folder):
            raise InputError(f"{self._folder}: cannot be written: it is a file, not a folder")
        with self._writing():
            self._earlier = list(filter(_is_ours, sorted(self._folder.glob("*.parquet"))))
            self._scratch.mkdir(parents=True)
        return self

    def start(self, name: str) -> None:
        """Make sure of a file for this table, even if it gets no rows."""
        target = self._target(name)
        for other in self._files:
            if other.lower() == name.lower():
                cause = f"on Windows, {other}.parquet is the same file; rename the packet"
                raise InputError(f"{target}: {cause}")
        if os.path.lexists(target) and target not in self._earlier:
            raise InputError(
                f"{target}: not a table that etcs wrote; move it, or use another folder"
            )
        with self._writing():
            self._files[name] = _TableFile(self._staged(name), name, self._columns(name))

    def write(self, name: str, table: Mapping[str, Array]) -> None:
        if name not in self._files:
            self.start(name)
        with self._writing():
            self._files[name].write(table)

    def __exit__(self, failure: type[BaseException] | None, *details: object) -> None:
        try:
            if failure is None:
                with self._writing():
                    self._replace_earlier()
        finally:
            self._tidy()

    def _replace_earlier(self) -> None:
        for file in self._files.values():
            file.flush()
            file.close()
        aside = [(path, self._scratch / f"{path.stem}.old") for path in self._earlier]
        _move_all([*aside, *((self._staged(name), self._target(name)) for name in self._files)])
        for _, old in aside:
            with suppress(OSError):
                old.unlink()

    def _tidy(self) -> None:
        for name, file in self._files.items():
            with suppress(OSError):
                file.close()
            with suppress(OSError):
                self._staged(name).unlink()
        for folder in self._created:
            # Only an empty folder goes.
            with suppress(OSError):
                folder.rmdir()

    def _staged(self, name: str) -> Path:
        return self._scratch / f"{name}.new"

    def _target(self, name: str) -> Path:
        return self._folder / f"{name}.parquet"

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            is_locked = isinstance(error, PermissionError)
            hint = "; is a table open in another program?" if is_locked else ""
            cause = f"cannot be written: {error.strerror or error}{hint}"
            raise InputError(f"{self._folder}: {cause}") from None


def _is_ours(path: Path) -> bool:
    """Whether an earlier run wrote it. A copy under another name is the user's."""
    if not path.is_file():
        return False
    with path.open("rb") as file:
        try:
            metadata = pq.read_schema(file).metadata or {}
        except (pa.ArrowException, OSError):
            return False
    if metadata.get(_TABLE_KEY) != os.fsencode(path.stem):
        return False
    found = metadata.get(_FORMAT_KEY, b"").decode(errors="replace")
    if found != str(FORMAT):
        raise InputError(f"{path}: has format {found}; this release writes {FORMAT}, and leaves it")
    return True


def _move_all(moves: list[tuple[Path, Path]]) -> None:
    """Make every move, or undo those that were made."""
    made = []
    try:
        for source, target in moves:
            source.replace(target)
            made.append((source, target))
    except BaseException:
        for source, target in reversed(made):
            target.replace(source)
        raise
