"""A language's gettext catalogue. The code speaks English, and each English phrase is its key."""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files

from etcs_codec.errors import UsageError
from etcs_codec.phrases import PLACE, Phrase

FOLDER = files(__package__)
ENGLISH = "en"
Entries = Mapping[tuple[str | None, str], str]
"""Each translation, by its gettext context and its English."""

_WORD_AND_PLACE = re.compile(rf"(\w+ )?{PLACE.pattern}")


def languages() -> list[str]:
    names = (file.name for file in FOLDER.iterdir())
    return [ENGLISH, *sorted(n.removesuffix(".po") for n in names if n.endswith(".po"))]


@cache
def wording(lang: str) -> Wording:
    """A language's wording. Raises `UsageError` for a language that has no file."""
    if lang not in languages():
        raise UsageError(f"there is no language {lang}; there are: {', '.join(languages())}")
    if lang == ENGLISH:
        return Wording(lang, {})
    from babel.messages.pofile import read_po

    with (FOLDER / f"{lang}.po").open("rb") as file:
        messages = (m for m in read_po(file, abort_invalid=True) if m.id and m.string)
        return Wording(lang, {(m.context, str(m.id)): str(m.string) for m in messages})


@cache
def wordings() -> tuple[Wording, ...]:
    return tuple(map(wording, languages()))


class Wording:
    """Puts English into one language. Name it `say`, and give it literals: the tests find them so.

    The context `name` has a line's sheets and columns, `term` the standard's words, and
    `contraction` the pairs of words that merge where a phrase is set into another.
    """

    def __init__(self, lang: str, entries: Entries) -> None:
        self.lang, self.entries = lang, entries
        self.phrases = {english: words for (kind, english), words in entries.items() if not kind}

    def __call__(self, phrase: str, /, **values: object) -> str:
        """The phrase in this language, with its {places} filled."""
        words = self.phrases.get(phrase, phrase)
        return PLACE.sub(lambda place: str(values[place[1]]), words) if values else words

    def number(self, whole: int) -> str:
        return f"{whole:,}".replace(",", self("1,000")[1:-3])

    def counted(self, number: int, one: str, many: str) -> str:
        """A number with its noun: `one` or `many`, which have the place {n}."""
        return self(one if number == 1 else many, n=self.number(number))

    def name(self, english: str) -> str:
        """The name of a line's sheet or column."""
        return self.entries.get(("name", english), english)

    def term(self, english: str) -> str:
        """A packet's title, or a value's meaning, which may list several."""
        parts = [english] if ("term", english) in self.entries else english.split(", ")
        return ", ".join(self.entries.get(("term", part), part) for part in parts)

    def sentence(self, text: str) -> str:
        """A `Phrase`, such as a plan's note, with the phrases in it. Other text is a user's own."""
        if not isinstance(text, Phrase) or not self.entries:
            return text
        if not text.arguments:
            return self.phrases.get(text) or self.term(text)

        def filled(place: re.Match[str]) -> str:
            argument = text.arguments[place[2]]
            before, words = place[1] or "", self.sentence(argument)
            first, space, rest = words.partition(" ")
            merged = self.entries.get(("contraction", before + first))
            is_merged = merged and isinstance(argument, Phrase)
            return f"{merged}{space}{rest}" if is_merged else before + words

        return _WORD_AND_PLACE.sub(filled, self.phrases.get(text.template, text.template))
