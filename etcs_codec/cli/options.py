"""What the commands that read telegrams share: their options, and going on after a fault."""

from __future__ import annotations

import functools
import textwrap
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

import click

from etcs_codec.cli.terminal import complain
from etcs_codec.codec import Packet, RadioMessage, Telegram
from etcs_codec.codec.tree import raw_text
from etcs_codec.errors import DecodeError, EtcsError, InputError
from etcs_codec.formats.captures.form import form_names
from etcs_codec.formats.captures.inputs import Found, Options, joined_bytes, read_input
from etcs_codec.formats.captures.text.stated import check_stated
from etcs_codec.formats.files import protect_inputs
from etcs_codec.language.loading import load_definitions
from etcs_codec.language.versions import system_versions

Command = Callable[..., None]
inputs_argument = click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
radio_option = click.option(
    "--radio", is_flag=True, help="Expect radio messages: take damaged hex for one."
)
packet_option = click.option("--packet", is_flag=True, help="The input holds lone packets.")
out_option = click.option(
    "--out", type=click.Path(path_type=Path), help="Write here in place of standard output."
)


def finding_options(command: Command) -> Command:
    """Add the options that say how to find telegrams; the command gets them as `options`."""

    @click.option(
        "--input",
        "input_form",
        type=click.Choice(form_names()),
        metavar="FORM",
        help=f"Read the input as this, in place of the guess: {', '.join(form_names())}.",
    )
    @click.option("--encoding", help="The code page, if not UTF-8, UTF-16 or Windows-1252.")
    @click.option(
        "--column",
        "columns",
        metavar="NAME|N",
        multiple=True,
        help="Only this column or JSON key holds telegrams. May be repeated.",
    )
    @click.option(
        "--pattern",
        "patterns",
        metavar="REGEX",
        multiple=True,
        help="Its groups data, and perhaps time, location and source, say where things stand. "
        "May be repeated.",
    )
    @click.option("--time-format", metavar="FORMAT", help="Of the time stamps, as %d/%m/%Y %H:%M.")
    @click.option(
        "--explain",
        is_flag=True,
        help="Tell the layout that was found, and how each line was read.",
    )
    @functools.wraps(command)
    def with_options(
        input_form: str | None,
        encoding: str | None,
        columns: tuple[str, ...],
        patterns: tuple[str, ...],
        time_format: str | None,
        explain: bool,
        **others: Any,
    ) -> None:
        options = Options(
            encoding=encoding,
            form=input_form,
            explain=complain if explain else None,
            columns=columns,
            patterns=patterns,
            time_format=time_format,
        )
        check_stated(options)
        command(options=options, **others)

    return with_options


def reading_options(command: Command) -> Command:
    """Add the options that say how to find telegrams and how to decode them."""

    @click.option(
        "--system-version",
        type=click.Choice(system_versions()),
        help="Read as this version; with --radio, only the messages, which need it unless a "
        "message 32 tells it.",
    )
    @click.option(
        "--definitions",
        metavar="FOLDER",
        multiple=True,
        help="Your own definition files. May be repeated.",
    )
    @finding_options
    @functools.wraps(command)
    def with_options(
        options: Options,
        system_version: str | None,
        definitions: tuple[str, ...],
        radio: bool = False,
        packet: bool = False,
        **others: Any,
    ) -> None:
        own = load_definitions(*definitions) if definitions else None
        read = (file for folder in definitions for file in Path(folder).rglob("*.toml"))
        protect_inputs([others.get("out")], chain(definitions, read))
        chosen = replace(
            options, radio=radio, version=system_version, definitions=own, packet=packet
        )
        command(options=chosen, **others)

    return with_options


class Outcome:
    """Reports faults as they come, and keeps the exit status that they call for."""

    def __init__(self) -> None:
        self.status = 0
        self.any_sound = False

    def telegrams(
        self, inputs: Sequence[str], options: Options
    ) -> Iterator[tuple[Found, Telegram | RadioMessage]]:
        """The sound telegrams of all inputs."""
        return ((found, found.telegram) for found in self.sound(inputs, options) if found.telegram)

    def packets(self, inputs: Sequence[str], options: Options) -> Iterator[tuple[Found, Packet]]:
        """The sound lone packets of all inputs."""
        return ((found, found.packet) for found in self.sound(inputs, options) if found.packet)

    def sound(self, inputs: Sequence[str], options: Options) -> Iterator[Found]:
        """All that was found without an error."""
        for argument in joined_bytes(inputs):
            try:
                for found in read_input(argument, options):
                    for warning in found.warnings:
                        complain(f"warning: {warning}")
                    if found.error:
                        self.refuse(found.place, found.error)
                    else:
                        self.any_sound = self.any_sound or not found.is_only_warnings
                        yield found
            except InputError as error:
                self.fail(str(error), status=2)

    def refuse(self, place: str, error: EtcsError) -> None:
        self.fail(f"{place}: {error}")
        if isinstance(error, DecodeError) and error.partial:
            # A no-break space keeps each name on the line of its value.
            pairs = ", ".join(f"{field.name}\xa0{raw_text(field)}" for field in error.partial)
            wrapped = textwrap.fill(
                f"  read before the fault: {pairs}", 100, subsequent_indent="  "
            )
            complain(wrapped.replace("\xa0", " "))

    def fail(self, message: str, status: int = 1) -> None:
        complain(message)
        self.status = max(self.status, status)

    def exit(self) -> None:
        click.get_current_context().exit(self.status)
