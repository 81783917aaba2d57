"""The shared style sheets and scripts, which a page puts before its own."""

from __future__ import annotations

from collections.abc import Iterable
from importlib.resources import files

_STYLES = ("base.css", "telegram.css")
_SCRIPTS = ("dom.js", "bits.js", "telegram.js")


def style_with(package: str, names: Iterable[str]) -> str:
    """One style sheet: the shared ones, then these of a package's static/ folder."""
    return "\n".join([*_static(__package__, _STYLES), *_static(package, names)])


def script_with(package: str, names: Iterable[str]) -> str:
    """One script: the shared ones, then a package's own. They share their top-level names."""
    return "\n".join(['"use strict";', *_static(__package__, _SCRIPTS), *_static(package, names)])


def _static(package: str, names: Iterable[str]) -> list[str]:
    return [files(package).joinpath("static", name).read_text("utf-8") for name in names]
