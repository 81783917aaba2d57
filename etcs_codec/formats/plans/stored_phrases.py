"""The template and arguments that plan.json keeps beside a note's message and a case's name."""

from __future__ import annotations

from typing import Any

from etcs_codec.formats.plans.records import RecordError, expect, take
from etcs_codec.formats.wording.stored_english import as_phrase
from etcs_codec.phrases import PLACE, Phrase

_KEY = "phrase"
_DEEPEST = 100


def with_phrase(record: dict[str, Any], key: str) -> dict[str, Any]:
    """A record's JSON, with the phrase of its text `key` as [template, arguments]."""
    return record | {_KEY: _as_json(record[key])} if isinstance(record[key], Phrase) else record


def _as_json(text: str) -> Any:
    if not isinstance(text, Phrase):
        return text
    return [text.template, {place: _as_json(value) for place, value in text.arguments.items()}]


def take_phrase(record: Any, key: str, path: str) -> str:
    """Remove a text and its phrase from a record's JSON. A text that was edited stands."""
    stored = expect(record, dict, path).pop(_KEY, None)
    text: str = take(record, key, str, path)
    if stored is None:
        return as_phrase(text)
    found = _from_json(stored, f"{path}.{_KEY}", _DEEPEST)
    return found if found == text else text


def _from_json(stored: Any, path: str, depth: int) -> str:
    match stored:
        case str():
            return str(expect(stored, str, path))
        case [str(template), dict(given)] if depth and {*PLACE.findall(template)} == given.keys():
            arguments = {place: _from_json(each, path, depth - 1) for place, each in given.items()}
            if len(PLACE.findall(template)) == len(given):  # Repeats could grow without end.
                return Phrase(template, arguments)
    raise RecordError(path, "this is not a template with its arguments")
