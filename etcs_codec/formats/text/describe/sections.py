"""What `etcs describe` and the reference say, with what is common to versions said once."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from difflib import SequenceMatcher
from itertools import groupby
from typing import TypeVar

from etcs_codec.formats.text.describe.catalogue import (
    Catalogue,
    Described,
    Term,
    span,
    standard_order,
)
from etcs_codec.language.layout import (
    DOWN,
    WHAT_FOLLOWS,
    Layout,
    Node,
    Repeat,
    Rest,
    Slot,
    When,
    walk,
)
from etcs_codec.language.sizes import least_bits
from etcs_codec.language.variable import Variable, plain_number

_Thing = TypeVar("_Thing")
_MEDIA = {"rbc": "RBC", "riu": "RIU"}
_FORMS = {
    "digits": "decimal digits, 4 bits each, left-aligned and filled with F",
    "text": "a Latin-1 character",
    "opaque": "bits, up to the end of the packet",
}


@dataclass(frozen=True)
class SectionRow:
    cells: tuple[str, ...]
    depth: int = 0
    refers_to: Described | str | None = None
    """What the first cell names: a part, or a variable by its name in the definitions."""


@dataclass(frozen=True)
class Section:
    heading: str
    facts: Sequence[tuple[str, str]] = ()
    columns: tuple[str, ...] = ()
    rows: Sequence[SectionRow] = ()

    def filled_columns(self) -> list[int]:
        return [at for at in range(len(self.columns)) if any(row.cells[at] for row in self.rows)]


def section(subject: Described | Term) -> Section:
    return _part_section(subject) if isinstance(subject, Described) else _term_section(subject)


def family(layout: Layout) -> str:
    if layout.kind == "header":
        return "Headers"
    return f"{layout.kind.capitalize()}s, {layout.direction}"


def part_lists(catalogue: Catalogue) -> Iterator[Section]:
    def row(part: Described) -> SectionRow:
        layout = part.newest
        versions = "" if len(catalogue.versions) == 1 else span(part.versions)
        number = "" if layout.number is None else str(layout.number)
        return SectionRow((layout.name, number, layout.title, versions), refers_to=part)

    for heading, parts in groupby(catalogue.parts, lambda part: family(part.newest)):
        yield Section(heading, (), ("Name", "Number", "Title", "Versions"), list(map(row, parts)))


def term_list(catalogue: Catalogue) -> Section:
    rows = [SectionRow((term.name, term.newest.title)) for term in catalogue.terms]
    return Section("Variables", (), ("Name", "Title"), rows)


def _facts(
    versions: Mapping[str, _Thing], questions: Mapping[str, Callable[[_Thing], str]]
) -> Iterator[tuple[str, str]]:
    """Each question's answer, with its versions where they do not all agree."""
    for label, answer in questions.items():
        answers = _gathered((answer(thing), version) for version, thing in versions.items())
        if text := _with_versions(answers, len(versions)):
            yield label, text


def _gathered(pairs: Iterable[tuple[_Thing, str]]) -> dict[_Thing, list[str]]:
    gathered: dict[_Thing, list[str]] = {}
    for key, text in pairs:
        gathered.setdefault(key, []).append(text)
    return gathered


def _with_versions(answers: Mapping[str, Sequence[str]], version_count: int) -> str:
    return "; ".join(
        answer if len(versions) == version_count else f"{answer} (in {span(versions)})"
        for answer, versions in answers.items()
        if answer
    )


