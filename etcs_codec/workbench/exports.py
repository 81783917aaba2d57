"""A draft in each form that can be copied or saved."""

from __future__ import annotations

import json
import pprint
from collections.abc import Iterator
from typing import Any, NamedTuple

from etcs_codec.codec import RadioMessage, Telegram, fit, vocabulary
from etcs_codec.errors import EncodeError
from etcs_codec.formats.text.views import listing_of
from etcs_codec.language.layout import Node, Repeat, members
from etcs_codec.workbench.drafts import Whole
from etcs_codec.workbench.editing import DraftEdit
from etcs_codec.workbench.views import Settings, shaped_hex

_INDENT = "    "


class Export(NamedTuple):
    """A draft in one form. With no `text`, the `warning` says why there is none."""

    name: str
    file: str
    text: str
    warning: str = ""


def exports(edit: DraftEdit, settings: Settings) -> Iterator[dict[str, str]]:
    """The draft in each form. Raises `EncodeError` while it has a fault."""
    if (whole := edit.whole) is None:
        raise EncodeError(edit.faults[0])
    stem, warning = _stem(whole), ""
    if isinstance(whole, Telegram) and not (size := fit(whole, settings.format)).fits:
        warning = f"It has {-size.free_bits} bits too many for a {settings.format} telegram."
    found = [
        Export("Hex", f"{stem}.hex", whole.hex(), warning),
        Export("Listing", f"{stem}.txt", listing_of(whole), warning),
        Export("JSON", f"{stem}.json", json.dumps(whole.to_dict(), indent=2), warning),
    ]
    if isinstance(whole, Telegram):
        shaped = "" if warning else shaped_hex(whole, settings)
        found.append(Export("Shaped bits", f"{stem}-shaped.hex", shaped, warning))
    found.append(Export("Python", f"{stem.replace('-', '_')}.py", _python(edit, whole), warning))
    return (each._asdict() for each in found)


def _stem(whole: Whole) -> str:
    header = whole.header
    if isinstance(whole, RadioMessage):
        return f"message-{header.NID_MESSAGE}"
    if hasattr(header, "NID_LOOP"):
        return f"loop-{header.NID_C}-{header.NID_LOOP}"
    return f"balise-{header.NID_C}-{header.NID_BG}-{header.N_PIG}"


def _python(edit: DraftEdit, whole: Whole) -> str:
    """Python that builds the draft: by the classes, or from plain data if they would refuse it."""
    lines, own = ["import etcs_codec as etcs"], ""
    module = f"v{whole.version.replace('.', '_')}"
    if edit.definitions:
        files = ", ".join(repr(name) for name, _ in edit.definitions.files)
        lines += ["", f"definitions = etcs.load_definitions({files})"]
        own = ", definitions=definitions"
    name = "telegram" if isinstance(whole, Telegram) else "message"
    if not _builds_by_class(edit, whole):
        data = pprint.pformat(whole.to_dict(), width=88, sort_dicts=False)
        lines += ["", f"data = {data}", f"{name} = etcs.from_dict(data{own})"]
        return "\n".join([*lines, f"print({name}.hex())"])
    if own:
        lines.append(f'{module} = etcs.vocabulary("{whole.version}"{own})')
    else:
        lines.append(f"from etcs_codec import {module}")
    header, *packets = (
        _call(f"{module}.{form.layout.name}", form.layout.body, form.keywords)
        for form in edit.forms
        if form
    )
    built = _bracketed(
        f"etcs.{type(whole).__name__}(", [header, _bracketed("[", packets, "]")], ")"
    )
    return "\n".join([*lines, "", f"{name} = {built}", f"print({name}.hex())"])


def _builds_by_class(edit: DraftEdit, whole: Whole) -> bool:
    classes = vocabulary(whole.version, definitions=edit.definitions)
    try:
        header, *packets = (
            getattr(classes, form.layout.name)(**form.keywords) for form in edit.forms if form
        )
        return type(whole)(header, packets) == whole
    except EncodeError:
        return False


def _call(name: str, body: tuple[Node, ...], keywords: dict[str, Any]) -> str:
    lists = {each.key: each for each in members(body) if isinstance(each, Repeat) and each.entry}

    def argument(key: str, value: Any) -> str:
        if key not in lists:
            return f"{key}={_literal(value)}"
        entries = [_call(f"{name}.{lists[key].entry}", lists[key].body, each) for each in value]
        return f"{key}={_bracketed('[', entries, ']')}"

    return _bracketed(f"{name}(", [argument(*pair) for pair in keywords.items()], ")")


def _literal(value: Any) -> str:
    is_plain_text = isinstance(value, str) and value.isprintable()
    return json.dumps(value, ensure_ascii=False) if is_plain_text else repr(value)


def _bracketed(opening: str, items: list[str], closing: str) -> str:
    lines = "".join(f"\n{item}," for item in items).replace("\n", f"\n{_INDENT}")
    return opening + lines + "\n" * bool(items) + closing
