"""`etcs fit`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import click

from etcs_codec.cli.options import Outcome, inputs_argument, packet_option, reading_options
from etcs_codec.cli.terminal import say
from etcs_codec.codec import RadioMessage, Telegram, fit, vocabulary
from etcs_codec.codec.capacity import Format
from etcs_codec.errors import EncodeError
from etcs_codec.formats.captures.inputs import Found, Options
from etcs_codec.formats.text.views import capacity_note, sender, sizes


@click.command()
@inputs_argument
@click.option(
    "--format",
    "form",
    type=click.Choice(["long", "short"]),
    default="long",
    help="The telegram on air: long (1023 bits, the default) or short (341).",
)
@packet_option
@reading_options
def command(inputs: Sequence[str], form: Format, options: Options) -> None:
    """Show each packet's bits and the room left, for hex, a log, JSON or a listing."""
    outcome = Outcome()
    formats: dict[str, None] = {}
    for found, title, transmission in _telegrams(inputs, options, outcome):
        size = fit(transmission, form)
        formats[size.format] = None
        say(f"{found.place}: " * bool(found.line_number) + title)
        say(sizes(transmission, size) + "\n")
        if not size.fits:
            outcome.status = max(outcome.status, 1)
    for each in formats:
        say(capacity_note(each))
    outcome.exit()


def _telegrams(
    inputs: Sequence[str], options: Options, outcome: Outcome
) -> Iterator[tuple[Found, str, Telegram | RadioMessage]]:
    if options.packet:
        for found, packet in outcome.packets(inputs, options):
            header = vocabulary(packet.version).BaliseHeader(NID_C=0, NID_BG=0, Q_LINK=0)
            try:
                yield found, "alone in a balise", Telegram(header, [packet])
            except EncodeError as error:
                outcome.fail(f"{found.place}: {error}")
        return
    for found, transmission in outcome.telegrams(inputs, options):
        yield found, sender(transmission), transmission
