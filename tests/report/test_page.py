"""What goes into the page, judged without a browser."""

import json
import os
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from report_samples import AUTHORITY, data_in, sample_plan, telegram, text_packet

import etcs_codec as etcs
from etcs_codec import testing, v1_0
from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats import write_report
from etcs_codec.formats.web.telegrams import TelegramCatalogue
from etcs_codec.track import Balise, Line, Points, Track
from etcs_codec.track.plan import FIXED
from etcs_codec.track.plan_trackside import plan_trackside
from etcs_codec.track.trackside import BaliseData, Place


def balises_of(data):
    return {balise["name"]: balise for group in data["groups"] for balise in group["balises"]}


def fields_of(data, index):
    """(name, raw, meaning) for each field of a telegram in the catalogue."""
    catalogue = data["catalogue"]
    parts = [catalogue["parts"][part] for part in catalogue["telegrams"][index][2]]
    rows = [catalogue["rows"][row] for part in parts for row in part[4]]
    return [(name, raw, meaning) for _, name, width, raw, meaning, _ in rows if width]


def stops_in(data):
    return sorted((m["at"], m["heading"]) for m in data["marks"] if m["kind"] == "buffer")


def rows_of(written, tracks, points):
    line = Line(tracks=tracks, points=points, signals=[])
    data = data_in(written(replace(sample_plan(), line=line, groups=[], notes=[])))
    rows = {rail["name"]: rail["path"][0][1] for rail in data["rails"]}
    return [rows[track.name] for track in tracks]


def test_the_fields_are_those_that_the_laboratory_printed(written, guardo, examples):
    data = data_in(written(guardo))
    shown = {
        tuple((name, int(raw)) for name, raw, _ in fields_of(data, balise["telegrams"][0][1]))
        for balise in balises_of(data).values()
    }
    printed = (examples / "guardo/run-fields.jsonl").read_text().splitlines()
    assert len(printed) == 23
    assert shown - {()} == {tuple(map(tuple, json.loads(line)["fields"])) for line in printed}


@settings(max_examples=20)
@given(st.lists(testing.telegrams(version="1.0") | testing.telegrams(version="2.1"), max_size=3))
def test_a_catalogue_of_any_telegrams_keeps_every_bit(telegrams):
    catalogue = TelegramCatalogue()
    indices = [catalogue.add(each.hex()) for each in telegrams]
    tables = catalogue.tables()
    for each, index in zip(telegrams, indices, strict=True):
        entry = tables.telegrams[index]
        rows = [tables.rows[row] for part in entry.parts for row in tables.parts[part].rows]
        assert entry.bits == sum(row.width for row in rows) == each.bit_length
        assert [(row.name, row.meaning) for row in rows if row.raw] == [
            (field.name, field.meaning) for field in each.fields() if field.name != "X_TEXT"
        ]


def test_a_folded_packet_tells_its_main_values():
    steps = [(1, 12), (0, 4), (0, 0), (0, 255)]
    gradients = [v1_0.GradientProfile.Gradient(D_GRADIENT=9, Q_GDIR=up, G_A=g) for up, g in steps]
    backward = v1_0.GradientProfile(Q_DIR=0, Q_SCALE=1, gradients=gradients)
    catalogue = TelegramCatalogue()
    catalogue.add(AUTHORITY)
    catalogue.add(telegram(FIXED, backward).hex)
    assert [part.gist for part in catalogue.tables().parts if part.gist] == [
        "100 km/h · 9066 m",
        "0 ‰",
        "100 km/h",
        "NID_BG 3100, 212, 100",
        "reverse · +12, −4, 0 ‰",
    ]


def test_a_folded_authority_tells_its_end_and_infill_follows_its_own_direction():
    whole = etcs.decode(AUTHORITY)
    section = v1_0.Level1MovementAuthority.Section(L_SECTION=1000, Q_SECTIONTIMER=0)
    forward = whole.packet(12).replace(sections=[section])
    backward = forward.replace(Q_DIR="reverse")
    mark = v1_0.InfillLocationReference(Q_DIR="nominal", NID_BG=7)
    digits = whole.replace(packets=[forward, mark, backward, forward, whole.packet(5)]).hex()
    catalogue = TelegramCatalogue()
    for index in (catalogue.add(digits), catalogue.add(digits[:-8])):
        view, parts = catalogue.telegrams[index], catalogue.tables().parts
        assert parts[view.parts[1]].gist == "100 km/h · 10066 m"
        assert view.infill == ((4,) if view.error else (4, 5))


def test_another_process_writes_the_same_bytes(written, tmp_path):
    script = (
        "import sys, report_samples; from etcs_codec.formats import write_report;"
        "write_report(report_samples.sample_plan(), sys.argv[1])"
    )
    environment = {**os.environ, "PYTHONHASHSEED": "7"}
    command = [sys.executable, "-c", script, tmp_path / "other.html"]
    subprocess.run(command, env=environment, cwd=Path(__file__).parents[1], check=True)
    assert (tmp_path / "other.html").read_bytes() == written(sample_plan()).read_bytes()


