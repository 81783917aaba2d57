"""Every fault is reported at once, by sheet and cell, and nothing is skipped in silence."""

import datetime
import zipfile

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from etcs_codec.errors import InputError
from etcs_codec.formats import read_line
from etcs_codec.formats.lines import csv_files as line_csv
from etcs_codec.formats.lines import grids as line_grids
from etcs_codec.formats.lines import workbook as line_workbook
from etcs_codec.track import line_faults

SIGNALS = "name,kind,km,track,direction\n"
GRADIENTS = "from_km,to_km,permille\n"
SPEEDS = ["from_km", "to_km", "speed_kmh", "tracks"]


def places(faults):
    return [fault.partition(": ")[0] for fault in faults]


def test_every_fault_at_once(folder, faults):
    found = faults(
        folder(
            line="key,value\nnid_c,2000\nrelocation_gap,900\nV_NVSHUNT,33\nnid_c,1\n",
            signals=f"Title\n\n{SIGNALS}A,exit,5,9,nominal\n\nB,SX,25,2,up\nC,exit,x,1,nominal\n",
            points="name,from_km,from_track,to_km,to_track,diverging_speed_kmh\nP,19.9,1,20,2,50\n",
            gradients=f"{GRADIENTS}0,10,1\n12,30,steep\n",
        )
    )
    assert places(found) == [
        *("gradients.csv!A3", "gradients.csv!C3"),
        *("line.csv!B2", "line.csv!A3", "line.csv!B4", "line.csv!B5"),
        "points.csv!D2",
        *("signals.csv!D4", "signals.csv!B6", "signals.csv!C6", "signals.csv!E6", "signals.csv!C7"),
    ]
    assert "no gradient from km 10.000 to km 12.000" in found[0]
    assert "did you mean relocation_gap_m?" in found[3]
    assert "the points join nothing" in found[6]
    assert "there is no track 9" in found[7]


def test_a_row_that_cannot_be_read_causes_no_further_faults(folder, faults):
    path = folder(
        tracks="name,from_km,to_km,speed_kmh\n1,0,thirty,160\n2,10,20,100\n",
        gradients=f"{GRADIENTS}0,5,1\n5,12,1\n12,?,1\n15,30,1\n",
    )
    assert places(faults(path)) == ["gradients.csv!B4", "tracks.csv!C2"]


@pytest.mark.parametrize(
    ("sheets", "fault"),
    [
        ({"signals": None}, ": there is no signals sheet"),
        ({"tracks": None}, ": there is no tracks sheet"),
        ({"tracks": "name,from_km,to_km,speed_kmh\n", "signals": SIGNALS}, "has no tracks"),
        ({"tracks": "name,from_km,to_km\n1,0,30\n"}, "tracks.csv: row 1 has no heading speed_kmh"),
        ({"tracks": "from_km,to_km,speed_kmh\n0,30,90\n"}, "row 1 has no heading name"),
        ({"signals": "S1,exit,17.228,1,nominal\n"}, "signals.csv: no row of headings"),
        ({"signals": f"A,exit,5,1,nominal\n{SIGNALS}"}, "A1: this row lies above the headings"),
        ({"signals": f"{SIGNALS}Telde\n"}, "A2: this row is not complete"),
        ({"signals": f"{SIGNALS}#REF!,exit,5,1,nominal\n"}, "A2: the cell holds the error #REF!"),
        ({"signals": f"{SIGNALS}{'S' * 201},exit,5,1,nominal\n"}, "A2: longer than the limit"),
        ({"signals": f'{SIGNALS}"A,exit,5,1,nominal\nB,exit,6,1,nominal\n'}, "an unclosed quote"),
        ({"signals": "name,kind,km,pk,track,direction\n"}, "D1: 'pk' is a second km column"),
        ({"señales": SIGNALS}, "is the signals sheet already"),
        ({"gradients": f"{GRADIENTS}0,30,2,5\n"}, "D2: '5' has no heading"),
        ({"gradients": f"{GRADIENTS}0,30,1.2%\n"}, "C2: '1.2%' is not a number"),
        ({"gradeints": f"{GRADIENTS}0,30,2\n"}, "no such sheet; name it gradients"),
        ({"Túneles": "Nombre;Desde;Hasta\nT;1;2\n"}, "yet it seems to describe the line"),
        ({"gradients.xlsx": b"PK\3\4"}, "gradients.xlsx: in a folder, save it as CSV"),
        ({"gradients": b"PK\3\4"}, "gradients.csv: not text"),
        ({"speeds": "from_km,to_km,speed_kmh,trakcs\n1,2,50,1\n"}, "'trakcs'; name it tracks"),
        ({"levels": "from_km,to_km,levels\n0,30,3\n"}, "C2: '3' is not a level"),
        (
            {"speeds": f"from_km,to_km,speed_kmh\n1,{'9' * 40},50\n"},
            "B2: a number may have at most",
        ),
        (
            {"conditions": "name,kind,from_km,to_km\n\a,tunnel,1,2\n"},
            "A2: '\\x07' holds a character",
        ),
        (
            {"points": "from_km,from_track,to_km,to_track,speed\n" + "9.9,1,10,2,50\n" * 2},
            "points.csv!A3: an earlier row makes the same connection",
        ),
        ({"line": "colour,red\n"}, "A1: no such key as 'colour'"),
        ({"line": "format,4\nnew_key,1\n"}, "B1: the line is in format 4"),
    ],
)
def test_one_mistake_is_one_fault(folder, faults, sheets, fault):
    (found,) = faults(folder(**sheets))
    assert fault in found


