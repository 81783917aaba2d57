"""What the commands write with --lang."""

import json
import re
import subprocess
import sys

import openpyxl
import pytest
import spoken
from babel.messages.pofile import read_po, write_po

from etcs_codec import formats
from etcs_codec.errors import UsageError
from etcs_codec.formats.wording.catalogue import FOLDER
from etcs_codec.phrases import PLACE

ENGLISH_WORDS = re.compile(r"(?i)\b(the|of|is|and|to|with|track|signal|group|balises?|sheet)\b")


@pytest.fixture(scope="module")
def written(command, tmp_path_factory):
    """Both templates and their plans; then a revision of the Spanish one, with a signal moved."""
    folder = tmp_path_factory.mktemp("languages")
    for lang in ("en", "es"):
        line = folder / f"{lang}.xlsx"
        assert command("plan", "--template", line, "--lang", lang).exit_code == 0
        result = command("plan", line, "--out", folder / lang, "--lang", lang)
        assert result.exit_code == 0
        assert "warning" not in result.stderr
    book = openpyxl.load_workbook(folder / "es.xlsx")
    book["Señales"]["C4"] = 0.45
    book.save(folder / "edited.xlsx")
    revising = ("--revise", folder / "es", "--out", folder / "revised", "--lang", "es")
    assert command("plan", folder / "edited.xlsx", *revising).exit_code == 0
    pair = (folder / "es", folder / "revised")
    assert command("diff", *pair, "--out", folder / "order.xlsx", "--lang", "es").exit_code == 1
    return folder


def texts_in(path):
    for sheet in openpyxl.load_workbook(path):
        yield sheet.title
        yield from (v for row in sheet.values for v in row if isinstance(v, str))
        for guidance in sheet.data_validations.dataValidation:
            yield from filter(None, (guidance.prompt, guidance.formula1))


def test_both_templates_plan_to_the_same_telegrams(written):
    english, spanish = (formats.read_plan(written / lang / "plan.json") for lang in ("en", "es"))
    assert english.groups == spanish.groups
    assert spanish.line.name == "Línea de ejemplo"


def test_the_record_of_a_plan_is_the_same_in_any_language(written, command, tmp_path):
    command("plan", written / "en.xlsx", "--out", tmp_path, "--lang", "es")
    for name in ("plan.json", "trackside.xml"):
        assert (tmp_path / name).read_bytes() == (written / "en" / name).read_bytes()


@pytest.mark.parametrize("name", ["es.xlsx", "revised/plan.xlsx", "order.xlsx"])
def test_no_english_is_left_in_a_workbook(written, name):
    assert {text for text in texts_in(written / name) if ENGLISH_WORDS.search(text)} == set()


def test_the_spanish_of_the_workbooks(written):
    plan = openpyxl.load_workbook(written / "revised/plan.xlsx")
    assert plan.sheetnames == [
        "Resumen",
        "Grupos",
        "Balizas",
        "Telegramas",
        "Notas",
        "Parámetros",
        "Codificadores",
    ]
    assert plan["Resumen"]["A2"].value.startswith("Revisión 1, nivel 1")
    assert "vía libre hasta E2 (km 2.300, vía 1)" in texts_in(written / "revised/plan.xlsx")
    reasons = "\n".join(texts_in(written / "order.xlsx"))
    assert "la señal B2 se traslada del km 0.500 al km 0.450" in reasons


def test_no_english_is_left_in_the_report_and_its_sheets(written):
    page = (written / "revised/report.html").read_text("utf-8")
    assert '<html lang="es"' in page
    texts = re.split("<[^>]*>", re.sub(r"(?s)<(script|style)\b.*?</\1>", "", page))
    assert "Balizas por función" in texts
    assert {text for text in texts if ENGLISH_WORDS.search(text)} == set()


