"""`etcs convert`: a line as one file that the simulator accepts, or drawn; a delivery as a plan."""

from __future__ import annotations

from pathlib import Path

import click

from etcs_codec.cli.delivery_inputs import (
    delivery_in,
    files_read,
    line_in,
    line_options,
    table_columns,
)
from etcs_codec.cli.terminal import complain, progress, say
from etcs_codec.errors import EtcsError, InputError, UsageError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.designs import read_trackside_or_plan
from etcs_codec.formats.files import protect_inputs
from etcs_codec.formats.laboratory.writer import write_trackside
from etcs_codec.formats.wording.catalogue import languages
from etcs_codec.track.laboratory.faults import faults_of
from etcs_codec.track.plan import Plan
from etcs_codec.track.plan_trackside import plan_trackside
from etcs_codec.track.trackside import Trackside


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option(
    "--out",
    metavar="FILE",
    required=True,
    help="The file to write: .xml, .html or .dxf; or the folder for a delivery's plan.",
)
@click.option(
    "--lang",
    type=click.Choice(languages()),
    default="en",
    show_default=True,
    help="The language of a drawing.",
)
@click.option("--since", metavar="OLD", help="An earlier plan: the drawing marks what has changed.")
@line_options
@click.option("--encoding", help="The code page of a delivery and its line, if they are CSV files.")
def command(
    inputs: tuple[str, ...],
    out: str,
    lang: str,
    since: str | None,
    line: str | None,
    level: int | None,
    encoding: str | None,
) -> None:
    """Write a line as laboratory XML, or draw it; make a plan of a delivery.

    INPUT is laboratory XML, in one file or two, or a plan. A FILE that ends in .xml gets the
    elements in order and no carriage returns, as the simulator demands; nothing else is changed or
    left out. One that ends in .html gets the report, and one that ends in .dxf the diagram for
    CAD, in layers.

    With --line, INPUT is a delivery. A FILE with none of those endings is then a folder, which gets
    the delivery as a plan, as it stands: to draw, run, compare and revise.
    """
    suffix = Path(out).suffix.lower()
    is_file = suffix in (".xml", ".html", ".htm", ".dxf")
    options = Options(encoding=encoding)
    if not line and table_columns(inputs[0], options):
        raise UsageError(f"{inputs[0]} is a delivery, which needs its line: give --line LINE")
    if (line and len(inputs) > 1) or (level and not line):
        raise UsageError("--line and --level are for one delivery")
    if not (is_file or line):
        raise UsageError(f"{out}: the name must end in .xml or .html, or in .dxf for CAD")
    if since and suffix == ".xml":
        raise UsageError("--since marks a drawing: the name must end in .html or .dxf")
    read = [*inputs, since, *files_read(inputs[0], line)]
    protect_inputs([out], read if is_file else [inputs[0], since])
    design: Plan | Trackside
    if line:
        design = _plan_of(inputs[0], line, options, level)
    else:
        design = read_trackside_or_plan(inputs, warn=complain)
    earlier = read_trackside_or_plan([since], warn=complain) if since else None
    if not (earlier is None or isinstance(earlier, Plan)):
        raise UsageError(f"--since: {since} is not a plan")
    if isinstance(design, Plan) and not is_file:
        _write_folder(design, out, lang, earlier, read)
    elif suffix != ".xml":
        from etcs_codec.formats.report.writer import write_dxf, write_report

        (write_dxf if suffix == ".dxf" else write_report)(design, out, lang=lang, earlier=earlier)
    else:
        trackside = plan_trackside(design) if isinstance(design, Plan) else design
        write_trackside(trackside, out)
        if len(faults_of(trackside)) > len(trackside.file_faults):
            complain(f"{out}: written; `etcs check` lists the faults that remain")
    if line and isinstance(design, Plan) and design.errors:
        complain("The delivery is at odds with itself or with the line: `etcs check` says where.")
        click.get_current_context().exit(1)


def _plan_of(path: str, line: str, options: Options, level: int | None) -> Plan:
    delivery = delivery_in(path, line_in(line, options), options, level)
    if damaged := [row for row in delivery.rows if not row.telegram]:
        cause = "the hex is no balise's telegram; `etcs check` says why"
        raise InputError(*(f"{path}, row {row.number}: {cause}" for row in damaged))
    return delivery.plan


def _write_folder(
    plan: Plan, out: str, lang: str, earlier: Plan | None, read: list[str | Path | None]
) -> None:
    from etcs_codec.cli.earlier_plans import before_replacing
    from etcs_codec.formats.plans.folder import plan_files, write_plan

    protect_inputs(plan_files(out), read)
    told = list(before_replacing(plan, Path(out)))
    with progress() as report:
        written = write_plan(plan, out, progress=report, lang=lang, earlier=earlier)
    title = f"level {plan.level}, system version {plan.system_version}"
    say(f"{plan.line.name or 'Delivery'}: {len(plan.groups)} groups, {title}")
    say(f"Balises: {plan.signal_counts.needed} tied to signals, {plan.counts.needed} in all")
    say(f"Our own plan: {_own_count(plan)}")
    complain(f"Wrote {', '.join(path.name for path in written)} in {out}")
    for text in told:
        complain(text)


def _own_count(delivered: Plan) -> str:
    """The balises that the planner needs for the same line, level and system version."""
    from etcs_codec.planning import plan

    try:
        with progress() as report:
            own = plan(
                delivered.line,
                level=delivered.level,
                rules=delivered.rules,
                system_version=delivered.system_version,
                progress=report,
            )
    except EtcsError:
        return "none can be made; `etcs plan` says why"
    counts = f"{own.signal_counts.needed} tied to signals, {own.counts.needed} in all"
    return f"{counts}, by the rules {own.rules}" + ", with errors" * bool(own.errors)
