"""The rule sets: every `Rule` in their modules, in the order written."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches
from importlib import import_module

from etcs_codec.errors import UsageError
from etcs_codec.rules.rule import Rule

_MODULES = {
    "common": (
        *("language", "sessions", "packets", "groups", "profiles", "conditions", "version_1"),
        *("infill", "links", "placement"),
        *("line.authority", "line.stops", "line.profiles", "line.braking", "line.linking"),
        *("line.national_values", "line.levels", "line.switching", "line.restrictions"),
        *("line.driven", "line.delivery", "files"),
    ),
    "es": (
        *("placement", "signals", "positions", "authority", "conditions"),
        *("modes", "transitions"),
    ),
    "be": (),
    "gb": (),
}
RULE_SETS = tuple(_MODULES)
NATIONAL_SETS = RULE_SETS[1:]
ALLOWED = frozenset({"GB-REVERSING"})
"""What a country expressly allows, by the id that a rule against it would have."""
REPEATED = {
    "ES-AUTHORITY": ("AUTHORITY-END", "OPEN-SIGNAL", "SPEED-VALUE", "STOP-ORDER"),
    "ES-SHUNT-STOP": ("STOP-ORDER",),
    "ES-SR-STOP": ("STOP-ORDER",),
    "ES-LINKING": ("LINK-COVERAGE", "LINK-SKIPPED", "INFILL-REFERENCE"),
    "ES-TUNNEL": ("TRACK-CONDITION",),
    "ES-VIADUCT": ("TRACK-CONDITION",),
    "ES-NEUTRAL": ("TRACK-CONDITION",),
    "ES-NATIONAL-VALUES": ("NATIONAL-ENTRY",),
    "ES-ENTRY-LEVEL": ("LEVEL-BORDER", "RADIO-START"),
    "ES-LEVEL-PRIORITY": ("LEVEL-ORDER",),
    "ES-L2-HANDOVER": ("LEVEL-BORDER",),
}
"""The common rules that a national one repeats. Its waiver holds for the same fault under them."""


def list_rules(*rule_sets: str) -> tuple[Rule, ...]:
    """The rules of `common`, `es`, `be` or `gb`; of them all if none is named."""
    names = dict.fromkeys(map(_set_name, rule_sets or RULE_SETS))
    paths = (path for name in names for path in [f"{name}.{m}" for m in _MODULES[name]] or [name])
    modules = (import_module(f"{__package__}.{path}") for path in paths)
    return tuple(v for module in modules for v in vars(module).values() if isinstance(v, Rule))


def chosen_rules(wanted: Iterable[str | Rule]) -> dict[str, tuple[Rule, ...]]:
    """The common rules and those `wanted`, by set. Single rules come last, as `own`."""
    given = list(wanted)
    names = ["common", *(_set_name(each) for each in given if not isinstance(each, Rule))]
    chosen = {name: list_rules(name) for name in names}
    by_id = {rule.id: rule for rules in chosen.values() for rule in rules}
    own = []
    for rule in (each for each in given if isinstance(each, Rule)):
        if rule.id not in by_id:
            own.append(rule)
        if by_id.setdefault(rule.id, rule) != rule:
            raise UsageError(f"two rules have the id {rule.id}")
    return chosen | {"own": tuple(own)}


def known_id(text: str, chosen: Iterable[Rule]) -> str:
    """The id of a chosen or built-in rule, however it is capitalised."""
    name, ids = text.strip().upper(), [rule.id for rule in chosen]
    if name in ids or name in (ids := ids + [rule.id for rule in list_rules()]):
        return name
    close = get_close_matches(name, ids, 1)
    raise UsageError(
        f"there is no rule {text!r}" + (f"; did you mean {close[0]}?" if close else "")
    )


def _set_name(text: object) -> str:
    name = text.strip().lower() if isinstance(text, str) else None
    if name is None or name not in _MODULES:
        raise UsageError(f"{text!r} is not a rule set; the known ones are {', '.join(RULE_SETS)}")
    return name