def test_a_unit_in_a_heading_is_never_passed_over(folder, faults):
    found = faults(folder(gradients="from_km,to_km,gradient (%)\n0,30,1.2\n"))
    assert "gradients.csv: row 1 has no heading permille" in found


def test_what_is_not_read_is_named(folder, warnings_of):
    path = folder(
        signals="name,kind,km,track,direction,station,#mine,notes\n#1,exit,5,1,nominal\n",
        revisions="date,author\n2015,someone\n",
        gradients="",
        **{"#old gradients": GRADIENTS, "README.md": "Hello"},
    )
    assert sorted(warnings_of(path)) == [
        "gradients.csv: the file is empty",
        "revisions.csv: no such sheet, so it is not read",
        "signals.csv!A2: this row starts with #, so it is not read",
        "signals.csv!F1: no such column as 'station', so it is not read",
    ]
    with pytest.warns(UserWarning) as caught:
        read_line(path)
    assert len(caught) == 4


def test_cells_formatted_as_per_cent_are_pointed_out(folder, warnings_of):
    assert "per cent" in warnings_of(folder(gradients=f"{GRADIENTS}0,30,0.012\n"))[0]


def test_a_track_that_seems_to_be_in_metres_is_pointed_out(folder, warnings_of):
    (warning,) = warnings_of(
        folder(tracks="name,from_km,to_km,speed_kmh\n1,0,6000,90\n", signals=SIGNALS)
    )
    assert warning.startswith("tracks.csv!C2: read as km 6000.000; if these are metres")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(data=st.data())
def test_any_cell_gives_a_sound_line_or_faults(examples, tmp_path, data):
    files = sorted((examples / "small-station").glob("*.csv"))
    sheets = {f.name: [row.split(",") for row in f.read_text().splitlines()] for f in files}
    for _ in range(data.draw(st.integers(1, 3))):
        row = data.draw(st.sampled_from([row for rows in sheets.values() for row in rows]))
        row[data.draw(st.integers(0, len(row) - 1))] = data.draw(st.text('0159.,+-# "kmé\n'))
    for name, rows in sheets.items():
        (tmp_path / name).write_text("\n".join(map(",".join, rows)), encoding="utf-8")
    try:
        assert line_faults(read_line(tmp_path, warn=lambda message: None)) == ()
    except InputError as error:
        assert all(".csv" in place for place in places(error.faults))


def test_a_wrong_unit_and_a_number_that_cannot_be_dialled(folder, faults):
    unit, number = faults(folder(line="key;value\nV_NVSHUNT (m/s);10\nrbc_number;+34600100\n"))
    assert "no such key as 'V_NVSHUNT (m/s)'" in unit
    assert "write the digits that a train dials" in number


def test_what_a_spreadsheet_does_to_cells(workbook, faults):
    signal = [datetime.date(2026, 3, 1), "exit", 5, 1, "nominal"]
    path = workbook(
        signals=[SIGNALS.strip().split(","), signal],
        speeds=[SPEEDS, [11, 12, 80, "#REF!"], [12, 13, 80, "=1+1"]],
        line=[["key", "value"], ["rbc_number", 1234567890123456]],
    )
    assert faults(path) == [
        "signals!A2: the spreadsheet made this a date or time; format it as text and retype it",
        "speeds!D2: the cell holds the error #REF!",
        "speeds!D3: the formula has no stored result; open the workbook and save it again",
        "line!B2: a spreadsheet keeps only 15 digits; format it as text and retype it",
    ]


def test_a_list_of_tracks_that_lost_a_zero(workbook, faults):
    tracks = [["name", "from_km", "to_km", "speed_kmh"], [1, 0, 30, 90], [10, 0, 30, 90]]
    (fault,) = faults(workbook(tracks=tracks, speeds=[SPEEDS, [11, 12, 80, 1.1]]))
    assert fault.startswith("speeds!D2: the spreadsheet made this list a number")


def test_what_is_not_a_line(tmp_path, workbook, faults):
    whole = workbook().read_bytes()
    assert "did you mean" in faults(tmp_path)[0]
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as archive:
        archive.writestr("hello", "hello")
    files = {"cut.xlsx": whole[:-200], "old.xls": b"\xd0\xcf\x11\xe0" * 200, "empty.xlsx": b""}
    for name, data in files.items():
        (tmp_path / name).write_bytes(data)
    for name in (*files, "other.zip"):
        assert "not a workbook" in faults(tmp_path / name)[0]
    (tmp_path / "signals.csv").write_text(SIGNALS)
    assert "give the folder" in faults(tmp_path / "signals.csv")[0]
    assert "cannot be read" in faults(tmp_path / "absent")[0]


def test_a_cell_far_away_is_refused_before_memory_is_taken(workbook, faults):
    (fault,) = faults(workbook(lambda book: book["signals"].cell(90_000, 16_000, "x")))
    assert "signals: 90,000 rows of 16,000 columns are over the limit" in fault


def test_limits_of_size(folder, workbook, faults, monkeypatch):
    monkeypatch.setattr(line_workbook, "MOST_UNPACKED_BYTES", 1000)
    assert "unpacks to over the limit" in faults(workbook())[0]
    path = folder(speeds="\n" * (line_grids.MOST_ROWS + 1))
    assert faults(path) == ["speeds.csv: goes beyond the limit of 100,000 rows"]
    monkeypatch.setattr(line_csv, "MOST_BYTES", 1000)
    assert "larger than the limit" in faults(path)[0]
