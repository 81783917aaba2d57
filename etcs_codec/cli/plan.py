"""`etcs plan`: from a line's spreadsheet to every balise's telegrams."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from etcs_codec import formats
from etcs_codec.cli.terminal import complain, progress, say
from etcs_codec.errors import UsageError
from etcs_codec.formats.wording.catalogue import languages

if TYPE_CHECKING:
    from etcs_codec.planning import RuleSet
    from etcs_codec.track import Plan


@click.command()
@click.argument("line", required=False, type=click.Path(path_type=Path))
@click.option("--out", metavar="DIR", type=click.Path(path_type=Path), help="The folder to write.")
@click.option(
    "--revise",
    metavar="OLD",
    type=click.Path(path_type=Path),
    help="An earlier plan, or its folder: keep all of it that can still stand. Its level, rules and"
    " version are then the defaults.",
)
@click.option(
    "--level",
    type=click.Choice([1, 2]),
    default=1,
    show_default=True,
    help="The ETCS level, wherever the levels sheet gives none.",
)
@click.option(
    "--rules",
    metavar="NAME|FILE",
    default="es",
    show_default=True,
    help="A built-in rule set, or a file with your own.",
)
@click.option(
    "--system-version",
    metavar="X.Y",
    default="1.0",
    show_default=True,
    help="The version of the telegrams: 1.0 or 2.x.",
)
@click.option(
    "--lang",
    type=click.Choice(languages()),
    default="en",
    show_default=True,
    help="The language of the report, the workbook and the template.",
)
@click.option("--no-check", is_flag=True, help="Do not run `etcs check` on the plan: faster.")
@click.option("--encoding", help="The code page of the CSV files, if it is an unusual one.")
@click.option("--template", metavar="FILE", help="Write a workbook to fill in, and stop.")
def command(
    line: Path | None,
    out: Path | None,
    revise: Path | None,
    level: int,
    rules: str,
    system_version: str,
    lang: str,
    no_check: bool,
    encoding: str | None,
    template: str | None,
) -> None:
    """Place a line's balises and fill their telegrams.

    LINE is a workbook (.xlsx, .xls, .ods) or a folder of CSV files. DIR gets plan.json, plan.xlsx,
    report.html and trackside.xml. The exit status is 1 if planner or checker finds an error.
    """
    if template is not None:
        if line or out or revise:
            raise click.UsageError("--template goes alone, without LINE or --out.")
        formats.write_template(template, lang=lang)
        options = "--out plan" if _is_default("lang") else f"--out plan --lang {lang}"
        complain(f"Wrote {template}. Fill it in, then run: etcs plan {template} {options}")
        return
    if line is None or out is None:
        raise click.UsageError("Give LINE and --out DIR, or start with --template FILE.")

    from etcs_codec import planning
    from etcs_codec.cli.earlier_plans import before_writing
    from etcs_codec.cli.plan_notes import checked, note_lines
    from etcs_codec.formats.files import protect_inputs, record_of
    from etcs_codec.formats.plans.folder import plan_files
    from etcs_codec.planning.revising import rules_of

    protect_inputs(plan_files(out), [line if line.is_file() else None, rules])
    record = record_of(revise) if revise else None
    old = formats.read_plan(record, on_edit=_warn) if record else None
    if old:
        level = old.level if _is_default("level") else level
        system_version = old.system_version if _is_default("system_version") else system_version
    rule_set = rules_of(old) if old and _is_default("rules") else _rule_set(rules)
    read = formats.read_line(line, encoding=encoding, warn=_warn)
    with progress() as report:
        plan = planning.plan(
            read,
            level=level,
            rules=rule_set,
            system_version=system_version,
            progress=report,
            revise=old,
        )
        if not (no_check or plan.errors):
            report("Checking", 0, 1)
            plan = checked(plan, rule_set)
        told = list(before_writing(plan, out, old, record))
        written = formats.write_plan(plan, out, progress=report, lang=lang, earlier=old)
    _print_counts(plan)
    for text in note_lines(plan):
        complain(text)
    complain(f"Wrote {', '.join(path.name for path in written)} in {out}")
    for text in told:
        complain(text)
    if plan.errors:
        complain("This plan has errors: do not use it as it is.")
        click.get_current_context().exit(1)


def _is_default(option: str) -> bool:
    source = click.get_current_context().get_parameter_source(option)
    return source is click.core.ParameterSource.DEFAULT


def _warn(message: str) -> None:
    complain(f"warning: {message}")


def _rule_set(rules: str) -> RuleSet:
    """The rule set of `--rules`. A built-in name wins over a file of that name."""
    from etcs_codec.planning import rule_set

    try:
        return rule_set(rules)
    except UsageError:
        if Path(rules).stem == rules and not Path(rules).is_file():
            raise
    return formats.read_rule_set(rules)


def _print_counts(plan: Plan) -> None:
    title = f"level {plan.level}, system version {plan.system_version}, rules {plan.rules}"
    title += f", revision {plan.revision}" if plan.revision else ""
    say(f"{plan.line.name or 'Plan'}: {len(plan.groups)} groups, {title}")
    say(f"{'Balises':<16}{'by the rules':>14}{'by ELARA':>12}{'needed':>10}")
    for label, counts in (("tied to signals", plan.signal_counts), ("in all", plan.counts)):
        say(f"{label:<16}{counts.by_rules:>14}{counts.by_estimate:>12}{counts.needed:>10}")
