"""Files are written together or not at all, and never over an input."""

import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import protect_inputs, replacing_together, write_text


def contents(folder):
    return {file.name: file.read_text() for file in folder.iterdir()}


@pytest.mark.parametrize("name", ["in.xml", "./in.xml", "absent/../in.xml", "soft", "hard"])
def test_an_input_is_known_by_any_name(tmp_path, monkeypatch, name):
    monkeypatch.chdir(tmp_path)
    Path("in.xml").write_text("mine")
    Path("soft").symlink_to("in.xml")
    Path("hard").hardlink_to("in.xml")
    protect_inputs(["other.xml", None, "-"], ["in.xml", "a100" * 200, None])
    with pytest.raises(UsageError, match="is also an input"):
        protect_inputs([name], ["a100", tmp_path / "in.xml"])


def test_standard_input_and_the_record_in_a_plans_folder_are_inputs(tmp_path, monkeypatch):
    record = tmp_path / "plan.json"
    record.write_text("mine")
    with record.open() as stream:
        monkeypatch.setattr(sys, "stdin", stream)
        for given in ("-", tmp_path):
            with pytest.raises(UsageError, match="is also an input"):
                protect_inputs([record], [given])


def test_convert_leaves_its_input(command, examples, tmp_path):
    source = Path(shutil.copy(next((examples / "guardo").glob("*.xml")), tmp_path))
    before = source.read_bytes()
    result = command("convert", source, "--out", source)
    assert (result.exit_code, source.read_bytes()) == (2, before)
    assert "is also an input" in result.stderr


def write_new(folder):
    with replacing_together([folder / name for name in "abc"]) as scratches:
        for scratch in scratches:
            scratch.write_text("new")


def refuse_renames(monkeypatch, refused, error=None):
    calls, rename = [], os.replace

    def replace(source, target):
        calls.append(target)
        if refused(len(calls)):
            raise error or PermissionError(13, "Access is denied")
        rename(source, target)

    monkeypatch.setattr(Path, "replace", replace)


@pytest.mark.parametrize("first", [1, 2, 3])
@pytest.mark.parametrize("lasting", [False, True])
def test_a_refused_rename_leaves_every_file_as_it_was(tmp_path, monkeypatch, first, lasting):
    for name in "ac":
        (tmp_path / name).write_text("old")
    refuse_renames(monkeypatch, lambda call: call >= first if lasting else call == first)
    with pytest.raises(InputError, match="open in another program"):
        write_new(tmp_path)
    assert contents(tmp_path) == {"a": "old", "c": "old"}
    monkeypatch.undo()
    write_new(tmp_path)
    assert contents(tmp_path) == dict.fromkeys("abc", "new")


def test_so_does_an_interruption(tmp_path, monkeypatch):
    (tmp_path / "a").write_text("old")
    refuse_renames(monkeypatch, lambda call: call == 3, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        write_new(tmp_path)
    assert contents(tmp_path) == {"a": "old"}


def test_a_fault_names_the_file_and_not_its_scratch_copy(tmp_path, monkeypatch):
    refuse_renames(monkeypatch, lambda call: True)
    with pytest.raises(InputError) as caught, replacing_together([tmp_path / "a"]) as (scratch,):
        write_text(scratch, "new")
    assert str(caught.value).startswith(f"{tmp_path / 'a'}: cannot be written")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize("after", range(4))
@pytest.mark.parametrize(("as_signal", "left"), [(True, "new"), (False, "old")])
def test_ctrl_c_between_the_renames_leaves_all_or_none(
    tmp_path, monkeypatch, after, as_signal, left
):
    paths = [tmp_path / name for name in "abcd"]
    for path in paths:
        path.write_text("old")
    rename, renamed = Path.replace, []

    def interrupted(source, target):
        renamed.append(rename(source, target))
        if len(renamed) == after + 1 and as_signal:
            signal.raise_signal(signal.SIGINT)
        elif len(renamed) == after + 1:
            raise KeyboardInterrupt

    def write():
        with replacing_together(paths) as scratches:
            for scratch in scratches:
                scratch.write_text("new")

    monkeypatch.setattr(Path, "replace", interrupted)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        write()
    assert signal.signal(signal.SIGINT, usual) is signal.default_int_handler
    assert contents(tmp_path) == dict.fromkeys("abcd", left)
