"""Telling a plan and a laboratory line from a file that only holds telegrams."""

from __future__ import annotations

import io
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import Literal

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.formats.files import HeldFile, open_bytes, record_of, text_stream

Kind = Literal["plan", "laboratory", "capture"]
# Not "groups": a telegram's JSON can have that key too.
_PLAN_KEY = re.compile(r'"(?:balises|signal_counts|tracks)"\s*:')
_LABORATORY_TAG = re.compile(r"<(TrackSide|Topology|TrackElements)\b", re.IGNORECASE)
_XML_START = re.compile(r"\s*<[?!]")
_SNIFFED_BYTES = 131_072


def kind_of(source: str | HeldFile, options: Options) -> Kind:
    """What kind of input this is. A folder is a plan; hex, or a named form, is a capture."""
    is_path = isinstance(source, str)
    if is_path and os.path.isdir(source):
        return "plan"
    if options.form or (is_path and not os.path.isfile(source)):
        return "capture"
    path, start = Path(source), _start_of(source)
    if path.name.lower() == "plan.json" or (start.startswith("{") and _PLAN_KEY.search(start)):
        return "plan"
    if start.startswith("<") and _LABORATORY_TAG.search(start):
        return "laboratory"
    # Other XML may hold telegrams. If it has none, the laboratory's reader says what is wrong.
    is_xml = path.suffix.lower() == ".xml" or _XML_START.match(start)
    return "laboratory" if is_xml and not _holds_telegrams(source, options) else "capture"


def plan_file(argument: str) -> Path:
    path = Path(argument)
    if path.is_dir() and not (path / "plan.json").is_file():
        raise InputError(f"{path}: a folder with no plan.json; name the files to check")
    return record_of(path)


def _start_of(source: str | HeldFile) -> str:
    with open_bytes(source) as stream:
        start = stream.read(_SNIFFED_BYTES)
    try:
        return text_stream(io.BytesIO(start)).read().lstrip()
    except (InputError, UnicodeError):
        return ""


def _holds_telegrams(source: str | HeldFile, options: Options) -> bool:
    content = source.data if isinstance(source, HeldFile) else Path(source)
    findings = read_capture(content, replace(options, explain=None))
    return any(found.telegram or found.packet or found.digits for found in findings)
