"""From many telegrams to tables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import length_hint
from typing import Any

import numpy as np

from etcs_codec.batch.columns import LayoutRows, TableBuilder
from etcs_codec.batch.dispatch import dispatch_for
from etcs_codec.batch.framing import ChunkStructure, Located
from etcs_codec.batch.inputs import Chunks, bits_of, read_chunk
from etcs_codec.batch.radio import locate_messages, take_messages
from etcs_codec.batch.result import Batch
from etcs_codec.batch.schema import HEADERS, schema_of, schemas, table_name
from etcs_codec.batch.stream import Array
from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import known_version, system_versions

_WORKING_BYTES = 24 << 20


def decode(
    hex_strings: Iterable[Any],
    *,
    radio: bool = False,
    version: str | None = None,
    definitions: Definitions | None = None,
) -> Batch:
    """Balise telegrams and loop messages as tables. Each item is what `etcs.decode` takes.

    Each header tells its system version, unless `version` does. A bad telegram raises nothing:
    it has a row in `errors`, and none elsewhere.

    An item may also be a `RadioMessage`. With `radio`, it may be a message's bits, which are read
    as `decode_radio` reads them; `version` is then that of the messages alone.
    """
    if version is not None:
        known_version(version)
    # glibc keeps freed memory only up to twice the largest block that it has taken back (see
    # mallopt). Without this one, every chunk would get its working memory anew, page by page.
    np.empty(_WORKING_BYTES, np.uint8)
    expected = length_hint(hex_strings)
    telegram_version = None if radio else version
    builders = {HEADERS: TableBuilder(schemas(definitions)[HEADERS])}
    bad = {}
    count = 0
    chunks = Chunks(hex_strings)
    for items in chunks:
        first, count = count, count + len(items)
        chunk = read_chunk(items)
        messages = take_messages(
            items, chunk, radio=radio, version=version, definitions=definitions
        )
        framing = ChunkStructure(chunk, dispatch_for(definitions), telegram_version)
        chunks.layouts = len(framing.located)
        located = [*_with_remarks(framing), *locate_messages(messages)]
        for name, rows in _rows_by_table(located, first).items():
            if name not in builders:
                if (schema := schema_of(name, definitions)) is None:
                    raise UsageError(f"a message holds {name}: give its definitions= here too")
                builders[name] = TableBuilder(schema)
            builders[name].add(rows, growth=max(expected / count, 1))
        for row in np.flatnonzero(~framing.sound).tolist():
            if row not in messages:
                bad[first + row] = chunk.refused.get(row) or bits_of(items[row])

    tables = {name: builders[name].finish() for name in sorted(builders)}
    return Batch(count, tables.pop(HEADERS), tables, bad, telegram_version, definitions)


def _rows_by_table(
    located: Iterable[tuple[Located, dict[str, Array]]], first_telegram: int
) -> dict[str, list[LayoutRows]]:
    tables = defaultdict(list)
    for found, remarks in located:
        pointers: tuple[Array, ...] = (first_telegram + found.spans.telegrams,)
        if found.layout.kind == "packet":
            pointers += (found.spans.places,)
        outermost = LayoutRows(table_name(found.layout), pointers, found.walk, remarks)
        for rows in outermost.with_entries():
            tables[rows.table].append(rows)
    return tables


def _with_remarks(framing: ChunkStructure) -> Iterator[tuple[Located, dict[str, Array]]]:
    for found in framing.located:
        remarks, telegrams = {}, found.spans.telegrams
        if found.layout.kind == "header":
            remarks["version"] = np.array(system_versions()).take(framing.versions[telegrams])
            remarks["bit_length"] = framing.ends[telegrams] - found.spans.starts
        yield found, remarks
