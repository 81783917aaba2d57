"""Each command that writes refuses to write over what it reads, by whatever name."""

import shutil
from pathlib import Path

import pytest
from samples import EMPTY

from etcs_codec import cli

WRITERS = {
    "decode": "run.log",
    "encode": "limit.txt",
    "check": "run.log",
    "convert": "line.xml",
    "curves": "run.log",
    "diff": "run.log",
    "verify": "line.xml",
    "journey": "run.log",
}
# These write under names of their own, or read no file but definitions.
OTHERS = {"plan", "generate"}


@pytest.fixture
def inputs(tmp_path, monkeypatch, examples):
    monkeypatch.chdir(tmp_path)
    Path("run.log").write_text(EMPTY)
    shutil.copy(Path(__file__).parents[1] / "cases/listings/reference.txt", "limit.txt")
    shutil.copy(examples / "guardo" / "topology.xml", "line.xml")


def test_every_command_with_an_out_is_tried():
    commands = {name: cli.etcs.get_command(None, name) for name in cli.etcs.list_commands(None)}
    writing = {
        name for name, each in commands.items() if any("--out" in p.opts for p in each.params)
    }
    assert writing <= WRITERS.keys() | OTHERS


@pytest.mark.parametrize(("name", "file"), WRITERS.items())
def test_out_may_not_be_an_input(command, inputs, name, file):
    before, link = Path(file).read_bytes(), Path(f"link{Path(file).suffix}")
    link.hardlink_to(file)
    result = command(name, file, *[EMPTY] * (name in ("diff", "verify")), "--out", link)
    assert (result.exit_code, Path(file).read_bytes()) == (2, before)
    assert "is also an input" in result.stderr


def test_a_plan_may_not_replace_its_line(command, inputs):
    command("plan", "--template", "plan.xlsx")
    before = Path("plan.xlsx").read_bytes()
    result = command("plan", "plan.xlsx", "--out", ".")
    assert (result.exit_code, Path("plan.xlsx").read_bytes()) == (2, before)


@pytest.mark.parametrize("suffix", [".dxf", ".html"])
@pytest.mark.parametrize("inputs_named", [["old"], ["line.xml", "--since", "old"]])
def test_a_drawing_may_not_replace_a_plan(command, inputs, inputs_named, suffix):
    Path("old").mkdir()
    Path("old/plan.json").write_text("{}")
    Path(f"link{suffix}").hardlink_to("old/plan.json")
    result = command("convert", *inputs_named, "--out", f"link{suffix}")
    assert (result.exit_code, Path("old/plan.json").read_text()) == (2, "{}")
    assert "is also an input" in result.stderr
