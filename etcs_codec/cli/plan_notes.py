"""The notes that `etcs plan` prints, with the errors that the checker finds in the plan."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import replace

from etcs_codec.errors import UsageError
from etcs_codec.phrases import Phrase, phrase
from etcs_codec.planning import RuleSet, rule_set
from etcs_codec.rules import check
from etcs_codec.track.line import km
from etcs_codec.track.plan import Note, Plan

_MOST_KINDS_OF_WARNING, _MOST_ALIKE_ERRORS = 10, 10


def checked(plan: Plan, rules: RuleSet) -> Plan:
    """The plan with a note for each error that the checker finds.

    It goes by the common rules, and by the national set of a built-in rule set. That set's errors
    are warnings where the line sets other parameters than its own.
    """
    national = rules.name if _is_built_in(rules) else None
    departs = national and dict(plan.line.parameters).items() - rules.with_defaults().items()
    notes = [
        Note(
            "collision",
            "warning" if departs and error.rule.lower().startswith(f"{national}-") else "error",
            error.rule,
            phrase(
                "{where}: {message} (found {found}; expected {expected})",
                where=error.where,
                message=error.message,
                found=error.found,
                expected=error.expected,
            ),
        )
        for error in check(plan, rules=national or ()).errors
    ]
    notes.sort(key=lambda note: note.severity != "error")
    return replace(plan, notes=(*notes, *plan.notes))


def _is_built_in(rules: RuleSet) -> bool:
    try:
        return rule_set(rules.name) == rules
    except UsageError:
        return False


def note_lines(plan: Plan) -> Iterator[str]:
    """The errors, then one warning of each kind. Those that are alike are counted."""
    alike: dict[str, dict[Hashable, list[Note]]] = defaultdict(lambda: defaultdict(list))
    for note in plan.notes:
        alike[note.severity][note.rule, _kind(note.message)].append(note)
    kinds = [(notes, _MOST_ALIKE_ERRORS) for notes in alike["error"].values()]
    kinds += [(notes, 1) for notes in alike["warning"].values()][:_MOST_KINDS_OF_WARNING]
    names_tracks = len({(track.name, track.axis) for track in plan.line.tracks}) > 1
    for notes, most in kinds:
        *lines, last = (_text(note, names_tracks=names_tracks) for note in notes[:most])
        yield from lines
        yield last + (f" ({len(notes)} like this in all)" if len(notes) > most else "")
    if others := len(plan.notes) - sum(len(notes[:most]) for notes, most in kinds):
        are = "note is" if others == 1 else "notes are"
        yield f"{others} {'more ' if kinds else ''}{are} in the workbook and the report."


def _kind(message: str) -> Hashable:
    """A key shared by messages that differ only in their names, numbers and single terms."""
    if not isinstance(message, Phrase) or not any(map(str.isspace, message.template)):
        return None
    return message.template, *map(_kind, message.arguments.values())


def _text(note: Note, *, names_tracks: bool) -> str:
    places = [f"group {note.nid_bg}"] if note.nid_bg is not None else []
    if note.position_m is not None:
        places.append(km(note.position_m))
    if names_tracks:
        named = (("track", note.track), ("axis", note.axis))
        places += [f"{what} {name}" for what, name in named if name]
    return ": ".join(filter(None, (note.severity, note.rule, ", ".join(places), note.message)))
