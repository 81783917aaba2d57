import datetime
import json

import pytest
from network_samples import (
    CASES,
    RESTRICTION,
    STOP,
    TELEGRAM,
    VERSION,
    bits,
    bits_of,
    contents,
    from_rbc,
    pcap,
    read,
    recorded,
    udp,
    warnings,
)

from etcs_codec.formats.captures.recorder import layouts

DATA = (CASES / "recorder.jru").read_bytes()
ENDS = [39, 94, 155, 207, 246]


@pytest.mark.parametrize("name", ["recorder.jru", "recorder.log"])
def test_cases(command, name):
    findings = [found for found in read(CASES / name) if found.record]
    assert [found.record.number for found in findings] == [1, 6, 9, 9, 3]
    assert contents(findings) == [TELEGRAM, RESTRICTION, STOP]
    result = command("decode", CASES / name, "--format", "summary")
    assert (result.exit_code, result.stderr) == (0, "")
    assert result.stdout.endswith(
        "recorder message 3 (Emergency brake command state), commanded, "
        "2026-05-14T09:30:05.150+00:00, 92 km/h, FS, level 2, 125 m from group 71/312\n"
    )


def test_the_views(command):
    text = command("decode", CASES / "recorder.jru").stdout
    assert "'TEST'" in text and "M_BRAKE_COMMAND_STATE" in text and "V_TSR" in text
    result = command("decode", CASES / "recorder.jru", "--format", "json")
    assert len([json.loads(line) for line in result.stdout.splitlines()]) == 3
    assert "recorder messages with no telegram, left out: 2" in result.stderr


@pytest.mark.parametrize(
    ("baseline", "lrbg", "length"), [(3, False, 308), (4, False, 311), (4, True, 386)]
)
@pytest.mark.parametrize("version", [16, 17, 32, 33])
def test_the_header_of_each_baseline(baseline, lrbg, length, version):
    header = {"baseline": baseline, "lrbg": lrbg, "version": version, "mode": 7}
    general, balise = read(recorded(1, **header) + recorded(6, bits_of(TELEGRAM), **header))
    record = general.record
    assert (record.baseline, sum(field.width for field in record.fields)) == (baseline, length)
    assert general.time == datetime.datetime(2026, 5, 14, 9, 30, 1, 150_000, datetime.UTC)
    assert (record.speed_kmh, record.mode, record.level, record.driver) == (92, "TR", "2", "TEST")
    assert (record.reference_group, record.distance_m, record.nominal_side) == (
        (71, 312),
        121,
        True,
    )
    assert (general.source, bytes(balise.telegram)) == ("engine 70123", TELEGRAM)


def test_special_values():
    (found,) = read(recorded(1, baseline=4, version=48, mode=17, speed=1023, year=127))
    assert (found.record.speed_kmh, found.record.mode, found.record.version) == (0, "SM", "3.0")
    assert found.time == datetime.time(9, 30, 1, 150_000)
    findings = read(recorded(1) + recorded(1, speed=700))
    assert findings[1].record.speed_kmh is None
    assert warnings(findings) == [
        "capture, record 2: the recorder's V_TRAIN is 700, which is spare"
    ]


def test_brake_commands_errors_and_other_messages():
    data = recorded(4, "0") + recorded(12, bits((71, 10), (313, 14), (0, 8)))
    data += recorded(13, bits((71, 10), (12, 14), (4, 8))) + recorded(38, "101100001111")
    brake, group, radio, cab = (found.record for found in read(data))
    assert brake.brake == ("service", False)
    assert (group.error, radio.error) == ("linking inconsistent", "radio sequence error")
    assert radio.peer == "RBC 71/12"
    assert (cab.title, cab.fields[-1].value) == ("Cab status", "101100001111")


@pytest.mark.parametrize("baseline", [3, 4])
def test_every_message_of_table_1_is_declared(baseline):
    known = [number for number in range(256) if layouts.message_kind(number, baseline)]
    assert known == [*range(1, 55), 255]


def test_each_rbc_has_a_session_which_starts_in_the_operated_version():
    sent = [(STOP, 1), (VERSION, 1), (STOP, 1), (STOP, 2)]
    findings = read(b"".join(from_rbc(message, rbc, version=16) for message, rbc in sent))
    assert [found.telegram.version for found in findings] == ["1.0", "2.1", "2.1", "1.0"]


