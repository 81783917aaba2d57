"""`etcs plan --revise`, and the work order in each of its forms."""

import json
import re
import shutil

import openpyxl
import pytest
from planning.sample_lines import CASES

import etcs_codec as etcs
from etcs_codec import formats

BASE, INSERT = (CASES / "lines" / name for name in ("base", "insert"))
WORK = [
    ("add", 9, 2, 0.510),
    ("add", 9, 1, 0.515),
    ("add", 9, 0, 0.520),
    ("reprogram", 1, 1, 0.700),
    ("add", 10, 1, 0.800),
    ("add", 10, 0, 0.805),
]


@pytest.fixture(scope="module")
def plans(command, tmp_path_factory):
    old, new = (tmp_path_factory.mktemp(name) for name in ("old", "new"))
    assert command("plan", BASE, "--out", old).exit_code == 0
    result = command("plan", INSERT, "--revise", old, "--out", new)
    assert (result.exit_code, "8 carried on, 2 new, 0 retired" in result.stderr) == (0, True)
    return old, new


@pytest.fixture
def copy(plans, tmp_path):
    return shutil.copytree(plans[0], tmp_path / "plan")


def items(command, *plans):
    return list(map(json.loads, command("diff", *plans, "--format", "json").stdout.splitlines()))


def rows(path, sheet, heading=0):
    names, *others = list(openpyxl.load_workbook(path)[sheet].values)[heading:]
    return [dict(zip(names, row, strict=True)) for row in others]


def test_the_text_has_the_reason_and_the_fields_under_each_balise(command, plans):
    result = command("diff", *plans)
    assert result.exit_code == 1
    assert (
        "reprogram NID_BG 1, N_PIG 1: track 1, km 0.700\n"
        "  fixed; infill group 1 of A\n"
        "  why: signal NEW is added at km 0.500\n"
        "  why: new link to infill group 10 of NEW\n"
        "  why: no link to signal group 4 of B any more\n"
        "  case fixed: changed\n"
        "    packet 5 (nominal), links[0].D_LINK: 285 (285 m) -> 110 (110 m)\n"
        "    packet 5 (nominal), links[0].NID_BG: 2 -> 10\n"
    ) in result.stdout
    assert result.stdout.endswith(
        "5 to add, 0 to remove, 0 to move, 1 to reprogram, 19 unchanged\n"
    )


def test_plans_that_are_the_same_give_no_work(command, plans):
    result = command("diff", plans[0], plans[0] / "plan.json", "--format", "json")
    assert (result.exit_code, result.stdout) == (0, "")


def test_json_has_an_object_for_each_balise_with_the_bits_to_program(command, plans):
    found = items(command, *plans)
    assert [(i["action"], i["nid_bg"], i["n_pig"], i["km"]) for i in found] == WORK
    assert (found[3]["track"], found[3]["cases"]) == ("1", ["fixed"])
    old, new = (json.loads((plan / "plan.json").read_bytes())["groups"] for plan in plans)
    (was,), (now,) = (groups[0]["balises"][1]["telegrams"] for groups in (old, new))
    (telegram,) = found[3]["telegrams"]
    assert [telegram[key] for key in ("old_hex", "hex", "shaped")] == [
        was["hex"],
        now["hex"],
        now["shaped"],
    ]


def test_the_other_way_round_balises_are_removed(command, plans):
    found = items(command, *plans[::-1])
    assert [item["action"] for item in found] == [a.replace("add", "remove") for a, *_ in WORK]
    assert found[0]["reason"].startswith("signal NEW at km 0.500 is removed")


def test_a_moved_balise_has_both_places_and_is_programmed_only_if_it_must(command, plans, tmp_path):
    line = shutil.copytree(BASE, tmp_path / "line")
    signals = line / "signals.csv"
    signals.write_text(signals.read_text().replace("2.500", "2.540"))
    command("plan", line, "--revise", plans[0], "--out", tmp_path)
    own = [item for item in items(command, plans[0], tmp_path) if item["nid_bg"] == 4]
    assert [(i["action"], i["old"]["km"], i["km"], i["programmed"]) for i in own] == [
        ("move", 2.48, 2.52, True),
        ("move", 2.485, 2.525, False),
        ("move", 2.49, 2.53, True),
    ]


def test_the_workbook_has_a_row_for_each_balise_and_all_its_telegrams(command, plans, tmp_path):
    path = tmp_path / "order.xlsx"
    assert command("diff", *plans, "--out", path).exit_code == 1
    order = rows(path, "Work order", heading=4)
    assert [(r["Action"], r["NID_BG"], r["N_PIG"], r["km"]) for r in order] == WORK
    assert order[3]["Reason"].startswith("signal NEW is added at km 0.500\n")
    assert order[2]["Cases"].splitlines()[:2] == ["default", "stop"]
    telegrams = rows(path, "Telegrams")
    headers = [etcs.decode(row["Hex"]).header for row in telegrams]
    assert [(h.NID_BG, h.N_PIG) for h in headers] == [(r["NID_BG"], r["N_PIG"]) for r in telegrams]
    assert len(telegrams) == 3 * 1 + 3 * 3


