"""plan.json, the record of a plan: written whole, with its line, and read back equal."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any

from etcs_codec.codec import decode
from etcs_codec.errors import DecodeError, InputError, UsageError
from etcs_codec.formats.files import StrPath, read_text
from etcs_codec.formats.plans.outline import outline_from, telegram_hex
from etcs_codec.formats.plans.records import (
    RecordError,
    expect,
    fields_of,
    record_from,
    take,
    to_json,
)
from etcs_codec.formats.plans.shapes import CAPACITY, Shapes, carries
from etcs_codec.formats.plans.stored_phrases import take_phrase, with_phrase
from etcs_codec.language.versions import system_versions
from etcs_codec.track import Balise, Case, Group, Line, Note, Plan, PlannedTelegram, line_faults
from etcs_codec.track.outline import Outline

FORMAT = 3
"""The format of plan.json. Each only adds keys with defaults, so all are read alike."""
MOST_BYTES = 500_000_000
_MOST_FAULTS_SHOWN = 20


def plan_text(plan: Plan, shapes: Shapes) -> str:
    """What plan.json holds."""
    document = {
        "format": FORMAT,
        **fields_of(plan, without=("line", "parameters", "national_values", "groups", "notes")),
        "counts": to_json(plan.counts),
        "signal_counts": to_json(plan.signal_counts),
        "notes": [with_phrase(to_json(note), "message") for note in plan.notes],
        "groups": [_group_json(group, shapes) for group in plan.groups],
        "parameters": {name: to_json(number) for name, number in plan.parameters},
        "national_values": {name: to_json(number) for name, number in plan.national_values},
        "line": to_json(plan.line),
    }
    return json.dumps(document, ensure_ascii=False, indent=1) + "\n"


def _group_json(group: Group, shapes: Shapes) -> dict[str, Any]:
    cases = dict.fromkeys(t.case for balise in group.balises for t in balise.telegrams)
    if len({case.name for case in cases}) < len(cases):
        raise UsageError(f"group {group.nid_bg} has two different cases of one name")
    return {
        **fields_of(group, without=("balises",)),
        "cases": [with_phrase(to_json(case), "name") for case in cases],
        "balises": [_balise_json(balise, shapes) for balise in group.balises],
    }


def _balise_json(balise: Balise, shapes: Shapes) -> dict[str, Any]:
    telegrams = [
        {"case": t.case.name, **fields_of(t, without=("case",)), "shaped": shapes.get(t.hex)}
        for t in balise.telegrams
    ]
    return {**fields_of(balise, without=("telegrams",)), "telegrams": telegrams}


def read_plan(path: StrPath, *, on_edit: Callable[[str], object] | None = None) -> Plan:
    """The plan that `write_plan` recorded in a plan.json.

    Raises `InputError` for a damaged file or a later format, and for an edit that leaves the file
    at odds with itself: a telegram's hex, bits and shaped form, or the counts. With `on_edit`,
    each such edit is told to it instead, and the plan is read as its hex stands.
    """
    plan = read_plan_or_outline(path, on_edit=on_edit)
    if isinstance(plan, Outline):
        cause = "so the tracks and signals are unknown; only `etcs check` reads such a plan"
        raise InputError(f'{path}: "line" is missing, {cause}')
    return plan


def read_plan_or_outline(
    path: StrPath, *, on_edit: Callable[[str], object] | None = None
) -> Plan | Outline:
    """As `read_plan`, but a file with no line gives the outline of its groups."""
    document = _parsed(path)
    reader = _Reader()
    try:
        _refuse_other_format(document)
        plan = reader.plan(document) if "line" in document else outline_from(document)
    except RecordError as error:
        raise InputError(f"{path}: {error}") from None
    _refuse(path, list(_broken_references(plan)))
    if on_edit is None:
        _refuse(path, [f"{edit}; was the file edited?" for edit in reader.edits])
    else:
        for edit in reader.edits:
            on_edit(edit)
    return plan


def _refuse(path: StrPath, faults: list[str]) -> None:
    if len(faults) > _MOST_FAULTS_SHOWN:
        faults[_MOST_FAULTS_SHOWN:] = [f"and {len(faults) - _MOST_FAULTS_SHOWN} more faults"]
    if faults:
        raise InputError(*(f"{path}: {fault}" for fault in faults))


def _parsed(path: StrPath) -> Any:
    text = read_text(path, limit=MOST_BYTES)
    try:
        return json.loads(text, parse_float=Decimal, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{path}: {place}: not JSON, or cut short: {error.msg}") from None
    except RecordError as error:
        raise InputError(f"{path}: {error}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise InputError(f"{path}: not a plan: too deeply nested, or a number too long") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise RecordError("", f"the key {key[:40]!r} stands twice in one object")
        found[key] = value
    return found


def _refuse_other_format(document: Any) -> None:
    if not isinstance(document, dict) or "format" not in document:
        raise RecordError("", 'not a plan: it has no "format"')
    if not 1 <= (version := take(document, "format", int, "")) <= FORMAT:
        cause = f"the plan is in format {version}, and this release reads formats 1 to {FORMAT}"
        raise RecordError("", f"{cause}; a later format needs a newer etcs-codec")


class _Reader:
    """Builds the records, and notes where what is stored twice disagrees."""

    def __init__(self) -> None:
        self.edits: list[str] = []

    def plan(self, document: dict[str, Any]) -> Plan:
        found = enumerate(take(document, "groups", list, ""))
        groups = [self._group(group, f"groups[{index}]") for index, group in found]
        counts = {key: take(document, key, dict, "") for key in ("counts", "signal_counts")}
        notes = _worded(document.pop("notes", []), Note, "message", "notes")
        plan: Plan = record_from(document, Plan, "", groups=groups, notes=notes)
        for key, stored in counts.items():
            if stored != to_json(getattr(plan, key)):
                self.edits.append(f"{key}: these are not the counts of the groups")
        return plan

    def _group(self, value: Any, path: str) -> Group:
        listed = _worded(take(value, "cases", list, path), Case, "name", f"{path}.cases")
        cases = {case.name: case for case in listed}
        found = enumerate(take(value, "balises", list, path))
        balises = [self._balise(b, cases, f"{path}.balises[{index}]") for index, b in found]
        group: Group = record_from(value, Group, path, balises=balises)
        return group

    def _balise(self, value: Any, cases: dict[str, Case], path: str) -> Balise:
        found = enumerate(take(value, "telegrams", list, path))
        telegrams = [self._telegram(t, cases, f"{path}.telegrams[{index}]") for index, t in found]
        balise: Balise = record_from(value, Balise, path, telegrams=telegrams)
        return balise

    def _telegram(self, value: Any, cases: dict[str, Case], path: str) -> PlannedTelegram:
        name = take(value, "case", str, path)
        if name not in cases:
            raise RecordError(f"{path}.case", f"its group has no case {name[:40]!r}")
        shaped = take(value, "shaped", str | None, path)
        ready = {"case": cases[name], "hex": telegram_hex(value, path)}
        telegram: PlannedTelegram = record_from(value, PlannedTelegram, path, **ready)
        if cause := _disagreement(telegram, shaped):
            self.edits.append(f"{path}: {cause}")
        return telegram


def _worded(values: Any, kind: type, key: str, path: str) -> list[Any]:
    """The records of a list, whose text `key` is a phrase."""
    places = ((each, f"{path}[{index}]") for index, each in enumerate(expect(values, list, path)))
    return [record_from(each, kind, at, **{key: take_phrase(each, key, at)}) for each, at in places]


def _disagreement(telegram: PlannedTelegram, shaped: str | None) -> str | None:
    try:
        bits = decode(telegram.hex).bit_length
    except DecodeError as error:
        return f'"hex" does not decode: {error}'
    if bits != telegram.bits:
        return f'"hex" has {bits} bits, but "bits" says {telegram.bits}'
    is_right = carries(shaped or "", telegram.hex) if bits <= CAPACITY else shaped is None
    return None if is_right else '"shaped" does not carry the telegram in "hex"'


def _broken_references(plan: Plan | Outline) -> Iterator[str]:
    """What would leave the records unusable, whatever their telegrams say."""
    for index, group in enumerate(plan.groups):
        yield from (f"groups[{index}]{fault}" for fault in _balise_faults(group))
    if isinstance(plan, Outline):
        return
    yield from (f"line.{fault}" for fault in line_faults(plan.line))
    if plan.level not in (1, 2):
        yield f"level: {plan.level} is not 1 or 2"
    if plan.system_version not in system_versions():
        yield f"system_version: there is no version {plan.system_version[:40]!r}"
    tracks = {track.name for track in plan.line.tracks}
    for index, group in enumerate(plan.groups):
        if group.track not in tracks:
            yield f"groups[{index}].track: the line has no track {group.track[:40]!r}"
        if group.balises:
            yield from (f"groups[{index}]: {fault}" for fault in _index_faults(group, plan.line))


def _balise_faults(group: Group) -> Iterator[str]:
    if not group.balises:
        yield ".balises: a group needs a balise"
    for index, balise in enumerate(group.balises):
        cases = [telegram.case for telegram in balise.telegrams]
        if balise.kind == "fixed" and [case.aspect for case in cases] != ["fixed"]:
            yield f'.balises[{index}]: a fixed balise has one telegram, of case "fixed"'
        elif balise.kind == "switchable" and not (cases and set(cases) == set(group.cases)):
            yield f".balises[{index}]: it needs a telegram for each case of its group"


def _index_faults(group: Group, line: Line) -> Iterator[str]:
    signals = {group.signal_index}
    points: set[int] = set()
    for case in group.cases:
        signals |= {*case.signals, case.end_signal}
        points |= set(case.points)
    for what, indices, items in (
        ("signal", signals, line.signals),
        ("points", points, line.points),
    ):
        for missing in sorted(i for i in indices if i is not None and not 0 <= i < len(items)):
            yield f"the line has no {what} with index {missing}"
