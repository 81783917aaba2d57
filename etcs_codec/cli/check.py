"""`etcs check`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, repeat
from pathlib import Path
from typing import TYPE_CHECKING

import click

from etcs_codec.cli.delivery_inputs import (
    delivery_in,
    files_read,
    line_in,
    line_options,
    table_columns,
    warn,
)
from etcs_codec.cli.options import Outcome, out_option, packet_option, radio_option, reading_options
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.captures.inputs import Options, joined_bytes, read_input
from etcs_codec.formats.designs import written_with
from etcs_codec.formats.files import protect_inputs
from etcs_codec.formats.input_kinds import kind_of, plan_file
from etcs_codec.formats.text import findings
from etcs_codec.formats.wording.catalogue import languages
from etcs_codec.rules.catalogue import RULE_SETS, chosen_rules
from etcs_codec.rules.context.design import design_context
from etcs_codec.rules.context.stream import StreamEntry, stream_context
from etcs_codec.rules.context.subjects import Context, Stamp
from etcs_codec.rules.engine import collector_paused, judge, read_waivers

if TYPE_CHECKING:
    from etcs_codec.formats.deliveries.review import FindingOrigin
    from etcs_codec.rules import Finding, Report


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1)
@click.option(
    "--rules",
    "rule_sets",
    metavar="es|be|gb",
    multiple=True,
    help="Add a national set to the common rules. Several are also set side by side.",
)
@click.option(
    "--waive",
    metavar="RULE[@PLACE]",
    multiple=True,
    help="Set a rule's findings aside, or those at one place. May be repeated.",
)
@click.option("--list", "list_only", is_flag=True, help="List the rules, and check nothing.")
@click.option(
    "--all",
    "everything",
    is_flag=True,
    help="Show every finding, waived ones too, and what became of each rule.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["text", "json", "csv", "xlsx"]),
    default="text",
    help="Text (the default), a JSON object a line, CSV, or a review sheet as by --out FILE.xlsx.",
)
@out_option
@click.option(
    "--lang", type=click.Choice(languages()), default="en", help="The language of a review sheet."
)
@line_options
@radio_option
@packet_option
@reading_options
def command(
    inputs: Sequence[str],
    rule_sets: Sequence[str],
    waive: Sequence[str],
    list_only: bool,
    everything: bool,
    form: str,
    out: Path | None,
    lang: str,
    line: str | None,
    level: int | None,
    options: Options,
) -> None:
    """Check telegrams, logs, plans, deliveries and laboratory XML against the rules.

    INPUT is hex, a file, `-`, or a plan's folder. Laboratory XML files are read together, as
    one line. With --line, INPUT is a delivery: a table of balises and their telegrams. The exit
    status is 1 if there is an error, and 0 if there are only warnings.
    """
    names = [name for given in rule_sets for name in given.split(",")]
    if list_only == bool(inputs):
        raise click.UsageError("give either an INPUT to check, or --list")
    if form == "text" and out and out.suffix.lower() == ".xlsx":
        form = "xlsx"
    if form == "xlsx" and (list_only or not _is_file(out)):
        raise UsageError("a review sheet needs an INPUT, and a file: give --out FILE.xlsx")
    if (line and len(inputs) != 1) or (level and not line):
        raise UsageError("--line and --level are for one delivery: etcs check DELIVERY --line LINE")
    plans = (each for each in inputs if Path(each).is_dir() or Path(each).name == "plan.json")
    besides = (path for each in inputs for path in files_read(each, line))
    protect_inputs(
        [out], [*inputs, *besides, *(own for plan in plans for own in written_with(plan))]
    )
    chosen = chosen_rules(names or (RULE_SETS if list_only else ()))
    # Excel takes a CSV file for UTF-8 only if it begins with the mark.
    results = results_to(out, "utf-8-sig" if form == "csv" else "utf-8")
    if list_only:
        rows = findings.rule_rows(chosen)
        with results:
            _print(findings.rule_lines(chosen) if form == "text" else _as(form, rows))
        return
    waivers = read_waivers(waive, chosen)
    outcome = Outcome()
    click.get_current_context().with_resource(collector_paused())
    origins = None
    if line:
        from etcs_codec.formats.deliveries.review import OriginFinder

        rules = "be" if "be" in chosen and "es" not in chosen else "es"
        delivery = delivery_in(inputs[0], line_in(line, options), options, level, rules)
        plan = delivery.plan
        complain(
            f"{inputs[0]}: {len(delivery.rows):,} telegrams of {plan.counts.needed:,} balises in"
            f" {len(plan.groups):,} groups, level {plan.level}, version {plan.system_version}"
        )
        context = design_context(plan, inputs[0], options.definitions)
        report, origins = OriginFinder(delivery, inputs[0]).traced(
            judge([context], chosen, waivers)
        )
    else:
        contexts = list(_contexts(joined_bytes(inputs), options, outcome))
        # A report of only some of the inputs must not replace an earlier one.
        if not contexts or (outcome.status == 2 and _is_file(out)):
            outcome.exit()
        report = judge(contexts, chosen, waivers)
    summary = list(findings.summary_lines(report, everything=everything and form == "text"))
    if out and form == "xlsx":
        from etcs_codec.formats.deliveries.review_workbook import write_review

        write_review(report, origins, ", ".join(inputs), out, lang)
    else:
        with results:
            if form == "text":
                _print(findings.finding_lines(report, everything=everything))
                _print(summary)
            else:
                _print(_as(form, _rows(report, origins, everything=everything)))
    if form != "text" or _is_file(out):
        complain("\n".join(summary[-1:] if form in ("text", "xlsx") else summary))
    for text, waiver in zip(waive, waivers, strict=True):
        if not any(map(waiver.covers, report.waived)):
            complain(f"--waive {text}: there is no such finding")
    outcome.status = max(outcome.status, int(not report.ok))
    outcome.exit()


def _rows(
    report: Report, origins: dict[Finding, FindingOrigin] | None, *, everything: bool
) -> Iterator[dict[str, str]]:
    """A row for each finding. The findings on a delivery have further columns."""
    rows = findings.finding_rows(report, everything=everything)
    if origins is None:
        return rows
    from etcs_codec.formats.deliveries.review import FindingOrigin

    own = chain(
        map(origins.__getitem__, (*report.findings, *report.waived)), repeat(FindingOrigin())
    )
    return (row | origin.columns() for row, origin in zip(rows, own, strict=False))


def _is_file(out: Path | None) -> bool:
    return out is not None and str(out) != "-"


def _print(lines: Iterable[str]) -> None:
    for line in lines:
        say(line)


def _as(form: str, rows: Iterable[dict[str, str]]) -> Iterable[str]:
    return findings.json_lines(rows) if form == "json" else findings.csv_lines(rows)


def _contexts(inputs: Sequence[str], options: Options, outcome: Outcome) -> Iterator[Context]:
    """Each plan, then all XML as one line, then all other inputs as one stream of telegrams."""
    xml_files: list[str] = []
    others: list[str] = []
    for argument in inputs:
        try:
            kind = kind_of(argument, options)
            if kind == "plan":
                yield _plan_context(plan_file(argument), options)
            else:
                (xml_files if kind == "laboratory" else others).append(argument)
        except InputError as error:
            outcome.fail(str(error), status=2)
    try:
        if xml_files:
            from etcs_codec.formats.laboratory.reader import read_trackside

            yield design_context(read_trackside(*xml_files), definitions=options.definitions)
    except InputError as error:
        outcome.fail(str(error), status=2)
    stream = stream_context(_items(others, options, outcome))
    if stream.telegrams or stream.lone_packets or stream.undecoded:
        yield stream


def _plan_context(path: Path, options: Options) -> Context:
    from etcs_codec.formats.plans.json_file import read_plan_or_outline

    edits: list[str] = []
    plan = read_plan_or_outline(path, on_edit=edits.append)
    try:
        context = design_context(plan, str(path), options.definitions)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    context.edits = edits if context.plan else None
    return context


def _items(inputs: Sequence[str], options: Options, outcome: Outcome) -> Iterator[StreamEntry]:
    for argument in inputs:
        if table_columns(argument, options) >= {"track", "km"}:
            warn(f"{argument}: its places and aspects are not checked without --line LINE")
        try:
            for found in read_input(argument, options):
                for warning in found.warnings:
                    warn(warning)
                if item := found.error or found.telegram or found.packet:
                    stamp = Stamp(found.time, found.location_m, found.source, found.file_name)
                    yield StreamEntry(found.place, item, stamp)
        except InputError as error:
            outcome.fail(str(error), status=2)
