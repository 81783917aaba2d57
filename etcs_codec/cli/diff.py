"""`etcs diff`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable
from functools import partial
from pathlib import Path

import click

from etcs_codec.cli.delivery_inputs import (
    delivery_in,
    files_read,
    line_in,
    line_options,
    table_columns,
    table_in,
    warn,
)
from etcs_codec.cli.options import Outcome, out_option, packet_option, radio_option, reading_options
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.codec import Packet, decode
from etcs_codec.codec.pairing import paired
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.captures.inputs import Options
from etcs_codec.formats.designs import read_trackside_or_plan, written_with
from etcs_codec.formats.files import protect_inputs
from etcs_codec.formats.input_kinds import kind_of
from etcs_codec.formats.text.differences import Whole, differences, identity
from etcs_codec.formats.text.views import sender
from etcs_codec.formats.wording.catalogue import languages, wording
from etcs_codec.formats.work_order.reading import plan_file, read_both
from etcs_codec.track.plan import Plan

_MOST_TELEGRAMS = 200_000
_BY_SUFFIX = {".xlsx": "xlsx", ".json": "json", ".jsonl": "json"}


@click.command()
@click.argument("first")
@click.argument("second")
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "xlsx"]),
    help="Of a work order. By default, as the name given to --out ends, or else text.",
)
@out_option
@click.option(
    "--lang", type=click.Choice(languages()), default="en", help="The language of a work order."
)
@line_options
@radio_option
@packet_option
@reading_options
def command(
    first: str,
    second: str,
    form: str | None,
    out: Path | None,
    lang: str,
    line: str | None,
    level: int | None,
    options: Options,
) -> None:
    """Show what differs between two telegrams or two files, field by field.

    Balises are matched by identity. For two plans, or their folders, this is the work order: each
    balise to add, remove, move or reprogram. So it is for a plan and a delivery, and for two
    deliveries with --line; without it, their rows are compared. The exit status is 1 if anything
    differs.
    """
    if first == second == "-":
        raise click.UsageError("only one side can be standard input")
    sides = first, second
    protect_inputs([out], [*sides, *(path for side in sides for path in files_read(side, line))])
    form = form or _BY_SUFFIX.get(out.suffix.lower() if out else "", "text")
    if form == "xlsx" and str(out or "-") == "-":
        raise UsageError("a workbook needs a file: give --out FILE.xlsx")
    old, new = plan_file(first), plan_file(second)
    protect_inputs([out], [path for plan in (old, new) if plan for path in written_with(plan)])
    columns = [table_columns(side, options) for side in sides]
    tables = [own >= {"track", "km"} for own in columns]
    plans = None
    if old and new and not options.form:
        plans = read_both(old, new, warn=complain)
    elif line or (any(tables) and (old or new)):
        plans = _as_plans(sides, (old, new), line, level, options)
    if plans:
        click.get_current_context().exit(_work_order(*plans, form, out, lang, options))
    if form != "text" or lang != "en":
        what = f"--lang {lang}" if form == "text" else f"the format {form}"
        raise UsageError(f"{what} is for a work order, which needs two plans, each with its line")
    if all(tables):
        _compare_tables(first, second, out, options)
    for side, plan, own in zip(sides, (old, new), columns, strict=True):
        if plan or own & {"km", "aspect"} or kind_of(side, options) == "laboratory":
            warn(f"{side}: only its telegrams are compared, and not their aspects or places")
    _compare(str(old or first), str(new or second), out, options)


def _as_plans(
    sides: tuple[str, str],
    records: tuple[Path | None, Path | None],
    line: str | None,
    level: int | None,
    options: Options,
) -> tuple[Plan, Plan] | None:
    """Both sides as plans. A delivery is laid on `line`, or else on the other plan's line."""
    plans = [
        read_trackside_or_plan([str(path)], warn=complain) if path else None for path in records
    ]
    if line:
        laid_on = line_in(line, options)
    else:
        plan = next(plan for plan in plans if isinstance(plan, Plan))
        laid_on, level = plan.line, level or plan.level
    try:
        old, new = (
            plan if isinstance(plan, Plan) else delivery_in(side, laid_on, options, level).plan
            for side, plan in zip(sides, plans, strict=True)
        )
    except InputError as error:
        if line:
            raise
        warn(f"no delivery for the plan's line: {error.faults[0]}")
        return None
    return old, new


