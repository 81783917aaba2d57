"""What users stored with release cc768d8 opens whole."""

import json
import lzma
import tomllib
from decimal import Decimal
from pathlib import Path

import pytest
from releases.test_stored_files import lost

import etcs_codec as etcs
from etcs_codec import formats, planning
from etcs_codec.formats.wording.catalogue import wording

RELEASE = Path(__file__).parent / "cc768d8"
PLANS = sorted(path.name.partition(".")[0] for path in (RELEASE / "plans").iterdir())


@pytest.fixture(scope="module")
def plans(tmp_path_factory):
    folder = tmp_path_factory.mktemp("released")
    for path in (RELEASE / "plans").iterdir():
        (folder / path.stem).write_bytes(lzma.decompress(path.read_bytes()))
    return folder


def rows_of(text):
    return [json.loads(line) for line in text.splitlines()]


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_is_written_again_with_every_value(plans, name, tmp_path):
    path = plans / f"{name}.json"
    formats.write_plan(formats.read_plan(path), tmp_path)
    again = json.loads((tmp_path / "plan.json").read_bytes())
    assert lost(json.loads(path.read_bytes()), again) == ["/format"]


@pytest.mark.parametrize("name", PLANS)
def test_its_notes_and_cases_can_still_be_put_into_spanish(plans, name):
    plan = formats.read_plan(plans / f"{name}.json")
    texts = {note.message for note in plan.notes} | {c.name for g in plan.groups for c in g.cases}
    assert [text for text in texts if wording("es").sentence(text) == text] == []


@pytest.mark.parametrize("name", PLANS)
def test_a_plan_is_revised_with_its_identities(plans, name):
    old = formats.read_plan(plans / f"{name}.json")
    new = planning.plan(old.line, revise=old)
    assert (new.level, new.rules, new.errors) == (old.level, old.rules, ())
    assert [(g.nid_bg, g.role) for g in new.groups] == [(g.nid_bg, g.role) for g in old.groups]


@pytest.mark.parametrize("name", ["template", "filled"])
def test_a_workbook_gives_the_line_that_the_release_read(plans, name):
    line = formats.read_line(RELEASE / f"{name}.xlsx", warn=pytest.fail)
    assert line == formats.read_plan(plans / f"{name}.json").line


def test_the_spanish_template_gives_the_same_signals(plans):
    line = formats.read_line(RELEASE / "plantilla.xlsx", warn=pytest.fail)
    assert line.signals == formats.read_plan(plans / "template.json").line.signals


def test_a_rule_set_keeps_its_values():
    stored = tomllib.loads((RELEASE / "belgian.toml").read_text("utf-8"), parse_float=Decimal)
    rules = formats.read_rule_set(RELEASE / "belgian.toml")
    assert dict(rules.parameters).items() >= stored["parameters"].items()


def test_a_plan_converts_to_the_xml_that_the_release_wrote(command, plans, tmp_path):
    result = command("convert", plans / "small-station-1.json", "--out", tmp_path / "line.xml")
    stored = (RELEASE / "small-station.xml").read_bytes()
    assert (result.exit_code, (tmp_path / "line.xml").read_bytes()) == (0, stored)


def test_a_work_order_is_written_with_every_value(command, plans):
    pair = (plans / "small-station-1.json", plans / "revised.json")
    today = rows_of(command("diff", *pair, "--format", "json").stdout)
    assert lost(rows_of((RELEASE / "work-order.jsonl").read_text("utf-8")), today) == []


def test_a_train_file_gives_the_same_curves(command, plans):
    case = ("--group", "E2", "--case", "proceed to S2/1", "--train", RELEASE / "unit.toml")
    today = command("curves", plans / "small-station-1.json", *case, "--format", "json").stdout
    assert lost(json.loads((RELEASE / "curves.json").read_bytes()), json.loads(today)) == []


def test_a_run_has_the_same_events_and_tells_of_the_text_that_it_passes_over(command, plans):
    route = ("--from", "B2", "--to", "S2/2", "--closed", "S2/2", "--format", "json")
    today = rows_of(command("run", plans / "small-station-1.json", *route).stdout)
    assert today.pop(-2)["detail"] == "packet 72 of group 111: not modelled"
    assert lost(rows_of((RELEASE / "run.jsonl").read_text("utf-8")), today) == []


def test_the_sound_vectors_build_their_bits():
    vectors = rows_of((RELEASE / "vectors.jsonl").read_text("utf-8"))
    sound = [vector for vector in vectors if "damage" not in vector]
    assert 0 < len(sound) < len(vectors)
    assert [etcs.from_fields(v["fields"], version=v["version"]).hex() for v in sound] == [
        v["hex"] for v in sound
    ]
