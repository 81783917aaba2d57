"""The rules of reading a log, over generated logs of several layouts."""

import os
import random
import shlex
from collections import Counter

import pytest
from capture_samples import noise, stamp

import etcs_codec as etcs
from etcs_codec.formats.captures.completeness import opens_soundly
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.formats.captures.text import log_reader

ROUNDS = 150 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 8
LAYOUTS = {
    "alone": "{hex}",
    "label": "{time} BTM{reader} rx {hex} ok",
    "bytes": "{time} span={id} BTM{reader} {bytes}",
    "csv": "{time},{id},{hex},{count},OK",
    "names": "{name};{count};{hex}",
    "json": '{{"span":"{id}","time":"{time}","hex":"{hex}"}}',
    "xml": '<Rx id="{id}"><Data>{bytes}</Data></Rx>',
}


@pytest.fixture(scope="module")
def sound(telegrams):
    return [each.hex() for each in telegrams if opens_soundly(each.hex())] + ["9012002ca0347fff"]


def records(layout, sound, chance, count=8):
    """Lines, each with its telegram, or "error", or None. Two telegrams are always sound."""
    made = []
    for at in range(count):
        digits = meant = chance.choice(sound)
        if at > 1 and chance.random() < 0.4:
            content = len(bytes.fromhex(digits).rstrip(b"\xff"))
            digits, meant = digits[: 2 * chance.randrange(2, content)], "error"
        line = LAYOUTS[layout].format(
            hex=digits,
            bytes=bytes.fromhex(digits).hex(" "),
            time=stamp(chance),
            id=chance.randbytes(8).hex(),
            count=chance.randrange(2000),
            reader=1 + at % 2,
            name="".join(chance.choices("KLMNOP", k=6)),
        )
        made.append((line, meant))
        if chance.random() < 0.3:
            made.append((noise(chance), None))
    return made


def read(lines, **options):
    findings = read_capture(lines, Options(**options))
    return [
        (found.line_number, found.telegram.hex() if found.telegram else "error")
        for found in findings
        if not found.is_only_warnings
    ]


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_value_is_a_telegram_or_an_error_and_nothing_else_is_in_any_order(layout, sound):
    for seed in range(ROUNDS):
        chance = random.Random(f"{layout}{seed}")
        made = records(layout, sound, chance)
        for _ in range(2):
            lines = [line for line, _ in made]
            expected = [(at, meant) for at, (_, meant) in enumerate(made, 1) if meant]
            assert read(lines) == expected, "\n".join(lines)
            chance.shuffle(made)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_pipe_gives_what_the_file_does(layout, sound):
    for seed in range(ROUNDS):
        chance = random.Random(f"{layout}{seed}")
        lines = [line for line, _ in records(layout, sound, chance)]
        chance.shuffle(lines)
        assert Counter(read(iter(lines))) == Counter(read(lines)), "\n".join(lines)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_other_slots_get_at_most_one_warning(layout, sound):
    for seed in range(ROUNDS):
        lines = [line for line, _ in records(layout, sound, random.Random(f"{layout}{seed}"))]
        said = [text for each in etcs.decode_lines(lines) for text in each.warnings]
        assert "{id}" not in LAYOUTS[layout] or len(said) == 1, said
        assert len(said) <= 1


@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_options_that_explain_prints_give_the_same_result(layout, sound):
    for seed in range(ROUNDS):
        lines = [line for line, _ in records(layout, sound, random.Random(f"{layout}{seed}"))]
        account = []
        found = read(lines, explain=account.append)
        words = shlex.split(account[0].removeprefix("text: layout: "))
        (option,) = set(words[::2])
        assert option in ("--column", "--pattern"), "\n".join(lines)
        assert read(lines, **{f"{option[2:]}s": tuple(words[1::2])}) == found


@pytest.mark.parametrize("layout", ["alone", "label", "names"])
def test_a_long_log_reads_alike_once_its_lines_are_compiled(layout, sound, monkeypatch):
    monkeypatch.setattr(log_reader, "LINES_AT_A_TIME", 150)
    made = records(layout, sound, random.Random(layout), 700)
    expected = [(at, meant) for at, (_, meant) in enumerate(made, 1) if meant]
    assert read([line for line, _ in made]) == expected