@pytest.mark.parametrize(
    ("letters", "bits", "occupancy"),
    [(7, 206, "upto25"), (8, 214, "upto50"), (85, 830, "upto100"), (86, 838, "overfull")],
)
def test_a_balise_is_coloured_by_its_fullest_telegram(written, letters, bits, occupancy):
    plan = sample_plan()
    telegrams = [telegram(FIXED), telegram(FIXED, text_packet("x" * letters))]
    group = replace(plan.groups[1], balises=[Balise(3300, "switchable", telegrams)])
    balise = balises_of(data_in(written(replace(plan, groups=[group]))))["8_0"]
    assert (balise["bits"], balise["occupancy"]) == (bits, occupancy)


def test_a_route_follows_its_points_in_either_direction(written):
    plan = sample_plan()
    outward = data_in(written(plan))["groups"][0]["cases"][1]
    assert outward["route"] == [[1775, 0], [2000, 0], [2000.02, 1], [2800, 1]]
    assert outward["detail"] == "Authority to signal S2 at km 2.800, over points P1."

    case = replace(plan.groups[0].cases[1], points=[1, 0], end_signal=None, end_m=0)
    group = replace(plan.groups[1], balises=[Balise(3300, "switchable", [telegram(case)])])
    back = data_in(written(replace(plan, groups=[group])))["groups"][0]["cases"][0]
    assert back["route"] == [[3300, 0], [2960, 0], [2900, 1], [2000.02, 1], [2000, 0], [0, 0]]


def test_only_ends_that_join_nothing_are_buffer_stops(written):
    assert stops_in(data_in(written(sample_plan()))) == [(0, -1), (5000, 1)]


def test_the_plans_level_holds_where_the_levels_are_silent(written):
    levels = data_in(written(sample_plan()))["lanes"][-1]["bands"]
    assert [(level["start"], level["end"], level["name"]) for level in levels] == [
        (0, 4500, "Level 1"),
        (4500, 5000, "Level 0, STM 0"),
    ]


def test_loops_lie_beside_the_track_that_they_leave(written):
    tracks = [Track("3", 400, 600, 60), Track("4", 400, 600, 60)]
    tracks += [Track("1", 0, 1000, 160), Track("2", 0, 1000, 160)]
    points = [Points("a", 350, "1", 400, "3", 50), Points("b", 350, "2", 400, "4", 50)]
    points += [Points("c", 100, "1", 150, "2", 50)]
    assert rows_of(written, tracks, points) == [0, 3, 1, 2]


def test_given_rows_keep_their_order_and_never_hide_a_track(written):
    tracks = [
        Track(name, 0, 1000, 60, row=row) for name, row in (("a", 9), ("b", -(10**9)), ("c", 9))
    ]
    assert rows_of(written, tracks, []) == [1, 0, 2]


def test_a_plan_and_its_laboratory_form_are_drawn_alike(written):
    def drawn(subject):
        data = data_in(written(subject))
        signals = [(s["kind"], s["at"], s["row"], s["heading"]) for s in data["signals"]]
        balises = [(b["at"], b["row"], b["kind"], b["bits"]) for b in balises_of(data).values()]
        return signals, balises, stops_in(data)

    assert drawn(plan_trackside(sample_plan())) == drawn(sample_plan())


def test_elements_outside_their_segment_are_drawn_and_listed(written, guardo):
    path = written(guardo)
    assert balises_of(data_in(path))["3009"]["at"] == 107_678 + 2521
    assert len(data_in(path)["signals"]) == 26
    assert path.read_text("utf-8").count("lies outside its segment") == 3 + 5


def test_a_telegram_that_is_cut_short_shows_what_was_read(written, guardo):
    cut = replace(guardo.balises[0], telegrams=(BaliseData("255", AUTHORITY[:28]),))
    path = written(replace(guardo, balises=(cut,)))
    data = data_in(path)
    assert balises_of(data)["103_0"]["occupancy"] == "broken"
    assert ("V_MAIN", "20", "100 km/h") in fields_of(data, 0)
    assert "Balise 103_0, telegram 255: packet 12, L_ENDSECTION at bit 104" in path.read_text(
        "utf8"
    )


def test_a_balise_on_no_segment_stays_in_the_table(written, guardo):
    lost = replace(guardo.balises[0], place=Place("nowhere", 5))
    path = written(replace(guardo, balises=(lost,)))
    assert balises_of(data_in(path))["103_0"]["at"] is None
    assert "<td>nowhere" in path.read_text("utf-8")


def test_nothing_is_linked_from_outside(written):
    links = re.findall(r'(?:href|src)="([^"]*)"', written(sample_plan()).read_text("utf-8"))
    assert links == ["data:,", "#notes"]


def test_what_cannot_be_done_is_refused_in_words(tmp_path):
    with pytest.raises(UsageError, match="a Plan or a Trackside, not Line"):
        write_report(sample_plan().line, tmp_path / "report.html")
    with pytest.raises(InputError, match="cannot be written"):
        write_report(sample_plan(), tmp_path)
    stray = replace(sample_plan().groups[1], track="9")
    with pytest.raises(InputError, match="group 8: there is no track 9"):
        write_report(replace(sample_plan(), groups=[stray]), tmp_path / "report.html")
    assert not list(tmp_path.iterdir())
