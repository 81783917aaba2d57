"""English text that remembers its template and arguments, so that it can be put in other words."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

PLACE = re.compile(r"\{(\w+)\}")


class Phrase(str):
    """A sentence or a part of one. As a `str`, it is the English.

    `template` has a `{place}` for each of `arguments`. An argument that is itself a `Phrase` is
    translated with it; any other is a name or a number, and is copied. Joining or slicing a phrase
    gives a plain `str`, so build longer ones with `phrase` and `joined`.
    """

    template: str
    arguments: Mapping[str, str]

    def __new__(cls, template: str, arguments: Mapping[str, str]) -> Phrase:
        english = PLACE.sub(lambda place: arguments[place[1]], template) if arguments else template
        self = super().__new__(cls, english)
        self.template, self.arguments = template, arguments
        return self

    def __reduce__(self) -> tuple[type[Phrase], tuple[str, dict[str, str]]]:
        return Phrase, (self.template, dict(self.arguments))

    def __str__(self) -> str:
        return self


def phrase(template: str, /, **arguments: object) -> Phrase:
    """A `Phrase`. Give a literal template, for the catalogue is extracted from the source.

    Places have no format: pass `f"{metres:.1f}"`. An object's `__str__` may return a `Phrase`.
    """
    return Phrase(template, {place: str(value) for place, value in arguments.items()})


def joined(parts: Iterable[object], separator: str = ", ") -> Phrase:
    """Parts with punctuation between them, each of which is translated alone."""
    arguments = {f"part{index}": str(part) for index, part in enumerate(parts)}
    return Phrase(separator.join(f"{{{place}}}" for place in arguments), arguments)


def term(word: str) -> Phrase:
    """One of a column's fixed values, such as a direction or a role, as a phrase's argument."""
    return Phrase(word, {})


def conjoined(parts: Iterable[object]) -> Phrase:
    """One or more parts with "and" between each two."""
    first, *others = parts
    words = joined([first])
    for other in others:
        words = phrase("{one} and {other}", one=words, other=other)
    return words


def path_words(path: str) -> Phrase:
    """A field's path, as `links[0].D_LINK`, in which the names of lists can be translated."""
    parts = re.split(r"\b([a-z_]+)(?=[\[.])", path)
    return joined([term(part) if index % 2 else part for index, part in enumerate(parts)], "")
