"""`etcs run` with a speed and with waiting, on lines whose authorities have a time-out."""

import json

import pytest
from onboard_samples import described
from straight_track import authority, gradient, group, route_over, speeds, straight_line

from etcs_codec import formats, replay

TIMED = authority(3500, T_SECTIONTIMER=300, D_SECTIONTIMERSTOPLOC=3500), *described(3500)


@pytest.mark.parametrize(
    ("options", "outcome"),
    [
        ((), ("arrival", 3000, 113.7)),
        # To stop from 100 km/h at 0.5 m/s² takes 27.8 s more than to run through.
        (("--wait", "60"), ("arrival", 3000, 201.4)),
        (("--wait", "9min"), ("trip", 3000, 309)),
        (("--wait", "950m=540"), ("trip", 950, 309)),
        (("--speed", "18"), ("trip", 1600, 320)),
    ],
)
def test_a_time_out_trips_a_train_that_is_slow_or_waits(command, tmp_path, options, outcome):
    formats.write_trackside(straight_line(group(1, 100, *TIMED)), path := tmp_path / "line.xml")
    result = command("run", path, "--from", "S:0", "--to", "S:3000", "--format", "json", *options)
    last = json.loads(result.stdout.splitlines()[-1])
    assert (last["event"], last["location_m"], last["time_s"]) == outcome
    assert result.exit_code == (outcome[0] == "trip")


def test_a_train_waits_before_the_group_of_a_signal(command, examples, tmp_path):
    command("plan", examples / "small-station", "--out", tmp_path)
    options = "--from", "B2", "--to", "S2/2", "--wait", "E2=30", "--with-time"
    lines = command("run", tmp_path, *options).stdout.splitlines()
    at = next(n for n, line in enumerate(lines) if line.startswith("Wait"))
    assert lines[at + 1].startswith("Departure") and "Id(352,105)" in lines[at + 3]
    waited = float(lines[at + 1].split("\t")[2]) - float(lines[at].split("\t")[2])
    assert waited == pytest.approx(30, abs=0.2)


def test_a_train_brakes_for_a_lower_speed_so_that_a_time_out_finds_it_further_back():
    def run(seconds):
        timed = authority(3500, 90, T_SECTIONTIMER=seconds, D_SECTIONTIMERSTOPLOC=3500)
        line = group(1, 0, timed, speeds((0, 90), (1005, 35), (3500, None)), gradient(3500))
        return replay.run(route_over(line))

    # 5 m at 40 km/h, then 25 m/s until it brakes at 474.5 m, which takes 30.6 s.
    assert [(e.location_m, round(e.time_s, 1)) for e in run(1023).of("speed")][1] == (1005, 49.8)
    # After 20.8 s of braking it has run another 25 * 20.8 - 20.8² / 4 m.
    assert run(40).outcome.location_m == pytest.approx(885.9, abs=0.5)


def test_a_sweep_with_timers_gives_the_same_as_separate_runs():
    route = route_over(*(group(n, n * 500, *TIMED) for n in range(1, 6)))
    options = {"speed_kmh": 60, "wait": {1700: 250}}
    swept = list(replay.sweep(route, **options))
    assert swept == [replay.run(route, lose=run.lost, **options) for run in swept]
    assert {run.outcome.kind for run in swept} == {"arrival", "service_brake", "trip"}
