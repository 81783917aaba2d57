"""What a cell shows and what it holds must agree, wherever its format comes from."""

import zipfile
from pathlib import Path

import pytest
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Font
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.styles.numbers import NumberFormat

CASES = Path(__file__).parents[1] / "cases/sheets"


def speeds(workbook, own=None, conditional=None, area="C2:C9", **more):
    def change(book):
        book["speeds"]["C2"].number_format = own or "General"
        if conditional or more:
            style = DifferentialStyle(numFmt=conditional and NumberFormat(170, conditional), **more)
            rule = Rule("expression", formula=["TRUE"], dxf=style)
            book["speeds"].conditional_formatting.add(area, rule)

    return workbook(change, speeds=[["from_km", "to_km", "speed_kmh"], [1, 2, 50]])


@pytest.mark.parametrize(
    ("name", "fault"),
    [
        ("fraction.xlsx", "shown as a ratio"),
        ("fraction.ods", "shown as a ratio"),
        ("conditional-mph.xlsx", "mph' is not a number in km/h"),
        ("mapped-mph.ods", "mph' is not a number in km/h"),
    ],
)
def test_a_cell_that_shows_another_unit_is_a_fault(faults, name, fault):
    assert any(fault in found for found in faults(CASES / name))


@pytest.mark.parametrize(
    ("own", "conditional", "fault"),
    [
        ('[>100]0" km/h";0" mph"', None, "50 mph"),
        ('[<0]0;[<10]0;0" mph"', None, "50 mph"),
        (";;;", None, "hidden by its format"),
        ('"none"', None, "hidden by its format"),
        ("# ??/??", None, "shown as a ratio"),
        ('0" km/h"', '0" mph"', "shown as km/h or as mph"),
        (None, "0.0,", "rescales it"),
    ],
)
def test_the_part_of_a_format_that_is_for_the_number(workbook, faults, own, conditional, fault):
    (found,) = faults(speeds(workbook, own, conditional))
    assert found.startswith("speeds!C2: ")
    assert fault in found


@pytest.mark.parametrize(
    "formats",
    [
        {"own": '[>100]0" mph";0" km/h"'},
        {"own": '#,##0;[Red]-#,##0;"-"'},
        {"own": '0";"'},
        {"conditional": '0" km/h"'},
        {"conditional": '0" mph"', "area": "C3:C9 E2"},
        {"font": Font(bold=True)},
    ],
)
def test_a_format_that_shows_what_is_held_changes_nothing(workbook, read, formats):
    assert read(speeds(workbook, **formats)).speeds[0].speed_kmh == 50


def test_a_drawing_anchored_to_a_cell_is_no_part_of_its_text(read):
    assert "B2" in [signal.name for signal in read(CASES / "text-box.ods").signals]


def test_text_that_is_struck_out_is_told(workbook, warnings_of):
    (span,) = warnings_of(CASES / "struck-span.ods")
    (conditional,) = warnings_of(speeds(workbook, font=Font(strike=True)))
    assert "this cell is struck through" in span
    assert conditional.startswith("speeds: a conditional format may strike")


def test_a_conditional_style_of_a_cell_in_an_ods_file(tmp_path, faults):
    condition = '<style:map style:condition="value()&gt;=0" style:apply-style-name="N1P0"/>'
    styles = (
        '<style:style style:name="mph" style:data-style-name="N1P0"/>'
        '<style:style style:name="ce1"><style:map style:apply-style-name="mph"/></style:style>'
        "</office:automatic-styles>"
    )
    with zipfile.ZipFile(CASES / "mapped-mph.ods") as old:
        members = {name: old.read(name) for name in old.namelist()}
    content = members["content.xml"].decode()
    assert condition in content
    content = content.replace(condition, "").replace("</office:automatic-styles>", styles)
    with zipfile.ZipFile(tmp_path / "line.ods", "w") as new:
        for name, data in (members | {"content.xml": content}).items():
            new.writestr(name, data)
    assert any("mph" in fault for fault in faults(tmp_path / "line.ods"))


def test_a_decimal_comma_that_spills_into_an_unread_column(folder, warnings_of):
    assert warnings_of(CASES / "comma-spills-into-notes") == [
        "signals.csv!E2: '750' is not read; if 1,750 is one number, put it in quotes"
    ]
    assert "20,80" in warnings_of(folder(speeds="from_km,to_km,speed_kmh,notes\n1,5,20,80\n"))[0]
    assert warnings_of(folder(speeds="from_km;to_km;speed_kmh;notes\n1;5;20;80\n")) == []


@pytest.mark.parametrize(("typed", "metres"), [("1.500E+00", 1500), ("1,7228E+01", 17228)])
def test_an_exponent_that_keeps_the_metres(folder, read, typed, metres):
    line = read(folder(speeds=f"from_km;to_km;speed_kmh\n{typed};20;1.20E+02\n"))
    assert (line.speeds[0].from_m, line.speeds[0].speed_kmh) == (metres, 120)
