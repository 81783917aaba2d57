"""The type stubs of the modules v1_0 to v3_0."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator

from etcs_codec.codec.building import is_required
from etcs_codec.codec.storage import is_computed
from etcs_codec.language.layout import Layout, Member, Node, Repeat, Rest, Slot, members, walk
from etcs_codec.language.loading import language
from etcs_codec.language.variable import Variable
from etcs_codec.language.versions import system_versions

_WIDTH = 100
_INDENT = "    "
_IMPORTS = (
    {
        "collections.abc": ("Collection", "Iterable", "Mapping"),
        "typing": ("Any", "Final", "Literal", "Self", "TypeAlias"),
    },
    {"bitstring": ("Bits",)},
)
_BASES = ("Entry", "Header", "Packet")
_NamedType = tuple[str, tuple[str, ...], str]
"""A type's text up to its literal names, those names, and the text after them."""


def stubs() -> Iterator[tuple[str, str]]:
    """Each stub's path and text. A class that an earlier version describes is taken from there."""
    first_seen: dict[object, str] = {}
    for version in system_versions():
        module = "v" + version.replace(".", "_")
        shared, classes = [], []
        types: dict[str, _NamedType] = {}
        for layout in language(version).by_name.values():
            text, own_types = "\n".join(_layout_class(layout)), _named_types(layout)
            home = first_seen.setdefault((text, *own_types.items()), module)
            if home == module:
                classes.append(text)
                types |= own_types
            else:
                shared.append(f"{layout.name} = {home}.{layout.name}")
        aliases = [line for name in sorted(types) for line in _alias(name, types[name])]
        yield f"etcs_codec/{module}.pyi", _module(version, shared, aliases, classes)


def _module(version: str, shared: list[str], aliases: list[str], classes: list[str]) -> str:
    body = "\n\n".join(classes)
    bases = [
        f"class _{base}({base}):\n{_INDENT}__getattr__: None  # type: ignore[assignment, misc]"
        for base in _BASES
        if f"(_{base})" in body
    ]
    if "_Keywords" in body:
        aliases = [*aliases, "_Keywords: TypeAlias = Mapping[str, Any]"]
    blocks = [
        _titled("With the same keywords and attributes as in an earlier version", shared),
        _titled("What keywords accept", aliases),
        _titled("Once a record's class is known, a misspelt attribute is an error", bases),
        body,
    ]
    code = "\n\n".join(filter(None, blocks))
    opening = (
        f'"""The headers, packets and messages of system version {version}."""\n\n'
        "# Made from packets/ by `python tools/generate.py`; do not edit.\n# fmt: off"
    )
    return "\n\n".join([opening, *_imports(code), code]) + "\n"


def _titled(comment: str, lines: list[str]) -> str:
    return "\n".join([f"# {comment}.", *lines]) if lines else ""


def _imports(code: str) -> Iterator[str]:
    words = set(re.findall(r"\w+", re.sub(r'"[^"\n]+"|#.*', "", code)))
    modules = sorted(word for word in words if re.fullmatch(r"v\d_\d", word))
    for group in (*_IMPORTS, {"etcs_codec": (*_BASES, "Quantity", *modules)}):
        used = {source: [n for n in names if n in words] for source, names in group.items()}
        lines = [f"from {source} import {', '.join(n)}" for source, n in used.items() if n]
        if lines:
            yield "\n".join(lines)


def _layout_class(layout: Layout) -> Iterator[str]:
    base = "_Packet" if layout.kind == "packet" else "_Header"
    about = layout.title
    if layout.number is not None:
        about = f"{layout.label.capitalize()}, {layout.direction}: {layout.title}"
    yield f"class {layout.name}({base}):"
    yield f'{_INDENT}"""{about}."""'
    yield from _class_body(layout, layout.body, layout.name, _INDENT)


def _class_body(layout: Layout, body: tuple[Node, ...], name: str, indent: str) -> Iterator[str]:
    held = list(members(body))
    for member in held:
        if isinstance(member, Repeat) and member.entry:
            yield f"{indent}class {member.entry}(_Entry):"
            yield from _class_body(layout, member.body, f"{name}.{member.entry}", indent + _INDENT)
    attributes = {member.key: member for member in held}
    for member in held:
        for key in member.other_keys if isinstance(member, Slot) else ():
            attributes.setdefault(key, member)
    for key, member in attributes.items():
        # A message's length is None until the message has its packets.
        waits = layout.kind == "message" and member is layout.length
        absent = " | None" if waits or member not in body else ""
        yield f"{indent}{key}: Final[{_held_type(member, name)}{absent}]"
    keywords = [
        f"{member.key}: {_given_type(member, name)}"
        + ("" if is_required(layout, body, member) else " | None = ...")
        for member in held
        if not is_computed(member)
    ]
    parameters = ["cls", "*", *keywords] if keywords else ["cls"]
    yield from _wrapped(indent, "def __new__(", parameters, ") -> Self: ...")


def _held_type(member: Member, owner: str) -> str:
    if isinstance(member, Repeat):
        entry = f"{owner}.{member.entry}" if member.entry else "int"
        return "str" if member.is_text else f"tuple[{entry}, ...]"
    return "Bits" if isinstance(member, Rest) else "int"


def _given_type(member: Member, owner: str) -> str:
    if isinstance(member, Rest):
        return "Bits | bytes | str"
    if isinstance(member, Slot):
        variable = member.variable
        return f"_{variable.name}" if variable.values or variable.flags else _unnamed(variable)
    if member.entry:
        return f"Iterable[{owner}.{member.entry} | _Keywords]"
    return "str" if member.is_text else f"Iterable[{_given_type(member.item, owner)}]"


def _unnamed(variable: Variable) -> str:
    if variable.is_measure:
        return "int | Quantity | str"
    if variable.parts:
        return f"int | tuple[{', '.join('int' for _ in variable.parts)}]"
    return "int | str" if variable.form != "number" or variable.flags else "int"


def _named_types(layout: Layout) -> dict[str, _NamedType]:
    types = {}
    for node in walk(layout.body):
        if isinstance(node, Slot) and not is_computed(node):
            variable, plain = node.variable, _unnamed(node.variable)
            if variable.flags:
                flags = tuple(variable.flags.values())
                types[variable.name] = f"{plain} | Collection[Literal[", flags, "]]"
            elif variable.values:
                types[variable.name] = f"{plain} | Literal[", tuple(variable.values.values()), "]"
    return types


def _alias(name: str, parts: _NamedType) -> Iterator[str]:
    opening, names, closing = parts
    quoted = [json.dumps(each, ensure_ascii=False) for each in names]
    return _wrapped("", f"_{name}: TypeAlias = {opening}", quoted, closing)


def _wrapped(indent: str, opening: str, items: Iterable[str], closing: str) -> Iterator[str]:
    items = list(items)
    whole = f"{indent}{opening}{', '.join(items)}{closing}"
    if len(whole) <= _WIDTH:
        yield whole
        return
    yield indent + opening
    line = ""
    for item in items:
        if line and len(f"{indent}{_INDENT}{line} {item},") > _WIDTH:
            yield indent + _INDENT + line
            line = ""
        line = f"{line} {item},".lstrip()
    yield indent + _INDENT + line
    yield indent + closing