def test_a_name_stays_text_in_the_workbook(command, plans, tmp_path):
    line = shutil.copytree(BASE, tmp_path / "line")
    (line / "tracks.csv").write_text("name,from_km,to_km,speed_kmh\n=1+1,0,7,120\n")
    (line / "signals.csv").write_text("name,kind,km,track,direction\nA,block,1,=1+1,nominal\n")
    command("plan", line, "--revise", plans[0], "--out", tmp_path)
    command("diff", plans[0], tmp_path, "--out", tmp_path / "order.xlsx")
    cells = [
        c for sheet in openpyxl.load_workbook(tmp_path / "order.xlsx") for r in sheet for c in r
    ]
    assert {cell.data_type for cell in cells if cell.value == "=1+1"} == {"s"}


def test_in_spanish_only_the_words_change(command, plans, tmp_path):
    text = command("diff", *plans, "--lang", "es").stdout
    assert "reprogramar NID_BG 1, N_PIG 1: vía 1, km 0.700\n" in text
    assert "    paquete 5 (nominal), enlaces[0].NID_BG: 2 -> 10\n" in text
    first = items(command, *plans, "--lang", "es")[0]
    assert first["action"] == "add"
    assert first["reason"].startswith("se añade la señal NEW en el km 0.500")
    command("diff", *plans, "--lang", "es", "--out", tmp_path / "orden.xlsx")
    assert rows(tmp_path / "orden.xlsx", "Orden de trabajo", 4)[0]["Actuación"] == "instalar"


def test_the_report_lists_the_changes(plans):
    old, new = ((plan / "report.html").read_text("utf-8") for plan in plans)
    (changes,) = re.findall(r'id="changes".*?</section>', new, re.S)
    assert re.findall(r">(\d+)_(\d)<", changes) == [(str(g), str(n)) for _, g, n, _ in WORK]
    assert 'id="changes"' not in old


def test_planning_over_a_plan_warns_if_identities_change_and_keeps_a_copy(command, plans, copy):
    result = command("plan", INSERT, "--out", copy)
    aside = copy / "plan-revision-0.json"
    assert result.exit_code == 0
    assert f"change (8 NID_BG). To keep them, plan again with --revise {aside}" in result.stderr
    command("plan", INSERT, "--revise", aside, "--out", copy)
    assert (copy / "plan.json").read_bytes() == (plans[1] / "plan.json").read_bytes()


def test_planning_over_a_plan_is_silent_if_identities_stay(command, copy):
    assert "warning" not in command("plan", BASE, "--out", copy).stderr
    assert len(list(copy.iterdir())) == 4


def test_a_plan_is_revised_in_its_own_folder_and_no_copy_is_written_over(command, plans, copy):
    (copy / "plan-revision-0.json").write_text("the user's")
    result = command("plan", INSERT, "--revise", copy, "--out", copy)
    aside = copy / "plan-revision-0-2.json"
    assert f"run: etcs diff {aside} {copy}" in result.stderr
    assert aside.read_bytes() == (plans[0] / "plan.json").read_bytes()
    assert (copy / "plan-revision-0.json").read_text() == "the user's"
    assert "Nothing has changed" in command("plan", INSERT, "--revise", copy, "--out", copy).stderr


def test_the_earlier_plans_level_rules_and_version_are_the_defaults(command, tmp_path):
    options = ("--level", 2, "--rules", "be", "--system-version", "2.1")
    command("plan", BASE, "--out", tmp_path, *options)
    command("plan", INSERT, "--revise", tmp_path, "--out", tmp_path)
    new = formats.read_plan(tmp_path / "plan.json")
    assert (new.level, new.rules, new.system_version, new.revision) == (2, "be", "2.1", 1)


def test_what_is_no_plan_is_not_revised(command, tmp_path):
    result = command("plan", INSERT, "--revise", BASE, "--out", tmp_path / "new")
    assert (result.exit_code, "plan.json" in result.stderr) == (2, True)
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("options", "cause"),
    [(("--format", "xlsx"), "needs a file"), (("--out", "plan.xlsx"), "plan.xlsx")],
)
def test_a_workbook_needs_a_file_of_its_own(command, plans, monkeypatch, options, cause):
    monkeypatch.chdir(plans[1])
    result = command("diff", *plans, *options)
    assert (result.exit_code, cause in result.stderr) == (2, True)
