"""`etcs check`, `convert` and `diff` on the invented supplier's delivery."""

import json
import shutil

import pytest
from deliveries.supplier import (
    CASES,
    COLUMNS,
    LEAST_COLUMNS,
    case_line,
    edited,
    laid,
    rows_in,
    rows_of,
    turned,
    with_fields,
    without,
    written,
)
from python_calamine import load_workbook

from etcs_codec.formats import read_plan
from etcs_codec.planning import plan as plan_line
from etcs_codec.rules import check

LINE = ("--line", CASES / "line")
SOUND = CASES / "sound.csv"


@pytest.fixture
def findings(command, tmp_path):
    def of(edit, *columns):
        path = written(edit(rows_in()), tmp_path / "delivery.csv", *columns)
        result = command("check", path, *LINE, "--format", "json")
        found = [json.loads(line) for line in result.stdout.splitlines()]
        assert result.exit_code == any(each["severity"] == "error" for each in found), result.stderr
        return found

    return of


def test_a_sound_delivery_has_no_finding(command):
    result = command("check", SOUND, *LINE)
    assert result.exit_code == 0
    assert result.stdout.startswith("0 errors, 0 warnings.")
    assert "42 telegrams of 16 balises in 8 groups, level 1, version 1.0" in result.stderr


def test_groups_and_their_signals_follow_from_places_and_bits():
    groups = [(g.nid_bg, g.role, g.signal) for g in laid(SOUND, case_line()).groups]
    assert groups == [
        *[(300, "infill", "A"), (301, "signal", "A"), (302, "infill", "E"), (303, "signal", "E")],
        *[(304, "infill", "S2"), (305, "infill", "S1"), (306, "signal", "S2")],
        (307, "signal", "S1"),
    ]


@pytest.mark.parametrize("columns", [(), (LEAST_COLUMNS,)])
def test_a_finding_names_its_row_place_signal_and_aspect(findings, columns):
    found = findings(lambda _: rows_in("too-fast.csv"), *columns)
    finding = next(each for each in found if each["rule"] == "SPEED-VALUE")
    assert "group 301 (signal, A), track main, km 0.984, row 10," in finding["where"]
    assert "case proceed to E" in finding["where"]
    told = [finding[key] for key in ("rows", "track", "km", "signal", "aspect", "found")]
    assert told == ["10", "main", "0.984", "A", "proceed", "120 km/h"]
    assert {each["rows"] for each in found} <= {"10", ""}


@pytest.mark.parametrize("columns", [(), (LEAST_COLUMNS,)])
def test_an_authority_at_stop_is_an_error(findings, columns):
    found = findings(lambda _: rows_in("aspects-exchanged.csv"), *columns)
    assert ("CLOSED-SIGNAL", "9", "stop") in [(f["rule"], f["rows"], f["aspect"]) for f in found]


def test_without_routes_the_bits_tell_them_and_the_report_says_so(command, tmp_path):
    path = written(rows_in(), tmp_path / "bare.csv", LEAST_COLUMNS)
    assert laid(path, case_line()).groups == laid(SOUND, case_line()).groups
    result = command("check", path, *LINE)
    assert result.exit_code == 0
    assert "not checked: the table has no to_signal" in result.stdout


@pytest.mark.parametrize("metres", [-300, 5, 400])
def test_an_authority_must_end_at_a_signal(findings, metres):
    digits = with_fields(rows_in()[8]["hex"], lambda f: f.raw + metres * (f.name == "L_ENDSECTION"))
    found = findings(edited(10, hex=digits), LEAST_COLUMNS)
    assert ("DELIVERY-END", "10") in [(each["rule"], each["rows"]) for each in found]


def test_what_is_missing_is_named(findings):
    found = {each["rule"]: each for each in findings(without(8, 24, 26, *range(40, 44)))}
    assert found["DELIVERY-DEFAULT"]["rows"] == "8-11"
    assert found["DELIVERY-ROUTE"]["message"] == "no telegram is for the route to S2 via P1"
    assert [found["DELIVERY-SIGNAL"][key] for key in ("signal", "km")] == ["S1", "3.700"]


@pytest.mark.parametrize("columns", [(), (LEAST_COLUMNS,)])
def test_infill_needs_a_telegram_for_each_route(findings, columns):
    found = [(f["rule"], f["message"], f["km"]) for f in findings(without(17, 19), *columns)]
    assert found == [("DELIVERY-ROUTE", "no telegram is for the route to S2 via P1", "2.314")]


