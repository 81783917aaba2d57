"""`etcs run` with a speed and with waiting, on lines whose authorities have a time-out."""

import json

import pytest
from onboard_samples import described
from straight_track import authority, group, route_over, straight_line

from etcs_codec import formats, replay

TIMED = authority(3500, T_SECTIONTIMER=300, D_SECTIONTIMERSTOPLOC=3500), *described(3500)


@pytest.mark.parametrize(
    ("options", "outcome"),
    [
        ((), ("arrival", 3000, 113.7)),
        (("--wait", "60"), ("arrival", 3000, 173.7)),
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
    assert "Id(352,105)" in lines[at + 2]
    waited = float(lines[at + 1].split("\t")[2]) - float(lines[at].split("\t")[2])
    assert waited == pytest.approx(30, abs=0.2)


def test_a_sweep_with_timers_gives_the_same_as_separate_runs():
    route = route_over(*(group(n, n * 500, *TIMED) for n in range(1, 6)))
    options = {"speed_kmh": 60, "wait": {1700: 250}}
    swept = list(replay.sweep(route, **options))
    assert swept == [replay.run(route, lose=run.lost, **options) for run in swept]
    assert {run.outcome.kind for run in swept} == {"arrival", "service_brake", "trip"}
