"""Properties over generated lines, judged by decoding the hex."""

from dataclasses import replace
from random import Random

import pytest
from generated_lines import lines
from hypothesis import given, settings
from hypothesis import strategies as st
from network_lines import engineered, network_lines
from planning import judge
from planning.awkward_lines import awkward_line, awkward_lines
from planning.rails import fewest_balises
from planning.sample_lines import assert_sound
from planning.small_lines import group_of, junction, sent

import etcs_codec as etcs
from etcs_codec.information.packing import PackedItem, pack
from etcs_codec.planning import plan
from etcs_codec.track import Condition, Gradient, SpeedLimit

SHARE = settings().max_examples // 2
VERSIONS = st.sampled_from(["1.0", "1.1", "2.0", "2.1", "2.2", "2.3"])


@settings(max_examples=SHARE)
@given(lines(levels=False), VERSIONS)
def test_level_1_plans_hold(line, version):
    planned = plan(line, system_version=version)
    assert not planned.errors
    judge.judge(planned, most_runs=10)


@settings(max_examples=SHARE)
@given(lines(), st.sampled_from([2, 1]))
def test_plans_with_other_levels_hold(line, level):
    planned = plan(line, level=level)
    assert not planned.errors
    judge.judge(planned, most_runs=6)


@settings(max_examples=SHARE)
@given(network_lines(loops=False), VERSIONS, st.sampled_from([1, 1, 2]))
def test_plans_of_branches_triangles_and_slips_hold(line, version, level):
    planned = plan(line, level=level, system_version=version)
    assert not planned.errors
    judge.judge(planned)


@settings(max_examples=SHARE // 3)
@given(network_lines(), st.randoms(use_true_random=True), st.sampled_from(["es", "be"]))
def test_plans_with_loops_and_an_engineers_choices_pass_their_rules(line, random, rules):
    assert_sound(plan(engineered(line, random), rules=rules), rules)


@pytest.mark.parametrize("seed", [2331, 2797])
def test_conditions_just_inside_level_1_and_positions_after_a_merge(seed):
    assert_sound(plan(awkward_line(Random(seed))), "es")


def test_infill_links_its_signal_across_a_short_area_outside_level_1():
    planned = plan(awkward_line(Random(802)))
    links = sent(group_of(planned, "S2", "infill"), 5).links
    assert group_of(planned, "S2").nid_bg in [link.NID_BG for link in links]
    assert_sound(planned, "es")


def test_a_group_on_a_portal_does_not_count_as_before_it():
    assert_sound(plan(awkward_line(Random(945))), "es")


@pytest.mark.parametrize("seed", [417, 423])
def test_a_far_distant_signal_and_a_first_signal_that_no_route_leads_to(seed):
    assert_sound(plan(awkward_line(Random(seed))), "es")


@settings(max_examples=SHARE)
@given(awkward_lines())
def test_on_any_line_a_plan_holds_or_has_an_error(line):
    planned = plan(line)
    assert planned == plan(line)
    judge.telegrams_fit_and_agree(planned)
    if not planned.errors:
        judge.judge(planned, most_runs=6)


@given(st.lists(st.builds(PackedItem, st.integers(24, 734), st.booleans()), min_size=1, max_size=7))
def test_brute_force_finds_no_packing_with_fewer_balises(items):
    packing = pack(tuple(items), 772, 38)
    assert sorted(index for balise in packing for index in balise) == list(range(len(items)))
    assert all(fewest_balises([items[i] for i in balise], 772, 38) == 1 for balise in packing)
    assert len(packing) == fewest_balises(items, 772, 38)


def test_packing_beats_largest_first():
    items = tuple(PackedItem(bits) for bits in (386, 309, 231, 231, 231, 154))
    assert len(pack(items, 772)) == 2


def test_packet_136_is_paid_for_in_each_balise_with_infill():
    assert len(pack((PackedItem(386), PackedItem(386)), 772, 38)) == 1
    assert len(pack((PackedItem(386), PackedItem(386, infill=True)), 772, 38)) == 2


@pytest.mark.parametrize(
    "unknown_to_the_planner",
    [
        {"speeds": [SpeedLimit(6000, 6001, 155)]},
        {"gradients": [Gradient(0, 6000, 0), Gradient(6000, 9000, -0.1)]},
        {"conditions": [Condition("T", "tunnel", 7000, 7300)]},
    ],
)
def test_the_judge_sees_what_a_plan_misses(unknown_to_the_planner):
    planned = plan(junction())
    judge.judge(planned)
    with pytest.raises(AssertionError):
        judge.judge(replace(planned, line=junction(**unknown_to_the_planner)))


def test_the_judge_sees_a_group_that_is_not_where_it_is_linked():
    planned = plan(junction())
    group = group_of(planned, "E", "infill")
    assert etcs.decode(group.balises[0].telegrams[0].hex).header.Q_LINK
    moved = replace(group, balises=[replace(b, position_m=b.position_m + 1) for b in group.balises])
    groups = [moved if other is group else other for other in planned.groups]
    with pytest.raises(AssertionError):
        judge.judge(replace(planned, groups=groups))
