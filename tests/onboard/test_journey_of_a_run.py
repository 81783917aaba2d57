"""`etcs journey` beside `etcs run`, and on logs whose lines give only a position."""

import json

import pytest
from onboard_samples import described, granting, report
from straight_track import authority, group, proceed, restriction, straight_line, telegram

from etcs_codec import formats

TIMED = authority(3500, T_SECTIONTIMER=300, D_SECTIONTIMERSTOPLOC=3500), *described(3500)
OVERLAP = authority(3000, D_STARTOL=2500, T_OL=1023, D_OL=100, V_RELEASEOL=4), *described(3500)
SHORT = authority(777), *described(800)


def events_of(result, *kinds):
    events = map(json.loads, result.stdout.splitlines())
    return [(e["event"], e["location_m"], e["time_s"]) for e in events if e["event"] in kinds]


@pytest.mark.parametrize("form", [("--with-time",), ("--format", "json")])
@pytest.mark.parametrize(
    ("packets", "wait", "kinds"),
    [
        (TIMED, "540", ["timer", "trip"]),
        (OVERLAP, "950m=20", ["timer"]),
        (SHORT, "0", ["trip"]),
    ],
)
def test_a_journey_ends_as_the_run_did(command, tmp_path, form, packets, wait, kinds):
    formats.write_trackside(straight_line(group(1, 100, *packets)), line := tmp_path / "line.xml")
    run = "run", line, "--from", "S:0", "--to", "S:3000", "--wait", wait
    (log := tmp_path / "run.log").write_text(command(*run, *form).stdout, "utf-8")
    driven = events_of(command(*run, "--format", "json"), "timer", "trip")
    result = command("journey", log, "--odometry", "1+1", "--format", "json")
    followed = events_of(result, "timer", "trip")
    assert [each[0] for each in followed] == kinds and result.exit_code == 0
    assert [each[1:] for each in followed] == [pytest.approx(e[1:], abs=0.11) for e in driven]


def with_lines(tmp_path, *lines, packets=SHORT):
    first, second = telegram(1, 0, 2, packets).hex(), telegram(1, 1, 2).hex()
    start = f"10:00:00 location=100 BTM {first}", f"10:00:01 location=103 BTM {second}"
    (log := tmp_path / "run.log").write_text("\n".join([*start, *lines]), "utf-8")
    return log


@pytest.mark.parametrize(
    ("line", "trips"),
    [("10:01:00 odometer=1000", 1), ("10:01:00 EOA location=1000", 0), ("10:01:00 is 1000 m", 0)],
)
def test_only_the_train_s_own_location_is_a_position(command, tmp_path, line, trips):
    result = command("journey", with_lines(tmp_path, line), "--format", "json")
    assert len(events_of(result, "trip")) == trips


def test_a_position_beyond_the_next_telegram_is_left_out(command, tmp_path):
    late = f"10:00:21 location=300 BTM {telegram(2, 0, 1).hex()}"
    result = command("journey", with_lines(tmp_path, "10:00:20 odometer=320", late))
    assert result.exit_code == 0 and "Id(1,2)" in result.stdout


@pytest.mark.parametrize(("options", "is_noted"), [((), True), (("--length", "200"), False)])
def test_a_note_tells_where_the_unknown_length_matters(command, tmp_path, options, is_noted):
    log = with_lines(tmp_path, packets=(*proceed(), restriction(100, 100).replace(Q_FRONT=0)))
    assert ("length is not known" in command("journey", log, *options).stderr) == is_noted


@pytest.mark.parametrize("options", [(), ("--source", "7"), ("--source", "8")])
def test_an_authority_goes_to_the_train_that_knows_its_group(command, tmp_path, options):
    messages = [
        report(1, 50, nid=7),
        report(2, 50, nid=8, group=40),
        granting(3, 3000),
        granting(4, 1000, group=40),
    ]
    lines = (f"10:00:0{n} {each.hex()}" for n, each in enumerate(messages, 1))
    (log := tmp_path / "radio.log").write_text("\n".join(lines), "utf-8")
    reading = "--radio", "--system-version", "2.1", "--format", "json"
    events = map(json.loads, command("journey", log, *reading, *options).stdout.splitlines())
    taken = [
        (e["train"], e["detail"][:9]) for e in events if e["event"] in ("authority", "rejected")
    ]
    right = [("engine 7", "to 3000 m"), ("engine 8", "to 1000 m")]
    assert taken == [each for each in right if not options or options[1] in each[0]]
