"""The type stubs and docs/reference/, which tools/generate.py writes."""

import ast
import importlib
import re
import subprocess
import sys
from functools import lru_cache
from pathlib import Path

import pytest
from derived import corpus

import etcs_codec as etcs

ROOT = Path(__file__).parents[2]
REFERENCE = ROOT / "docs" / "reference"
PROGRAM = """\
import etcs_codec as etcs
from etcs_codec import v1_0, v2_1

link = v2_1.Linking.Link(
    D_LINK=etcs.metres(900), NID_BG=7, Q_LINKORIENTATION="nominal", Q_LINKREACTION=0, Q_LOCACC="5 m"
)
links: list[v2_1.Linking.Link] = [link]
linking = v2_1.Linking(Q_DIR="nominal", links=links)
telegram = etcs.Telegram(v2_1.BaliseHeader(NID_C=1, NID_BG=2, Q_LINK=1), [linking])
distance: int = linking.links[0].D_LINK + telegram.packets[0].L_PACKET
country: int | None = link.replace(NID_C=3).NID_C
text = v1_0.ExternalData(Q_DIR=1, NID_XUSER=3, OTHER_DATA=b"x").OTHER_DATA.bin
"""
MISTAKES = {
    "v2_1.Linking(Q_DIR=1, Q_SCAEL=1, links=links)": "call-arg",
    "v2_1.Linking(links=links)": "call-arg",
    "v2_1.Linking(Q_DIR=1, links=links, L_PACKET=69)": "call-arg",
    "v2_1.Linking(Q_DIR='nominl', links=links)": "arg-type",
    "v2_1.Linking(Q_DIR=etcs.kmh(5), links=links)": "arg-type",
    "linking.Q_DRI": "attr-defined",
    "link.NID_C + 1": "operator",
    "link.NID_BG = 1": "misc",
    "v1_0.LevelCrossing": "attr-defined",
}


def texts(root):
    files = [*root.glob("etcs_codec/v*.pyi"), *root.glob("docs/reference/*.md")]
    return {file.relative_to(root): file.read_text(encoding="utf-8") for file in files}


def test_the_committed_files_are_current(tmp_path):
    subprocess.run([sys.executable, ROOT / "tools" / "generate.py", tmp_path], check=True)
    fresh, committed = texts(tmp_path), texts(ROOT)
    stale = [str(name) for name in fresh | committed if fresh.get(name) != committed.get(name)]
    assert len(fresh) > len(corpus.VERSIONS)
    assert not stale, "run `python tools/generate.py`"


def test_mypy_accepts_a_right_program_and_finds_each_mistake(tmp_path, cache):
    exec(PROGRAM, {})
    program = tmp_path / "program.py"
    program.write_text(PROGRAM + "\n".join(MISTAKES), encoding="utf-8")
    arguments = ["--follow-imports=silent", "--cache-dir", cache.mkdir("mypy"), program]
    report = subprocess.run(
        [sys.executable, "-m", "mypy", *arguments], cwd=ROOT, capture_output=True, text=True
    )
    found = re.findall(r"program\.py:(\d+): error: .*\[([a-z-]+)\]$", report.stdout, re.M)
    expected = enumerate(MISTAKES.values(), PROGRAM.count("\n") + 1)
    assert [(int(line), code) for line, code in found] == list(expected), report.stdout


@lru_cache
def stub_classes(module):
    classes = {}
    for node in ast.parse((ROOT / "etcs_codec" / f"{module}.pyi").read_text("utf-8")).body:
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_"):
            classes[node.name] = node
        elif isinstance(node, ast.Assign):
            classes[node.targets[0].id] = stub_classes(node.value.value.id)[node.value.attr]
    return classes


def assert_agrees(stub, cls, examples):
    inner = {node.name: node for node in stub.body if isinstance(node, ast.ClassDef)}
    types = {n.target.id: ast.unparse(n.annotation) for n in stub.body if hasattr(n, "annotation")}
    assert {*inner, *types} == {name for name in vars(cls) if not name.startswith("_")}
    signature = stub.body[-1].args
    keywords = [argument.arg for argument in signature.kwonlyargs]
    required = {
        k for k, default in zip(keywords, signature.kw_defaults, strict=True) if not default
    }
    for example in examples:
        assert required <= example._keywords().keys() <= set(keywords)
        for name, written in types.items():
            held = getattr(example, name)
            assert ("None" if held is None else type(held).__name__) in written
    for name in required if examples else ():
        with pytest.raises(etcs.EncodeError):
            cls(**examples[0]._keywords() | {name: None})
    for name, node in inner.items():
        lists = [held for each in examples for held in each._values if isinstance(held, tuple)]
        entries = [entry for held in lists for entry in held if type(entry) is getattr(cls, name)]
        assert_agrees(node, getattr(cls, name), entries[:5])


@pytest.mark.parametrize("version", corpus.VERSIONS)
def test_the_stubs_agree_with_the_classes(version):
    name = "v" + version.replace(".", "_")
    module, stubs = importlib.import_module(f"etcs_codec.{name}"), stub_classes(name)
    assert sorted(stubs) == sorted(module.__all__)
    for layout in corpus.layouts(version):
        assert_agrees(stubs[layout.name], getattr(module, layout.name), corpus.records(layout))


def test_every_link_in_the_reference_leads_to_one_heading():
    pages = {file.name: file.read_text(encoding="utf-8") for file in REFERENCE.glob("*.md")}
    targets = [
        f"{name}#" + re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        for name, text in pages.items()
        for heading in re.findall("^## (.+)", text, re.M)
    ]
    links = {link for text in pages.values() for link in re.findall(r"\]\((\S+#\S+)\)", text)}
    assert len(links) > 300
    assert links <= set(targets)
    assert len(set(targets)) == len(targets)
