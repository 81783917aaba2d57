"""A Griffe extension that keeps the library's reference to what a caller can use."""

import re

import griffe

_PRIVATE_NAME = re.compile(r"(?<!\w)_[A-Za-z]")


class ReferenceEntries(griffe.Extension):
    """Leaves out private constructors and values, and attributes that repeat the signature."""

    def on_package(self, *, pkg, **_):
        """Runs once the dataclasses have their constructors."""
        for each in _classes(pkg):
            _tidy(each)


def _classes(parent):
    for member in parent.members.values():
        if not member.is_alias and (member.is_module or member.is_class):
            yield from [member] * member.is_class
            yield from _classes(member)


def _tidy(kind):
    constructor = kind.members.get("__init__")
    parameters = list(constructor.parameters) if constructor else []
    if any(each.name.startswith("_") for each in parameters):
        del kind.members["__init__"]
        parameters = []
    in_signature = {each.name for each in parameters}
    for name, member in list(kind.members.items()):
        if member.is_alias or not member.is_attribute:
            continue
        value = str(member.value)
        is_repeated = name in in_signature and "property" not in member.labels
        is_plumbing = _PRIVATE_NAME.match(value) and not member.annotation
        if (is_repeated or is_plumbing) and not member.docstring:
            del kind.members[name]
        elif "class-attribute" not in member.labels or value.startswith("field("):
            member.value = None
