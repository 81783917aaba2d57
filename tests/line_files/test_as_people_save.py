"""A file as people really save it reads like a clean one."""

import shutil
from collections import Counter
from decimal import Decimal
from pathlib import Path

import pytest

from etcs_codec.formats import read_line
from etcs_codec.track import Condition, Gradient, LevelArea, Points, Signal, Track

HERE = Path(__file__).parent
SPANISH = "Nombre;Tipo;PK;Vía;Dirección\nSeñal nº 1;SS;17,228;1;Inverso\n"
SIGNAL = Signal("Señal nº 1", "exit", 17228, "1", "reverse")


def test_the_published_signal_sheet(folder, read):
    tracks = "name,from_km,to_km,speed_kmh\n" + "".join(f"{n},0,57.517,160\n" for n in "1234")
    line = read(folder(tracks=tracks, signals=(HERE / "signals-excerpt.csv").read_bytes()))
    assert Counter(s.kind for s in line.signals) == {
        "exit": 13,
        "entry": 6,
        "distant": 5,
        "block": 8,
    }
    assert line.signals[0] == Signal("S1/4", "exit", 17228, "4", "reverse")
    assert line.signals[-1] == Signal("E'1", "distant", 25883, "1", "reverse")
    assert [s.position_m for s in line.signals if s.name == "E1"] == [17791, 24383]


def test_las_palmas_has_the_published_signals(examples, read, tmp_path):
    line = read(examples / "las-palmas")
    kinds = Counter(signal.kind for signal in line.signals)
    assert kinds == {"distant": 30, "entry": 27, "exit": 49, "block": 64}
    assert line.extent_m == (0, 57517)
    copy = shutil.copytree(examples / "las-palmas", tmp_path / "line")
    shutil.copy(HERE / "signals-excerpt.csv", copy / "signals.csv")
    mistyped = Signal("S2/3", "exit", 17338, "3", "reverse")
    assert set(read(copy).signals) - set(line.signals) == {mistyped}


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman"]
)
def test_code_pages(folder, read, encoding):
    assert read(folder(signals=SPANISH.encode(encoding))).signals == (SIGNAL,)


def test_windows_punctuation_is_not_taken_for_letters(folder, read):
    name = "Norte – Sur, E’2 y\xa03"
    assert read(folder(line=f"name;{name}\n".encode("cp1252"))).name == "Norte – Sur, E’2 y 3"


def test_another_code_page_is_pointed_out_and_can_be_named(folder, warnings_of):
    path = folder(line="name,Линия\n".encode("cp1251"))
    assert "another code page" in warnings_of(path)[0]
    assert read_line(path, encoding="cp1251").name == "Линия"


@pytest.mark.parametrize(
    "text",
    [
        SPANISH.replace("\n", "\r\n"),
        SPANISH.replace("\n", "\r"),
        SPANISH.replace(";", "\t"),
        SPANISH.replace(";", " ; "),
        SPANISH.replace("\n", ";;\n"),
        SPANISH.replace("17,228", '"17,228"').replace(";", ","),
        SPANISH.replace("ñ", "n\u0303").replace(" 1;", "\xa01\u200b;"),
        SPANISH + "\x1a",
        "sep=;\n" + SPANISH,
        "Señales, revisión 3, 2015;;;;\n;;;;\n\n" + SPANISH.replace("\n", "\n;;;;\n"),
        SPANISH + "# Estación de Telde\n" + SPANISH.splitlines()[0],
        ";DIRECCION;via;P.K. (km);tipo;NOMBRE;Observaciones\n;REVERSE;1;17.228;ss;Señal nº 1;sí\n",
        "Name|Kind|Position (m)|Track|Direction (nominal/reverse)\nSeñal nº 1|Exit|17228|1.0|R\n",
    ],
)
def test_csv_forms(folder, read, text):
    assert read(folder(signals=text)).signals == (SIGNAL,)


