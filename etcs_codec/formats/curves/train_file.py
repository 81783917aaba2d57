"""A train in a TOML or JSON file, whose keys are the keywords of `braking.Train`."""

from __future__ import annotations

import json
import tomllib
from collections import Counter
from dataclasses import fields
from typing import Any

from etcs_codec.braking.train import Train
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import StrPath, read_text
from etcs_codec.language.source import did_you_mean

_FORMAT = 1
_LIMIT_BYTES = 100_000


def read_train(path: StrPath, encoding: str | None = None) -> Train:
    text = read_text(path, limit=_LIMIT_BYTES, encoding=encoding)
    is_json = text.lstrip().startswith("{")
    try:
        given: dict[str, Any] = (
            json.loads(text, object_pairs_hook=_once_each) if is_json else tomllib.loads(text)
        )
    except UsageError as error:
        raise InputError(f"{path}: {error}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not {'JSON' if is_json else 'TOML'}: {error}") from None
    if (version := given.pop("format", _FORMAT)) != _FORMAT:
        raise InputError(f"{path}: format {version!r} is unknown; this release reads {_FORMAT}")
    names = [field.name for field in fields(Train)]
    faults = [f"unknown key {key}{did_you_mean(key, names)}" for key in given if key not in names]
    faults += [f"{key} is missing" for key in ("length_m", "brake_position") if key not in given]
    if faults:
        raise InputError(*(f"{path}: {fault}" for fault in faults))
    if isinstance(levels := given.get("kdry_rst"), dict):
        given["kdry_rst"] = {_number(level): steps for level, steps in levels.items()}
        if len(given["kdry_rst"]) < len(levels):
            raise InputError(f"{path}: kdry_rst: one confidence level is given twice")
    try:
        return Train(**given)
    except UsageError as error:
        raise InputError(f"{path}: {error}") from None


def _once_each(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    for key, count in Counter(key for key, _ in pairs).items():
        if count > 1:
            raise UsageError(f"the key {key} is given {count} times")
    return dict(pairs)


def _number(key: str) -> float | str:
    """A key as a number, if it is one: keys are text in both formats."""
    try:
        return float(key)
    except ValueError:
        return key
