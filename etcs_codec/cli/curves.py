"""`etcs curves`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from etcs_codec.braking.model import DEFAULT_EDITION, EDITIONS
from etcs_codec.braking.train import DEFAULT_TRAIN, Train, train_of
from etcs_codec.cli.curve_inputs import chosen_case, chosen_message, messages_in, plan_in, values_in
from etcs_codec.cli.options import Outcome, inputs_argument, out_option, reading_options
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.inputs import Options
from etcs_codec.formats.curves import tables
from etcs_codec.formats.curves.chart import chart
from etcs_codec.formats.curves.train_file import read_train
from etcs_codec.formats.files import protect_inputs
from etcs_codec.onboard.curves.planned import message_of, planned_values
from etcs_codec.onboard.curves.reception import curves_on_receiving, unread_in, usual_direction
from etcs_codec.onboard.curves.records import Curves
from etcs_codec.onboard.curves.remarks import remarks
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Direction

_FORMS = ("text", "csv", "json", "svg", "html")
_LAMBDA_OPTIONS = {
    "length_m": "--length",
    "brake_position": "--brake-position",
    "brake_percentage": "--brake-percentage",
}


@click.command()
@inputs_argument
@click.option(
    "--train", "train_file", metavar="FILE|NAME", help="A train in TOML or JSON, or a plan's."
)
@click.option("--length", "length_m", type=float, help="The train's length in metres.")
@click.option("--brake-position", help='"passenger P", "freight P" or "freight G".')
@click.option("--brake-percentage", type=float, help="From 30 to 250.")
@click.option("--speed", "speed_kmh", type=float, help="The train's maximum in km/h.")
@click.option("--rotating-mass", "rotating_mass_percent", type=float, help="In %, if known.")
@click.option(
    "--service-brake/--no-service-brake",
    "service_brake_interface",
    default=None,
    help="Whether ETCS can command the service brake. By default it cannot.",
)
@click.option(
    "--cant-deficiency", type=float, default=0, metavar="MM", help="The train's category."
)
@click.option("--group", metavar="[NID_C/]NID_BG", help="The group; in a plan, also its signal.")
@click.option("--case", "case_name", metavar="NAME", help="The route, where INPUT is a plan.")
@click.option("--direction", type=click.Choice(["nominal", "reverse"]), help="The way of travel.")
@click.option("--national-values", metavar="INPUT", help="Take them from this packet 3.")
@click.option(
    "--set",
    "settings",
    metavar="NAME=VALUE",
    multiple=True,
    help="A national value, such as M_NVKVINT=0.9. May be repeated.",
)
@click.option("--edition", type=click.Choice(EDITIONS), default=DEFAULT_EDITION, show_default=True)
@click.option("--slippery", is_flag=True, help="Reduced adhesion everywhere.")
@click.option("--exact-position", is_flag=True, help="Leave out the error in the train's position.")
@click.option("--all", "every_speed", is_flag=True, help="A row for every 5 km/h.")
@click.option("--format", "form", type=click.Choice(_FORMS), help="Text, or as --out is named.")
@out_option
@reading_options
def command(
    inputs: Sequence[str],
    train_file: str | None,
    cant_deficiency: float,
    group: str | None,
    case_name: str | None,
    direction: Direction | None,
    national_values: str | None,
    settings: Sequence[str],
    edition: str,
    slippery: bool,
    exact_position: bool,
    every_speed: bool,
    form: str | None,
    out: Path | None,
    options: Options,
    **train_data: Any,
) -> None:
    """Show where a train must brake for what a balise group tells it, as a table or a chart.

    INPUT is the group's telegrams: hex, a file or `-`; or a plan's folder. Describe the train by
    --length, --brake-position and --brake-percentage, or in a file.
    """
    protect_inputs([out], [*inputs, train_file, national_values])
    form, outcome, plan = form or _form_of(out), Outcome(), plan_in(inputs, case_name)
    train = _train(train_file, train_data, options.encoding, plan)
    values = values_in(national_values, options, outcome) if national_values else None
    route = ""
    if plan:
        planned, case = chosen_case(plan, group, case_name)
        message, route = message_of(planned, case, options.definitions), f": {case.name}"
        values = values or planned_values(plan, options.definitions)
    else:
        message = chosen_message(messages_in(inputs, options, outcome), group)
    direction = direction or usual_direction(message)
    for fault in unread_in(message, direction):
        outcome.fail(f"group {message.identity}: {fault}; a train would not follow these curves")
    try:
        curves = curves_on_receiving(
            train,
            message,
            direction,
            national_values=values,
            cant_deficiency_mm=cant_deficiency,
            amendments=tuple(map(_setting, settings)),
            edition=edition,
            slippery=slippery,
            position_error=not exact_position,
        )
    except UsageError as error:
        raise UsageError(f"group {message.identity}, {direction}: {error}") from None
    curves = replace(curves, title=curves.title + route)
    with results_to(out):
        say(_shown(curves, form, every_speed))
    if form in ("csv", "svg"):
        complain("\n".join([tables.train_line(curves), *remarks(curves)]))
    outcome.exit()


def _form_of(out: Path | None) -> str:
    suffix = out.suffix.lower().lstrip(".") if out else ""
    form = {"": "text", "txt": "text", "htm": "html"}.get(suffix, suffix)
    if form not in _FORMS:
        raise click.UsageError(f"--out {out}: name it .txt, .csv, .json, .svg or .html")
    return form


def _train(
    path: str | None, data: dict[str, Any], encoding: str | None, plan: Plan | None
) -> Train:
    given = {name: value for name, value in data.items() if value is not None}
    named = {record.name: record for record in plan.line.trains} if plan else {}
    if path:
        base = train_of(named[path]) if path in named else read_train(path, encoding)
        return replace(base, **given)
    missing = [option for name, option in _LAMBDA_OPTIONS.items() if name not in given]
    if len(missing) == len(_LAMBDA_OPTIONS):
        return replace(next(map(train_of, named.values()), DEFAULT_TRAIN), **given)
    if missing:
        raise click.UsageError(f"the train also needs {' and '.join(missing)}")
    return Train(**given)


def _setting(text: str) -> tuple[str, float]:
    name, _, value = text.partition("=")
    try:
        return name.strip().upper(), float(value)
    except ValueError:
        raise click.UsageError(f"--set {text}: write NAME=VALUE, as in M_NVKVINT=0.9") from None


def _shown(curves: Curves, form: str, every_speed: bool) -> str:
    if form == "html":
        from etcs_codec.formats.curves.page import as_html

        return as_html(curves, every_speed)
    if form in ("svg", "json"):
        return chart(curves) if form == "svg" else tables.as_json(curves)
    return (
        tables.as_csv(curves, every_speed) if form == "csv" else tables.as_text(curves, every_speed)
    )