def test_infill_that_is_too_fast_does_not_pass_for_another_routes(findings):
    def faster(row):
        digits = with_fields(row["hex"], lambda f: f.raw + (f.name == "V_STATIC" and f.raw == 10))
        return row | {"hex": digits} if row["nid_bg"] == "302" else row

    found = findings(lambda rows: map(faster, rows), LEAST_COLUMNS)
    assert {each["km"] for each in found if each["severity"] == "error"} == {"2.314"}


def test_a_mode_that_the_line_lacks_is_judged_on_the_signals_route(findings):
    found = findings(lambda rows: [*rows, rows[8] | {"aspect": "on sight"}])
    assert {(each["rule"], each["rows"]) for each in found} == {
        ("CASE-ROUTE", "44"),
        ("ROUTE-MODE", "44"),
    }


def test_a_slip_in_one_rows_km_names_that_row(findings):
    found = next(f for f in findings(edited(9, km="0.985")) if f["rule"] == "DELIVERY-HEADER")
    assert found["rows"] == "9"
    assert found["message"].endswith("N_PIG 0 is at km 0.985 here, and at km 0.984 in other rows")


def test_a_repeated_row_is_told(command, tmp_path):
    result = command("check", written([*rows_in(), rows_in()[3]], tmp_path / "d.csv"), *LINE)
    assert (result.exit_code, "D44: this row repeats row 5," in result.stderr) == (0, True)


def test_a_group_that_is_switched_for_both_directions_is_refused(command, findings, tmp_path):
    row = rows_in()[8]
    backwards = row | {"hex": with_fields(row["hex"], lambda f: 0 if f.name == "Q_DIR" else f.raw)}
    assert "AUTHORITY-SOURCE" in {f["rule"] for f in findings(lambda rows: [*rows, backwards])}
    line = shutil.copytree(CASES / "line", tmp_path / "line")
    with open(line / "signals.csv", "a", encoding="utf-8") as file:
        file.write("R,block,0.970,main,reverse\n")
    result = command("check", tmp_path / "delivery.csv", "--line", line)
    assert result.exit_code == 2
    assert "E44: this group is switched for both directions" in result.stderr


def test_a_cut_telegram_is_a_finding_and_the_rest_is_checked(findings, command, tmp_path):
    found = findings(lambda _: edited(4, hex=rows_in()[2]["hex"][:41])(rows_in("too-fast.csv")))
    assert {"4", "10"} <= {each["rows"] for each in found}
    result = command("convert", tmp_path / "delivery.csv", *LINE, "--out", tmp_path / "plan")
    assert (result.exit_code, "row 4" in result.stderr) == (2, True)


def test_a_balise_on_the_other_track_is_not_taken_for_its_groups(findings):
    assert any(each["severity"] == "error" for each in findings(edited(43, track="loop")))


def test_groups_may_be_numbered_against_their_signals(tmp_path):
    design = turned(laid(SOUND, case_line()))
    plan = laid(written(rows_of(design), tmp_path / "turned.csv", LEAST_COLUMNS), case_line())
    assert plan.groups == design.groups
    assert [str(error) for error in check(plan).errors] == []


def test_the_signal_column_must_name_one_that_lies_ahead(findings):
    assert findings(edited(9, signal="A"), (*COLUMNS, "signal")) == []
    found = findings(edited(22, signal="A"), (*COLUMNS, "signal"))
    assert [(each["rule"], each["rows"]) for each in found] == [("DELIVERY-SIGNAL", "22")]


def test_a_country_that_the_line_does_not_state_is_taken_with_a_warning(command, tmp_path):
    def abroad(row):
        return row | {"hex": with_fields(row["hex"], lambda f: 357 if f.name == "NID_C" else f.raw)}

    result = command("check", written(map(abroad, rows_in()), tmp_path / "d.csv"), *LINE)
    assert (result.exit_code, "taken unchecked: 357" in result.stderr) == (0, True)


def test_the_review_sheet(command, tmp_path):
    out = tmp_path / "findings.xlsx"
    assert command("check", CASES / "too-fast.csv", *LINE, "--out", out).exit_code == 1
    headings, *rows = load_workbook(out).get_sheet_by_name("Findings").to_python()[3:]
    row = next(dict(zip(headings, r, strict=True)) for r in rows if "SPEED-VALUE" in r)
    told = [row[key] for key in ("Rows", "NID_BG", "Track", "km", "Signal", "Answer")]
    assert told == ["10", 301, "main", 0.984, "A", ""]
    assert row["Aspect"].startswith("proceed to E")


