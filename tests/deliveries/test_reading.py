"""A delivery as people save it reads like a clean one, and a faulty one is refused by its cell."""

import pytest
import xlsxwriter
from deliveries.supplier import CASES, COLUMNS, case_line, edited, laid, rows_in, written

import etcs_codec as etcs
from etcs_codec.formats.deliveries.reader import read_table
from etcs_codec.formats.plans.shapes import shapes_of

SPANISH = ("NID_BG", "N_PIG", "Vía", "PK", "Aspecto", "Señal destino", "Desvíos", "Telegrama")
SPANISH_ASPECTS = {"fixed": "", "default": "Por defecto", "stop": "PARADA", "proceed": "Vía libre"}


@pytest.fixture(scope="module")
def sound():
    return laid(CASES / "sound.csv", case_line())


def workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
    return path


def cells(rows):
    return [COLUMNS, *([row[key] for key in COLUMNS] for row in rows)]


def test_in_spanish_as_excel_saves_it(sound, tmp_path):
    def spanish(row):
        km, via = row["km"].replace(".", ","), row["via"].replace(";", ",") or "-"
        row = row | {"km": km, "via": via, "aspect": SPANISH_ASPECTS[row["aspect"]]}
        return ";".join((row | {"hex": row["hex"].upper()}).values())

    path = tmp_path / "entrega.csv"
    lines = ["Tabla de balizas;;;;;;;", ";".join(SPANISH), *map(spanish, rows_in())]
    path.write_bytes("\r\n".join(lines).encode("cp1252"))
    assert laid(path, case_line()) == sound


def test_a_workbook_with_the_suppliers_aspects(sound, tmp_path):
    words = {"stop": "R", "proceed": "R+"}
    rows = [
        r | {"aspect": words.get(r["aspect"], r["aspect"]), "km": float(r["km"])} for r in rows_in()
    ]
    aspects = [("name", "aspect"), *((word, aspect) for aspect, word in words.items())]
    path = workbook(tmp_path / "d.xlsx", Cover=[["Issue B"]], Table=cells(rows), Aspects=aspects)
    warnings = []
    read_table(path, case_line(), warn=warnings.append)
    assert warnings == ["Cover: has no heading hex, so it is not read"]
    assert laid(path, case_line()) == sound


def test_aspects_beside_a_csv_file(sound, examples):
    assert laid(examples / "delivery" / "issue-b.csv", case_line()) == sound


@pytest.mark.parametrize("form", ["shaped", "user bits", "spaced"])
def test_bits_in_any_form(sound, tmp_path, form):
    spelled = {
        "shaped": shapes_of(sound).get,
        "user bits": lambda digits: digits.ljust(206, "f") + "fc",
        "spaced": lambda digits: bytes.fromhex(digits).hex(" "),
    }[form]
    rows = [row | {"hex": spelled(row["hex"])} for row in rows_in()]
    assert laid(written(rows, tmp_path / "d.csv"), case_line()) == sound


def test_shaped_bits_must_carry_the_user_bits(sound, tmp_path):
    shapes = shapes_of(sound)
    rows = [row | {"shaped": shapes[row["hex"]]} for row in rows_in()]
    assert laid(written(rows, tmp_path / "d.csv", (*COLUMNS, "shaped")), case_line()) == sound
    path = written(
        edited(3, shaped=rows[2]["shaped"])(rows), tmp_path / "d.csv", (*COLUMNS, "shaped")
    )
    with pytest.raises(etcs.InputError, match="H3: the shaped bits of this row carry another"):
        laid(path, case_line())
    damaged = edited(3, hex=f"{int(rows[1]['shaped'], 16) ^ 1 << 500:0256x}")(rows)
    with pytest.raises(etcs.InputError, match="H3: these shaped bits are damaged"):
        laid(written(damaged, path), case_line())


@pytest.mark.parametrize(
    ("cell", "told"),
    [
        ({"track": "siding"}, "C10: there is no track siding"),
        ({"km": "9.5"}, "D10: track main does not reach km 9.500"),
        ({"km": ""}, "D10: km is empty"),
        ({"aspect": "green"}, "E10: 'green' is not one of fixed, default, stop, proceed"),
        ({"aspect": ""}, "E10: this balise is switched"),
        ({"aspect": "default"}, "has another default telegram for this balise"),
        ({"to_signal": "S3"}, "F10: there is no signal S3"),
        ({"via": "P9"}, "G10: there are no points P9"),
        ({"hex": ""}, "H10: hex is empty"),
        ({"hex": "9002O1"}, "H10: 'O', digit 5, is not a hex digit"),
        ({"hex": "9.0020E+45"}, "H10: '.', digit 2"),
        ({"hex": "f" * 300}, "H10: 300 digits are no telegram"),
        ({"hex": "90", "nid_bg": ""}, "H10: not the telegram of a balise"),
        ({"n_pig": "8"}, "B10: n_pig is from 0 to 7"),
    ],
)
def test_a_faulty_cell_is_named(command, tmp_path, cell, told):
    path = written(edited(10, **cell)(rows_in()), tmp_path / "d.csv")
    result = command("check", path, "--line", CASES / "line")
    assert (result.exit_code, told in result.stderr) == (2, True), result.stderr


@pytest.mark.parametrize(
    ("sheets", "told"),
    [
        ({"A": cells(rows_in()), "B": cells(rows_in())}, "a delivery is one sheet"),
        ({"A": cells([])}, "has no telegrams"),
        ({"A": [row[:-1] for row in cells(rows_in())]}, "there is no heading hex"),
        ({"A": cells(edited(2, hex=9012002.0)(rows_in()))}, "made this hex a number"),
    ],
)
def test_a_faulty_workbook_is_refused(tmp_path, sheets, told):
    with pytest.raises(etcs.InputError, match=told):
        laid(workbook(tmp_path / "d.xlsx", **sheets), case_line())
