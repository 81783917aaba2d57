"""`etcs verify`."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import takewhile
from pathlib import Path

import click

from etcs_codec.airgap.recognition import is_padding
from etcs_codec.cli.delivery_inputs import table_columns
from etcs_codec.cli.options import Outcome, out_option, radio_option, reading_options
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError, EtcsError, InputError, UsageError
from etcs_codec.formats.captures.inputs import Found, Options, joined_bytes, read_input
from etcs_codec.formats.designs import read_trackside_or_plan, written_with
from etcs_codec.formats.files import protect_inputs
from etcs_codec.formats.input_kinds import kind_of
from etcs_codec.formats.readback import views
from etcs_codec.formats.wording.catalogue import languages
from etcs_codec.phrases import joined, phrase
from etcs_codec.readback.distances import Tolerance
from etcs_codec.readback.records import (
    BaliseId,
    BaliseReading,
    DesignedBalise,
    NotedPlace,
    designed_balises,
)
from etcs_codec.readback.verdicts import verify
from etcs_codec.track.installing import installation_of
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside

_BY_SUFFIX = {".xlsx": "xlsx", ".json": "json", ".jsonl": "json"}
_NUMBER = r"([0-9]{1,6}(?:\.[0-9]{1,6})?)"


@click.command()
@click.argument("inputs", metavar="PLAN CAPTURE...", nargs=-1, required=True)
@click.option("--partial", is_flag=True, help="Excuse the balises that were not read.")
@click.option("--earlier", metavar="PLAN", help="Say where a balise still holds this revision.")
@click.option(
    "--tolerance",
    metavar="METRES+PERCENT",
    default="{:g}+{:g}".format(*Tolerance()),
    show_default=True,
    help="By how much a measured distance may be out.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "xlsx"]),
    help="By default, as the name given to --out ends, or else text. A workbook is for signing.",
)
@out_option
@click.option(
    "--lang", type=click.Choice(languages()), default="en", help="The language of the workbook."
)
@radio_option
@reading_options
def command(
    inputs: Sequence[str],
    partial: bool,
    earlier: str | None,
    tolerance: str,
    form: str | None,
    out: Path | None,
    lang: str,
    options: Options,
) -> None:
    """Hold what was read on site against the plan: a verdict for each balise.

    PLAN is a plan, or laboratory XML in one file or two. CAPTURE is what a hand-held reader or a
    test train read, in any form that `decode` takes. The exit status is 0 only if every balise is
    approved.
    """
    form = form or _BY_SUFFIX.get(out.suffix.lower() if out else "", "text")
    if form == "xlsx" and str(out or "-") == "-":
        raise UsageError("a workbook needs a file: give --out FILE.xlsx")
    allowed = _tolerance(tolerance)
    paths, captures = _design_and_captures(inputs)
    plans = [paths[0], *[earlier] * bool(earlier)]
    protect_inputs([out], [*inputs, earlier, *(own for p in plans if p for own in written_with(p))])
    design = read_trackside_or_plan(paths, warn=complain)
    old = _balises(read_trackside_or_plan([earlier], warn=complain), options) if earlier else []
    if not (designed := _balises(design, options)):
        raise InputError(f"{paths[0]}: the design has no balises")
    outcome, faults = Outcome(), list[str]()
    readings = list(_readings(joined_bytes(captures), design, options, outcome, faults))
    if outcome.status == 2:  # Verdicts on a part of the captures must not pass for the whole.
        outcome.exit()
    read_back = verify(designed, readings, old, allowed)
    if out and form == "xlsx":
        from etcs_codec.formats.readback.workbook import Circumstances, write_read_back

        name, revision = ", ".join(paths), None
        if isinstance(design, Plan):
            name, revision = design.line.name or name, design.revision
        about = Circumstances(name, revision, captures, partial, faults)
        write_read_back(read_back, about, out, lang)
    else:
        is_json = form == "json"
        with results_to(out):
            for line in (
                views.json_lines(read_back)
                if is_json
                else views.text_lines(read_back, partial=partial)
            ):
                say(line)
    if out and str(out) != "-":
        complain(f"Wrote {out}: {views.tally(read_back)}")
    if isinstance(design, Plan) and design.errors:
        complain("warning: the plan has errors, and balises that agree with it have them too")
    outcome.status = max(outcome.status, int(not read_back.is_accepted(partial=partial)))
    outcome.exit()


def _tolerance(text: str) -> Tolerance:
    if not (found := re.fullmatch(rf"{_NUMBER}m?(?:\+{_NUMBER}%?)?", text.replace(" ", ""))):
        raise UsageError(f"--tolerance {text}: write metres + percent, as 5+2")
    return Tolerance(float(found[1]), float(found[2] or 0))


def _design_and_captures(inputs: Sequence[str]) -> tuple[list[str], list[str]]:
    first, *others = inputs
    if not others:
        raise UsageError("give a PLAN, and then the CAPTURE of what was read")
    kind = kind_of(first, Options())
    if kind == "capture" and Path(first).is_file():
        raise InputError(
            f"{first}: neither a plan nor laboratory XML; `etcs convert` makes a plan of a delivery"
        )
    more = takewhile(lambda path: kind == kind_of(path, Options()) == "laboratory", others[:-1])
    paths = [first, *more]
    return paths, list(inputs[len(paths) :])


def _balises(design: Plan | Trackside, options: Options) -> list[DesignedBalise]:
    @cache
    def read(digits: str) -> Telegram | None:
        try:
            telegram = decode(digits, definitions=options.definitions)
        except DecodeError:
            return None
        return None if telegram.header.Q_MEDIA else telegram

    return list(designed_balises(installation_of(design, read), read))


def _readings(
    captures: Sequence[str],
    design: Plan | Trackside,
    options: Options,
    outcome: Outcome,
    faults: list[str],
) -> Iterator[BaliseReading]:
    """Each telegram of a balise, sound or damaged. `faults` gains what names no balise."""
    others = 0

    def refuse(fault: str) -> None:
        faults.append(fault)
        outcome.fail(fault)

    for index, argument in enumerate(captures):
        try:
            places = _noted_places(argument, design, options, refuse)
            for found in read_input(argument, options):
                for warning in found.warnings:
                    complain(f"warning: {warning}")
                if reading := _reading(found, index):
                    noted = places.get(reading.telegram) if reading.telegram else None
                    yield replace(reading, noted=noted.popleft()) if noted else reading
                elif found.error:
                    faults.append(f"{found.place}: {found.error}")
                else:
                    others += 1
                if found.error:
                    outcome.fail(f"{found.place}: {found.error}")
        except InputError as error:
            outcome.fail(str(error), status=2)
    if others:
        complain(f"warning: messages of radio or loops, which were not verified: {others:,}")


def _noted_places(
    capture: str, design: Plan | Trackside, options: Options, refuse: Callable[[str], object]
) -> dict[Telegram, deque[NotedPlace]]:
    if not (columns := table_columns(capture, options) & {"track", "km"}):
        return {}
    if len(columns) == 1 or not isinstance(design, Plan):
        cause = "that needs a plan, and the columns track and km"
        complain(f"warning: {capture}: the places that it gives are not checked: {cause}")
        return {}
    from etcs_codec.formats.readback.places import noted_places

    return noted_places(capture, design.line, options, refuse)


def _where(found: Found) -> str:
    """A result's `place`, in words that can be translated."""
    if found.cell or found.line_number is None:
        return found.place
    n = str(found.line_number)
    places = {
        "line": phrase("line {n}", n=n),
        "row": phrase("row {n}", n=n),
        "record": phrase("record {n}", n=n),
    }
    return joined([found.file_name, places[found.unit]]) if found.unit in places else found.place


def _reading(found: Found, capture: int) -> BaliseReading | None:
    telegram = found.telegram
    if isinstance(telegram, Telegram) and not telegram.header.Q_MEDIA:
        sender = BaliseId.of(telegram)
    elif isinstance(found.error, DecodeError):
        header = {field.name: field.raw for field in reversed(found.error.partial)}
        if not header.keys() >= {"NID_C", "NID_BG", "N_PIG"}:
            return None
        telegram, sender = None, BaliseId(header["NID_C"], header["NID_BG"], header["N_PIG"])
    else:
        return None
    fault: EtcsError | None = found.error
    if telegram and _has_more_than_padding(found, telegram.bit_length):
        fault = DecodeError("the bits after packet 255 are not plain padding")
    odometer = capture, found.file_name, found.source
    return BaliseReading(sender, _where(found), telegram, fault, found.location_m, odometer)


def _has_more_than_padding(found: Found, end: int) -> bool:
    length = 4 * len(found.digits)
    bits = f"{int(found.digits, 16):0{length}b}" if found.digits else ""
    return not is_padding(bits[end : length - found.filler])