def test_a_delivery_without_its_line_is_not_passed_in_silence(command):
    assert "not checked without --line" in command("check", SOUND).stderr


def test_no_output_replaces_a_sheet_that_was_read(command, tmp_path):
    aspects = tmp_path / "aspects.csv"
    aspects.write_text("name,aspect\nR,stop\n")
    result = command("check", written(rows_in(), tmp_path / "d.csv"), *LINE, "--out", aspects)
    assert (result.exit_code, aspects.read_text()) == (2, "name,aspect\nR,stop\n")


@pytest.fixture(scope="module")
def converted(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("converted")
    result = command("convert", SOUND, *LINE, "--out", folder)
    assert (result.exit_code, "16 in all" in result.stdout) == (0, True)
    assert f"Our own plan: {plan_line(case_line()).signal_counts.needed} tied" in result.stdout
    return folder


def test_the_plan_is_the_delivery_as_it_stands(command, converted):
    plan = read_plan(converted / "plan.json")
    rows = [{key: str(row[key]) for key in COLUMNS} for row in rows_of(plan)]
    assert sorted(rows, key=str) == sorted(rows_in(), key=str)
    assert command("check", converted).exit_code == 0
    assert command("run", converted, "--from", "A", "--to", "S2").exit_code == 0


def test_the_plan_can_be_revised(command, converted, tmp_path):
    result = command("plan", CASES / "line", "--revise", converted, "--out", tmp_path)
    assert result.exit_code == 0, result.stderr
    assert {g.nid_bg for g in read_plan(tmp_path / "plan.json").groups} >= set(range(300, 308))
    assert command("check", tmp_path).exit_code == 0


@pytest.mark.parametrize(("lang", "level"), [("en", 2), ("es", 1)])
def test_a_plans_workbook_is_a_delivery(command, examples, tmp_path, lang, level):
    line = examples / "junction"
    command("plan", line, "--out", tmp_path, "--lang", lang, "--level", level)
    result = command("check", tmp_path / "plan.xlsx", "--line", line)
    assert (result.exit_code, "warning:" in result.stderr) == (0, False), result.stderr
    assert command("diff", tmp_path, tmp_path / "plan.xlsx").exit_code == 0


@pytest.mark.parametrize("name", ["plan.xlsx", "plan-es.xlsx"])
def test_a_released_workbook_is_read_by_the_names_of_its_cases(name):
    stored = CASES / "released"
    plan = laid(stored / name, case_line())
    assert not [note for note in plan.notes if note.rule != "DELIVERY"]
    assert "proceed to the buffer stop (km 7.000, track main) via P1, P2" in {
        case.name for group in plan.groups for case in group.cases
    }


@pytest.mark.parametrize(
    ("edit", "told"),
    [
        (lambda _: rows_in("aspects-exchanged.csv"), "N_PIG 0, stop: "),
        (edited(13, km="0.991"), "place: track main, km 0.990 -> track main, km 0.991"),
        (edited(10, aspect="on sight"), "aspect: proceed to E -> on sight to E"),
        (edited(12, via="P2"), "via P1 -> proceed to S2 via P2"),
        (without(10), "proceed to E: only in the first"),
    ],
)
def test_diff_tells_aspects_and_places(command, converted, tmp_path, edit, told):
    path = written(edit(rows_in()), tmp_path / "other.csv")
    result = command("diff", SOUND, path)
    assert (result.exit_code, told in result.stdout) == (1, True), result.stdout
    if "via P2" not in told:
        assert command("diff", SOUND, path, *LINE).exit_code == 1
        assert command("diff", converted, path).exit_code == 1


def test_diff_minds_no_order_of_rows(command, converted, tmp_path):
    path = written(rows_in()[::-1], tmp_path / "other.csv")
    result = command("diff", SOUND, path)
    assert (result.exit_code, result.stdout) == (0, "42 the same, 0 changed, 0 on one side only\n")
    assert command("diff", converted, path).exit_code == 0


def test_diff_says_where_it_compares_only_telegrams(command, converted, tmp_path):
    log = tmp_path / "site.log"
    log.write_text("\n".join(row["hex"] for row in rows_in()))
    for design in (SOUND, converted, converted / "trackside.xml"):
        assert "not their aspects or places" in command("diff", design, log).stderr
