import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest
from bitstring import Bits
from generated_lines import lines
from hypothesis import given, settings
from hypothesis import strategies as st

import etcs_codec as etcs
from etcs_codec import airgap, planning
from etcs_codec.errors import InputError
from etcs_codec.formats import read_plan
from etcs_codec.formats.plans.json_file import plan_text
from etcs_codec.formats.plans.shapes import shapes_of
from etcs_codec.track import Counts, Signal

STORED = Path(__file__).parents[1] / "releases" / "a6d740d" / "plans" / "one-signal.json"
TELEGRAM = ("groups", 0, "balises", 0, "telegrams", 0)
REMOVED = object()


def edited(folder, keys, value):
    """The stored plan, with one value changed."""
    document = place = json.loads(STORED.read_text(encoding="utf-8"))
    for key in keys[:-1]:
        place = place[key]
    if value is REMOVED:
        del place[keys[-1]]
    else:
        place[keys[-1]] = value(place[keys[-1]]) if callable(value) else value
    (folder / "plan.json").write_text(json.dumps(document))
    return folder / "plan.json"


def with_bit_flipped(digits):
    return f"{digits[:8]}{int(digits[8], 16) ^ 1:x}{digits[9:]}"


def test_it_reads_back_equal(station, written):
    assert read_plan(written / "plan.json") == station


@settings(max_examples=6)
@given(line=lines(most_stations=1), level=st.sampled_from([1, 2]))
def test_plans_of_generated_lines_read_back_equal(tmp_path_factory, line, level):
    plan = planning.plan(line, level=level)
    path = tmp_path_factory.getbasetemp() / "generated.json"
    path.write_text(plan_text(plan, shapes_of(plan)), encoding="utf-8")
    assert read_plan(path) == plan


def test_it_holds_what_other_programs_rely_on(written):
    document = json.loads((written / "plan.json").read_bytes())
    assert document["format"] == 3
    group = next(g for g in document["groups"] if (g["role"], g["signal"]) == ("signal", "S2/2"))
    assert (group["track"], group["direction"]) == ("2", "nominal")
    fixed = group["balises"][-1]
    assert (fixed["position_m"], fixed["kind"]) == (3740.0, "fixed")
    assert [telegram["case"] for telegram in fixed["telegrams"]] == ["fixed"]
    for n_pig, balise in enumerate(group["balises"]):
        assert balise["extra"] in (True, False)
        for telegram in balise["telegrams"]:
            decoded = etcs.decode(telegram["hex"])
            assert (group["nid_bg"], n_pig) == (decoded.header.NID_BG, decoded.header.N_PIG)
            shaped = Bits.from_bytes(bytes.fromhex(telegram["shaped"]), length=1023)
            assert airgap.violations(shaped) == []
            assert etcs.decode(airgap.unshape(shaped)) == decoded


def test_a_stored_plan_of_format_1_still_opens():
    plan = read_plan(STORED)
    assert plan.line.signals == (Signal("S1", "block", 500, "1", "nominal"),)
    assert plan.signal_counts.by_rules == 5
    assert {case.aspect for group in plan.groups for case in group.cases} >= {"stop", "proceed"}


def test_numbers_stay_exact(tmp_path):
    plan = read_plan(STORED)
    values = {"D_NVSTFF": Decimal("Infinity")}
    fine = {"service_deceleration": Decimal("0.61234567890123456789")}
    plan = replace(plan, line=replace(plan.line, national_values=values, parameters=fine))
    text = plan_text(plan, shapes_of(plan))
    json.loads(text, parse_constant=pytest.fail)
    (tmp_path / "plan.json").write_text(text, encoding="utf-16", newline="\r\n")
    assert read_plan(tmp_path / "plan.json") == plan


@pytest.mark.parametrize(
    ("keys", "value", "fault"),
    [
        (["format"], 4, "the plan is in format 4"),
        (["format"], REMOVED, "not a plan"),
        (["line"], REMOVED, '"line" is missing'),
        (["colour"], "red", 'no such key as "colour"'),
        (["level"], 3, "level: 3 is not 1 or 2"),
        (["system_version"], "9.9", "there is no version"),
        (["counts", "needed"], 1, "counts: these are not the counts of the groups"),
        (["line", "signals", 0, "track"], "9", "line.signals[0].track: there is no track 9"),
        (["groups", 0, "role"], "boss", 'groups[0].role: "boss" is not one of signal,'),
        (["groups", 0, "nid_bg"], "1", 'groups[0].nid_bg: "1" is not a whole number'),
        (["groups", 0, "track"], "9", "the line has no track '9'"),
        (["groups", 0, "signal_index"], -1, "the line has no signal with index -1"),
        (["groups", 0, "balises"], [], "a group needs a balise"),
        (["groups", 0, "balises", 0, "telegrams"], [], "a telegram for each case"),
        (["groups", 0, "balises", 0, "position_m"], float("nan"), "NaN is not a number"),
        ([*TELEGRAM, "case"], "other", "telegrams[0].case: its group has no case 'other'"),
        ([*TELEGRAM, "hex"], "90z", "telegrams[0].hex: not hex digits"),
        ([*TELEGRAM, "hex"], lambda digits: digits[:10], '"hex" does not decode'),
        ([*TELEGRAM, "hex"], with_bit_flipped, '"shaped" does not carry the telegram in "hex"'),
        ([*TELEGRAM, "shaped"], with_bit_flipped, '"shaped" does not carry'),
        ([*TELEGRAM, "shaped"], None, '"shaped" does not carry'),
        ([*TELEGRAM, "bits"], 7, 'but "bits" says 7'),
    ],
)
def test_an_edit_is_named(tmp_path, keys, value, fault):
    with pytest.raises(InputError) as caught:
        read_plan(edited(tmp_path, keys, value))
    assert fault in str(caught.value)
    assert str(caught.value).startswith(str(tmp_path / "plan.json"))


def test_an_edited_telegram_can_be_read_on_request(tmp_path):
    edits = []
    plan = read_plan(edited(tmp_path, [*TELEGRAM, "hex"], with_bit_flipped), on_edit=edits.append)
    assert [edit.partition(":")[0] for edit in edits] == ["groups[0].balises[0].telegrams[0]"]
    assert plan != read_plan(STORED)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("", "line 1, column 1: not JSON"),
        ('{"format": 1, "groups": [', "cut short"),
        ("[1]", "not a plan"),
        ('{"format": 1, "format": 1}', "stands twice"),
        ("[" * 100_000, "too deeply nested"),
    ],
    ids=lambda text: text[:20],
)
def test_a_damaged_file(tmp_path, text, fault):
    (tmp_path / "plan.json").write_text(text)
    with pytest.raises(InputError, match=fault):
        read_plan(tmp_path / "plan.json")


def all_keys(value, keys=()):
    children = value.items() if isinstance(value, dict) else enumerate(value)
    for key, child in children:
        yield (*keys, key)
        if isinstance(child, dict | list):
            yield from all_keys(child, (*keys, key))


@given(
    keys=st.sampled_from(list(all_keys(json.loads(STORED.read_bytes())))),
    value=st.sampled_from([REMOVED, None, True, -1, 10**30, 1e300, "", "\ud800", [], [[]], {}]),
)
def test_any_edit_gives_a_usable_plan_or_an_input_error(tmp_path_factory, keys, value):
    try:
        plan = read_plan(edited(tmp_path_factory.getbasetemp(), keys, value))
    except InputError as error:
        assert error.faults
    else:
        assert plan.counts == Counts.of(read_plan(STORED).groups)
        assert plan_text(plan, {}).encode()