def _part_section(part: Described) -> Section:
    layout = part.newest
    heading = layout.title
    if layout.number is not None:
        heading = f"{layout.label.capitalize()}: {layout.title}"
    questions: dict[str, Callable[[Layout], str]] = {
        "Class": lambda each: each.name,
        "Direction": lambda each: "" if each.kind == "header" else each.direction,
        "Also called": lambda each: "" if each.title == layout.title else each.title,
        "Clause": lambda each: each.clause,
        "Sent by" if layout.direction == DOWN else "Sent to": _media,
        "Size": _size,
        "Ends with": lambda each: "" if each.ends_with is None else f"packet {each.ends_with}",
        "Packets": lambda each: ", then ".join(" or ".join(map(str, n)) for n in each.required),
    }
    facts = [("Versions", span(part.versions)), *_facts(part.versions, questions)]
    if optional := _optional_packets(part):
        facts.append(("Optional packets", optional))
    lines: list[_DescribedLine] = []
    for version, each in part.versions.items():
        lines = _merged(lines, list(_lines(each.body, version)))
    columns = ("Field", "Bits", "Versions", "Unit", "Meaning")
    return Section(heading, facts, columns, list(_rows(lines, list(part.versions))))


def _media(layout: Layout) -> str:
    return ", ".join(_MEDIA.get(medium, medium) for medium in layout.media)


def _size(layout: Layout) -> str:
    fixed = all(
        isinstance(n, Slot) or (isinstance(n, Repeat) and n.count) for n in walk(layout.body)
    )
    size = f"{least_bits(layout.body)} bits" + ("" if fixed else " or more")
    return f"{size} before packets and padding" if layout.kind == "message" else size


def _optional_packets(part: Described) -> str:
    pairs = [(n, version) for version, each in part.versions.items() for n in each.optional]
    by_versions = _gathered((tuple(v), str(n)) for n, v in sorted(_gathered(pairs).items()))
    widest_first = sorted(by_versions, key=lambda versions: (-len(versions), versions))
    answers = {", ".join(by_versions[versions]): versions for versions in widest_first}
    return _with_versions(answers, len(part.versions))


@dataclass
class _DescribedLine:
    """A line of a layout, with the versions that have it."""

    text: str
    versions: list[str]
    bits: str = ""
    variable: Variable | None = None
    children: list[_DescribedLine] = field(default_factory=list)

    @property
    def cells(self) -> tuple[str, str, str, str]:
        if self.variable is None:
            return self.text, self.bits, "", ""
        return self.text, self.bits, _unit(self.variable), self.variable.title


def _lines(body: tuple[Node, ...], version: str) -> Iterator[_DescribedLine]:
    for node in body:
        if isinstance(node, Slot):
            text = node.key + ("" if node.fixed is None else f" = {node.fixed}")
            text += "" if node.default is None else f", default {node.default}"
            if start := node.counts_from:
                text += f" counts {start}" if start == WHAT_FOLLOWS else f" counts from {start}"
            yield _DescribedLine(text, [version], str(node.variable.bits), node.variable)
        elif isinstance(node, Rest):
            yield _DescribedLine(node.key, [version], "the rest", node.variable)
        elif isinstance(node, When):
            values = ", ".join(map(str, sorted(node.values)))
            text = f"if {node.subject.key} {'!=' if node.negated else '='} {values}"
            yield _DescribedLine(text, [version], children=list(_lines(node.body, version)))
        else:
            entries = list(_lines(node.body, version))
            yield _DescribedLine(
                _repeat_text(node), [version], str(node.counter_bits or ""), None, entries
            )


def _repeat_text(repeat: Repeat) -> str:
    entry, counter = (
        repeat.entry or repeat.item.key,
        repeat.counter.name if repeat.counter else repeat.count,
    )
    if repeat.leading:
        return f"{repeat.key}: one {entry}, then {counter} more"
    return f"{repeat.key}: {counter} times {entry}"


def _merged(older: list[_DescribedLine], newer: list[_DescribedLine]) -> list[_DescribedLine]:
    matcher = SequenceMatcher(None, [x.cells for x in older], [x.cells for x in newer], False)
    merged = []
    for change, start, stop, new_start, new_stop in matcher.get_opcodes():
        merged += older[start:stop]
        if change != "equal":
            merged += newer[new_start:new_stop]
            continue
        for line, same in zip(older[start:stop], newer[new_start:new_stop], strict=True):
            line.versions += same.versions
            line.children = _merged(line.children, same.children)
    return merged


