"""One HTML page that shows a plan or a laboratory line, and needs no other file; or its DXF."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Iterable
from importlib.resources import files

import jinja2

from etcs_codec.errors import UsageError
from etcs_codec.formats.drawing.dxf import dxf_text
from etcs_codec.formats.drawing.shapes import Figure
from etcs_codec.formats.drawing.sheets import sheets_of
from etcs_codec.formats.drawing.spacing import spacing_of
from etcs_codec.formats.drawing.svg import path_of, pen_styles, sheet_svg
from etcs_codec.formats.drawing.symbols import (
    BALISE_PITCH,
    FORK_LENGTH,
    OBJECTS,
    SYMBOLS,
    change_words,
    legend,
)
from etcs_codec.formats.files import StrPath, write_text
from etcs_codec.formats.plain import printable
from etcs_codec.formats.report.curves import Charts
from etcs_codec.formats.report.page import CAPACITY, Page
from etcs_codec.formats.report.plan import plan_page
from etcs_codec.formats.report.trackside import trackside_page
from etcs_codec.formats.web.assets import script_with, style_with
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside

__all__ = ["write_dxf", "write_report"]

# Each list is joined in its order: the scripts become one, and share their top-level names.
_STYLES = (
    "report.css",
    "toolbar.css",
    "diagram.css",
    "panel.css",
    "media.css",
)
_SCRIPTS = (
    "common.js",
    "axis.js",
    "labels.js",
    "symbols.js",
    "lanes.js",
    "drawing.js",
    "tooltip.js",
    "viewer.js",
    "curves.js",
    "panel.js",
    "search.js",
    "main.js",
)


def write_report(
    subject: Plan | Trackside, path: StrPath, *, lang: str = "en", earlier: Plan | None = None
) -> None:
    """Write the track diagram, the decoded telegrams and the tables as one HTML file.

    It marks what has changed since an `earlier` plan. The same subject gives the same bytes.
    Raises `InputError` if `path` cannot be written.
    """
    say = wording(lang)
    charts = Charts(subject if isinstance(subject, Plan) else None, say)
    write_text(path, _html(page_of(subject, say, earlier, charts), charts, say))


def write_dxf(
    subject: Plan | Trackside, path: StrPath, *, lang: str = "en", earlier: Plan | None = None
) -> None:
    """Write the report's diagram for CAD. Raises `UsageError` without the extra `cad`."""
    say = wording(lang)
    page = page_of(subject, say, earlier)
    write_text(path, dxf_text(page.diagram, page.title_block(say), page.legend(say), say))


def page_of(
    subject: Plan | Trackside,
    say: Wording,
    earlier: Plan | None = None,
    charts: Charts | None = None,
) -> Page:
    if isinstance(subject, Plan):
        return plan_page(subject, say, earlier, charts)
    if not isinstance(subject, Trackside):
        raise UsageError(f"a report shows a Plan or a Trackside, not {type(subject).__name__}")
    if earlier is not None:
        raise UsageError("changes are marked between two plans, and this is a laboratory line")
    return trackside_page(subject, say, charts)


def _html(page: Page, charts: Charts, say: Wording) -> str:
    diagram, spacing = page.diagram, spacing_of(page.diagram)
    data = {
        **vars(diagram),
        "spacing": spacing,
        "pitch": BALISE_PITCH,
        "forks": list(diagram.forks()),
        "forkLength": FORK_LENGTH,
        "symbols": {kind: _paths(figures) for kind, figures in SYMBOLS.items()},
        "objects": {kind: _paths(figures) for kind, figures in OBJECTS.items()},
        "catalogue": page.catalogue,
        "curves": charts.tables(),
        "capacity": CAPACITY,
        "countries": page.countries,
        "phrases": say.phrases,
    }
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "default": vars}
    environment.filters["thousands"] = say.number
    script = script_with(__package__, _SCRIPTS)
    sheets = sheets_of(diagram, spacing, page.title_block(say), page.legend(say), say)
    template = files(__package__).joinpath("report.html").read_text(encoding="utf-8")
    return environment.from_string(template).render(
        page=page,
        say=say,
        change_words=change_words,
        data=data,
        legend=[(words, _paths(figures)) for words, figures in legend(diagram, say)],
        sheets=map(sheet_svg, sheets),
        style=style_with(__package__, _STYLES) + pen_styles() + _running_foot(page, say),
        script=script,
        # The page's policy lets this one script run, and nothing be fetched.
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _running_foot(page: Page, say: Wording) -> str:
    """The foot of each printed page of the tables, which has no title block."""
    revision = [] if page.revision is None else [say("revision {n}", n=page.revision)]
    words = " · ".join([printable(page.title), page.kind, *revision])
    escaped = "".join(letter if letter.isalnum() else f"\\{ord(letter):06x}" for letter in words)
    return f'@page{{@bottom-left{{content:"{escaped}"}}}}'


def _paths(figures: Iterable[Figure]) -> list[tuple[str, str]]:
    return [(figure.pen, path_of(figure)) for figure in figures]
