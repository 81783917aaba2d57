"""`etcs encode`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any, cast

import click

from etcs_codec.cli.options import (
    Outcome,
    inputs_argument,
    out_option,
    packet_option,
    reading_options,
)
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.codec import Field, Fit, Packet, Telegram, fit
from etcs_codec.errors import EncodeError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.files import protect_inputs
from etcs_codec.language.versions import system_versions


@click.command()
@inputs_argument
@click.option("--radio", is_flag=True, hidden=True)  # Harmless: the fields tell.
@click.option(
    "--as-written",
    is_flag=True,
    help="Send a listing's lengths, counters and order as they stand, right or wrong.",
)
@click.option(
    "--to-version",
    type=click.Choice(system_versions()),
    help="Convert to this system version, keeping the meaning; or list what has none there.",
)
@packet_option
@out_option
@reading_options
def command(
    inputs: Sequence[str],
    as_written: bool,
    to_version: str | None,
    out: Path | None,
    options: Options,
) -> None:
    """Encode JSON or `NAME value` lines, from a file or -, to a hex line for each telegram.

    Lengths and counters are computed; a wrong one is put right, with a warning. With --out,
    nothing is written if anything fails.
    """
    if as_written and to_version:
        raise click.UsageError("--as-written and --to-version cannot be used together")
    protect_inputs([out], inputs)
    outcome = Outcome()
    options = replace(options, fields_only=True, as_written=as_written)
    with results_to(out):
        sound = outcome.sound(inputs, options)
        for found in _converted(sound, to_version, outcome) if to_version else sound:
            encoded = found.telegram or found.packet
            if encoded is None:
                say(found.as_written)
                continue
            say(found.as_written or bytes(encoded).hex())
            _warn_of_spares(found, encoded.fields())
            if not isinstance(encoded, Packet):
                _check_size(found, fit(encoded), outcome)
        if outcome.status:
            outcome.exit()


def _converted(sound: Iterable[Found], version: str, outcome: Outcome) -> Iterator[Found]:
    from etcs_codec.information.conversion import to_version
    from etcs_codec.information.groups import GroupMessage

    runs = list(_by_group(sound))
    # Taken before any is converted: by group, the N_PIG and number of each packet.
    sent: dict[Hashable, set[tuple[int, int]]] = defaultdict(set)
    for found in chain(*runs):
        group, n_pig = _balise_of(found)
        if group and found.telegram:
            sent[group] |= {(n_pig, packet.NID_PACKET) for packet in found.telegram.packets}
    for run in runs:
        first = run[0]
        try:
            _require_companions(run, sent[_balise_of(first)[0]], version)
            if len(run) > 1:
                telegrams = tuple(cast(Telegram, found.telegram) for found in run)
                converted = to_version(GroupMessage(telegrams), version).telegrams
                for found, telegram in zip(run, converted, strict=True):
                    found.telegram = telegram
            elif first.packet:
                first.packet = to_version(first.packet, version)
            else:
                first.telegram = to_version(cast(Any, first.telegram), version)
        except EncodeError as error:
            for problem in str(error).splitlines():
                outcome.fail(f"{first.place}: {problem}")
        else:
            yield from run


def _by_group(sound: Iterable[Found]) -> Iterator[list[Found]]:
    """Neighbouring balises of one group together, since one's packet may complete another's."""
    run: dict[int, Found] = {}
    last = None
    for found in sound:
        group, position = _balise_of(found)
        if run and (group is None or group != last or position in run):
            yield list(run.values())
            run = {}
        run[position], last = found, group
    if run:
        yield list(run.values())


def _balise_of(found: Found) -> tuple[Hashable, int]:
    """A balise's group and N_PIG. Anything else has no group."""
    telegram = found.telegram
    if not isinstance(telegram, Telegram) or telegram.header.Q_MEDIA:
        return None, 0
    return (telegram.header.NID_C, telegram.header.NID_BG, telegram.version), telegram.header.N_PIG


def _require_companions(run: list[Found], sent: set[tuple[int, int]], version: str) -> None:
    """Refuse telegrams that stand apart from a balise whose packet changes what they mean."""
    from etcs_codec.information.conversion import completing_packets

    telegrams = [found.telegram for found in run if isinstance(found.telegram, Telegram)]
    wanted = {n for each in telegrams if each.version != version for n in completing_packets(each)}
    present = {_balise_of(found)[1] for found in run}
    for n_pig, number in sorted(sent):
        if number in wanted and n_pig not in present:
            cause = f"packet {number} of N_PIG {n_pig} may belong to this telegram"
            raise EncodeError(f"{cause}: give each aspect's balises one after another")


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
