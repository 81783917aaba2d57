import io
import itertools
import random

import pytest
from bitstring import Bits
from hypothesis import given
from hypothesis import strategies as st
from samples import AUTHORITY, EMPTY, LOG, LOGGED, message

import etcs_codec as etcs
from etcs_codec import airgap

BYTES = bytes.fromhex(AUTHORITY)


def found(*lines, **options):
    results = etcs.decode_lines(lines, **options)
    return [result.telegram.hex() if result.telegram else str(result.error) for result in results]


@pytest.mark.parametrize(
    "digits",
    [
        AUTHORITY,
        AUTHORITY.upper(),
        f"0x{AUTHORITY}",
        AUTHORITY[:-1],
        AUTHORITY.ljust(208, "f"),
        AUTHORITY.ljust(256, "f"),
        AUTHORITY.ljust(208, "0"),
        BYTES.hex(" "),
        BYTES.hex(" ")[:-1],
        BYTES.hex("-").upper(),
        BYTES.hex(":"),
        BYTES.hex("\t"),
        BYTES.hex(" ", -2),
        BYTES.hex(" ", -4),
        BYTES.hex(" ", -8),
        BYTES.hex(" ", -16),
        BYTES.hex("|"),
        BYTES.hex(" ").replace(" ", "   "),
        "".join(f"\\x{byte:02x}" for byte in BYTES),
        ", ".join(map(hex, BYTES)),
        f"{AUTHORITY}h",
        ", ".join(f"0x{byte:02X}" for byte in BYTES),
    ],
)
@pytest.mark.parametrize(
    "line",
    [
        "{}",
        "  {}\r\n",
        "2022-06-14 10:30:45 {} 12",
        "20220614103045123;000000000000017;{};OK",
        '14/06/2022,"{}",Vía 1',
        "[10:30:45.120] 90 {}",
        "RX 3A {}",
        "235m data {}",
        "00000000000000FF;{};sha1=3f786850e387550fdab836ed7e6dc881de2300ff",
        "#12 rx={} # checked",
        "a1b2c3d4-90ab-4cde-8f01-90a4c3d2e1ff\t{}",
    ],
)
def test_a_telegram_is_found_however_it_is_written(line, digits):
    assert found(line.format(digits)) == [AUTHORITY]


@pytest.mark.parametrize(
    "line",
    [
        "",
        "Type\tComment",
        "Run of 2022-06-14 10:30:45",
        "20220614103045",
        "9000000000000000012",
        "10 20 30 40 50 60 70 80 90",
        "Balise 00000000000 not programmed",
        "Software build a1b2c3d4 started",
        "CRC 0x90AB12CD",
        "MAC a0:1b:2c:3d:4e:5f",
        "Signal A1234567",
        "SHA256: a1fce4363854ff888cff4b8e7875d600c2682390412a8cf79b37d0b11148b0fa",
        "10:30;heartbeat;9dd4e461268c8034f5c8564e155c67a6",
        "0000000000000AFF;heartbeat",
        "a decade of effaced facades",
        "NID_RADIO 0034911234567FFF M_AXLELOADCAT 1010101010101010b",
        f"# {AUTHORITY}",
        f"// {AUTHORITY}",
    ],
)
def test_other_lines_hold_no_telegram(line):
    assert found(line) == []


@pytest.mark.parametrize(
    ("digits", "cause"),
    [
        (AUTHORITY[:60], "packet 27, speeds[0].V_STATIC at bit 239"),
        (BYTES[:30].hex(" "), "packet 27, speeds[0].V_STATIC at bit 239"),
        (AUTHORITY[:8], "header, NID_C at bit 25"),
        ("c" + AUTHORITY[1:60], "M_VERSION at bit 1"),
        ("c" + BYTES[:30].hex(" ")[1:], "M_VERSION at bit 1"),
        (AUTHORITY.replace("a", "g", 1), "not hex: 'g' in place of digit 9"),
        (BYTES.hex(" ").replace("a", "g", 1), "not hex: 'g' in place of digit 9"),
        ("9O" + BYTES.hex(" ")[2:], "not hex: 'O' in place of digit 2"),
        ("9O12OO2ca0347fff", "not hex: 'O' in place of digit 2"),
        (f"RX{EMPTY}", "not hex: 'R'"),
        ("a2-6f-ff-dO-8d-8a-a1-10-0c-61-10-0c-7f-ff", "not hex: 'O' in place of digit 8"),
        ("c0 12 00 2c a0 34 7f ff" + " ff" * 19, "M_VERSION at bit 1"),
        ("90,12,0,2c,a0,34,7f,ff", "not hex: '?' in place of digit 5"),
        ("f" * 208, "M_VERSION at bit 1"),
        ("0" * 208, "M_VERSION at bit 1"),
        (message(16, (4, 1)), "use --radio"),
    ],
)
def test_a_damaged_telegram_is_reported_and_the_others_decode(digits, cause):
    before, damaged, after = found(EMPTY, f"10:30 ({digits})", EMPTY)
    assert before == after == EMPTY
    assert cause in damaged


def test_a_byte_is_not_taken_for_a_binary_number():
    digits = EMPTY.replace("002c", "0b1b")
    assert found(f"RX_1 {bytes.fromhex(digits).hex(' ')}") == [digits]


