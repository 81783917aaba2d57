"""A sweep shares work between its runs, and must still give what separate runs give."""

from hypothesis import given, settings
from hypothesis import strategies as st
from straight_track import (
    BRAKE,
    NOTHING,
    conditional,
    conditions,
    group,
    infill,
    links,
    mode_profile,
    pair,
    proceed,
    restriction,
    route_over,
    transition,
)

from etcs_codec import formats, planning, replay
from etcs_codec import v2_1 as v
from etcs_codec.formats.laboratory.run_log import loss_dict
from etcs_codec.onboard import balises
from etcs_codec.replay.running import driver_of, losses

LEVELS = st.sampled_from([0, 2, 2, 3])
DISTANCES = st.integers(0, 900)
EXTRAS = st.one_of(
    st.builds(transition, st.sampled_from([32767, 150, 400]), LEVELS),
    st.builds(conditional, LEVELS),
    st.builds(mode_profile, DISTANCES, DISTANCES, st.sampled_from([0, 0, 1, 2])),
    st.builds(restriction, DISTANCES, DISTANCES, st.sampled_from([1, 2, 255])),
    st.builds(conditions, DISTANCES),
    st.just(v.ConsistencyReactionInhibition(Q_DIR=2)),
)


@st.composite
def routes(draw):
    """Groups that may be interleaved, misplaced, or share an identity; most trains get far."""
    gaps = draw(st.lists(st.sampled_from([7, 20, 60, 300, 300, 350]), min_size=3, max_size=9))
    groups, at = [], 20
    for n, gap in enumerate(gaps):
        ahead = [
            (later + draw(st.integers(-1, 1)), n + 2 + k) for k, later in enumerate(gaps[n:][:2])
        ]
        packets = [links(*ahead, reaction=draw(st.sampled_from([NOTHING, NOTHING, BRAKE])))]
        packets += draw(st.lists(EXTRAS, max_size=2))
        kind = draw(st.sampled_from(["signal", "signal", "infill", "pair", "single", "twin"]))
        packets += [infill(n + 2)] * (kind == "infill") + proceed(1500) * (kind != "single")
        if kind == "pair":
            groups.append(pair(n + 1, at, *packets))
        else:
            more = {"NID_BG": n} if kind == "twin" else {}
            groups.append(group(n + 1, at, *packets, size=1 if kind == "single" else 2, **more))
        at += gap
    return route_over(*groups)


def assert_same_as_separate_runs(route, lose=(), displace=None):
    swept = list(replay.sweep(route, lose=lose, displace=displace))
    assert swept == [replay.run(route, lose=run.lost, displace=displace) for run in swept]
    rows = [loss_dict(*loss) for loss in losses(driver_of(route), lose, displace or {})]
    assert [(row["detail"], row["errors"], row["linking_errors"]) for row in rows] == [
        (run.outcome.detail, len(run.errors), len(run.of("linking_error"))) for run in swept
    ]
    return swept


@settings(max_examples=40)
@given(routes(), st.sampled_from([(), ("2",)]), st.sampled_from([0, 3, -40, 5000]))
def test_a_sweep_gives_the_same_as_separate_runs(route, lose, metres):
    assert assert_same_as_separate_runs(route, lose, {"3": metres})


def test_so_does_the_sweep_of_a_plan(examples):
    plan = planning.plan(formats.read_line(examples / "small-station"))
    swept = assert_same_as_separate_runs(replay.set_route(plan, start="B2", to="S2/1"))
    assert {run.outcome.kind for run in swept} >= {"arrival", "service_brake"}


def test_the_groups_that_a_sweep_passes_grow_with_the_line_and_not_with_its_square(monkeypatch):
    passed = []
    real = balises.pass_group
    monkeypatch.setattr(balises, "pass_group", lambda *given: passed.append(real(*given)))

    def work(count):
        # Links that are a metre out make each lost group leave its mark on the train's position.
        groups = [
            group(n, n * 25, *proceed(), links((26, n + 1), (26, n + 2))) for n in range(1, count)
        ]
        passed.clear()
        assert (
            sum(
                run.arrived
                for run in replay.sweep(
                    route_over(*groups, group(count, count * 25), group(count + 1, count * 25 + 25))
                )
            )
            > count
        )
        return len(passed)

    assert work(110) < 13 * work(11)
