"""Every example in the README and the docs runs, and prints what the page says."""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [
    ROOT / "README.md",
    *sorted([*(ROOT / "docs").glob("*.md"), *(ROOT / "docs/guides").glob("*.md")]),
]
BLOCK = re.compile(r"^(?:<!-- file: (\S+) -->\n+)?```(\w*)\n(.*?)^```$", re.M | re.S)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def has_examples(page):
    return re.search("^```(python|pycon|console)$", page.read_text(encoding="utf-8"), re.M)


def run_console(text, command):
    for step in re.split(r"^\$ ", text, flags=re.M)[1:]:
        line, _, expected = step.partition("\n")
        line, _, target = line.partition(" > ")
        program, *arguments = shlex.split(line, comments=True)
        assert program == "etcs", line
        result = command(*arguments)
        if target:
            Path(target).write_text(result.stdout, encoding="utf-8")
        printed = ("" if target else result.stdout) + result.stderr
        if expected.strip():
            same = doctest.OutputChecker().check_output(expected, printed, FLAGS)
            assert same, f"$ {line}\n{printed}"
        else:
            assert result.exit_code == 0, f"$ {line}\n{printed}"


def run_session(text, namespace, name):
    test = doctest.DocTestParser().get_doctest(text, namespace, name, name, 0)
    report = []
    runner = doctest.DocTestRunner(verbose=False, optionflags=FLAGS)
    assert not runner.run(test, out=report.append, clear_globs=False).failed, "".join(report)
    namespace.update(test.globs)


@pytest.mark.parametrize("page", list(filter(has_examples, PAGES)), ids=name_of)
def test_examples_run(page, command, examples, tmp_path, monkeypatch):
    shutil.copytree(examples, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for file, kind, text in BLOCK.findall(page.read_text(encoding="utf-8")):
        if file:
            Path(file).parent.mkdir(parents=True, exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        if kind == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif kind == "pycon":
            run_session(text, namespace, page.name)
        elif kind == "console":
            run_console(text, command)


def anchors(page):
    headings = re.findall("^#+ (.+)", BLOCK.sub("", page.read_text(encoding="utf-8")), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)(?:#([^)\s]+))?\)", text):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"
