"""The three runs that CEDEX's laboratory made on the Guardo line."""

import json
import pickle
import re

import pytest

from etcs_codec import replay
from etcs_codec.formats import read_trackside

ROUTE = ("--from", "S5GU:169", "--to", "E1_SP")
GROUP_104 = 20
"""Where the XML puts it. The laboratory's log has it at 25 m."""


@pytest.fixture(scope="module")
def files(examples):
    return [examples / "guardo" / name for name in ("topology.xml", "elements.xml")]


@pytest.fixture(scope="module")
def route(files):
    return replay.set_route(read_trackside(*files), start="S5GU:169", to="E1_SP")


def receptions(log):
    found = re.findall(r"Location: (\d+)m, Reception of balise content \((\w+)\)", log)
    return [(int(location), digits) for location, digits in found]


def test_the_nominal_run_reads_what_the_laboratory_read(command, files, examples):
    result = command("run", *files, *ROUTE)
    theirs = receptions((examples / "guardo" / "run.log").read_text())
    ours = receptions(result.stdout)
    assert (result.exit_code, result.stderr, len(ours)) == (0, "", 23)
    assert ours[2:] == theirs[2:]
    assert [(location + 5, digits) for location, digits in ours[:2]] == theirs[:2]
    assert "RX: Balise 20m, Id(357,104), 1 of 2, p(12 21 27 5), counter=0" in result.stdout


def test_full_supervision_follows_group_104(route):
    run = replay.run(route)
    assert [(e.location_m, e.detail) for e in run.of("mode", "speed")] == [
        (25, "Full Supervision (FS)"),
        (25, "100 km/h"),
    ]
    assert "9066 m from group 104" in run.of("authority")[0].detail
    assert (run.arrived, run.errors, run.outcome.location_m) == (True, (), 9091)


def test_without_3100_there_is_one_linking_error_and_no_brake(route):
    run = replay.run(route, lose=["3100"])
    assert [(e.kind, e.nid_bg) for e in run.errors] == [("linking_error", 3100)]
    assert (run.arrived, len(run.of("balise"))) == (True, 22)


def test_without_3100_and_212_the_service_brake_follows(route):
    run = replay.run(route, lose=[3100, 212])
    assert [(e.kind, e.nid_bg) for e in run.of("linking_error", "service_brake", "trip")] == [
        ("linking_error", 3100),
        ("linking_error", 212),
        ("service_brake", 212),
    ]
    assert "cut back to the train" in run.events[-1].detail
    for error, announced in zip(run.errors, (210, 415), strict=True):
        latest = GROUP_104 + announced + 5
        assert latest < error.location_m <= latest + 5 + 0.05 * announced


def test_one_odometer_gives_both_of_the_laboratorys_distances(route):
    run = replay.run(route, lose=["3100", "212"], odometry=replay.Odometry(1, 2))
    assert [round(error.location_m - GROUP_104) for error in run.errors] == [258 - 25, 467 - 25]


@pytest.mark.parametrize("options", [(), ("--lose", "3100,212"), ("--displace", "3100=-60")])
def test_decode_reads_the_log_back(command, files, options):
    log = command("run", *files, *ROUTE, *options).stdout
    decoded = command("decode", "-", "--format", "json", stdin=log)
    assert (decoded.exit_code, decoded.stderr) == (0, "")
    assert len(decoded.stdout.splitlines()) == len(receptions(log)) > 0


@pytest.mark.parametrize(("lost", "status"), [("3100", 0), ("3100, 212", 1)])
def test_json_is_an_object_a_line(command, files, lost, status):
    result = command("run", *files[::-1], *ROUTE, "--lose", lost, "--format", "json")
    events = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == status
    assert all({"location_m", "event", "detail"} <= set(event) for event in events)
    assert [e["location_m"] for e in events] == sorted(e["location_m"] for e in events)
    assert sum(e["event"] == "service_brake" for e in events) == status