def test_no_english_is_left_in_the_reports_telegrams(written):
    page = (written / "revised/report.html").read_text("utf-8")
    tables = json.loads(re.search('id="data"[^>]*>(.*?)</script>', page)[1])["catalogue"]
    shown = {row[4] for row in tables["rows"]} | {part[1] for part in tables["parts"]}
    shown |= {word for part in tables["parts"] for word in re.split(", | · ", part[3])}
    assert {"Perfil de gradiente", "fin del perfil", "2 balizas"} <= shown
    assert {text for text in shown & spoken.terms() if not text[0].isdigit()} <= {"no", "nominal"}


def test_no_english_is_left_in_the_dxf(written, command, tmp_path):
    ezdxf = pytest.importorskip("ezdxf")
    command("convert", written / "es", "--out", tmp_path / "plan.dxf", "--lang", "es")
    texts = {text.dxf.text for text in ezdxf.readfile(tmp_path / "plan.dxf").query("TEXT")}
    assert "baliza conmutable" in texts
    assert set(filter(ENGLISH_WORDS.search, texts)) == set()


@pytest.mark.parametrize(
    "arguments",
    [
        ("plan", "--template", "out.xlsx"),
        ("plan", "line.xlsx", "--out", "out"),
        ("convert", "plan", "--out", "out.html"),
        ("diff", "old", "new"),
    ],
)
def test_an_unknown_language_is_refused_at_once(command, arguments):
    result = command(*arguments, "--lang", "tlh")
    assert result.exit_code == 2
    assert re.search("'tlh' is not one of .*'es'", result.stderr)


def test_and_from_python(tmp_path):
    with pytest.raises(UsageError, match="there is no language tlh; there are: en, "):
        formats.write_template(tmp_path / "line.xlsx", lang="tlh")


def test_another_language_is_one_more_file(written, tmp_path):
    """An invented one, in which each word of the Spanish starts with q."""
    with (FOLDER / "es.po").open("rb") as file:
        catalogue = read_po(file)
    for message in list(catalogue)[1:]:
        words = rf"({PLACE.pattern})|\b(?=[^\W\d])"
        message.string = re.sub(words, lambda m: m[1] or "q", message.string)
    with (tmp_path / "qq.po").open("wb") as file:
        write_po(file, catalogue)
    program = """
import pathlib
from etcs_codec.formats.wording import catalogue
catalogue.FOLDER = pathlib.Path()
from etcs_codec.cli import etcs
etcs("plan --template line.xlsx --lang qq".split(), standalone_mode=False)
etcs("plan line.xlsx --out plan --lang qq".split())
"""
    run = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0, run.stderr
    assert b"warning" not in run.stderr
    assert {"qSeñales", "qPK qinicio", "qavanzada"} <= set(texts_in(tmp_path / "line.xlsx"))
    assert "qparada" in texts_in(tmp_path / "plan/plan.xlsx")
    plans = (formats.read_plan(path / "plan.json") for path in (tmp_path / "plan", written / "en"))
    assert next(plans).groups == next(plans).groups


@pytest.mark.parametrize(
    ("lang", "sheet", "wanted"),
    [
        ("en", "Telegrams", {"Axis": "main", "km": "2.480 (2)", "Mode": "on sight"}),
        ("es", "Telegramas", {"Eje": "main", "PK": "2.480 (2)", "Modo": "marcha a la vista"}),
    ],
)
def test_the_workbook_shows_axes_repeated_km_and_modes(command, tmp_path, lang, sheet, wanted):
    sheets = {
        "tracks": "name,from_km,to_km,speed_kmh,axis\n1,0,5,80,main\nB,0,1,80,yard\n",
        "jumps": "from_km,to_km,axis\n3,2,main\n",
        "signals": "name,kind,km,track,direction\nS1,SE,2.5 bis,1,nominal\nS2,SS,4,1,nominal\n",
        "routes": "from_signal,to_signal,mode\nS1,S2,on sight\n",
    }
    for name, text in sheets.items():
        (tmp_path / f"{name}.csv").write_text(text)
    assert command("plan", tmp_path, "--out", tmp_path / "plan", "--lang", lang).exit_code == 0
    headings, *rows = openpyxl.load_workbook(tmp_path / "plan/plan.xlsx")[sheet].values
    assert any(wanted.items() <= set(zip(headings, row, strict=True)) for row in rows)
