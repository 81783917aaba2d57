"""The page, and the questions that it asks the library."""

from __future__ import annotations

import json
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from typing import Any

from flask import Blueprint, Flask, Response, abort, request
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from etcs_codec.codec.capacity import USER_BITS
from etcs_codec.errors import EtcsError, UsageError
from etcs_codec.formats.captures.form import form_named, form_names
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.text.stated import check_stated
from etcs_codec.formats.files import HeldFile
from etcs_codec.formats.web.assets import script_with, style_with
from etcs_codec.formats.web.words import WORDS
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, system_versions
from etcs_codec.rules.catalogue import NATIONAL_SETS
from etcs_codec.workbench.drafts import expect, new_draft, openings
from etcs_codec.workbench.editing import DraftEdit
from etcs_codec.workbench.example import example_log
from etcs_codec.workbench.exports import exports
from etcs_codec.workbench.guard import guard
from etcs_codec.workbench.logs import Log
from etcs_codec.workbench.rows import Filter
from etcs_codec.workbench.shelf import MOST_BYTES, MOST_INPUTS, Input, Shelf
from etcs_codec.workbench.surroundings import JUDGED_AROUND
from etcs_codec.workbench.views import Settings, choice_of

MOST_DRAFT_BYTES = 1_000_000
_SHORT_READ_S = 0.15
_LONG_READ_S = 120
_STYLES = ("frame.css", "sheet.css", "dialogs.css", "list.css", "form.css", "axis.css")
_SCRIPTS = (
    *("server.js", "morph.js", "drafts.js", "axis.js", "panels.js", "dialogs.js"),
    *("inputs.js", "list.js", "form.js", "editor.js", "main.js"),
)


def make_app(port: int, token: str, options: Options, named: Path | None = None) -> Flask:
    """The web application. Raises `InputError` if the `named` file cannot be read."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = MOST_DRAFT_BYTES
    guard(app, port, token)
    for routes in (_page(), _reading(Shelf(named, options), options), _editing(options)):
        app.register_blueprint(routes, url_prefix=f"/{token}")
    app.register_error_handler(EtcsError, lambda error: _refusal(str(error), 400))
    app.register_error_handler(RecursionError, lambda _: _refusal("It is nested too deep.", 400))
    app.register_error_handler(HTTPException, lambda e: _refusal(e.description, e.code))
    app.register_error_handler(RequestEntityTooLarge, _too_large)
    return app


def _page() -> Blueprint:
    routes = Blueprint("page", __name__)

    @routes.get("/")
    def page() -> Response:
        text = files(__package__).joinpath("workbench.html").read_text("utf-8")
        return Response(text, mimetype="text/html")

    @routes.get("/workbench.css")
    def style() -> Response:
        return Response(style_with(__package__, _STYLES), mimetype="text/css")

    @routes.get("/workbench.js")
    def script() -> Response:
        return Response(script_with(__package__, _SCRIPTS), mimetype="text/javascript")

    return routes


def _reading(shelf: Shelf, options: Options) -> Blueprint:
    routes = Blueprint("reading", __name__)

    def reading(key: str) -> Log:
        found = shelf.find(key) or abort(404, "That input is closed. Paste or open it again.")
        return shelf.reading(found, _read_as(found))

    @routes.get("/start")
    def start() -> Response:
        return _answer(
            {
                "words": dict(WORDS),
                "versions": system_versions(),
                "forms": form_names(),
                "formats": list(USER_BITS.items()),
                "rule_sets": NATIONAL_SETS,
                "most_bytes": MOST_BYTES,
                "most_inputs": MOST_INPUTS,
            }
        )

    @routes.get("/example")
    def example() -> Response:
        return _answer(example_log())

    @routes.get("/logs")
    def inputs() -> Response:
        return _answer([each.listed() for each in shelf.inputs()])

    @routes.post("/logs")
    def add() -> Response:
        request.max_content_length = MOST_BYTES
        file = HeldFile(request.args.get("name", "pasted text")[:200], request.get_data())
        # Pasted text comes as UTF-8, whatever code page the files are in.
        new = Input(file, replace(options, encoding=None) if "pasted" in request.args else options)
        return _answer({"key": new.key, "closed": [each.file.name for each in shelf.add(new)]})

    @routes.get("/logs/<key>")
    def rows(key: str) -> Response:
        log = reading(key)
        start, count = (max(0, request.args.get(name, 0, type=int)) for name in ("start", "count"))
        log.wait_for(start + count, _SHORT_READ_S)
        return _answer(log.page(_filter(), start, count))

    @routes.get("/logs/<key>/<int:index>")
    def telegram(key: str, index: int) -> Response:
        log = reading(key)
        log.wait_for(index + JUDGED_AROUND, _LONG_READ_S)
        return _answer(log.view(index, _settings()))

    @routes.get("/logs/<key>/<int:index>/place")
    def place(key: str, index: int) -> Response:
        return _answer(reading(key).place_of(index, _filter()))

    return routes


def _editing(options: Options) -> Blueprint:
    routes, definitions = Blueprint("editing", __name__), options.definitions

    @routes.get("/new/<version>")
    def choices(version: str) -> Response:
        return _answer([choice_of(layout) for layout in openings(language(version, definitions))])

    @routes.get("/new/<version>/<name>")
    def new(version: str, name: str) -> Response:
        return _answer(new_draft(version, name, definitions))

    @routes.post("/edit")
    def edit() -> Response:
        return _answer(DraftEdit(_asked(), definitions).view(_settings()))

    @routes.post("/export")
    def export() -> Response:
        return _answer(list(exports(DraftEdit(_asked(), definitions), _settings())))

    return routes


def _asked() -> dict[str, Any]:
    return expect(request.get_json(), dict)


def _read_as(given: Input) -> Options:
    """An input's own options, with what the tab has changed under "Read as…"."""
    options, own = given.options, given.listed()["read_as"]
    changed = {name: text for name, text in request.args.items() if own.get(name, text) != text}
    if (kind := changed.get("kind")) is not None:
        options = replace(options, radio=kind == "radio", packet=kind == "packet")
    if (version := changed.get("version")) is not None:
        options = replace(options, version=known_version(version) if version else None)
    if (form := changed.get("form")) is not None:
        options = replace(options, form=form_named(form).name if form else None)
    if (columns := changed.get("column")) is not None:
        names = (name.strip() for name in columns.split(","))
        options = replace(options, columns=tuple(filter(None, names)))
    if (pattern := changed.get("pattern")) is not None:
        options = replace(options, patterns=(pattern,) if pattern else ())
    check_stated(options)
    return options


def _filter() -> Filter:
    args = request.args
    search, group = (args.get(name, "")[:1000] for name in ("search", "group"))
    return Filter(search, group, args.get("packet", type=int), bool(args.get("damaged")))


def _settings() -> Settings:
    format, rules = request.args.get("format", "long"), request.args.get("rules")
    if format not in USER_BITS:
        raise UsageError(f"{format!r} is not an air gap format")
    return Settings("short" if format == "short" else "long", (rules,) if rules else ())


def _answer(data: object) -> Response:
    text = json.dumps(data, separators=(",", ":"), default=vars)
    return Response(text, mimetype="application/json")


def _refusal(text: str, status: int) -> Response:
    return Response(text, status, mimetype="text/plain")


def _too_large(_: object) -> Response:
    return _refusal(f"It is beyond the limit of {request.max_content_length:,} bytes.", 413)
