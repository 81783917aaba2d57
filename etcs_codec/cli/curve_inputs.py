"""How `etcs curves` chooses one message, from telegrams or from a plan."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from etcs_codec.cli.options import Outcome
from etcs_codec.codec import Telegram
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.captures.inputs import Options
from etcs_codec.formats.files import record_of
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.information.groups import GroupMessage
from etcs_codec.information.records import NationalValues
from etcs_codec.onboard.curves.planned import value_sets_in
from etcs_codec.track.plan import Case, Group, Plan

_MOST_LISTED = 10
_AT_SIGNALS = ("signal", "distant", "shunting")


def plan_in(inputs: Sequence[str], case: str | None) -> Plan | None:
    """The plan, if the input is its folder or its plan.json, or if a case is asked for."""
    path = Path(inputs[0])
    if not (case or os.path.isdir(path) or path.name.lower() == "plan.json"):
        return None
    if len(inputs) > 1:
        raise UsageError("give one plan, and no other input")
    from etcs_codec.formats.plans.json_file import read_plan

    return read_plan(record_of(path))


def chosen_case(plan: Plan, name: str | None, case_name: str | None) -> tuple[Group, Case]:
    """The group and case that the options name. `name` is a NID_BG, or else a signal."""
    number = (name or "").removeprefix(f"{plan.line.nid_c}/")
    at_signals = [group for group in plan.groups if group.role in _AT_SIGNALS]
    groups = [group for group in plan.groups if str(group.nid_bg) == number]
    groups = groups or [group for group in at_signals if name and group.signal == name]
    if len(groups) != 1:
        known = [f"{group.nid_bg} ({group.signal})" for group in groups or at_signals]
        raise UsageError(f"choose one group with --group, by NID_BG or signal: {_listed(known)}")
    [group] = groups
    proceeds = [case for case in group.cases if case.aspect == "proceed"]
    routes = [case for case in proceeds if case.end_m is not None] or proceeds or list(group.cases)
    cases = [case for case in group.cases if case.name == case_name] if case_name else routes
    cases = cases or [case for case in group.cases if case.name.startswith(f"{case_name} ")]
    if len(cases) != 1:
        names = "".join(f"\n  {case.name}" for case in routes)
        raise UsageError(f"choose one case of group {group.nid_bg} with --case:{names}")
    return group, cases[0]


def messages_in(inputs: Sequence[str], options: Options, outcome: Outcome) -> list[GroupMessage]:
    telegrams = []
    for found, whole in outcome.telegrams(inputs, options):
        if isinstance(whole, Telegram):
            telegrams.append(whole)
        else:
            outcome.fail(f"{found.place}: only a balise's or a loop's telegram gives curves")
    if not telegrams:
        outcome.status = outcome.status or 2
        outcome.exit()
    return list({message.used: message for message in assemble_groups(telegrams)}.values())


def chosen_message(messages: Sequence[GroupMessage], group: str | None) -> GroupMessage:
    names = list(dict.fromkeys(str(message.identity) for message in messages))
    wanted = [name for name in names if group in (None, name, name.partition("/")[2])]
    if len(wanted) != 1:
        raise UsageError(f"choose one group with --group: the input holds {_listed(names)}")
    first, *others = (message for message in messages if str(message.identity) == wanted[0])
    if others:
        count = len(others) + 1
        raise UsageError(f"group {wanted[0]} sends {count} different messages; give just one")
    return first


def values_in(argument: str, options: Options, outcome: Outcome) -> NationalValues:
    sets = value_sets_in(messages_in([argument], options, outcome))
    if len(sets) != 1:
        raise InputError(f"--national-values: {len(sets)} sets of values, where one is needed")
    return sets[0]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_MOST_LISTED]) + " …" * (len(names) > _MOST_LISTED)
