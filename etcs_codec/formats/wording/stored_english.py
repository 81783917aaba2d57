"""Phrases for text that was stored without its arguments.

Such are the notes and case names in plans of formats 1 and 2, and the cases in laboratory XML.
"""

from __future__ import annotations

import tomllib
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files

from etcs_codec.phrases import PLACE, Phrase, term

_NESTED = "_text"
_MOST_CHARACTERS = 2000  # The ways to cut a text grow steeply with its length.


@cache
def _stored() -> dict[str, list[str]]:
    return tomllib.loads((files(__package__) / "stored_english.toml").read_text("utf-8"))


def stored_templates() -> list[str]:
    """Each template that `as_phrase` can give."""
    return [each.replace(_NESTED + "}", "}") for table in _stored().values() for each in table]


def as_phrase(english: str) -> str:
    """The `Phrase` that reads as `english`, or else the text as it is."""
    return _fitted(english, "notes") or _fitted(english, "parts") or english


@lru_cache(maxsize=8192)
def _fitted(english: str, table: str) -> Phrase | None:
    """Of the phrases that fit, the one that leaves least to names and numbers."""
    found = (
        each
        for template in (_stored()[table] if len(english) <= _MOST_CHARACTERS else ())
        if english.startswith(template.partition("{")[0])
        for each in _fits(english, template)
    )
    return min(found, key=_copied, default=None)


def _fits(english: str, template: str) -> Iterator[Phrase]:
    first, *others = PLACE.split(template)
    places, pieces = others[::2], others[1::2]
    for values in _cuts(english[len(first) :], pieces):
        arguments = {}
        for place, value in zip(places, values, strict=True):
            argument = _fitted(value, "parts") if place.endswith(_NESTED) else value
            if argument is None:
                break
            arguments[place.removesuffix(_NESTED)] = argument
        else:
            yield Phrase(template.replace(_NESTED + "}", "}"), arguments) if places else term(first)


def _copied(text: str) -> int:
    return sum(map(_copied, text.arguments.values())) if isinstance(text, Phrase) else len(text)


def _cuts(text: str, pieces: list[str]) -> Iterator[list[str]]:
    """Each way to read `text` as a value before each of `pieces`."""
    if not pieces:
        if not text:
            yield []
        return
    piece, *others = pieces
    if not others:
        if text.endswith(piece):
            yield [text.removesuffix(piece)]
        return
    at = text.find(piece)
    while at >= 0:
        yield from ([text[:at], *rest] for rest in _cuts(text[at + len(piece) :], others))
        at = text.find(piece, at + 1)