def test_what_a_message_carries_may_be_damaged():
    data = recorded(1) + recorded(6, bits_of(TELEGRAM[:10])) + from_rbc(STOP[:8]) + from_rbc(b"")
    findings = read(data + recorded(3, "1" * 30) + from_rbc(STOP + b"\x12\x34"))
    assert [bool(found.error) for found in findings] == [False, True, True, True, True, False]
    assert "not plain padding" in findings[-1].warnings[0]


def test_a_file_cut_at_any_byte():
    for length in range(ENDS[0], len(DATA) + 1):
        whole = sum(end <= length for end in ENDS)
        outcomes = [bool(found.error) for found in read(DATA[:length])]
        assert outcomes == [False] * whole + [True] * (length not in ENDS), length


def test_a_corrupt_or_lost_byte_costs_no_later_message():
    for at in range(ENDS[0], ENDS[2]):
        before, after = DATA[:at], DATA[at + 1 :]
        findings = read(before + bytes([DATA[at] ^ 0xFF]) + after)
        assert contents(findings)[-1] == STOP and findings[-1].record.number == 3, at
        findings = read(before + after)
        assert any(found.error for found in findings) and STOP in contents(findings), at


def test_a_line_cut_at_any_byte_is_an_error():
    whole = from_rbc(STOP)
    for length in range(4, len(whole)):
        findings = read(f"JRU {whole.hex()}\nJRU {whole[:length].hex()}\nJRU {whole.hex()}\n")
        assert [type(each) for each in contents(findings)] == [bytes, str, bytes], length


def test_a_vendors_bytes_between_the_messages_are_errors():
    data = b"".join(b"\xaa\x55\0\0" + from_rbc(STOP) for _ in range(2))
    error = "no recorder message starts in 4 bytes"
    assert contents(read(data, form="recorder")) == [error, STOP, error, STOP]


@pytest.mark.parametrize("baseline", [3, 4])
def test_every_number_and_length_reads_alike_as_bytes_hex_and_datagrams(baseline):
    report = bytes.fromhex("8806000002ee00447ac000e488e09b00965001000200e830")
    sent = [recorded(10, bits((71, 10), (12, 14)) + bits_of(report), baseline=baseline)]
    sent += [recorded(11, "01010101" * size, baseline=baseline) for size in range(1, 40)]
    sent += [recorded(number, "1", baseline=baseline) for number in (2, *range(14, 55), 255)]
    for data in (b"".join(sent), "\n".join(each.hex() for each in sent), pcap(map(udp, sent))):
        findings = read(data)
        assert contents(findings) == [report] and not warnings(findings)
        assert [found.record.number for found in findings] == [each[0] for each in sent]


def test_a_file_may_start_within_a_message():
    for start in range(1, ENDS[0]):
        error, *rest = contents(read(DATA[start:]))
        assert isinstance(error, str) and rest == [TELEGRAM, RESTRICTION, STOP], start


def test_a_wrong_length_swallows_no_message():
    actions, stop = recorded(11, "0" * 8), from_rbc(STOP)
    opening = (int.from_bytes(actions[:3]) + (len(stop) << 5)).to_bytes(3)
    error = "a recorder message says 92 bytes, but ends after 40"
    assert contents(read(opening + actions[3:] + stop)) == [error, STOP]


def test_a_version_in_the_body_does_not_change_the_baseline():
    # This speed reads as Q_LRBG 2, which puts Baseline 4's M_VERSION 63 bits into the body.
    findings = read(recorded(255, bits((0, 63), (33, 7), (0, 20)), speed=520))
    assert [(found.record.baseline, found.record.speed_kmh) for found in findings] == [(3, 520)]


@pytest.mark.parametrize(("group", "words"), [(313, "group 71/313"), (16383, "an unknown group")])
def test_the_summary_names_the_faulty_group_and_the_side(command, group, words):
    message = recorded(12, bits((71, 10), (group, 14), (0, 8)), side=0)
    shown = command("decode", message.hex(), "--format", "summary").stdout
    assert f"(Balise group error), {words}, linking inconsistent" in shown
    assert shown.endswith("121 m from group 71/312 on its reverse side\n")


def test_a_message_that_carries_nothing_is_no_error_to_shape(command, tmp_path):
    (tmp_path / "a.jru").write_bytes(DATA[: ENDS[1]] + DATA[ENDS[3] :])
    result = command("shape", tmp_path / "a.jru")
    assert result.exit_code == 0 and contents(read(result.stdout)) == [TELEGRAM]
