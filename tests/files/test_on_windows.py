"""Wildcards and the bytes of workbooks, which Windows would otherwise treat in its own way."""

import os
import sys
from pathlib import Path

import pytest

from etcs_codec import cli, formats

FIRST, SECOND = "90007faca034105023a0207d0064067fff", "90007faca034105023a0207d0064037fff"


@pytest.fixture(autouse=True)
def logs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("run1.log").write_text(FIRST + "\n")
    Path("run[1].log").write_text(SECOND + "\n")


def test_a_name_with_brackets_is_that_file_as_input_and_as_output(monkeypatch):
    class Windows:
        name, environ = "nt", os.environ

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["etcs", *arguments])
        with pytest.raises(SystemExit) as caught:
            cli.main()
        return caught.value.code

    monkeypatch.setattr("click.core.os", Windows)
    monkeypatch.setattr("gc.set_threshold", lambda *thresholds: None)
    Path("out1.txt").write_text("mine")
    assert run("diff", "run1.log", "run[1].log") == 1
    assert run("decode", "run1.log", "--out", "out[1].txt") == 0
    assert Path("out1.txt").read_text() == "mine"
    assert "NID_BG" in Path("out[1].txt").read_text()


@pytest.mark.parametrize(("pattern", "count"), [("*.log", 2), ("run?.log", 1), ("run[1].*", 1)])
def test_a_pattern_gives_the_files_that_match(command, pattern, count):
    result = command("decode", pattern, "--format", "summary")
    assert (result.exit_code, len(result.stdout.splitlines()), result.stderr) == (0, count, "")


def test_brackets_are_a_pattern_only_as_a_last_resort_and_with_a_word(command):
    result = command("decode", "run[12].log", "--format", "summary")
    assert "read as a pattern: run1.log" in result.stderr


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("decode", "run1.log", "*.txt"), "*.txt: no such file, and none matches it"),
        (("diff", "run1.log", "*.log"), "*.log: matches 2 files, and one is needed"),
    ],
)
def test_a_pattern_that_does_not_settle_the_input_is_refused(command, arguments, cause):
    result = command(*arguments)
    assert (result.exit_code, result.stderr.strip()) == (2, cause)


def test_a_workbook_has_the_same_bytes_on_windows(monkeypatch):
    formats.write_template("here.xlsx")
    monkeypatch.setattr("zipfile.sys", type("Windows", (), {"platform": "win32"}))
    formats.write_template("there.xlsx")
    assert Path("here.xlsx").read_bytes() == Path("there.xlsx").read_bytes()
