"""What `etcs plan` prints, and the encoders' table of its workbook."""

import shutil

import openpyxl
import pytest
from planning.sample_lines import CASES
from planning.small_lines import group_of, junction

from etcs_codec import formats
from etcs_codec.cli.plan_notes import note_lines
from etcs_codec.planning import plan
from etcs_codec.track import Line, Signal, SignalRoute, Track

FAST = "name,from_km,to_km,speed_kmh\n1,0,20,350\n"


@pytest.mark.parametrize(
    ("sheets", "status", "words"),
    [
        ({"tracks": FAST, "line": "key,value\nbalise_spacing_m,3"}, 1, "error: BALISE-SPACING"),
        ({"line": "key,value\nbuffer_release_speed_kmh,40"}, 1, "error: RELEASE-SPEED"),
        ({"routes": "from_signal,to_signal,mode\nA,B,shunting"}, 1, "error: ES-SHUNTING-PLACE"),
        ({"line": "key,value\nsignal_tsr,0"}, 0, "warning: ES-TSR"),
    ],
)
def test_it_says_where_the_checker_errs(command, tmp_path, sheets, status, words):
    line = shutil.copytree(CASES / "lines" / "section-timer-trips", tmp_path / "line")
    (line / "tracks.csv").write_text("name,from_km,to_km,speed_kmh\n1,0,20,100\n")
    for name, text in sheets.items():
        (line / f"{name}.csv").write_text(text)
    result = command("plan", line, "--out", tmp_path)
    assert (result.exit_code, words in result.stderr) == (status, True)
    assert bool(formats.read_plan(tmp_path / "plan.json").errors) == bool(status)
    assert command("plan", line, "--out", tmp_path, "--no-check").exit_code == 0


def test_notes_name_their_track_and_alike_warnings_are_counted():
    axes = [f"a{n}" for n in range(12)]
    tracks = [Track(f"t{a}", 0, 3000, 100, axis=a, from_end="open") for a in axes]
    signals = [Signal("S", "block", 200, track.name, "nominal") for track in tracks]
    planned = plan(Line(tracks=tracks, signals=signals))
    (left_out,) = (text for text in note_lines(planned) if "left out" in text)
    assert left_out.startswith("warning: ES-L1-INFILL: km 0.200, track ta0, axis a0: ")
    assert left_out.endswith("(12 like this in all)")
    assert any("no gradients" in text for text in note_lines(planned))
    assert [note.axis for note in planned.notes if "left out" in note.message] == axes


def test_the_encoders_table_gives_the_aspects_and_points_that_select_each_telegram(tmp_path):
    planned = plan(junction())
    formats.write_plan(planned, tmp_path)
    names, *values = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Encoders"].values
    rows = [dict(zip(names, row, strict=True)) for row in values]
    switchable = (b for g in planned.groups for b in g.balises if b.kind == "switchable")
    assert [row["Hex"] for row in rows] == [t.hex for b in switchable for t in b.telegrams]
    columns = ("M_MCOUNT", "Signals open", "Signals closed", "Points straight", "Points diverging")
    for group in (group_of(planned, "E"), group_of(planned, "E'", "distant")):
        own = (row for row in rows if (row["NID_BG"], row["N_PIG"]) == (group.nid_bg, 0))
        assert [tuple(row[name] for name in columns) for row in own] == [
            (0, None, None, None, None),
            (1, None, "E", None, None),
            (2, "E", "X1", "P", None),
            (3, "E", "X2", None, "P"),
            (4, "E; X1", None, "P", None),
            (5, "E; X2", None, None, "P"),
        ]


def test_the_encoders_table_tells_an_on_sight_aspect_from_a_full_one(tmp_path):
    signals = [Signal(name, "block", 1000 * n, "1", "nominal") for n, name in enumerate("ABC", 1)]
    routes = [SignalRoute(*ends, mode=m) for ends in ("AB", "BC") for m in ("full", "on sight")]
    planned = plan(Line(tracks=[Track("1", 0, 5000, 80)], signals=signals, routes=routes))
    formats.write_plan(planned, tmp_path)
    _, *rows = openpyxl.load_workbook(tmp_path / "plan.xlsx")["Encoders"].values
    own = (row for row in rows if row[:2] == (group_of(planned, "A").nid_bg, 0))
    assert {row[4].partition(" (")[0]: row[6:8] for row in own} == {
        "default": (None, None),
        "stop": (None, "A"),
        "proceed to B": ("A (not On Sight or shunting)", "B (or On Sight or shunting)"),
        "on sight to B": ("A", None),
        "proceed to C": ("A (not On Sight or shunting); B (not On Sight or shunting)", None),
    }
