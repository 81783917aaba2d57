"""Which slots hold telegrams, on the sample logs, and how the user states them."""

import hashlib
import re
import tracemalloc
from pathlib import Path

import pytest
from samples import AUTHORITY, EMPTY

import etcs_codec as etcs
from etcs_codec import formats
from etcs_codec.formats.captures.text import values

CASES = Path(__file__).parents[1] / "cases" / "captures"
OTHER = "9000002ca60e7fff"
RESTRICTION = "a1007f88e09c105023a080c800af067fff"


def read(source, **options):
    results = etcs.decode_lines(source, **options)
    return [(each.line_number, each.telegram and each.telegram.hex()) for each in results]


@pytest.mark.parametrize(
    ("name", "status", "expected"),
    [
        ("cut.csv", 1, [(1, EMPTY), (2, None), (3, OTHER)]),
        ("cut-last.jsonl", 1, [(1, EMPTY), (2, OTHER), (3, None)]),
        ("cut-first.log", 1, [(1, None), (2, EMPTY)]),
        ("span.log", 0, [(1, EMPTY)]),
        ("mac-address.log", 0, [(1, EMPTY)]),
        ("spans.log", 0, [(1, EMPTY)]),
        ("id-column.csv", 1, [(2, EMPTY), (3, None), (5, OTHER)]),
        ("length-before.log", 1, [(1, None)]),
        ("swallowed.log", 1, [(1, None), (2, "90267fe245b37fff"), (3, "90120054d78e7fff")]),
        ("odometry.csv", 0, [(1, EMPTY)]),
        ("text-after-block.txt", 0, [(2, RESTRICTION)]),
        ("short-thrice.hex", 0, [(1, RESTRICTION)]),
        ("decimal-and-hex.txt", 0, [(1, RESTRICTION)]),
        ("records-unordered.hex", 0, [(2, "90007faca034105023a0207d0064067fff")]),
        ("records-two-segments.hex", 1, [(1, None), (3, None)]),
    ],
)
def test_cases(command, name, status, expected):
    assert read(CASES / name) == expected
    assert command("decode", CASES / name, "--format", "summary").exit_code == status


def test_the_cut_line_may_come_last():
    assert read((CASES / "cut-first.log").read_text().splitlines()[::-1]) == [(1, EMPTY), (2, None)]


def test_the_rows_of_two_readers_stay_apart():
    results = sorted(etcs.decode_lines(CASES / "two-readers.log"), key=lambda each: each.source)
    assert [each.source for each in results] == ["BTM1", "BTM2"]
    right = (CASES / "two-readers.right").read_text().split()
    assert [each.telegram.hex() for each in results] == right


def test_other_slots_get_one_warning_with_the_option_that_reads_them(command):
    result = command("decode", CASES / "spans.log", "--format", "summary")
    (warning,) = result.stderr.splitlines()
    assert "3 long values" in warning and "from line 2" in warning
    pattern = re.search("--pattern '(.*)'", warning)[1]
    assert [number for number, _ in read(CASES / "spans.log", pattern=pattern)] == [2, 3, 4]


def test_a_chance_hit_among_identifiers_is_only_warned_of():
    lines = [f"span={hashlib.md5(bytes([n])).hexdigest()[:16]}" for n in range(100)]
    (result,) = etcs.decode_lines([*lines, f"span={OTHER}", f"rx {EMPTY}"])
    assert result.telegram.hex() == EMPTY and "101 long values" in result.warnings[0]


def test_hashes_in_many_lines_are_not_joined():
    lines = [f"loaded config {hashlib.sha256(bytes([n])).hexdigest()}" for n in range(250)]
    assert read([f"BTM {EMPTY}", *lines]) == [(1, EMPTY)]


def test_the_work_on_rows_of_numbers_grows_only_with_their_count(monkeypatch):
    tries, real = [], values.completeness
    monkeypatch.setattr(values, "completeness", lambda *a, **k: tries.append(a) or real(*a, **k))
    lines = (CASES / "odometry.csv").read_text().splitlines()
    assert read(lines) == [(1, EMPTY)]
    once = len(tries)
    assert read(lines + lines[1:] * 9) == [(1, EMPTY)] and len(tries) < 12 * once


def test_one_telegram_many_times_with_no_gap_takes_little_memory():
    def peak(count):
        text = AUTHORITY * count
        tracemalloc.start()
        assert sum(bool(each.telegram) for each in etcs.decode_lines([text])) == count
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    peak(2)
    assert peak(1200) - peak(600) < 600 * 20 * len(AUTHORITY)


def test_radio_messages_never_pass_for_balise_telegrams(command):
    path = CASES / "radio-as-balise.log"
    _, *others = etcs.decode_lines(path)
    assert ["radio=True" in str(each.error) for each in others] == [True] * 4
    _, *messages = etcs.decode_lines(path, radio=True)
    assert [each.telegram.header.NID_MESSAGE for each in messages] == [32, 24, 41, 16]
    assert [row[2] for row in formats.read_log_hex(path)] == path.read_text().split()[2::3]
    shaped = command("shape", path)
    assert (shaped.exit_code, len(shaped.stdout.split())) == (1, 1)
    assert shaped.stderr.count("a radio message is not sent over the air gap") == 4


@pytest.mark.parametrize("cell", ["ERROR", "lost 3 bits", "90", "?"])
def test_whatever_stands_in_the_column_is_an_error(cell):
    assert read([f"10:00,{EMPTY},1", f"10:01,{cell},2"]) == [(1, EMPTY), (2, None)]


