"""From the lines of a `layout` to the checked tree of one system version."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from etcs_codec.errors import DefinitionError
from etcs_codec.language.layout import WHAT_FOLLOWS, Node, Repeat, Rest, Slot, When
from etcs_codec.language.read_variable import VARIABLE_NAME, whole_number
from etcs_codec.language.source import Source, did_you_mean
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import versions_in

_NAME = rf"({VARIABLE_NAME})"
_WORD = r"([A-Za-z][A-Za-z0-9_]*)"
_SLOT = re.compile(rf"{_NAME}(?: \(([a-z0-9_]+)\))?(?: (=|default) (\w+))?")
_REST = re.compile(rf"{_NAME} to the end")
_WHEN = re.compile(rf"if {_NAME} (=|!=) (.+)")
_INNER_LENGTH = re.compile(rf"{_NAME} counts (?:from (\w+)|{WHAT_FOLLOWS})")
_COUNTED = re.compile(rf"{_WORD}: ({VARIABLE_NAME}|[0-9]{{1,9}}) times {_WORD}")
_LEADING = re.compile(rf"{_WORD}: one {_WORD}, then {_NAME} more")
_VERSIONS = re.compile(r"in (.+)|((?:from|up to) .+)")
_PACKETS = re.compile(r"(packet|optional packets?) (.+)")
_DEEPEST = 8
_MOST_FIXED_ENTRIES = 1024
# What records already have, and the batch tables' own columns.
_RESERVED = {"bit_length", "fields", "replace", "title", "to_dict", "version", "telegram"}


@dataclass
class _LayoutLine:
    number: int
    text: str
    children: list[_LayoutLine] = field(default_factory=list)


@dataclass
class _Scope:
    """The keys that a record has taken, and the slots that are sure to be present."""

    keys: set[str]
    visible: list[Slot]
    outermost: bool = False
    copies: int = 1
    """How often the lists of fixed length around it repeat it."""


class LayoutReader:
    def __init__(
        self,
        source: Source,
        version: str,
        variable: Callable[[str], Variable | None],
        variable_names: Callable[[], Iterable[str]],
    ) -> None:
        self._source, self._version = source, version
        self._find_variable, self._variable_names = variable, variable_names
        self._entries: set[str] = set()
        self._ended_by: str | None = None
        self.required: list[tuple[int, ...]] = []
        self.optional: list[int] = []

    def read(self, text: str) -> tuple[Node, ...]:
        return self._block(self._outline(text), _Scope(set(), [], outermost=True))

    def _error(self, cause: str, line: _LayoutLine) -> DefinitionError:
        # The layout's text starts on the line after its opening quotes.
        return self._source.error_at(cause, self._source.line_of("layout") + line.number)

    def _outline(self, text: str) -> list[_LayoutLine]:
        top: list[_LayoutLine] = []
        open_blocks: list[tuple[int, list[_LayoutLine]]] = []
        for number, written in enumerate(text.split("\n"), 1):
            written = written.partition("#")[0].rstrip()
            if not written:
                continue
            line = _LayoutLine(number, " ".join(written.split()))
            indent = len(written) - len(written.lstrip())
            if written[:indent].strip(" "):
                raise self._error("indent with spaces, not tabs", line)
            if not open_blocks:
                open_blocks.append((indent, top))
            elif indent > open_blocks[-1][0]:
                open_blocks.append((indent, open_blocks[-1][1][-1].children))
            while len(open_blocks) > 1 and indent < open_blocks[-1][0]:
                open_blocks.pop()
            if indent != open_blocks[-1][0]:
                raise self._error("its indentation matches no line above", line)
            if len(open_blocks) > _DEEPEST:
                raise self._error(f"lines may be nested {_DEEPEST} deep at most", line)
            open_blocks[-1][1].append(line)
        return top

    def _block(self, lines: list[_LayoutLine], scope: _Scope) -> tuple[Node, ...]:
        nodes: list[Node] = []
        for line in lines:
            try:
                nodes += self._line(line, scope)
            except ValueError as error:
                raise self._error(str(error), line) from None
        return tuple(nodes)

    def _line(self, line: _LayoutLine, scope: _Scope) -> tuple[Node, ...]:
        if found := _VERSIONS.fullmatch(line.text):
            applies = self._version in versions_in(found[1] or found[2])
            children = _indented(line)
            return self._block(children, scope) if applies else ()
        if found := _PACKETS.fullmatch(line.text):
            _alone(line)
            self._packets(found[1] == "packet", found[2], scope)
            return ()
        if self._ended_by:
            raise ValueError(f"nothing may follow {self._ended_by}")
        if found := _WHEN.fullmatch(line.text):
            return self._when(found[1], found[2] == "!=", found[3], line, scope)
        if found := _COUNTED.fullmatch(line.text):
            return (self._repeat(found[1], found[2], found[3], False, line, scope),)
        if found := _LEADING.fullmatch(line.text):
            return (self._repeat(found[1], found[3], found[2], True, line, scope),)
        if found := _REST.fullmatch(line.text):
            _alone(line)
            return (self._rest(found[1], scope),)
        if found := _INNER_LENGTH.fullmatch(line.text):
            _alone(line)
            return (self._slot(found[1], scope, counts_from=found[2] or WHAT_FOLLOWS),)
        if found := _SLOT.fullmatch(line.text):
            _alone(line)
            return (self._slot(found[1], scope, found[2], found[3], found[4]),)
        raise ValueError(
            f"cannot read {line.text!r}; a line is a variable, `if NAME = 1`, `from 2.0`, "
            "`things: N_ITER times Thing`, `things: 4 times Thing` "
            "or `things: one Thing, then N_ITER more`"
        )

    def _variable(self, name: str) -> Variable:
        variable = self._find_variable(name)
        if variable is None:
            raise ValueError(f"unknown variable {name}{did_you_mean(name, self._variable_names())}")
        return variable

    def _slot(
        self,
        name: str,
        scope: _Scope,
        use: str | None = None,
        how: str = "",
        number: str = "",
        counts_from: str | None = None,
    ) -> Slot:
        variable = self._variable(name)
        if counts_from and not (variable.length and any(s.variable.length for s in scope.visible)):
            raise ValueError('only a variable with `length = "bits"`, below L_PACKET, can count')
        if variable.form == "opaque":
            raise ValueError(f"{name} has no width: write `{name} to the end`")
        if variable.length and (not scope.outermost or use or how):
            raise ValueError(f"{name} is computed: it stands once, in no condition or list")
        scale = None
        if variable.scaled_by:
            scale = _nearest(variable.scaled_by, scope)
            if scale is None or not scale.variable.table:
                raise ValueError(f"{name} takes its step from {variable.scaled_by}, not seen above")
        raw = _raw(variable, number) if how else None
        slot = Slot(
            variable,
            suffix=f"_{use}" if use else "",
            fixed=raw if how == "=" else None,
            default=raw if how == "default" else None,
            scale=scale,
            counts_from=counts_from,
        )
        _claim(slot.key, scope, f"; mark the second use, as in `{name} (end)`")
        scope.visible.append(slot)
        return slot

    def _rest(self, name: str, scope: _Scope) -> Rest:
        variable = self._variable(name)
        if variable.form != "opaque":
            raise ValueError(f"{name} has a width of its own, so it cannot run to the end")
        if not scope.outermost or not any(s.variable.length == "bits" for s in scope.visible):
            raise ValueError(f"{name} needs L_PACKET above it, and may be in no condition or list")
        self._ended_by = name
        return Rest(variable)

    def _when(
        self, name: str, negated: bool, numbers: str, line: _LayoutLine, scope: _Scope
    ) -> tuple[Node, ...]:
        subject = _nearest(name, scope)
        if subject is None:
            hint = did_you_mean(name, (slot.variable.canonical for slot in scope.visible))
            raise ValueError(f"the condition uses {name}, which is not sure to be above it{hint}")
        if subject.variable.length:
            raise ValueError(f"{name} is computed, so no condition can use it")
        values = frozenset(_raw(subject.variable, n.strip()) for n in numbers.split(","))
        body = self._block(
            _indented(line), _Scope(scope.keys, list(scope.visible), copies=scope.copies)
        )
        return (When(subject, values, negated, body),) if body else ()

    def _repeat(
        self,
        key: str,
        counter_name: str,
        entry: str,
        leading: bool,
        line: _LayoutLine,
        scope: _Scope,
    ) -> Repeat:
        count = int(counter_name) if counter_name.isdigit() else 0
        counter = None if counter_name.isdigit() else self._variable(counter_name)
        if counter and (counter.signed or counter.length or not 1 <= counter.bits <= 13):
            raise ValueError(f"{counter_name} cannot count entries")
        if not counter and not 1 <= count * scope.copies <= _MOST_FIXED_ENTRIES:
            raise ValueError(f"lists of fixed length hold from 1 to {_MOST_FIXED_ENTRIES} entries")
        _claim(key, scope)
        inner = _Scope(set(), list(scope.visible), copies=scope.copies * (count or 1))
        if re.fullmatch(VARIABLE_NAME, entry):
            _alone(line)
            return Repeat(key, counter, leading, None, (self._slot(entry, inner),), count)
        if not entry[0].isupper() or keyword.iskeyword(entry) or entry in self._entries:
            raise ValueError(f"{entry} must be a class name, such as Section, and used once")
        self._entries.add(entry)
        body = self._block(_indented(line), inner)
        if not body:
            raise ValueError(f"{entry} is empty in version {self._version}")
        return Repeat(key, counter, leading, entry, body, count)

    def _packets(self, required: bool, numbers: str, scope: _Scope) -> None:
        if not scope.outermost:
            raise ValueError("packets may be in no condition or list")
        if required and self.optional:
            raise ValueError("required packets come before optional ones")
        listed = [whole_number(n.strip()) for n in re.split(",| or ", numbers)]
        self._ended_by = "a message's packets"
        if required:
            self.required.append(tuple(listed))
        else:
            self.optional += listed


def _indented(line: _LayoutLine) -> list[_LayoutLine]:
    if not line.children:
        raise ValueError("indented lines must follow this one")
    return line.children


def _alone(line: _LayoutLine) -> None:
    if line.children:
        raise ValueError("the next line is indented, but this one opens no block")


def _nearest(name: str, scope: _Scope) -> Slot | None:
    for slot in reversed(scope.visible):
        if name == slot.variable.name or name in slot.variable.aliases:
            return slot
    return None


def _claim(key: str, scope: _Scope, hint: str = "") -> None:
    if key in scope.keys:
        raise ValueError(f"{key} is used twice{hint}")
    if key in _RESERVED or keyword.iskeyword(key):
        raise ValueError(f"the name {key} is reserved")
    scope.keys.add(key)


def _raw(variable: Variable, text: str) -> int:
    raw = whole_number(text)
    if raw > variable.highest:
        raise ValueError(f"{raw} does not fit the {variable.bits} bits of {variable.name}")
    return raw
