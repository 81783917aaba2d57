"""Every header, packet, message and variable across system versions, and finding them by name."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout, Repeat, When, walk
from etcs_codec.language.loading import language
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import known_version, system_versions

_MOST_HINTS = 8


@dataclass(eq=False)
class Described:
    """A header, packet or message, in each version that has it."""

    versions: dict[str, Layout] = field(default_factory=dict)

    @property
    def newest(self) -> Layout:
        return list(self.versions.values())[-1]

    @property
    def name(self) -> str:
        return self.newest.name

    @property
    def label(self) -> str:
        return f"{self.newest.label} ({self.name})"

    def names(self) -> Iterator[str]:
        layout = self.newest
        yield layout.name
        yield from (each.title for each in self.versions.values())
        if layout.kind == "header":
            yield from ("header", *layout.media)
        elif layout.number is not None:
            yield from (layout.label, f"{layout.kind[0]}{layout.number}")


@dataclass(eq=False)
class Term:
    """A variable, in each version that uses it."""

    versions: dict[str, Variable] = field(default_factory=dict)
    users: set[Described] = field(default_factory=set)

    @property
    def newest(self) -> Variable:
        return list(self.versions.values())[-1]

    @property
    def name(self) -> str:
        return self.newest.name

    @property
    def label(self) -> str:
        return f"variable {self.name}"

    def names(self) -> Iterator[str]:
        yield from (self.name, *self.newest.aliases)


class Catalogue:
    """What one system version has, or with None, all of them."""

    def __init__(self, version: str | None = None, definitions: Definitions | None = None) -> None:
        self.versions = system_versions() if version is None else (known_version(version),)
        self._definitions = definitions
        parts: dict[object, Described] = {}
        terms: dict[tuple[str, bool], Term] = {}

        def term(variable: Variable, version: str) -> Term:
            # A user's variable may have the name of one of the standard's.
            is_standard = language(version).variable(variable.canonical) == variable
            found = terms.setdefault((variable.canonical, is_standard), Term())
            found.versions[version] = variable
            return found

        for each in self.versions:
            known = language(each, definitions)
            for layout in known.by_name.values():
                part = parts.setdefault((layout.name, layout.number, layout.direction), Described())
                part.versions[each] = layout
                for variable in _variables(layout):
                    term(variable, each).users.add(part)
            for name in set(known.variable_names()) - set(language(each).variable_names()):
                if own := known.variable(name):
                    term(own, each)
        self.parts = sorted(parts.values(), key=standard_order)
        self.terms = sorted(terms.values(), key=lambda term: term.name)

    def has_packet_and_message(self, number: str) -> bool:
        return bool(self._named(f"packet {number}") and self._named(f"message {number}"))

    def find(self, words: Sequence[str]) -> list[Described | Term]:
        """What the words name, together or else one by one. Raises `UsageError` with a hint."""
        phrase = " ".join(words)
        if found := self._named(phrase):
            return found
        # "message 3 24" must not give packet 24.
        kind, names = (
            (words[0], words[1:]) if _plain(words[0]) in ("packet", "message") else ("", words)
        )
        singly = [self._named(f"{kind} {name}") for name in names]
        if len(singly) > 1 and all(singly):
            return [subject for found in singly for subject in found]
        raise UsageError(self._refusal(phrase))

    def _named(self, phrase: str) -> list[Described | Term]:
        wanted = _plain(phrase)
        if wanted.isdecimal():
            return self._named(f"packet {wanted}") or self._named(f"message {wanted}")
        subjects: list[Described | Term] = [*self.parts, *self.terms]
        return [each for each in subjects if wanted in map(_plain, each.names())]

    def _refusal(self, phrase: str) -> str:
        if len(self.versions) == 1:
            elsewhere = Catalogue(None, self._definitions)._named(phrase)
            if versions := {version for each in elsewhere for version in each.versions}:
                missing = elsewhere[0].label
                return f"version {self.versions[0]} has no {missing}; it is in {span(versions)}"
        phrase = phrase[:80]
        refusal = f"no packet, message, header or variable is called {phrase!r}"
        subjects: list[Described | Term] = [*self.parts, *self.terms]
        wanted, hint = _plain(phrase), ""
        # One number is no near miss of another.
        if len(wanted) > 2 and not re.fullmatch(r"(p|packet|m|message)?\d+", wanted):
            holding = [s.name for s in subjects if any(wanted in _plain(n) for n in s.names())]
            if 0 < len(holding := list(dict.fromkeys(holding))) <= _MOST_HINTS:
                return f"{refusal}; did you mean {' or '.join(holding)}?"
            hint = did_you_mean(phrase, (name for each in subjects for name in each.names()))
        return refusal + (hint or "; `etcs describe` lists them")


def span(versions: Iterable[str]) -> str:
    """Versions as people write them: `1.0 to 2.1, 3.0`."""
    chosen = set(versions)
    runs = [list(run) for inside, run in groupby(system_versions(), chosen.__contains__) if inside]
    return ", ".join(f"{run[0]} to {run[-1]}" if len(run) > 2 else ", ".join(run) for run in runs)


def _plain(name: str) -> str:
    """A name without case, spaces, punctuation or leading zeros."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", re.sub(r"[\s_\-]", "", name.casefold()))


def standard_order(part: Described) -> tuple[object, ...]:
    layout = part.newest
    kind = ("header", "packet", "message").index(layout.kind)
    return kind, layout.direction, layout.number is None, layout.number or 0, layout.name


def _variables(layout: Layout) -> Iterator[Variable]:
    for node in walk(layout.body):
        if isinstance(node, Repeat):
            yield from [node.counter] if node.counter else ()
        elif not isinstance(node, When):
            yield node.variable