def test_a_line_may_hold_several_telegrams():
    assert found(f"{EMPTY};{AUTHORITY}") == [EMPTY, AUTHORITY]
    assert found(f"{bytes.fromhex(EMPTY).hex(' ')} | {BYTES.hex(' ')}") == [EMPTY, AUTHORITY]
    assert found(f"{EMPTY};{BYTES.hex(' ')}") == [EMPTY, AUTHORITY]
    assert found(f"{bytes.fromhex(EMPTY).hex(' ')} {BYTES.hex(' ')}") == [EMPTY, AUTHORITY]
    assert found(f"{EMPTY} {EMPTY} {EMPTY}") == [EMPTY] * 3
    *sound, damaged = found(f"{EMPTY};{EMPTY}", f"{EMPTY};c{AUTHORITY[1:60]}")
    assert sound == [EMPTY] * 3 and "M_VERSION at bit 1" in damaged


def test_hashes_beside_a_telegram_are_not_damage():
    chance = random.Random(1)
    lines = [f"{EMPTY} {chance.randbytes(size).hex()}" for size in (16, 20, 32) * 100]
    assert found(*lines) == [EMPTY] * 300


@pytest.mark.parametrize("encodings", [("utf-8", "utf-16"), ("utf-16", "utf-8")])
def test_a_log_that_was_continued_in_another_encoding_loses_nothing(encodings):
    data = b"".join(LOG.read_text().encode(encoding) for encoding in encodings)
    assert [bool(result.telegram) for result in etcs.decode_lines(data)] == [True] * 46


def test_a_file_name_is_not_taken_for_an_empty_log():
    with pytest.raises(etcs.UsageError, match="give Path"):
        etcs.decode_lines(str(LOG))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_reads_alike(tmp_path, encoding, end):
    data = ("Ensayo de señalización\n\n" + LOG.read_text()).replace("\n", end).encode(encoding)
    (tmp_path / "run.log").write_bytes(data)
    stream = io.BytesIO(data)
    for source in (tmp_path / "run.log", stream, data):
        results = list(etcs.decode_lines(source))
        assert [result.line_number for result in results] == list(range(4, 27))
        assert results[0].telegram.hex() == LOGGED[0]["hex"]
    assert not stream.closed


def test_lines_are_read_only_as_they_are_asked_for():
    counter = itertools.count()
    next(etcs.decode_lines(f"{number} {EMPTY}" for number in counter))
    assert next(counter) == 1


def test_an_endless_line_is_refused():
    with pytest.raises(etcs.InputError, match="line 1: longer than the limit"):
        list(etcs.decode_lines(io.BytesIO(b"9" * 5_000_000)))


def test_a_shaped_telegram_decodes_through_and_a_damaged_one_does_not():
    shaped = airgap.shape(etcs.decode(AUTHORITY))
    assert found(shaped.to_bytes().hex(), shaped.to_bytes().hex(" ")) == [AUTHORITY] * 2
    for at in random.Random(1).sample(range(1023), 20):
        flipped = shaped ^ Bits(u=1 << at, length=1023)
        assert found(flipped.to_bytes().hex())[0].startswith("damaged shaped telegram")


def test_radio_messages_are_told_from_dates():
    digits = message(24)
    spaced = bytes.fromhex(digits).hex(" ")
    lines = ["20220614103045", f"20220614103045 {digits}", f"10:30:45 {spaced}", digits[:-2]]
    *sound, cut = found(*lines, radio=True, version="2.1")
    assert sound == [digits, digits]
    assert "needs 24 bits" in cut


def test_a_radio_message_is_not_lost_beside_another_or_for_having_no_letters():
    digits, options = message(24), {"radio": True, "version": "2.1"}
    assert found(bytes.fromhex(digits * 2).hex(" "), **options) == [digits, digits]
    assert "needs 24 bits" in found(f"{digits} {digits}", f"{digits} {digits[:-2]}", **options)[3]
    assert "needs 24 bits" in found("10:30 180280000000000000", **options)[0]


def test_message_32_may_tell_a_newer_version_and_a_damaged_one_ends_the_last():
    lines = [message(32, (7, 36)), message(24), message(32, (7, 16))[:-2], message(24)]
    results = etcs.decode_lines(lines, radio=True)
    assert [each.telegram and each.telegram.version for each in results] == [
        "2.3",
        "2.3",
        None,
        "3.0",
    ]


@given(st.text("0123456789abcfFx :,-#()g", max_size=120), st.booleans())
def test_any_line_gives_telegrams_or_decode_errors(line, radio):
    for result in etcs.decode_lines([line, f"90{line}"], radio=radio):
        assert (result.telegram is None) == isinstance(result.error, etcs.DecodeError)


def test_a_cut_shaped_telegram_in_labelled_rows_is_reported_though_it_starts_like_a_column():
    rows = [
        "12 91 e6 e9 a4 83 7b a9 fc c6 53 9a 29 07 c5 ce",
        "2c e4 93 2b 23 71 2d 45 c2 27 a9 7b 65 ab 2d 71",
        "b6 7f 96",
    ]
    sound = airgap.shape(etcs.decode(EMPTY)).to_bytes()
    rows += [sound[at : at + 16].hex(" ") for at in range(0, len(sound), 16)]
    results = etcs.decode_lines([f"10:48:37 RX {row}" for row in rows])
    assert [(each.line_number, bool(each.telegram)) for each in results] == [(1, False), (4, True)]


def test_a_date_among_words_that_starts_like_a_telegram_is_no_damage():
    assert list(etcs.decode_lines(["started 91906935224126 by operator"])) == []
