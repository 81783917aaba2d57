"""A railway's distances, counts and texts, as data."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files

from etcs_codec.errors import InputError, UsageError
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.toml_text import parse_toml
from etcs_codec.track.line import ExactRecord, Values, level_name
from etcs_codec.track.parameters import NATIONAL_VALUES, PARAMETERS, value_fault

FORMAT = 1
MOST_BALISES = 8
_LONGEST_TEXT = 60  # With its numbers in place, it still fits one balise.
_NUMBERS = {"parameters": PARAMETERS, "national_values": NATIONAL_VALUES}
_TEXTS = ("tunnel", "viaduct", "decimal_mark")
_LEVELS_BELOW = "levels_below_1"
_KEYS = ("format", "name", "based_on", "texts", *_NUMBERS)
_GROUPS = (
    *("signal", "infill", "distant", "l2_signal", "shunting", "marker"),
    *("relocation", "approach", "handover", "start", "transition"),
)


@dataclass(frozen=True, kw_only=True)
class RuleSet(ExactRecord):
    """Every parameter, national value and text that the planner needs, as pairs or dicts.

    Raises `InputError` if one is missing, unknown or out of range.
    """

    name: str
    parameters: Values
    national_values: Values
    texts: tuple[tuple[str, str], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "texts", sorted(dict(self.texts).items()))
        super().__post_init__()
        faults = [*_number_faults(self), *_text_faults(dict(self.texts))]
        if faults := faults or list(_size_faults(self.with_defaults())):
            raise InputError(*faults)

    def with_defaults(self) -> dict[str, Decimal]:
        """The rule set's parameters, and the default of each choice that it leaves out."""
        choices = {n: Decimal(q.default) for n, q in PARAMETERS.items() if q.default is not None}
        return choices | dict(self.parameters)


def _number_faults(rules: RuleSet) -> Iterator[str]:
    for table, known in _NUMBERS.items():
        given = dict(getattr(rules, table))
        for name, value in given.items():
            if cause := value_fault(known, name, value):
                yield f"{table}.{name}: {cause}"
        if missing := [n for n, q in known.items() if n not in given and q.default is None]:
            yield f"{table}: no value for {', '.join(missing)}"


def _size_faults(parameters: Mapping[str, Decimal]) -> Iterator[str]:
    for group in _GROUPS:
        names = [f"{group}_{kind}" for kind in ("switchable", "tsr", "fixed")]
        names = [name for name in names if name in parameters]
        twice = {0: (), 1: names[-1:], 2: names}[int(parameters["duplicated"])]
        if (total := sum(parameters[name] for name in (*names, *twice))) > MOST_BALISES:
            cause = f"{total} balises in all; a group has at most {MOST_BALISES}"
            yield f"parameters.{', '.join(names)}: {cause}"


def _text_faults(texts: Mapping[str, str]) -> Iterator[str]:
    for name, text in texts.items():
        if name == _LEVELS_BELOW:
            levels = [level.strip() for level in text.split(",")] if text else []
            if any(level_name(level) != level or level in ("1", "2") for level in levels):
                yield f'texts.{name}: must list STMs and level 0, as in "STM 28, 0"'
        elif name not in _TEXTS:
            yield f"texts.{name}: no such key{did_you_mean(name, (*_TEXTS, _LEVELS_BELOW))}"
        elif name == "decimal_mark" and text not in (".", ","):
            yield f"texts.{name}: must be a point or a comma"
        elif foreign := re.search(r"[^ -~\xa0-\xff]", text):
            yield f"texts.{name}: {foreign[0]!r} is not a printable character of ISO 8859-1"
        elif len(text) > _LONGEST_TEXT:
            yield f"texts.{name}: longer than {_LONGEST_TEXT} characters"
        elif re.search("[{}]", text.replace("{km}", "", 1).replace("{length}", "", 1)):
            yield f"texts.{name}: only {{km}} and {{length}} may stand in braces, once each"
    if missing := [name for name in _TEXTS if name not in texts]:
        yield f"texts: no value for {', '.join(missing)}"


@cache
def rule_set(name: str) -> RuleSet:
    """A rule set that comes with the package: `es` or `be`."""
    folder = files("etcs_codec.planning") / "rule_sets"
    shipped = {file.name.removesuffix(".toml"): file for file in folder.iterdir()}
    if name.lower() not in shipped:
        known = ", ".join(sorted(shipped))
        raise UsageError(f"there are no planning rules named {name!r}; there are: {known}")
    return parse_rule_set(shipped[name.lower()].read_text(encoding="utf-8"))


def parse_rule_set(text: str) -> RuleSet:
    """The rule set in a TOML text. `InputError` names each faulty key."""
    try:
        document = parse_toml(unicodedata.normalize("NFC", text))
    except ValueError as error:
        raise InputError(f"not valid TOML: {error}") from None
    if faults := list(_shape_faults(document)):
        raise InputError(*faults)
    try:
        base = rule_set(document["based_on"]) if "based_on" in document else None
    except UsageError as error:
        raise InputError(f"based_on: {error}") from None
    tables = {
        table: dict(getattr(base, table, ())) | document.get(table, {})
        for table in ("texts", *_NUMBERS)
    }
    return RuleSet(name=document["name"], **tables)


def _shape_faults(document: dict[str, object]) -> Iterator[str]:
    version = document.get("format")
    if type(version) is int and version > FORMAT:
        yield f"format: {version} is newer than this program reads ({FORMAT}); update etcs-codec"
        return
    if type(version) is not int or version != FORMAT:
        yield f"format: the file must start with format = {FORMAT}"
    for key, value in ({"name": None} | document).items():
        if key not in _KEYS:
            yield f"{key}: no such key{did_you_mean(key, _KEYS)}"
        elif key in ("name", "based_on"):
            if not isinstance(value, str) or not value.strip():
                yield f"{key}: needs a name in quotes"
        elif key != "format":
            yield from _table_faults(key, value)


def _table_faults(table: str, values: object) -> Iterator[str]:
    if not isinstance(values, dict):
        yield f"{table}: must be a table, headed [{table}]"
        return
    kinds, wanted = (
        ((str,), "a text in quotes") if table == "texts" else ((int, Decimal), "a number")
    )
    for name, value in values.items():
        if type(value) not in kinds:
            yield f"{table}.{name}: must be {wanted}"
