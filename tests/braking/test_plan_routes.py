"""`etcs curves` on a plan."""

import json
from dataclasses import replace
from decimal import Decimal

import pytest

from etcs_codec.formats import read_line, write_plan
from etcs_codec.planning import plan
from etcs_codec.track.line import TrainType

STEP = ((Decimal(0), Decimal(1)),)
TRAINS = (
    TrainType("ore", Decimal(700), Decimal(80), "freight G", Decimal(90)),
    TrainType(
        *("unit", Decimal(100), Decimal(250), "passenger P"),
        **dict.fromkeys(("a_brake_emergency", "a_brake_service", "kdry_rst", "kwet_rst"), STEP),
        **dict.fromkeys(("t_brake_emergency_s", "t_brake_service_s"), Decimal(2)),
    ),
)


@pytest.fixture(scope="module")
def station(examples, tmp_path_factory):
    made = plan(read_line(examples / "small-station"), level=1)
    folder = tmp_path_factory.mktemp("plan")
    write_plan(replace(made, line=replace(made.line, trains=TRAINS)), folder)
    group = max((g for g in made.groups if g.role == "signal"), key=lambda g: len(g.cases))
    return folder, group, [case for case in group.cases if case.aspect == "proceed"]


@pytest.mark.parametrize(("options", "train"), [((), "ore"), (("--train", "unit"), "unit")])
def test_a_route_ends_where_it_was_planned_to(command, station, options, train):
    folder, group, (route, *_) = station
    choice = ("--group", group.signal, "--case", route.name)
    result = command("curves", folder, *choice, "--format", "json", *options)
    assert result.exit_code == 0, result.stderr
    found = json.loads(result.stdout)
    assert found["train"]["name"] == train and found["title"].endswith(route.name)
    length = float(abs(route.end_m - group.position_m))
    assert found["targets"][-1]["place_m"] == pytest.approx(length, abs=1)


def test_the_choices_are_listed(command, station):
    folder, group, routes = station
    assert "by NID_BG or signal" in command("curves", folder).stderr
    result = command("curves", folder / "plan.json", "--group", group.nid_bg)
    assert result.exit_code == 2 and all(route.name in result.stderr for route in routes)


@pytest.fixture(scope="module")
def large(examples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("large")
    write_plan(plan(read_line(examples / "large-station")), folder)
    return folder


def test_a_shunting_signal_and_a_distant_one_have_curves(command, large):
    shunt = command(
        "curves", large, "--group", "M2/10", "--case", "shunt to S2/8", "--format", "json"
    )
    assert json.loads(shunt.stdout)["ceiling"][-1]["kmh"] == 30
    assert json.loads(shunt.stdout)["targets"] == []  # Shunting has no end of authority.
    distant = command("curves", large, "--group", "E'2/1", "--case", "proceed to S2/1")
    assert distant.exit_code == 0 and "This is infill" in distant.stdout


def test_the_report_has_the_remarks_of_the_command(large):
    assert "Shunting begins at " in (large / "report.html").read_text("utf-8")
