import shutil
from dataclasses import replace

import pytest

import etcs_codec as etcs
from etcs_codec import planning
from etcs_codec.formats import read_line, read_plan
from etcs_codec.track import Note


@pytest.fixture
def line(examples, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return shutil.copytree(examples / "small-station", tmp_path / "line")


@pytest.mark.parametrize(("level", "published"), [(1, 760), (2, 420)])
def test_las_palmas(examples, level, published):
    plan = planning.plan(read_line(examples / "las-palmas"), level=level)
    assert plan.signal_counts.by_rules == published
    assert (plan.counts.needed > plan.counts.by_rules) == (level == 1)
    assert plan.errors == ()


def test_options_reach_the_plan(command, line, tmp_path):
    rules = 'format = 1\nname = "mine"\nbased_on = "es"\n[parameters]\nl2_signal_tsr = 0\n'
    (tmp_path / "mine.toml").write_text(rules)
    options = ["--level", 2, "--system-version", "2.1", "--rules", "mine.toml"]
    result = command("plan", line, "--out", "a/b", *options)
    assert result.exit_code == 0
    assert "level 2, system version 2.1, rules mine" in result.stdout
    assert result.stdout.splitlines()[2].split()[-3:] == ["16", "16", "16"]
    telegram = read_plan("a/b/plan.json").groups[0].balises[0].telegrams[0]
    assert etcs.decode(telegram.hex).version == "2.1"


def test_an_error_note_gives_status_1_and_still_the_files(command, line, station, monkeypatch):
    note = Note("unsent", "error", "ES-TEXT", "no room", 101, 1500)
    monkeypatch.setattr(planning, "plan", lambda *_, **__: replace(station, notes=[note]))
    result = command("plan", line, "--out", "plan")
    assert result.exit_code == 1
    assert "error: ES-TEXT: group 101, km 1.500: no room" in result.stderr
    assert read_plan("plan/plan.json").errors == (note,)


def test_a_faulty_line_gives_status_2_and_no_files(command, line, tmp_path):
    (line / "speeds.csv").write_text("from_km,to_km,speed_kmh,author\n1,2,fast,me\n")
    result = command("plan", line, "--out", "plan")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr.splitlines() == [
        "warning: speeds.csv!D1: no such column as 'author', so it is not read",
        "speeds.csv!C2: 'fast' is not a number",
    ]
    assert not (tmp_path / "plan").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Give LINE and --out DIR"),
        ("line", "Give LINE and --out DIR"),
        ("line --template t.xlsx", "--template goes alone"),
        ("nowhere --out plan", "nowhere: cannot be read"),
        ("line --out plan --level 3", "--level"),
        ("line --out plan --rules fr", "no planning rules named 'fr'"),
        ("line --out plan --rules fr.toml", "fr.toml: cannot be read"),
        ("line --out plan --system-version 9", "9"),
        ("line --out plan --encoding klingon", "no such text encoding"),
        ("line --out line/tracks.csv", "a plan needs a folder"),
    ],
)
def test_wrong_usage(command, line, arguments, message):
    result = command("plan", *arguments.split())
    assert result.exit_code == 2
    assert message in result.stderr


def test_the_line_is_never_replaced_by_its_plan(command, line):
    command("plan", "--template", "plan.xlsx")
    result = command("plan", "plan.xlsx", "--out", ".")
    assert result.exit_code == 2
    assert read_line("plan.xlsx").name == "Example line"