def _rows(lines: list[_DescribedLine], versions: list[str], depth: int = 0) -> Iterator[SectionRow]:
    for line in lines:
        text, bits, unit, meaning = line.cells
        only = "" if line.versions == versions else span(line.versions)
        variable = line.variable.canonical if line.variable else None
        yield SectionRow((text, bits, only, unit, meaning), depth, variable)
        yield from _rows(line.children, line.versions, depth + 1)


def _unit(variable: Variable) -> str:
    if variable.scaled_by:
        return variable.scaled_by
    if variable.step:
        return _amount(variable.step, variable)
    return variable.length or ""


def _amount(number: Decimal, variable: Variable) -> str:
    return f"{plain_number(number)} {variable.unit or ''}".strip()


def _term_section(term: Term) -> Section:
    newest = term.newest
    names = {each.name for each in term.versions.values()}
    questions: dict[str, Callable[[Variable], str]] = {
        "Name": lambda each: each.name if len(names) > 1 else "",
        "Also accepted": lambda _: ", ".join(n for n in newest.aliases if n not in names),
        "Earlier meaning": lambda each: "" if each.title == newest.title else each.title,
        "Clause": lambda each: each.clause,
        "Bits": lambda each: f"{each.bits or ''}{', two’s complement' * each.signed}",
        "Measures": _measures,
        "Form": lambda each: "a set of flags" if each.flags else _FORMS.get(each.form, ""),
        "Parts": lambda each: ", ".join(f"{name} ({bits} bits)" for name, bits in each.parts),
    }
    facts = [("Versions", span(term.versions)), *_facts(term.versions, questions)]
    values = _gathered(
        (value, version) for version, each in term.versions.items() for value in _values(each)
    )
    rows = [
        SectionRow((raw, meaning, "" if len(versions) == len(term.versions) else span(versions)))
        for (_, raw, meaning), versions in sorted(values.items(), key=lambda item: item[0][0])
    ]
    facts.append(("Used in", _users(term)))
    return Section(f"{term.name}: {newest.title}", facts, ("Raw", "Meaning", "Versions"), rows)


def _users(term: Term) -> str:
    def short(layout: Layout) -> str:
        return layout.name if layout.number is None else str(layout.number)

    layouts = [part.newest for part in sorted(term.users, key=standard_order)]
    families = _gathered((family(layout).lower(), short(layout)) for layout in layouts)
    listed = (f"{', '.join(dict.fromkeys(names))} ({kind})" for kind, names in families.items())
    return "; ".join(listed) or "nothing"


def _measures(variable: Variable) -> str:
    if not (variable.step or variable.scaled_by):
        return ""
    highest = variable.highest
    while highest > 0 and variable.measure(highest, Decimal(1)) is None:
        highest = min([highest, *(span.start for span in variable.spare if highest in span)]) - 1
    if variable.step is None:
        return f"{variable.lowest} to {highest} steps of {variable.scaled_by}"
    lowest, step = plain_number(variable.lowest * variable.step), _unit(variable)
    return f"{lowest} to {_amount(highest * variable.step, variable)}, in steps of {step}"


def _values(variable: Variable) -> Iterator[tuple[int, str, str]]:
    """Each special, listed or spare value: its place in the order, its number and its meaning."""

    def raw(number: int) -> str:
        return f"0x{number:X}" if variable.form == "digits" else str(number)

    for number, measure in enumerate(variable.table):
        if number not in variable.values and not variable.is_spare(number):
            yield number, raw(number), _amount(measure, variable)
    yield from ((number, raw(number), name) for number, name in variable.values.items())
    for numbers, text in (*variable.ranges, *((each, "spare") for each in variable.spare)):
        ends = dict.fromkeys([raw(numbers.start), raw(numbers.stop - 1)])
        yield numbers.start, " to ".join(ends), text
    yield from ((1 << bit, f"bit {bit}", name) for bit, name in variable.flags.items())
    if 0 < len(variable.flags) < variable.bits:
        yield 1 << variable.bits, "other bits", "spare"
    if variable.form == "digits":
        yield 1 << variable.bits, "a digit from A to E", "spare"
