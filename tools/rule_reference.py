"""docs/reference/rules.md, from the rules' own declarations."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from itertools import groupby

from etcs_codec.rules import list_rules

_HEAD = """\
<!-- Made from etcs_codec/rules/ by `python tools/generate.py`; do not edit. -->

# Every rule

[Rules](../rules.md) says where they come from, and [Checks](../checks.md) how to apply them.
"""
_SETS = {
    "common": "Common rules",
    "es": "Spain (`es`)",
    "be": "Belgium (`be`), level 1",
    "gb": "Great Britain (`gb`)",
}


def rule_pages() -> Iterator[tuple[str, str]]:
    """The page, after its path."""
    sections = (f"\n## {title}\n{''.join(_tables(name))}" for name, title in _SETS.items())
    yield "docs/reference/rules.md", _HEAD + "".join(sections)


def _tables(rule_set: str) -> Iterator[str]:
    """One for each family. A cell has a rule's first sentence, and the rest follows the table."""
    for module, rules in groupby(list_rules(rule_set), key=lambda rule: rule.judge.__module__):
        if not module.endswith(rule_set):
            yield f"\n**{(import_module(module).__doc__ or '').splitlines()[0]}**\n"
        yield "\n| Id | Severity | Rule | Source |\n| --- | --- | --- | --- |\n"
        notes = ""
        for rule in rules:
            first, *rest = re.split(r"(?<=\.) (?=[A-Z])", rule.summary, maxsplit=1)
            yield f"| `{rule.id}` | {rule.severity} | {first} | {rule.source} |\n"
            notes += "".join(f"- `{rule.id}`: {more}\n" for more in rest)
        yield f"\n{notes}" if notes else ""
