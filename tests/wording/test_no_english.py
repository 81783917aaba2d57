"""Every Spanish output is rendered, and searched for any word that only the English has."""

import html
import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest
import spoken

from etcs_codec.formats.wording.catalogue import wording

CASES = Path(__file__).parents[1] / "cases"
# Keys and column names, such as infill_m, are the same in every language.
WORD = re.compile(r"(?<![\w{.-])[A-Za-z][a-z]{2,}(?![\w}-])")


def words_in(texts):
    return {word.lower() for text in texts for word in WORD.findall(text)}


SPANISH = wording("es").entries
ENGLISH = words_in([*(english for _, english in SPANISH), *spoken.terms()])
ENGLISH -= words_in(SPANISH.values())


def texts_of(path):
    if path.suffix == ".xlsx":
        for sheet in openpyxl.load_workbook(path):
            yield sheet.title
            yield from (v for row in sheet.values for v in row if isinstance(v, str))
    elif path.suffix == ".html":
        page = path.read_text("utf-8")
        visible = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", page)
        yield from map(html.unescape, re.split("<[^>]*>", visible))
        yield from re.findall('(?:title|aria-label|placeholder)="([^"]*)"', visible)
        data = json.loads(re.search('id="data"[^>]*>(.*?)</script>', page)[1])
        yield from (text for row in data["catalogue"]["rows"] for text in (row[1], row[4]))
        yield from (text for part in data["catalogue"]["parts"] for text in (part[1], part[3]))
        yield from (
            c[key] for g in data["groups"] for c in g["cases"] for key in ("name", "detail")
        )
        yield from (mark["detail"] for mark in (*data["marks"], *data["signals"]))
        yield from (band["detail"] for lane in data["lanes"] for band in lane["bands"])
        yield from (chart for chart in data["curves"]["charts"] if isinstance(chart, str))
        yield from (data["curves"]["train"], *data["curves"]["remarks"])
    else:
        yield from path.read_text("utf-8").splitlines()


def english_in(folder, *inputs):
    """The first text with each English word, but for the names that the inputs bring."""
    files = [file for each in inputs for file in (each.rglob("*.csv") if each.is_dir() else [each])]
    rows = (row for file in files for row in file.read_text("utf-8").splitlines())
    names = words_in([row.partition(",")[2 if row.startswith("name,") else 0] for row in rows])
    outputs = [path for path in folder.rglob("*") if path.suffix in (".xlsx", ".html", ".txt")]
    assert outputs
    return {
        word: f"{path.name}: {text}"
        for path in outputs
        for text in texts_of(path)
        for word in (words_in([re.sub(r"\S*[/\\]\S*\.[a-z]+", "", text)]) & ENGLISH) - names
    }


def test_english_would_be_found(command, tmp_path):
    command("plan", CASES / "lines/base", "--out", tmp_path)
    assert {"the", "authority", "links"} <= english_in(tmp_path).keys()


@pytest.mark.parametrize(
    "options", [("--system-version", "2.1"), ("--level", "2"), ("--rules", "be")], ids=" ".join
)
def test_a_plan_with_a_revision_and_its_work_order(command, examples, tmp_path, options):
    line, out = shutil.copytree(examples / "junction", tmp_path / "line"), tmp_path / "out"
    command("plan", line, "--out", tmp_path / "first", *options)
    (line / "restrictions.csv").write_text(
        "name,from_km,to_km,speed_kmh,axis\nObra,24,24.3,40,main\n"
    )
    signals = (line / "signals.csv").read_text("utf-8").splitlines(keepends=True)
    (line / "signals.csv").write_text("".join(signals[:-1]), "utf-8")
    command("plan", line, "--revise", tmp_path / "first", "--out", out, "--lang", "es")
    for name in ("order.txt", "order.xlsx"):
        command("diff", tmp_path / "first", out, "--out", out / name, "--lang", "es")
    assert english_in(out, line) == {}


def test_a_plan_that_the_checker_finds_fault_with(command, tmp_path):
    line, out = tmp_path / "line", tmp_path / "out"
    line.mkdir()
    (line / "tracks.csv").write_text("name,from_km,to_km,speed_kmh\n1,0,9,350\n")
    signals = "".join(f"S{n},block,{n},1,nominal\n" for n in range(1, 4))
    (line / "signals.csv").write_text("name,kind,km,track,direction\n" + signals)
    (line / "line.csv").write_text("balise_spacing_m,2.3\n")
    assert command("plan", line, "--out", out, "--lang", "es").exit_code == 1
    assert english_in(out, line) == {}


@pytest.mark.parametrize("name", ["too-fast", "aspects-exchanged"])
def test_a_review_sheet(command, tmp_path, name):
    table, line = CASES / f"delivery/{name}.csv", CASES / "delivery/line"
    options = ("--rules", "es", "--out", tmp_path / "review.xlsx", "--lang", "es")
    assert command("check", table, "--line", line, *options).exit_code == 1
    assert english_in(tmp_path, line) == {}


def test_a_read_back_and_the_report_of_a_laboratory_line(command, examples, tmp_path):
    guardo = examples / "guardo"
    files = (guardo / "topology.xml", guardo / "elements.xml")
    options = ("--tolerance", "1", "--out", tmp_path / "site.xlsx", "--lang", "es")
    assert command("verify", *files, guardo / "run.log", *options).exit_code == 1
    command("convert", *files, "--out", tmp_path / "line.html", "--lang", "es")
    # A fault names the file's own element.
    left = english_in(tmp_path).values()
    assert [
        text for text in left if not re.match(r"line.html: (Balise|Point|Signal) \w+: ", text)
    ] == []