def test_a_list_of_bytes_is_telegrams_or_lines():
    assert read([bytes.fromhex(EMPTY), bytes.fromhex(AUTHORITY)]) == [(1, EMPTY), (2, AUTHORITY)]
    assert read([f"rx {EMPTY}\n".encode(), OTHER.encode()]) == [(1, EMPTY), (2, OTHER)]
    assert read([bytes.fromhex(AUTHORITY)[:20]]) == [(1, None)]
    with pytest.raises(etcs.UsageError, match="text or bytes, not int"):
        read([5])


@pytest.mark.parametrize("column", ["hex", "HEX", 3, "3"])
def test_a_column_is_named_or_numbered(column):
    assert read(CASES / "id-column.csv", column=column) == [(2, EMPTY), (3, None), (5, OTHER)]


@pytest.mark.parametrize(
    "line", ['{{"id":"{}","t":"{}"}}', "<a id='{}'><t>{}</t></a>", "id={} t={}"]
)
def test_a_column_may_be_a_key_or_an_element(line):
    lines = [line.format(OTHER, each) for each in (EMPTY, "none")]
    assert read(lines, column="t") == [(1, EMPTY), (2, None)]


def test_a_pattern_says_where_things_stand():
    pattern = r"(?P<source>\w+)@(?P<location>[\d.]+)/(?P<time>[\d:]+)/(?P<data>\w+)"
    (found,) = etcs.decode_lines([f"front@12.5/10:30:45/{EMPTY} {OTHER}"], pattern=pattern)
    assert found.telegram.hex() == EMPTY
    assert (found.source, found.location_m, str(found.time)) == ("front", 12.5, "10:30:45")


@pytest.mark.parametrize(
    ("option", "said"),
    [
        (["--column", "telegram"], "has no column or key 'telegram'"),
        (["--column", "0"], "a number from 1"),
        (["--pattern", "("], "no regular expression"),
        (["--pattern", "[0-9a-f]+"], "needs a group (?P<data>"),
        (["--pattern", "(?P<data>.)(?P<hora>.)"], "has a group 'hora'"),
        (["--time-format", "dd/mm"], "has no directive"),
    ],
)
@pytest.mark.parametrize("name", ["decode", "check", "shape"])
def test_a_wrong_layout_is_refused(command, name, option, said):
    result = command(name, CASES / "id-column.csv", *option)
    assert result.exit_code == 2 and said in result.stderr


def test_on_a_live_pipe_an_earlier_damaged_one_comes_once_its_slot_is_known():
    asked = []
    lines = [f"rx {AUTHORITY[:30]} ok", f"rx {EMPTY} ok", "end"]
    results = etcs.decode_lines(asked.append(line) or line for line in lines)
    assert [next(results).line_number, next(results).line_number, len(asked)] == [1, 2, 2]


def test_damage_long_before_the_first_telegram_is_reported():
    lines = [f"rx {AUTHORITY[:30]}", *["waiting for 1 balise"] * 3000, f"rx {EMPTY}"]
    assert read(lines) == [(1, None), (3002, EMPTY)]


@pytest.mark.parametrize(
    ("sound", "cut"),
    [
        ("kBIALKA0f/8=", "kBIALA=="),
        ("kBIALKA0f/8=", "kBI="),
        ("90:12:00:2c:a0:34:7f:ff", "90:12:00:2c"),
        ("90-12-00-2C-A0-34-7F-FF", "90-12"),
    ],
)
@pytest.mark.parametrize("line", ["{}", "10:00:00 rx {}", '{{"payload": "{}"}}'])
def test_a_telegram_cut_within_its_header_is_an_error_in_any_encoding(line, sound, cut):
    assert read([line.format(cut), line.format(sound)]) == [(1, None), (2, EMPTY)]


def test_a_word_in_a_named_column_is_not_read_as_base64():
    # These five letters would be a disconnect frame, which gives no result.
    _, word = etcs.decode_lines(["n,hex", f"1,{EMPTY}", "2,ERROR"], column="hex")
    assert "'ERROR' is no telegram" in str(word.error)


def test_a_hash_that_starts_with_a_header_is_no_series_of_telegrams():
    digest = "ab5a2c75c95f7fc296fbbf390c677b63ca547b2b33fbe349b0208622757d0610"
    assert read([f"job {digest}", f"rx {EMPTY}"]) == [(2, EMPTY)]


def test_a_counter_at_the_end_of_each_line_is_not_joined(monkeypatch):
    tries, real = [], values.completeness
    monkeypatch.setattr(values, "completeness", lambda *a, **k: tries.append(a) or real(*a, **k))
    assert read([f"rx {EMPTY}", *(f"odo {3 * n}" for n in range(500))]) == [(1, EMPTY)]
    assert len(tries) < 50


@pytest.mark.parametrize("line", ["{n},{word}", "{n} {word}", "rx {n} {word}", "{n} {groups}"])
@pytest.mark.parametrize("cut", ["90120030", "9012003060"])
@pytest.mark.parametrize("at", range(3))
def test_a_cut_of_decimal_digits_beside_a_counter_is_an_error(line, cut, at):
    sent = [EMPTY] * at + [cut] + [EMPTY] * (2 - at)
    lines = [
        line.format(n=n, word=each, groups=bytes.fromhex(each).hex(" "))
        for n, each in enumerate(sent, 1)
    ]
    assert [digits for _, digits in read(lines)] == [e if e == EMPTY else None for e in sent]
