"""`etcs decode`."""

from __future__ import annotations

import gc
import io
import sys
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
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
from etcs_codec.formats.captures.inputs import Found, Options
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
@click.option("--groups", is_flag=True, help="Show each group's and message's profiles.")
@click.option("--with-time", is_flag=True, help="Add the time, the location and the source.")
@radio_option
@packet_option
@out_option
@reading_options
def command(
    inputs: Sequence[str],
    form: str,
    groups: bool,
    with_time: bool,
    out: Path | None,
    options: Options,
) -> None:
    """Decode telegrams, from hex, a file of any form or - (standard input).

    With --out FILE.xlsx, the result is a workbook with a sheet for each packet.
    """
    is_workbook = out is not None and out.suffix.lower() == ".xlsx" and form != "parquet"
    if groups and form not in ("text", "json"):
        raise click.UsageError("--groups shows the groups as text or json")
    if is_workbook and (groups or options.packet or form != "text"):
        raise click.UsageError("--out FILE.xlsx goes with none of --format, --groups and --packet")
    if form == "parquet" and out is None:
        raise click.UsageError("--format parquet needs --out FOLDER")
    if options.packet and (groups or form == "parquet"):
        raise click.UsageError("--packet goes with neither --groups nor --format parquet")
    protect_inputs(out.glob("*.parquet") if out and form == "parquet" else [out], inputs)
    # Results are made by the thousand and hold no cycles.
    click.get_current_context().call_on_close(partial(gc.set_threshold, *gc.get_threshold()))
    gc.set_threshold(20_000)
    outcome, options = Outcome(), replace(options, with_time=with_time or is_workbook)
    if out and (is_workbook or form == "parquet"):
        from etcs_codec.cli.decode_tables import write_sheets, write_tables

        (write_sheets if is_workbook else write_tables)(inputs, out, options, outcome)
        outcome.exit()
    # Excel takes a CSV file for UTF-8 only if it has the mark.
    with results_to(out, "utf-8-sig" if form == "csv" else "utf-8"):
        _write_in_blocks()
        if groups:
            from etcs_codec.cli.decode_groups import show_groups

            show_groups(inputs, form, options, outcome)
        elif options.packet:
            from etcs_codec.formats.text.packet_view import packet_texts

            for text in packet_texts(outcome.packets(inputs, options), form, with_time):
                say(text)
        else:
            findings = outcome.sound(inputs, replace(options, skim=form == "summary"))
            sys.stdout.writelines(VIEWS[form](_with_records(findings, form), with_time))
        if outcome.status == 2 or not outcome.any_sound:
            outcome.exit()
    outcome.exit()


def _write_in_blocks() -> None:
    """Buffer the output. The reader flushes before it waits for input, so nothing is delayed."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=False, write_through=False)
        sys.stdout._CHUNK_SIZE = 1 << 16  # type: ignore[attr-defined]


def _with_records(findings: Iterable[Found], form: str) -> Decoded:
    """The telegrams. Each message of a recorder is written first, in the views that show them."""
    left_out, gap = 0, ""
    for found in findings:
        if found.record:
            from etcs_codec.formats.captures.recorder.view import record_text

            if text := record_text(found.record, form, found.place):
                sys.stdout.write(gap + text)
            left_out += not (text or found.telegram)
        if found.telegram:
            yield found, found.telegram
        gap = "\n" if form == "text" else ""
    if left_out:
        hint = "--format text, --format summary and --out FILE.xlsx show them"
        complain(f"warning: recorder messages with no telegram, left out: {left_out:,}; {hint}")