@pytest.mark.parametrize(
    ("metres", "clauses"), [(10, []), (-10, []), (40, ["3.16.2.3.1 b"]), (-40, ["3.16.2.3.1 a"])]
)
def test_a_displaced_virtual_balise(route, metres, clauses):
    run = replay.run(route, displace={"3100": metres})
    assert [error.clause for error in run.errors] == clauses
    assert [e.location_m for e in run.of("balise") if e.nid_bg == 3100] == [235 + metres]


def test_a_displacement_within_its_window_can_put_the_next_group_out_of_its_own(route):
    assert [error.nid_bg for error in replay.run(route, displace={"3100": -15}).errors] == [212]


def test_the_sweep_tries_each_group_and_each_balise(command, files):
    result = command("run", *files, *ROUTE, "--sweep", "--format", "json")
    rows = {row["lost"]: row for row in map(json.loads, result.stdout.splitlines())}
    assert (result.exit_code, len(rows)) == (0, 17 + 6 * 2)
    assert (rows["3100"]["event"], rows["3100"]["linking_errors"]) == ("arrival", 1)
    assert rows["210_0"]["event"] == "service_brake"
    assert "Staff Responsible" in rows["104"]["detail"]
    table = command("run", *files, *ROUTE, "--sweep", "--lose", "3100").stdout.splitlines()
    assert table[-1] == "Single losses: 28; arrival 19, service brake 9, trip 0"


def test_a_sweep_says_when_the_run_fails_without_it(command, files):
    result = command("run", *files, *ROUTE, "--sweep", "--lose", "104_1")
    assert (result.exit_code, "N_PIG 1 is missing" in result.stderr) == (1, True)


def test_signals_and_balises_outside_their_segment_lie_further_along_the_track(files):
    line = read_trackside(*files)
    run = replay.run(replay.set_route(line, start="S1/3", to="S2ST:1"))
    assert run.of("balise")[0].location_m == 0
    assert [e.detail.split()[1] for e in run.of("unprogrammed")] == ["102_0", "102_1"]
    assert replay.set_route(line, start="S5GU:169", to="S2/3").length_m == 175


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--to", "E1_sp"), "no signal E1_sp; did you mean E1_SP"),
        (("--to", "E4_GU"), "faces away from this train; to run to its back, say S1GU_ST:249"),
        (("--to", "S4GU:5"), "no track leads from S5GU:169 to S4GU:5"),
        (("--from", "S5G:169"), "no segment S5G; did you mean S5GU"),
        (("--from", "S5GU:211"), "the offset must be 0 to 210"),
        (("--from", "S5GU:1,5"), "write metres"),
        (("--via", "S1GU"), "over S1GU without turning back"),
        (("--lose", "3500"), "no group or balise 3500 on this route"),
        (("--displace", "3100"), "write an Id, = and a value"),
        (("--displace", "3100=nan"), "not a distance"),
        (("--displace", "3100=1,3100=2"), "names 3100 twice"),
        (("--odometry", "5"), "write metres + percent"),
        (("--odometry", "5+100"), "0 to 50 %"),
        (("--send", "104=2"), "104 has no telegram 2; it has 255"),
        (("--closed", "S1/3"), "no telegram is marked as the stop of S1/3"),
        (("--closed", "E4_GU"), "does not face the train"),
    ],
)
def test_wrong_usage_is_explained(command, files, options, message):
    result = command("run", *files, *ROUTE, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_wrong_inputs_are_explained(command, files):
    assert "name its topology file too" in command("run", files[1], *ROUTE).stderr
    assert (
        "two balises on this route" in command("run", *files, files[1], *ROUTE[:3], "S2ST:1").stderr
    )
    assert "a folder with no plan.json" in command("run", files[0].parent, *ROUTE).stderr


def test_results_pickle_and_compare_by_value(route):
    assert pickle.loads(pickle.dumps((route, replay.run(route)))) == (route, replay.run(route))
