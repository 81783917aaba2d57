"""Telegram JSON: an object a line, or the same indented, or a list of them."""

from __future__ import annotations

import datetime
import json
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from etcs_codec.codec import Packet, RadioMessage, Telegram, from_dict, from_fields
from etcs_codec.codec.dicts import packet_from_dict, stated_version
from etcs_codec.codec.pairs import PairReader
from etcs_codec.errors import EncodeError, InputError
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.listing import NO_HEADER

_LARGEST_DOCUMENT = 50_000_000
# A log in JSON may have keys of these names too, with other contents.
_OPENING = re.compile(
    r'\s*(?:(?:\[\s*)?\{.*)?"(?:header"\s*:\s*(?:\{\s*(?:"[A-Z]+_|$)|$)'
    r'|packets"\s*:\s*\[\s*(?:\{\s*(?:"[A-Z]+_|$)|$)|fields"\s*:\s*\[\s*(?:\[|$))'
    r'|\s*\[?\s*\{\s*(?:"(?:format|version)"[^,]*,\s*)*"NID_PACKET"\s*:'
)
_SPACE = re.compile(r"\s*")


def opens_json(line: str) -> bool:
    """Whether a line shows that it is part of the JSON of a telegram, a message or a packet."""
    return bool(_OPENING.match(line))


def read_json(
    lines: Iterable[str], source: str, options: Options, *, packet: bool = False
) -> Iterator[Found]:
    read: Callable[[Any, Options], Any] = _packet if packet else _telegram
    for first_line, text in _documents(lines, source):
        at = 0
        while (at := _SPACE.match(text, at).end()) < len(text):  # type: ignore[union-attr]
            number = first_line + text.count("\n", 0, at)
            try:
                data, at = _DECODER.raw_decode(text, at)
            except json.JSONDecodeError as error:
                cause = f"not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
                number = first_line + text.rstrip().count("\n", 0, error.pos)
                yield Found(source, number, error=EncodeError(cause))
                break
            except (ValueError, RecursionError) as error:
                yield Found(source, number, error=EncodeError(f"not usable JSON: {error}"))
                break
            for place, item in enumerate(data, 1) if isinstance(data, list) else [(0, data)]:
                try:
                    found = _stamped(Found(source, number), item)
                    found.telegram = read(item, options)
                    yield found
                except EncodeError as error:
                    path = f"item {place}, {error.path}".rstrip(", ") if place else error.path
                    yield Found(source, number, error=EncodeError(error.cause, path))


def _stamped(found: Found, data: Any) -> Found:
    """Takes out of the data what `--with-time` adds."""
    if not isinstance(data, dict):
        return found
    moment, metres, source = (data.pop(key, None) for key in ("time", "location_m", "source"))
    try:
        if moment is not None:
            kind = datetime.time if moment[2:3] == ":" else datetime.datetime
            found.time = kind.fromisoformat(moment)
    except (TypeError, ValueError, KeyError):
        raise EncodeError("must be ISO 8601, or null", "time") from None
    if metres is not None and not (type(metres) in (int, float) and abs(metres) < 1e15):
        raise EncodeError("must be a number, or null", "location_m")
    if not isinstance(source, str | None):
        raise EncodeError("must be text, or null", "source")
    found.location_m, found.source = metres and float(metres), source
    return found


def _packet(data: Any, options: Options) -> Packet:
    if isinstance(data, dict) and isinstance(data.get("fields"), list):
        version = stated_version(data) or options.version
        reader = PairReader(data["fields"], version, options.definitions)
        return reader.read_packet(recompute=False)
    return packet_from_dict(data, options.version, options.definitions)


def _telegram(data: Any, options: Options) -> Telegram | RadioMessage:
    if isinstance(data, dict) and "NID_PACKET" in data:
        raise EncodeError(NO_HEADER)
    if isinstance(data, dict) and "header" not in data and isinstance(data.get("fields"), list):
        version = stated_version(data) or options.version
        return from_fields(data["fields"], version=version, definitions=options.definitions)
    if isinstance(data, dict) and options.version:
        data = {"version": options.version, **data}
    return from_dict(data, definitions=options.definitions)


def _documents(lines: Iterable[str], source: str) -> Iterator[tuple[int, str]]:
    """Split where a line opens a new object, so that one broken telegram spoils no other."""
    held: list[str] = []
    first = size = 0
    may_end = False
    for number, line in enumerate(lines, 1):
        if line.startswith("{") and may_end:
            yield first, "".join(held)
            held = []
        if not held:
            first, size = number, 0
        if line.lstrip().startswith(("#", "//", "```")):
            line = "\n"
        held.append(line)
        size += len(line)
        if size > _LARGEST_DOCUMENT:
            cause = (
                f"one JSON value may have {_LARGEST_DOCUMENT:,} characters; write an object a line"
            )
            raise InputError(f"{source}, line {first}: {cause}")
        if line.strip():
            may_end = not line.rstrip().endswith(("[", ",", ":"))
    if held:
        yield first, "".join(held)


def _unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise ValueError(f"{key} stands twice in one object")
        found[key] = value
    return found


_DECODER = json.JSONDecoder(object_pairs_hook=_unique_keys)