def test_a_whole_line_in_spanish(folder, read):
    sheets = {
        "Línea": "Clave;Valor\nNombre;Sur\nNID_C;357\nDeceleración de servicio;0,6\n"
        "Número RBC;0034 600 100\nv_nvshunt;30 km/h\nD_NVSTFF;infinito\nrelocation_gap_m;1.200\n",
        "VÍAS": "Vía;PK inicio;PK fin;Velocidad (km/h);Sentido;Principal\n"
        "1;0;30;160;Ambos;Sí\n2;10+000;20+000;100 km/h;creciente;\n",
        "Desvíos": "Nombre;PK inicio;Vía inicio;PK fin;Vía fin;Velocidad\nA1;9,95;1;10;2;50\n",
        "Señales": SPANISH,
        "Pendientes": "Desde;Hasta;Pendiente (‰);Vías\n0;30;−2,500;\n10;20;+3 ‰;2\n",
        "Condiciones": "Nombre;Tipo;PK inicio;Longitud (m);Vías\nT;Túnel;12,5;1 250,5;1 y 2\n",
        "Niveles": "Desde;Hasta;Niveles;RBC\n0;30;Nivel 2, N1, STM 28 / 0;7\n",
    }
    line = read(folder(tracks=None, signals=None, **sheets))
    assert line.tracks == (
        Track("1", 0, 30000, 160, main=True),
        Track("2", 10000, 20000, 100, "nominal"),
    )
    assert line.points == (Points("A1", 9950, "1", 10000, "2", 50),)
    assert line.gradients == (Gradient(0, 30000, -2.5), Gradient(10000, 20000, 3, ("2",)))
    assert line.conditions == (Condition("T", "tunnel", 12500, 13750.5, ("1", "2")),)
    assert line.levels == (LevelArea(0, 30000, ("2", "1", "STM 28", "0"), 7),)
    assert (line.name, line.nid_c, line.rbc_number) == ("Sur", 357, "0034600100")
    assert dict(line.national_values) == {"V_NVSHUNT": 30, "D_NVSTFF": Decimal("Infinity")}
    assert dict(line.parameters) == {
        "service_deceleration": Decimal("0.6"),
        "relocation_gap_m": 1200,
    }


def test_a_key_may_carry_its_unit(folder, read):
    line = read(folder(line="key;value\nService deceleration (m/s²);0,6\nv_nvshunt_kmh;25\n"))
    assert dict(line.parameters) == {"service_deceleration": Decimal("0.6")}
    assert dict(line.national_values) == {"V_NVSHUNT": 25}


@pytest.mark.parametrize("typed", ["0034-600-100", "0034600100FFFFFF", "0034 600 100"])
def test_an_rbc_number_may_be_grouped_or_padded(folder, read, typed):
    assert read(folder(line=f"key;value\nRBC phone number;{typed}\n")).rbc_number == "0034600100"


def test_keys_need_no_headings(folder, read):
    assert read(folder(line="My line\n\nnid_c;5\nrbc_id;\n")).nid_c == 5


def test_a_workbook_with_numbers_titles_and_merged_cells(workbook, read):
    signals = [
        ["Signals of the line"],
        [],
        [None, "name", "kind", "km", "track", "direction"],
        [None, 194, "SB", 17.228000000000002, 1, "nominal"],
        [None, 196, "SB", "18+500", None, "nominal"],
    ]
    speeds = [["from_km", "to_km", "speed_kmh", "tracks"], [11, 12, 80, 1.2]]
    path = workbook(
        lambda book: book["signals"].merge_cells("E4:E5"), signals=signals, speeds=speeds
    )
    line = read(path)
    assert line.signals == (
        Signal("194", "block", 17228, "1", "nominal"),
        Signal("196", "block", 18500, "1", "nominal"),
    )
    assert line.speeds[0].tracks == ("1", "2")


def test_a_sheet_is_found_within_a_longer_name(folder, warnings_of):
    path = folder(signals=None, **{"03 Señales (rev 2)": SPANISH, "._signals.csv": b"\0\5"})
    assert warnings_of(path) == ["03 Señales (rev 2).csv: read as the signals sheet"]
