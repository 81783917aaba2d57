"""What planning again says of hand edits, of the plan that it replaces, and of an RBC's data."""

import json
import shutil
from dataclasses import replace

import openpyxl
import pytest
from planning.sample_lines import CASES, sample
from planning.small_lines import group_of, notes, plain_line

import etcs_codec as etcs
from etcs_codec import formats
from etcs_codec.errors import UsageError
from etcs_codec.planning import plan, rule_set
from etcs_codec.track import LevelArea, SpeedLimit, TemporaryRestriction
from etcs_codec.track.revision.rbc import rbc_changes

BASE, INSERT = (CASES / "lines" / name for name in ("base", "insert"))


def test_a_revision_keeps_the_level_rules_and_version_unless_they_are_given():
    old = plan(plain_line(1000, rbc_id=1), level=2, rules="be", system_version="2.1")
    assert plan(old.line, revise=old) == old
    other = plan(old.line, revise=old, level=1, rules="es")
    assert (other.level, other.rules, other.system_version) == (1, "es", "2.1")


@pytest.mark.parametrize("name", ["northern", "es"])
def test_a_rule_set_of_ones_own_must_be_given_again(name):
    values = dict(rule_set("es").parameters) | {"infill_distance_m": 250}
    own = replace(rule_set("es"), name=name, parameters=values)
    old = plan(plain_line(1000), rules=own)
    assert plan(old.line, rules=own, revise=old) == old
    with pytest.raises(UsageError, match=f"has the rules {name}"):
        plan(old.line, revise=old)


def slowed_by_hand(planned):
    """B's last case has V_MAIN 40 km/h."""
    group = group_of(planned, "B")
    first, *others = group.balises
    *kept, last = first.telegrams
    fields = [(f.name, 8 if f.name == "V_MAIN" else f.raw) for f in etcs.decode(last.hex).fields()]
    edited = replace(first, telegrams=[*kept, replace(last, hex=etcs.from_fields(fields).hex())])
    groups = [replace(g, balises=[edited, *others]) if g is group else g for g in planned.groups]
    return replace(planned, groups=groups)


@pytest.mark.parametrize("name", ["base", "insert"])
@pytest.mark.parametrize("has_digest", [True, False])
def test_a_revision_warns_of_just_the_hand_edit_that_it_drops(name, has_digest):
    old = plan(sample("base"))
    old = old if has_digest else replace(old, digest="")
    assert not notes(plan(sample(name), revise=old), "REVISION")
    (note,) = (
        n for n in plan(sample(name), revise=slowed_by_hand(old)).notes if n.rule == "REVISION"
    )
    assert (note.severity, note.nid_bg) == ("warning", group_of(old, "B").nid_bg)
    assert "edited by hand" in note.message
    assert "(packets 12)" in note.message


def test_the_command_keeps_the_edited_plan(command, tmp_path):
    formats.write_plan(slowed_by_hand(plan(sample("base"))), tmp_path)
    edited = (tmp_path / "plan.json").read_bytes()
    result = command("plan", BASE, "--revise", tmp_path, "--out", tmp_path)
    assert "warning: REVISION: group 4" in result.stderr
    assert (tmp_path / "plan-revision-0.json").read_bytes() == edited


@pytest.mark.parametrize(
    ("change", "words", "copy"),
    [
        (lambda p: replace(p, revision=3), "is revision 3", "plan-revision-3.json"),
        (lambda p: replace(p, retired=(90,)), "has retired identities", "plan-revision-0.json"),
        (slowed_by_hand, "was edited by hand", "plan-edited.json"),
        (None, "could not be read", "plan-unread.json"),
    ],
)
def test_what_only_the_folder_records_is_copied_aside(command, tmp_path, change, words, copy):
    if change:
        formats.write_plan(change(plan(sample("base"))), tmp_path)
    else:
        (tmp_path / "plan.json").write_text(json.dumps({"format": 99}))
    before = (tmp_path / "plan.json").read_bytes()
    result = command("plan", BASE, "--out", tmp_path)
    assert (result.exit_code, words in result.stderr) == (0, True)
    assert (tmp_path / copy).read_bytes() == before


def test_revising_over_another_revision_copies_that_aside(command, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    command("plan", BASE, "--out", first)
    command("plan", INSERT, "--revise", first, "--out", second)
    before = (second / "plan.json").read_bytes()
    assert "warning" not in command("plan", INSERT, "--revise", first, "--out", second).stderr
    assert "warning: the" in command("plan", BASE, "--revise", first, "--out", second).stderr
    assert (second / "plan-revision-1.json").read_bytes() == before


def test_only_edits_in_level_2_change_the_rbcs_data():
    line = plain_line(1000, 7000, levels=[LevelArea(4000, 9000, ["2"])], rbc_id=1)
    old = plan(line)

    def changes(**sheets):
        return rbc_changes(old, plan(replace(line, **sheets), revise=old))

    assert changes() == changes(speeds=[SpeedLimit(2000, 2500, 60)]) == []
    assert changes(speeds=[SpeedLimit(6000, 6500, 60)])[0].startswith("a speed limit of 60 km/h")
    assert "is laid" in changes(restrictions=[TemporaryRestriction("R", 8000, 8100, 60)])[0]
    moved = [line.signals[0], replace(line.signals[1], position_m=7200)]
    assert changes(signals=moved)[-1] == "linked groups are added, removed, moved or renumbered"


def test_a_work_order_with_no_balise_still_tells_of_the_rbc(command, tmp_path):
    line, old, new = shutil.copytree(BASE, tmp_path / "line"), tmp_path / "old", tmp_path / "new"
    command("plan", line, "--level", 2, "--out", old)
    (line / "speeds.csv").write_text("from_km,to_km,speed_kmh\n2,3,60\n")
    assert "RBC's data changes" in command("plan", line, "--revise", old, "--out", new).stderr
    result, why = command("diff", old, new), "a speed limit of 60 km/h is added"
    assert (result.exit_code, "0 to reprogram" in result.stdout) == (1, True)
    assert f"the RBC's data changes: {why}" in result.stdout
    assert why in command("diff", old, new, "--format", "json").stderr
    command("diff", old, new, "--out", tmp_path / "order.xlsx")
    assert why in openpyxl.load_workbook(tmp_path / "order.xlsx")["RBC"]["A2"].value


def test_the_plan_of_another_line_is_copied_aside(command, examples, tmp_path):
    other = replace(formats.read_line(examples / "junction"), first_nid_bg=9000)
    formats.write_plan(plan(other), tmp_path)
    before = (tmp_path / "plan.json").read_bytes()
    assert "has groups that this one lacks" in command("plan", BASE, "--out", tmp_path).stderr
    assert (tmp_path / "plan-revision-0.json").read_bytes() == before
