"""What a revision takes from the earlier plan as a whole, and what it warns of dropping."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from hashlib import sha256

from etcs_codec.codec import Packet, decode
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.phrases import joined, phrase
from etcs_codec.planning.rule_book import RuleSet, rule_set
from etcs_codec.track.plan import Group, Note, Plan


def rules_of(old: Plan) -> RuleSet:
    """The built-in rule set that a plan was made with. Raises `UsageError` if it had another."""
    with suppress(UsageError):
        built_in = rule_set(old.rules)
        values = dict((*built_in.parameters, *built_in.national_values))
        values |= dict((*old.line.parameters, *old.line.national_values))
        stored = (*old.parameters, *old.national_values)
        if all(values.get(name, value) == value for name, value in stored):
            return built_in
    raise UsageError(
        f"the earlier plan has the rules {old.rules}: give their file as --rules, or as rules="
    )


def recorded_rules(old: Plan, today: RuleSet) -> RuleSet:
    """A rule set with the numbers that a plan records. Its texts are not recorded."""
    return replace(
        today,
        parameters=tuple((dict(today.parameters) | dict(old.parameters)).items()),
        national_values=tuple((dict(today.national_values) | dict(old.national_values)).items()),
    )


def digest_of(groups: Iterable[Group]) -> str:
    """A digest of the groups, which changes with any telegram."""
    return sha256(
        " ".join(digits for group in groups for digits in _hex(group)).encode()
    ).hexdigest()


def as_revision(new: Plan, old: Plan) -> Plan:
    """The plan with its revision number: the earlier one's, if nothing has changed."""
    gone = {group.nid_bg for group in old.groups}.union(old.retired)
    retired = sorted(gone - {group.nid_bg for group in new.groups})
    changed = (new.line, new.groups) != (old.line, old.groups)
    return replace(new, revision=old.revision + changed, retired=tuple(retired))


def dropped_edits(old: Plan, unedited: Plan, new: Plan) -> Iterator[Note]:
    """A warning for each group of `old` with a telegram that is in neither of the others.

    `unedited` is what the planner makes of the old plan's own line.
    """
    planned, kept = ({g.nid_bg: g for g in plan.groups} for plan in (unedited, new))
    for group in old.groups:
        usual = _hex(planned.get(group.nid_bg))
        if dropped := set(_hex(group)).difference(usual, _hex(kept.get(group.nid_bg))):
            numbers = sorted({packet.NID_PACKET for packet in _packets(dropped) - _packets(usual)})
            what = phrase("packets {n}", n=joined(numbers)) if numbers else phrase("its make-up")
            if old.digest:
                cause = phrase(
                    "it was edited by hand ({what}); this revision drops that", what=what
                )
            else:
                cause = phrase(
                    "it was edited by hand, or planned otherwise by another program or release"
                    " ({what}); this revision replaces that",
                    what=what,
                )
            where = group.nid_bg, group.position_m
            yield Note("unsent", "warning", "REVISION", cause, *where, track=group.track)


def _hex(group: Group | None) -> list[str]:
    return [t.hex.lower() for balise in (group.balises if group else ()) for t in balise.telegrams]


def _packets(telegrams: Iterable[str]) -> set[Packet]:
    found: set[Packet] = set()
    for digits in telegrams:
        with suppress(DecodeError):
            found.update(decode(digits).packets)
    return found
