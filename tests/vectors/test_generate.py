"""`etcs generate`: what the vectors reach, and that they are what they claim to be."""

import hashlib
import json
import subprocess
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import construct
import pytest

import etcs_codec as etcs
from etcs_codec import rules
from etcs_codec.language.layout import Repeat, Rest, Slot, When, walk
from etcs_codec.language.loading import language
from etcs_codec.language.sizes import least_bits
from etcs_codec.language.versions import system_versions, version_code
from etcs_codec.vectors.suite import Request, vectors

OWN = Path(__file__).parents[1] / "derived" / "own_definitions"
VERSIONS = system_versions()
SPOT = ("balise", "loop")
# The rules of Subset-026 that one telegram or message can break by itself.
LANGUAGE_RULES = {
    *("DECODE", "SPARE-VALUE", "SPARE-HEADER", "PACKET-UNKNOWN", "HEADER-DIRECTION"),
    *("HEADER-IDENTITY", "TELEGRAM-SIZE", "PACKET-MEDIA", "PACKET-ORDER", "SENDER-RANGE"),
    *("RADIO-PACKETS", "RADIO-SIZE", "RADIO-ACKNOWLEDGEMENT", "UNKNOWN-GROUP", "STOP-SECTIONS"),
    *("SECTION-TIMER", "SUITABILITY-GAUGE", "GROUP-HEADER", "GROUP-DUPLICATE", "UNLINKED-SIZE"),
    *("PACKET-REPEAT", "REPOSITIONING-AUTHORITY", "BRAKING-VALUES", "NETWORK-TYPE"),
    *("MODE-AUTHORITY", "RADIO-REFERENCE", "SESSION-TIME", "LOOP-CONTENT"),
}


@cache
def suite(version):
    every = list(vectors(Request(versions=[version], seed=int(version[0]), damaged=True)))
    sound = [vector for vector in every if "damage" not in vector]
    return sound, [vector for vector in every if "damage" in vector]


def decoded(vector, definitions=None):
    if vector["medium"] in SPOT:
        return etcs.decode(vector["hex"], definitions=definitions)
    return etcs.decode_radio(vector["hex"], version=vector["version"], definitions=definitions)


@cache
def construct_for(version, is_spot):
    return etcs.as_construct(etcs.Telegram if is_spot else etcs.RadioMessage, version=version)


def parsed(vector):
    form = construct_for(vector["version"], vector["medium"] in SPOT)
    return form.parse(bytes.fromhex(vector["hex"]))


def note(record, body, seen, raw):
    for node in body:
        if isinstance(node, When):
            holds = node.holds(raw[node.subject])
            seen[node].add(holds)
            note(record, node.body if holds else (), seen, raw)
            continue
        value = getattr(record, node.key)
        if isinstance(node, Slot):
            raw[node] = value
        seen[node].add(value if isinstance(node, Slot) else len(value))
        for entry in value if isinstance(node, Repeat) else ():
            if node.entry:
                note(entry, node.body, seen, raw)
            else:
                seen[node.item].add(ord(entry) if node.is_text else entry)


