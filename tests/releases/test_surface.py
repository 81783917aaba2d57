"""A program written against a release keeps working: its names, arguments and flags are there."""

import gzip
import json
from pathlib import Path

import pytest
from releases import surface

from etcs_codec.rules import list_rules


@pytest.fixture(params=["a6d740d", "cc768d8"])
def release(request):
    return Path(__file__).parent / request.param


@pytest.fixture
def released(release):
    return json.loads(gzip.decompress((release / "surface.json.gz").read_bytes()))


def broken_calls(old, new):
    """Why a call that fitted the old arguments may not fit the new."""
    today = {name: (kind, optional) for name, kind, optional in new}
    for place, (name, kind, optional) in enumerate(old):
        if name not in today:
            yield f"{name} is gone"
        elif today[name][0] != kind:
            yield f"{name} is {today[name][0]}"
        elif kind.startswith("POSITIONAL") and new[place][0] != name:
            yield f"{name} has moved"
        elif optional and not today[name][1]:
            yield f"{name} has lost its default"
    for name in today.keys() - {name for name, _, _ in old}:
        if not (today[name][1] or today[name][0].startswith("VAR")):
            yield f"{name} is new, and has no default"


def broken_uses(old, new):
    if new is None:
        return ["is gone"]
    if ("arguments" in old) != ("arguments" in new):
        return ["can be called in only one of the two"]
    kinds = [f"is no {kind}" for kind in old.get("is", ()) if kind not in new.get("is", ())]
    return [*kinds, *broken_calls(old.get("arguments") or (), new.get("arguments") or ())]


def test_every_name_is_there_and_takes_the_same_arguments(released):
    today = surface.names()
    broken = {
        name: faults
        for name, old in released["names"].items()
        if (faults := broken_uses(old, today.get(name)))
    }
    assert broken == {}


@pytest.mark.parametrize(
    ("changed", "fault"),
    [
        (lambda a, b=1: 0, "c is gone"),
        (lambda a, b, *, c=2: 0, "b has lost its default"),
        (lambda a, x=0, b=1, *, c=2: 0, "b has moved"),
        (lambda a, *, b=1, c=2: 0, "b is KEYWORD_ONLY"),
        (lambda a, b=1, *, c=2, d: 0, "d is new, and has no default"),
    ],
)
def test_a_changed_argument_is_noticed(changed, fault):
    old = surface.arguments_of(lambda a, b=1, *, c=2: 0)
    assert list(broken_calls(old, surface.arguments_of(changed))) == [fault]


def flag_holds(old, new):
    return (
        new is not None
        and (new["takes_value"], new["default"]) == (old["takes_value"], old["default"])
        and new["repeats"] >= old["repeats"]
        and new["required"] <= old["required"]
        and (not new["choices"] or set() < set(old["choices"]) <= set(new["choices"]))
    )


def test_every_flag_is_there_and_none_is_newly_required(released):
    old, today = released["flags"], surface.flags()
    assert [flag for flag in old if not flag_holds(old[flag], today.get(flag))] == []
    commands = {flag.split()[0] for flag in old}
    added = (flag for flag in today.keys() - old.keys() if flag.split()[0] in commands)
    assert [flag for flag in added if today[flag]["required"]] == []


def test_every_rule_keeps_its_id(release):
    released = set((release / "rule-ids.txt").read_text().split())
    assert released - {rule.id for rule in list_rules()} == set()
