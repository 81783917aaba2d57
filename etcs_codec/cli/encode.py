"""`etcs encode`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import click

from etcs_codec.cli.options import (
    Outcome,
    inputs_argument,
    out_option,
    packet_option,
    reading_options,
)
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.codec import Field, Fit, Packet, fit
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.files import protect_inputs


@click.command()
@inputs_argument
@click.option("--radio", is_flag=True, hidden=True)  # Harmless: the fields tell.
@click.option(
    "--as-written",
    is_flag=True,
    help="Send a listing's lengths, counters and order as they stand, right or wrong.",
)
@packet_option
@out_option
@reading_options
def command(inputs: Sequence[str], as_written: bool, out: Path | None, options: Options) -> None:
    """Encode JSON or `NAME value` lines, from a file or -, to a hex line for each telegram.

    Lengths and counters are computed; a wrong one is put right, with a warning. With --out,
    nothing is written if anything fails.
    """
    protect_inputs([out], inputs)
    outcome = Outcome()
    options = replace(options, fields_only=True, as_written=as_written)
    with results_to(out):
        for found in outcome.sound(inputs, options):
            encoded = found.telegram or found.packet
            if encoded is None:
                say(found.as_written)
                continue
            say(found.as_written or encoded.hex())
            _warn_of_spares(found, encoded.fields())
            if not isinstance(encoded, Packet):
                _check_size(found, fit(encoded), outcome)
        if outcome.status:
            outcome.exit()


def _check_size(found: Found, size: Fit, outcome: Outcome) -> None:
    if size.fits:
        return
    if size.format == "radio":
        cause = f"{size.bits // 8} bytes are more than the {size.capacity // 8} of a radio message"
        complain(f"warning: {found.place}: {cause}")
    else:
        cause = f"{size.bits} bits do not fit the {size.capacity} user bits of a balise"
        outcome.fail(f"{found.place}: {cause}; `etcs fit` shows each packet")


def _warn_of_spares(found: Found, fields: Iterable[Field]) -> None:
    for field in fields:
        if field.spare:
            complain(f"warning: {found.place}: {field.path}: {field.raw} is a spare value")