def limits(variable):
    """Its lowest and highest plain values, and all its special ones."""
    if variable.form == "digits":
        return {0, int("9" * (variable.bits // 4), 16), *variable.values}
    if variable.flags:
        return {sum(1 << bit for bit in variable.flags), *(1 << bit for bit in variable.flags)}
    found = set(variable.values)
    for raw, step in ((variable.lowest, 1), (variable.highest, -1)):
        while raw in variable.values or variable.is_spare(raw):
            span = next((span for span in variable.spare if raw in span), range(raw, raw + 1))
            raw = span.stop if step > 0 else span.start - 1
        found.add(raw)
    return {raw for raw in found if variable.lowest <= raw <= variable.highest}


def forbidden(layout, slot):
    """The limits that the standard rules out."""
    name, every = slot.variable.canonical, limits(slot.variable)
    if name == "M_VERSION" and layout.kind != "packet":
        return every - {version_code(layout.version)}
    if layout.name == "RbcSessionInitiationMessage":
        return every - {slot.variable.highest}
    is_located = layout.kind == "message" and layout.number in (3, 4, 9, 15, 33, 34, 45)
    return {
        "Q_UPDOWN": {0},
        "NID_BG": set() if layout.number == 5 else {16383},
        "NID_LTRBG": {16777215},
        "NID_TSR": {255} if layout.number == 66 else set(),
        "M_ACK": {{18: 0, 39: 1}.get(layout.number)},
        "T_TRAIN": set() if layout.number == 32 else {2**32 - 1},
        "NID_LRBG": {2**24 - 1} if is_located else set(),
        "Q_SUITABILITY": {0} if (layout.number, layout.version[0]) == (70, "1") else set(),
    }.get(name, set())


@pytest.mark.parametrize("version", VERSIONS)
def test_every_branch_and_limit_is_reached(version):
    seen, carried = defaultdict(set), defaultdict(set)
    for whole in map(decoded, suite(version)[0]):
        carried[whole.header._layout] |= {packet.NID_PACKET for packet in whole.packets}
        for record in (whole.header, *whole.packets):
            note(record, record._layout.body, seen, {})
    missed = []
    for layout in language(version).by_name.values():
        if layout.name in ("UnknownPacket", "UnknownTrainPacket", "EndOfInformation"):
            continue
        assert carried[layout] >= {*layout.optional, *(n for at in layout.required for n in at)}
        for node in walk(layout.body):
            if isinstance(node, When):
                wanted = {True, False}
            elif isinstance(node, Repeat):
                wanted = {int(node.leading), node.leading + 1, node.most}
                if not {"rbc", "riu"} & set(layout.media) and node.most not in seen[node]:
                    # No telegram has room for the whole list: one more entry would not fit.
                    wanted.remove(node.most)
                    assert (max(seen[node]) + 2) * least_bits(node.body) > 830 - 58 - 40
            elif isinstance(node, Rest):
                wanted = {0, 1}
                assert max(seen[node]) > 3700
            elif node.variable.length or node.fixed is not None:
                continue
            else:
                wanted = limits(node.variable) - forbidden(layout, node)
            if not wanted <= seen[node]:
                missed.append((layout.number, getattr(node, "key", "if")))
    # Version 1 forbids the loading gauge of packet 70 (6.5.1.7.6).
    assert missed == ([(70, "if"), (70, "M_LOADINGGAUGE")] if version[0] == "1" else [])


def test_a_list_too_long_for_a_balise_fills_the_telegram():
    asked = Request(versions=["2.1"], packets=["21"], media=["balise"])
    counts = [len(decoded(vector).packets[0].gradients) for vector in vectors(asked)]
    assert max(counts) == (830 - 50 - 8 - 30) // 24


@pytest.mark.parametrize("version", VERSIONS)
def test_the_hex_is_the_fields_one_after_another(version):
    for vector in suite(version)[0]:
        bits = ""
        for (_, raw), width in zip(vector["fields"], vector["widths"], strict=True):
            number = int(raw, 0) if isinstance(raw, str) else raw
            assert -(1 << width - 1) <= number < 1 << width
            assert isinstance(raw, str) or abs(raw) < 2**53
            bits += f"{number % (1 << width):0{width}b}"
        is_spot = vector["medium"] in SPOT
        assert vector["bits"] == len(bits) + (0 if is_spot else -len(bits) % 8)
        bits += "01"[is_spot] * (-len(bits) % 8)
        assert vector["hex"] == f"{int(bits, 2):0{len(bits) // 4}x}"


@pytest.mark.parametrize("version", VERSIONS)
def test_construct_and_the_builder_read_them_alike(version):
    for vector in suite(version)[0][::4]:
        whole = parsed(vector)
        assert whole == decoded(vector) == etcs.from_fields(vector["fields"], version=version)
        assert all(vector["medium"] in part._layout.media for part in whole.packets)
        assert vector["direction"] == whole.header._layout.direction


@pytest.mark.parametrize("version", VERSIONS)
def test_none_contradicts_the_standard(version):
    assert {rule.id for rule in rules.list_rules()} >= LANGUAGE_RULES
    for vector in suite(version)[0]:
        findings = rules.check(decoded(vector)).findings
        assert not [each for each in findings if each.rule in LANGUAGE_RULES], vector["id"]


@pytest.mark.parametrize("version", ["1.0", "3.0"])
def test_damaged_vectors_are_as_they_say(version):
    sound, damaged = suite(version)
    by_id = {vector["id"]: vector for vector in sound}
    assert {v["damage"]["kind"] for v in damaged} == {"cut", "no end", "length", "counter", "spare"}
    for vector in damaged:
        damage = vector["damage"]
        original = by_id[damage["of"]]
        (field,) = (f for f in decoded(original).fields() if f.offset == damage["offset"])
        assert field.path == damage["path"]
        kept = min(field.offset // 4, len(vector["hex"]))
        assert vector["hex"][:kept] == original["hex"][:kept]
        if damage["kind"] == "spare":
            assert [each.path for each in decoded(vector).fields() if each.spare] == [field.path]
        else:
            with pytest.raises(etcs.DecodeError):
                decoded(vector)
            with pytest.raises(construct.ConstructError):
                parsed(vector)


def test_a_seed_gives_the_same_bytes_without_hypothesis(command, tmp_path):
    asked = ["generate", "--system-version", "2.1", "--packet", "66", "--message", "39"]
    asked += ["--damaged", "--seed", "7"]
    program = (
        "import sys; sys.modules['hypothesis'] = None; from etcs_codec.cli import main; main()"
    )
    printed = subprocess.run([sys.executable, "-c", program, *asked], capture_output=True).stdout
    assert command(*asked, "--out", tmp_path / "v.jsonl").exit_code == 0
    assert printed == (tmp_path / "v.jsonl").read_bytes() == command(*asked).stdout_bytes
    # On every system, and in every version of Python.
    assert hashlib.sha256(printed).hexdigest()[:16] == "2953dddeb41250fe"
    assert command(*asked[:-1], "8").stdout_bytes != printed


def test_narrowing_leaves_a_packets_vectors_as_they_are():
    narrow = list(vectors(Request(versions=["2.1"], seed=2, packets=["linking"])))
    assert narrow == [each for each in suite("2.1")[0] if "/Linking/" in each["id"]]
    more = list(vectors(Request(versions=["2.1"], seed=2, packets=["Linking"], extra=20)))
    assert (more[: len(narrow)], len(more)) == (narrow, len(narrow) + 20)


def test_a_users_own_definitions(command):
    asked = ["--definitions", OWN, "--system-version", "2.1", "--packet", "44", "--packet", "222"]
    lines = command("generate", *asked, "--message", "250").stdout.splitlines()
    definitions = etcs.load_definitions(OWN)
    names = set()
    for vector in map(json.loads, lines):
        name, whole = vector["id"].split("/")[1], decoded(vector, definitions)
        assert name in {type(part).__name__ for part in (whole.header, *whole.packets)}
        assert not any(field.spare for field in whole.fields())
        names.add(name)
    assert names >= {"PlatformDoors", "ExternalData", "Weather", "HeartbeatMessage"}


@pytest.mark.parametrize(
    ("asked", "told"),
    [
        ("--packet 203 --system-version 2.1", "no packet 203"),
        ("--packet 15 --medium balise --system-version 2.1", "no packet 15"),
        ("--packet Linkng --system-version 2.1", "did you mean Linking?"),
    ],
)
def test_a_name_that_gives_nothing_is_refused(command, asked, told):
    result = command("generate", *asked.split())
    assert (result.exit_code, result.stdout) == (2, "")
    assert told in result.stderr