def _compare_tables(first: str, second: str, out: Path | None, options: Options) -> None:
    """Compare two deliveries and end the command, unless one cannot be read as a delivery."""
    from etcs_codec.formats.deliveries.comparison import paired_rows, row_differences, row_name

    try:
        olds, news = (table_in(side, None, options).rows for side in (first, second))
    except InputError as error:
        warn(f"not read as a delivery: {error.faults[0]}")
        return
    outcome, counts = Outcome(), Counter[str]()
    for side, rows in ((first, olds), (second, news)):
        for row in (row for row in rows if not row.telegram):
            outcome.fail(f"{side}, row {row.number}: the hex is no balise's telegram")
    with results_to(out):
        for old, new in paired_rows(olds, news):
            if old and new:
                lines = list(row_differences(old, new))
                counts["changed" if lines else "same"] += 1
                if lines:
                    places = f"{first}, row {old.number} -> {second}, row {new.number}"
                    say("\n  ".join([f"{row_name(old)}: {places}", *lines]))
            elif only := old or new:
                counts["alone"] += 1
                which, side = ("first", first) if old else ("second", second)
                say(f"{row_name(only)}: only in the {which} ({side}, row {only.number})")
        differs = _print_tally(counts["same"], counts["changed"], counts["alone"])
    outcome.status = max(outcome.status, int(differs))
    outcome.exit()


def _work_order(
    old: Plan, new: Plan, form: str, out: Path | None, lang: str, options: Options
) -> int:
    from etcs_codec.formats.work_order.json_lines import json_lines
    from etcs_codec.formats.work_order.text import text_lines
    from etcs_codec.formats.work_order.words import rbc_lines, tally
    from etcs_codec.track.revision.order import work_order
    from etcs_codec.track.revision.rbc import rbc_changes

    works, rbc = work_order(old, new), rbc_changes(old, new)
    if out and form == "xlsx":
        from etcs_codec.formats.work_order.workbook import write_work_order

        write_work_order(works, old, new, out, lang, rbc)
        complain(f"Wrote {out}: {tally(works, old, wording(lang))}")
    else:
        read = partial(decode, version=options.version, definitions=options.definitions)
        is_json = form == "json"
        with results_to(out):
            for line in (
                json_lines(works, old, new, lang)
                if is_json
                else text_lines(works, old, read, lang, rbc)
            ):
                say(line)
    for line in rbc_lines(rbc, wording(lang)) if form != "text" else ():
        complain(line)
    if new.errors and works:
        complain("warning: the new plan has errors: do not carry out this work order")
    return int(bool(works or rbc))


def _compare(first: str, second: str, out: Path | None, options: Options) -> None:
    outcome = Outcome()
    olds, news = (_distinct(side, options, outcome) for side in (first, second))
    if not olds or not news:
        outcome.exit()
    with results_to(out):
        differs = _print_differences(olds, news)
    outcome.status = max(outcome.status, int(differs))
    outcome.exit()


def _print_differences(olds: dict[Whole, str], news: dict[Whole, str]) -> bool:
    keys: list[Callable[[Whole], Hashable]] = [lambda whole: whole, identity]
    if len(olds) == len(news) == 1:
        keys = [lambda whole: "compared, whoever sent them"]
    pairs = paired(list(olds), list(news), *keys)
    same = changed = alone = 0
    for old, new in pairs:
        if old and new:
            lines = [] if old == new else list(differences(old, new))
            same, changed = same + (not lines), changed + bool(lines)
            if lines:
                say("\n  ".join([f"{_name(old)}: {olds[old]} -> {news[new]}", *lines]))
        elif whole := old or new:
            alone += 1
            side, places = ("first", olds) if old else ("second", news)
            say(f"{_name(whole)}: only in the {side} ({places[whole]})")
    return _print_tally(same, changed, alone)


def _print_tally(same: int, changed: int, alone: int) -> bool:
    say(f"{same} the same, {changed} changed, {alone} on one side only")
    return changed + alone > 0


def _name(whole: Whole) -> str:
    return f"packet {whole.NID_PACKET}" if isinstance(whole, Packet) else sender(whole)


def _distinct(argument: str, options: Options, outcome: Outcome) -> dict[Whole, str]:
    """Each telegram once, however often its balise was passed, with its first place."""
    places: dict[Whole, str] = {}
    read = outcome.packets if options.packet else outcome.telegrams
    for found, whole in read([argument], options):
        places.setdefault(whole, found.place)
        if len(places) > _MOST_TELEGRAMS:
            outcome.fail(
                f"{argument}: over the limit of {_MOST_TELEGRAMS:,} different telegrams", 2
            )
            outcome.exit()
    return places
