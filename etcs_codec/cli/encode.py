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
from etcs_codec.codec import Field, Telegram, fit
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.files import protect_inputs


@click.command()
@inputs_argument
@click.option("--radio", is_flag=True, hidden=True)  # Harmless: the fields tell.
@packet_option
@out_option
@reading_options
def command(inputs: Sequence[str], out: Path | None, options: Options) -> None:
    """Encode JSON or `NAME value` lines, from a file or -, to a hex line for each telegram.

    Lengths and counters are computed afresh. With --out, nothing is written if anything fails.
    """
    protect_inputs([out], inputs)
    outcome = Outcome()
    options = replace(options, fields_only=True)
    with results_to(out):
        if options.packet:
            for found, packet in outcome.packets(inputs, options):
                say(packet.hex())
                _warn_of_spares(found, packet.fields())
        else:
            for found, whole in outcome.telegrams(inputs, options):
                say(whole.hex())
                _warn_of_spares(found, whole.fields())
                if isinstance(whole, Telegram) and not (size := fit(whole)).fits:
                    cause = f"{size.bits} bits do not fit the {size.capacity} user bits of a balise"
                    outcome.fail(f"{found.place}: {cause}; `etcs fit` shows each packet")
        if outcome.status:
            outcome.exit()


def _warn_of_spares(found: Found, fields: Iterable[Field]) -> None:
    for field in fields:
        if field.spare:
            complain(f"warning: {found.place}: {field.path}: {field.raw} is a spare value")
