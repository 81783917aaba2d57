"""What `help()` shows of a header's, packet's or entry's class."""

from __future__ import annotations

from etcs_codec.codec.building import is_required
from etcs_codec.codec.storage import Record, is_computed
from etcs_codec.language.layout import Member, Repeat, Slot, When, members, walk
from etcs_codec.language.variable import Variable

_MOST_NAMES = 8


class ClassHelp:
    """A class's `__doc__`, written when it is asked for."""

    def __get__(self, record: object, cls: type[Record]) -> str:
        layout = cls._layout
        what = "An entry of " * (cls._body is not layout.body) + layout.title
        number = "" if layout.number is None else f" ({layout.label})"
        lines = [f"{what}{number}, in system version {layout.version}.", ""]
        keywords = [member for member in cls._members if not is_computed(member)]
        if keywords:
            lines.append("Keywords take a raw integer, a measure in the unit shown, or a name:")
        for member in keywords:
            lines.append(f"    {member.key}: {_member_help(member)}{_need(cls, member)}")
        return "\n".join(lines).rstrip()


def _member_help(member: Member) -> str:
    """What a keyword or attribute holds, with its unit and its names."""
    if not isinstance(member, Repeat):
        return _variable_help(member.variable)
    size = member.count or f"{member.fewest} to {member.most}"
    if member.is_text:
        return f"A text of {size} characters"
    return f"A list of {size}, each a {member.entry or _variable_help(member.item.variable)}"


def _variable_help(variable: Variable) -> str:
    text = variable.title
    if variable.unit:
        step = variable.scaled_by or (variable.step and f"{variable.step} {variable.unit}")
        text += f" [{variable.unit}" + f", in steps of {step}" * bool(step) + "]"
    if names := [*variable.values.values(), *variable.flags.values()]:
        text += f"; {', '.join(map(repr, names[:_MOST_NAMES]))}"
        text += " and more" * (len(names) > _MOST_NAMES)
    return text


def _need(cls: type[Record], member: Member) -> str:
    whens = [node for node in walk(cls._body) if isinstance(node, When)]
    for when in reversed(whens):
        if member in members(when.body):
            values = ", ".join(map(str, sorted(when.values)))
            return f" (if {when.subject.key} is {'not ' * when.negated}{values})"
    if isinstance(member, Slot) and member.default is not None:
        return f" (default {member.default})"
    return "" if is_required(cls._layout, cls._body, member) else " (optional)"
