"""Finds all that the product says, so that each language can be asked for it."""

import ast
import re
from functools import cache
from pathlib import Path
from typing import get_args, get_type_hints

import etcs_codec
from etcs_codec.formats.lines import template_texts
from etcs_codec.formats.lines.cells import choices
from etcs_codec.formats.lines.sheets import KEYS, SHEETS
from etcs_codec.formats.web.words import WORDS
from etcs_codec.formats.wording.stored_english import stored_templates
from etcs_codec.language.layout import DOWN, Repeat
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions
from etcs_codec.track.parameters import NATIONAL_VALUES, PARAMETERS
from etcs_codec.track.plan import Balise, Group, Note
from etcs_codec.track.revision.items import Exchange, Work

PACKAGE = Path(etcs_codec.__file__).parent
_QUOTED = r'\s*"([^"]+)"'
_IN_PAGES = re.compile(rf'\bsay(?:\({_QUOTED}|\.counted\([^"]*{_QUOTED},{_QUOTED})')


@cache
def phrases():
    """Those given to `say` as literals, and those that come from tables and codes."""
    return list(dict.fromkeys([*_literal_phrases(), *_listed_phrases()]))


def names():
    columns = (column.name for sheet in SHEETS for column in sheet.columns)
    remarks = ("Read me", "notes", "unit", "default", "allowed", "meaning")
    return list(dict.fromkeys([*(sheet.name for sheet in SHEETS), *columns, *remarks]))


def terms():
    """The titles of the packets and the names of their lists and values, in every version."""
    found = {"spare"}
    for known in map(language, system_versions()):
        found |= {packet.title for packet in known.all_packets(DOWN)}
        found |= {name for packet in known.all_packets(DOWN) for name in _lists(packet.body)}
        for variable in map(known.variable, known.variable_names()):
            found |= {*variable.values.values(), *variable.flags.values()}
            found |= {words for _, words in variable.ranges}
    return found


def _lists(nodes):
    for node in nodes:
        yield from [node.key] if isinstance(node, Repeat) and not node.is_text else []
        yield from _lists(getattr(node, "body", ()))


def entries():
    """The gettext context and the English of all that a catalogue must have."""
    return [*((None, phrase) for phrase in phrases()), *(("name", name) for name in names())]


def _literal_phrases():
    for path in sorted(PACKAGE.rglob("*")):
        if path.suffix == ".py" and re.search("say|phrase", text := path.read_text("utf-8")):
            yield from _in_python(ast.parse(text))
        elif path.suffix in (".js", ".html") and "report" in path.parts:
            for found in _IN_PAGES.findall(path.read_text("utf-8")):
                yield from filter(None, found)


def _in_python(tree):
    for call in (node for node in ast.walk(tree) if isinstance(node, ast.Call)):
        name = ast.unparse(call.func)
        if re.search(r"\b_?say(\.counted)?$|^(phrase|term)$", name):
            for argument in call.args[1:] if name.endswith("counted") else call.args[:1]:
                is_choice = isinstance(argument, ast.IfExp)
                for each in (argument.body, argument.orelse) if is_choice else (argument,):
                    if isinstance(each, ast.Constant):
                        yield each.value


def _listed_phrases():
    yield from ("1,000", "balises", "header")
    for column in (column for sheet in SHEETS for column in sheet.columns):
        yield from choices(column)
    for owner, field in (
        (Note, "kind"),
        (Note, "severity"),
        (Balise, "kind"),
        (Group, "role"),
        (Work, "action"),
        (Exchange.change.fget, "return"),
    ):
        yield from get_args(get_type_hints(owner)[field])
    yield from WORDS.values()
    yield from template_texts.INSTRUCTIONS
    yield from stored_templates()
    yield from (sheet.purpose for sheet in SHEETS)
    columns = (*KEYS.values(), *(column for sheet in SHEETS for column in sheet.columns))
    yield from (column.hint for column in columns if column.hint)
    yield from (quantity.meaning for quantity in (NATIONAL_VALUES | PARAMETERS).values())
