"""`etcs decode`."""

from __future__ import annotations

import io
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click

from etcs_codec.cli.options import (
    Outcome,
    inputs_argument,
    out_option,
    packet_option,
    radio_option,
    reading_options,
)
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.formats.captures.inputs import Found, Options, find_input, joined_bytes
from etcs_codec.formats.files import protect_inputs
from etcs_codec.formats.text.views import VIEWS

Decoded = Iterable[tuple[Found, Telegram | RadioMessage]]


@click.command()
@inputs_argument
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "fields", "summary", "json", "csv", "parquet"]),
    default="text",
    help="text: a tree with meanings. fields and json: what `encode` reads. summary: a line a "
    "telegram. csv: a row a field. parquet: a folder of tables, named by --out.",
)
@click.option("--groups", is_flag=True, help="Show each balise group's message and profiles.")
@radio_option
@packet_option
@out_option
@reading_options
def command(
    inputs: Sequence[str], form: str, groups: bool, out: Path | None, options: Options
) -> None:
    """Decode telegrams, from hex, a file of any form or - (standard input)."""
    if groups and (options.radio or form not in ("text", "json")):
        raise click.UsageError("--groups shows balise telegrams, as text or json")
    if options.packet and (groups or form == "parquet"):
        raise click.UsageError("--packet goes with neither --groups nor --format parquet")
    protect_inputs(out.glob("*.parquet") if out and form == "parquet" else [out], inputs)
    outcome = Outcome()
    if form == "parquet":
        _write_tables(inputs, out, options, outcome)
        outcome.exit()
    # Excel takes a CSV file for UTF-8 only if it has the mark.
    with results_to(out, "utf-8-sig" if form == "csv" else "utf-8"):
        _write_in_blocks()
        if groups:
            for argument in joined_bytes(inputs):
                _show_groups(outcome.telegrams([argument], options), form, outcome)
        elif options.packet:
            from etcs_codec.formats.text.packet_view import packet_texts

            for text in packet_texts(outcome.packets(inputs, options), form):
                say(text)
        else:
            decoded = outcome.telegrams(inputs, replace(options, skim=form == "summary"))
            sys.stdout.writelines(VIEWS[form](decoded))
        if outcome.status == 2 or not outcome.any_sound:
            outcome.exit()
    outcome.exit()


def _write_in_blocks() -> None:
    """The reader flushes before it waits for input, so nothing is gained by writing each line."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=False, write_through=False)
        sys.stdout._CHUNK_SIZE = 1 << 16  # type: ignore[attr-defined]


def _show_groups(decoded: Decoded, form: str, outcome: Outcome) -> None:
    from etcs_codec.formats.text.group_view import group_dict, group_text
    from etcs_codec.information.assembly import assemble_groups

    def telegrams() -> Iterator[Telegram]:
        for found, whole in decoded:
            if isinstance(whole, Telegram):
                yield whole
            else:
                outcome.fail(f"{found.place}: a radio message belongs to no balise group")

    for message in assemble_groups(telegrams()):
        if form == "json":
            sys.stdout.write(f"{json.dumps(group_dict(message))}\n")
        else:
            say(f"{group_text(message)}\n")


def _write_tables(
    inputs: Sequence[str], out: Path | None, options: Options, outcome: Outcome
) -> None:
    if out is None or options.radio:
        raise click.UsageError("--format parquet takes balise and loop telegrams, and --out FOLDER")
    from etcs_codec.formats.captures.decoding import with_warnings
    from etcs_codec.formats.captures.logs import hex_row
    from etcs_codec.formats.tables.parquet import write_parquet

    def entries() -> Iterator[tuple[str, int, str]]:
        empty = True
        for argument in joined_bytes(inputs):
            found = None
            for found in with_warnings(find_input(argument, options), options):
                for warning in found.warnings:
                    complain(f"warning: {warning}")
                if found.error:
                    outcome.fail(f"{found.place}: {found.error}")
                else:
                    empty = False
                    yield hex_row(found)
            if found is None:
                outcome.fail(f"{argument}: no telegram found in it")
        if empty:
            outcome.exit()  # The tables of an earlier run stay.

    write_parquet(
        entries(),
        out,
        version=options.version,
        definitions=options.definitions,
        on_error=lambda source, line, error: outcome.fail(f"{source}, line {line}: {error}"),
    )
