"""`etcs unshape`: shaped telegrams, or a recorded stream, back to user bits."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

import click
from bitstring import Bits

from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.receiver import bit_error_rate, scan
from etcs_codec.airgap.shaping import unshape, violations
from etcs_codec.cli.air_gap_inputs import (
    Failures,
    each_entry,
    inputs_argument,
    is_literal,
    name_of,
    opened,
)
from etcs_codec.cli.terminal import say
from etcs_codec.errors import EtcsError, UsageError
from etcs_codec.formats.bit_stream import StreamNotation, read_stream, stream_from_text
from etcs_codec.formats.shaped import PAIRS_HEADING, Entry, Notation, shaped_of, written


@click.command("unshape")
@inputs_argument
@click.option(
    "--input",
    "notation",
    type=click.Choice(["hex", "base64", "binary", "raw"]),
    help="The notation of the input. Without it, the characters decide. Binary digits and raw "
    "bytes are for streams.",
)
@click.option("--base64", is_flag=True, help="Write base64 instead of hex.")
@click.option("--pairs", is_flag=True, help="Write `deshaped;shaped` lines.")
@click.option("--stream", is_flag=True, help="Each INPUT is a raw bit stream: find its telegrams.")
@click.option(
    "--sent",
    metavar="SHAPED",
    help="Each INPUT is a raw bit stream of this shaped telegram: give its bit error rate.",
)
def command(
    inputs: tuple[str, ...],
    notation: StreamNotation | None,
    base64: bool,
    pairs: bool,
    stream: bool,
    sent: str | None,
) -> None:
    """Check shaped telegrams (Subset-036) and give their user bits.

    Each INPUT is hex or base64, a file with one value or `deshaped;shaped` pair a line, or - for
    standard input. A value is 1023 or 341 bits, left-aligned.
    """
    failures = Failures()
    output: Notation = "base64" if base64 else "hex"
    if pairs and (stream or sent is not None):
        raise UsageError("--pairs does not go with --stream or --sent")
    if sent is not None:
        telegram = _sent_telegram(sent)
        for name, bits in _streams(inputs, notation):
            _say_error_rate(name, bits, telegram, failures)
    elif stream:
        for name, bits in _streams(inputs, notation):
            _say_receptions(name, bits, output, failures)
    elif notation in ("binary", "raw"):
        raise UsageError(f"--input {notation} needs --stream or --sent")
    else:
        if pairs:
            say(PAIRS_HEADING)
        for entry in each_entry(inputs, failures):
            _say_unshaped(entry, cast(Notation | None, notation), output, pairs, failures)
    failures.exit()


def _say_unshaped(
    entry: Entry, notation: Notation | None, output: Notation, pairs: bool, failures: Failures
) -> None:
    try:
        shaped = shaped_of(entry, notation)
        user = unshape(shaped)
    except EtcsError as error:
        failures.report(entry.place, error)
        return
    say(";".join(written(bits, output) for bits in ((user, shaped) if pairs else (user,))))
    for violation in violations(shaped):
        failures.report(entry.place, violation)


def _streams(
    inputs: tuple[str, ...], notation: StreamNotation | None
) -> Iterator[tuple[str, Bits]]:
    for number, argument in enumerate(inputs, start=1):
        name = name_of(argument, number)
        if is_literal(argument):
            yield name, stream_from_text(argument, name, notation)
        else:
            with opened(argument) as source:
                yield name, read_stream(source, name, notation)


def _say_receptions(name: str, stream: Bits, output: Notation, failures: Failures) -> None:
    outcomes = list(scan(stream))
    if not outcomes:
        failures.report(name, f"no telegram received in {len(stream)} bits")
    for found in outcomes:
        if isinstance(found, AirGapError):
            failures.report(name, found)
        else:
            inversion = ", inversion bit set" if found.inverted else ""
            say(f"{written(found.user_bits, output)}  # at bit {found.offset}{inversion}")


def _sent_telegram(argument: str) -> Bits:
    found = each_entry([argument], Failures())
    first = next(found, None)
    if first is None or next(found, None):
        raise UsageError("--sent takes exactly one shaped telegram")
    try:
        sent = shaped_of(first, None)
        unshape(sent)  # A mistyped digit would count against every copy in the stream.
    except EtcsError as error:
        raise UsageError(f"--sent: {error}") from None
    return sent


def _say_error_rate(name: str, stream: Bits, sent: Bits, failures: Failures) -> None:
    try:
        found = bit_error_rate(stream, sent)
    except AirGapError as error:
        failures.report(name, error)
        return
    inversion = ", inverted" if found.inverted else ""
    counts = f"{found.errors} of {found.bits} bits wrong{inversion}"
    say(f"{name}: bit error rate {found.rate:.2e} ({counts})")
