"""Batch tables as a folder of Parquet files, written a chunk at a time."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from etcs_codec import batch
from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.recognition import user_bits_if_shaped
from etcs_codec.batch.inputs import bits_of, detached
from etcs_codec.batch.result import error_table
from etcs_codec.batch.schema import ERRORS, HEADERS, MESSAGES, ColumnSpec, schema_of
from etcs_codec.batch.stream import Array
from etcs_codec.codec import RadioMessage, decode_radio
from etcs_codec.codec.bits import to_bits
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.formats.captures.euroradio.frames import message_bytes
from etcs_codec.formats.captures.euroradio.splitting import is_message_number
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import known_version

CHUNK_SIZE = 1 << 15

_NUMBER, _TEXT = ColumnSpec(np.dtype(np.int64)), ColumnSpec(np.dtype(object))
_PLACE = {"source": _TEXT, "line": _NUMBER}
_STAMP = {
    "time": ColumnSpec(np.dtype(object), optional=True),
    "location_m": ColumnSpec(np.dtype(np.float64), optional=True),
    "log_source": ColumnSpec(np.dtype(object), optional=True),
}
_FAULT = {"path": _TEXT, "bit_offset": _NUMBER, "message": _TEXT}

_Row = tuple[Any, ...]
"""User bits, a radio message or an error; then a value for each column of its origin."""


def write_parquet(
    rows: os.PathLike[str] | Iterable[tuple[str, int, str | RadioMessage]],
    folder: str | os.PathLike[str],
    *,
    version: str | None = None,
    definitions: Definitions | None = None,
    on_error: Callable[[str, int, DecodeError], object] | None = None,
    on_warning: Callable[[str], object] | None = None,
) -> int:
    """Write the tables of a capture or of (source, line number, hex), and count the telegrams.

    A capture is given as a Path, and read as `etcs decode` reads it: each radio session in its own
    version. Its warnings go to `on_warning`. Rows belong to no session, so a radio message's hex is
    read as `decode_radio` reads it, and a `RadioMessage` may stand in its place.

    Shaped telegrams are unshaped first. Each bad one is passed to `on_error`, with its source and
    line. The tables replace those of an earlier run, all or none; other files are left alone.
    """
    if isinstance(rows, str):
        raise UsageError(f"for a capture, give Path({rows[:200]!r})")
    if isinstance(rows, os.PathLike):
        options = Options(version=version, definitions=definitions, skim=True, with_time=False)
        findings = _warned(read_capture(rows, options), on_warning)
        return write_findings(findings, Path(folder), options, on_error)
    items = ((_item(digits, version, definitions), source, line) for source, line, digits in rows)
    return _write(items, Path(folder), _PLACE, version, definitions, on_error)


def _warned(findings: Iterable[Found], warn: Callable[[str], object] | None) -> Iterator[Found]:
    for found in findings:
        if warn:
            for warning in found.warnings:
                warn(warning)
        yield found


def write_findings(
    findings: Iterable[Found],
    folder: Path,
    options: Options,
    on_error: Callable[[str, int, DecodeError], object] | None = None,
) -> int:
    """Write the tables of a capture's decoded telegrams and errors, with times if asked for."""
    origin = _PLACE | _STAMP if options.with_time else _PLACE
    rows = (_row(found)[: 1 + len(origin)] for found in findings if found.error or found.telegram)
    return _write(rows, folder, origin, options.telegram_version, options.definitions, on_error)


def _row(found: Found) -> _Row:
    item: Any = found.telegram
    if error := found.error:
        item = error if isinstance(error, DecodeError) else DecodeError(str(error))
    elif not isinstance(item, RadioMessage):
        item = found.digits or item.hex()
    time = None if found.time is None else found.time.isoformat()
    return item, found.file_name, found.line_number or 1, time, found.location_m, found.source


def _write(
    rows: Iterator[_Row],
    folder: Path,
    origin: dict[str, ColumnSpec],
    version: str | None,
    definitions: Definitions | None,
    on_error: Callable[[str, int, DecodeError], object] | None = None,
) -> int:
    if find_spec("pyarrow") is None:
        raise UsageError("Parquet needs the `parquet` extra, which is pyarrow: pip install pyarrow")
    from etcs_codec.formats.tables.parquet_folder import TableFolder

    def columns(name: str) -> dict[str, ColumnSpec]:
        schema = None if name == ERRORS else schema_of(name, definitions)
        own = schema.columns if schema else _FAULT
        has_origin = name in (HEADERS, MESSAGES, ERRORS)
        return {"telegram": _NUMBER} | origin | own if has_origin else own

    if version is not None:
        known_version(version)
    count = 0
    with TableFolder(folder, columns) as files:
        files.start(HEADERS)
        files.start(ERRORS)
        while chunk := list(islice(rows, CHUNK_SIZE)):
            items, *values = zip(*chunk, strict=True)
            origins = dict(zip(origin, map(_column, origin.values(), values), strict=True))
            tables, errors = _decoded(items, version, definitions)
            for name, table in tables.items():
                own = table["telegram"]
                places = {key: origins[key][own] for key in origins.keys() & columns(name).keys()}
                files.write(name, places | {**table, "telegram": count + own})
            if on_error:
                for row, error in errors.items():
                    on_error(chunk[row][1], chunk[row][2], error)
            count += len(chunk)
    return count


def _decoded(
    items: Sequence[Any], version: str | None, definitions: Definitions | None
) -> tuple[dict[str, batch.Table], dict[int, DecodeError]]:
    refused = {row: item for row, item in enumerate(items) if isinstance(item, DecodeError)}
    if refused:
        items = ["" if row in refused else item for row, item in enumerate(items)]
    result = batch.decode(items, version=version, definitions=definitions)
    rows, causes = result.errors["telegram"].tolist(), result.errors["error"]
    errors = dict(zip(rows, causes, strict=True)) | refused
    return {HEADERS: result.headers, ERRORS: error_table(errors), **result.tables}, errors


def _column(spec: ColumnSpec, values: Sequence[Any]) -> Array:
    if spec.text:
        # A file's name may hold bytes that are no text, and Parquet takes only UTF-8.
        legible = {v: str(v).encode(errors="backslashreplace").decode() for v in {*values} - {None}}
        return np.array([legible.get(value) for value in values], object)
    column = np.array(values, spec.dtype)
    return np.ma.masked_invalid(column) if spec.optional else column


def _item(digits: Any, version: str | None, definitions: Definitions | None) -> Any:
    if isinstance(digits, RadioMessage):
        return digits
    bits = bits_of(digits)
    if isinstance(bits, DecodeError):
        return bits
    try:
        if unshaped := user_bits_if_shaped(*bits, version, definitions):
            return to_bits(*unshaped)
        value, length = bits
        opening = (value >> max(length - 24, 0)).to_bytes(3)
        if 8 * message_bytes(opening) == length and is_message_number(opening[0], definitions):
            return decode_radio(digits, version=version, definitions=definitions)
    except AirGapError as error:
        return DecodeError(str(error))
    except DecodeError as error:
        return detached(error)
    return digits
