"""`etcs decode` into tables: a folder of Parquet files, or a workbook."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from etcs_codec.cli.options import Outcome
from etcs_codec.cli.terminal import complain
from etcs_codec.formats.captures.inputs import Found, Options, joined_bytes, read_input


def write_tables(inputs: Sequence[str], out: Path, options: Options, outcome: Outcome) -> None:
    """Write the Parquet tables of `--format parquet`."""
    from etcs_codec.formats.tables.parquet import write_findings

    left_out = 0

    def counted() -> Iterator[Found]:
        nonlocal left_out
        for found in _findings(inputs, replace(options, skim=True), outcome):
            left_out += bool(found.record and not (found.telegram or found.error))
            yield found

    write_findings(counted(), out, options)
    if left_out:
        hint = "--out FILE.xlsx shows them"
        complain(f"warning: recorder messages with no telegram, left out: {left_out:,}; {hint}")


def write_sheets(inputs: Sequence[str], out: Path, options: Options, outcome: Outcome) -> None:
    """Write the workbook of `--out FILE.xlsx`."""
    from etcs_codec.formats.tables.workbook import write_workbook

    write_workbook(_findings(inputs, replace(options, with_time=True), outcome), out)


def _findings(inputs: Sequence[str], options: Options, outcome: Outcome) -> Iterator[Found]:
    """The sound and damaged telegrams. With neither, the tables of an earlier run stay."""
    is_empty = True
    for argument in joined_bytes(inputs):
        for found in read_input(argument, options):
            for warning in found.warnings:
                complain(f"warning: {warning}")
            if found.error:
                outcome.fail(f"{found.place}: {found.error}")
            if found.digits or found.telegram or found.record:
                is_empty = False
            yield found
    if is_empty:
        outcome.exit()
