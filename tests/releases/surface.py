"""Lists the public surface of the installed etcs_codec: names, members, arguments and flags.

Run it under a release to make that release's listing:

    python tests/releases/surface.py tests/releases/RELEASE/surface.json.gz
"""

import dataclasses
import gzip
import importlib
import inspect
import json
import sys
from pathlib import Path

import click

from etcs_codec import cli

PACKAGES = (
    *("airgap", "batch", "braking", "formats", "onboard"),
    *("planning", "replay", "rules", "testing", "track"),
)
VERSIONS = ("v1_0", "v1_1", "v2_0", "v2_1", "v2_2", "v2_3", "v3_0")
MODULES = ("etcs_codec", *(f"etcs_codec.{name}" for name in PACKAGES + VERSIONS))
PROTOCOLS = ("__len__", "__iter__", "__getitem__", "__contains__", "__bool__", "__lt__")


def is_ours(kind):
    return kind.__module__.startswith("etcs_codec")


def arguments_of(function):
    """[name, kind, has a default] for each argument; None where Python cannot tell."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:
        return None
    return [[p.name, p.kind.name, p.default is not p.empty] for p in parameters]


def members_of(kind):
    names = (
        {field.name for field in dataclasses.fields(kind)}
        if dataclasses.is_dataclass(kind)
        else set()
    )
    for base in filter(is_ours, kind.__mro__):
        names |= {*vars(base), *inspect.get_annotations(base)}
    return sorted(
        name
        for name in names
        if not name.startswith("_")
        or (name in PROTOCOLS and getattr(kind, name) is not getattr(object, name, None))
    )


def described(name, thing):
    if inspect.isclass(thing) and is_ours(thing):
        bases = [base.__name__ for base in thing.__mro__[1:] if base.__name__ in KEPT_BASES]
        hashable = thing.__hash__ is not None
        yield name, {"arguments": arguments_of(thing), "is": bases + ["Hashable"] * hashable}
        for member in members_of(thing):
            yield from described(f"{name}.{member}", getattr(thing, member, None))
    elif callable(thing) and not inspect.isclass(thing):
        yield name, {"arguments": arguments_of(thing)}
    else:
        yield name, {}


KEPT_BASES = {
    *("EtcsError", "DecodeError", "Exception", "ValueError", "LookupError", "KeyError"),
    *("Packet", "Header", "Entry", "tuple", "Mapping"),
}


def names():
    found = {}
    for module in map(importlib.import_module, MODULES):
        for name in module.__all__:
            found.update(described(f"{module.__name__}.{name}", getattr(module, name)))
    return found


def flags():
    found = {}
    context = click.Context(cli.etcs)
    for name in cli.etcs.list_commands(context):
        command = cli.etcs.get_command(context, name)
        places = 0
        for parameter in command.params:
            is_option = isinstance(parameter, click.Option)
            places += not is_option
            default = parameter.default
            for flag in parameter.opts + parameter.secondary_opts if is_option else [f"#{places}"]:
                found[f"{name} {flag}"] = {
                    "takes_value": not (is_option and parameter.is_flag),
                    "repeats": parameter.multiple or parameter.nargs == -1,
                    "required": parameter.required,
                    "choices": [str(c) for c in getattr(parameter.type, "choices", ())],
                    "default": str(default) if type(default) in (str, int, float) else None,
                }
    return found


if __name__ == "__main__":
    text = json.dumps({"names": names(), "flags": flags()}, indent=0, sort_keys=True)
    Path(sys.argv[1]).write_bytes(gzip.compress(text.encode(), mtime=0))
