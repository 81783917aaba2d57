"""Revisions of generated lines, each after one edit.

HYPOTHESIS_PROFILE=thorough gives each edit 40 lines.
"""

from dataclasses import replace
from random import Random

import pytest
from generated_lines import lines
from hypothesis import given, settings
from hypothesis import strategies as st
from network_lines import engineered, network_line
from planning.awkward_lines import awkward_line
from planning.sample_lines import assert_sound, sample
from revisions import oracle
from revisions.edits import EDITS, Edited, edited

from etcs_codec.planning import plan
from etcs_codec.track import Condition, Jump, SignalRoute
from etcs_codec.track.revision.order import work_order

SHARE = settings().max_examples // 50
FAMILIES = (network_line, awkward_line, lambda random: engineered(network_line(random), random))


def assert_a_sound_revision(line, level, edit):
    old, fresh = plan(line, level=level), plan(edit.line, level=level)
    revised = plan(edit.line, level=level, revise=old)
    oracle.identities_are_kept(old, revised, edit)
    oracle.only_what_must_changes(old, revised, fresh, edit)
    oracle.counters_are_kept_unless_balises_could_mix(old, revised)
    oracle.passes_what_a_new_plan_passes(revised, fresh)
    oracle.the_work_order_gives_the_new_plan(old, revised, edit.move)
    again = plan(edit.line, level=level, revise=revised)
    assert replace(again, notes=()) == replace(revised, notes=())


@settings(max_examples=3 * SHARE)
@given(lines(most_stations=1), st.sampled_from([1, 2]))
def test_revising_an_unchanged_line_changes_nothing(line, level):
    old = plan(line, level=level)
    assert plan(line, level=level, revise=old) == old
    assert work_order(old, old) == []


@pytest.mark.parametrize("seed", range(SHARE))
@pytest.mark.parametrize("edit", EDITS, ids=lambda edit: edit.__name__)
def test_one_edit_changes_only_what_it_must(edit, seed):
    random = Random(f"{edit.__name__} {seed}")
    candidates = (random.choice(FAMILIES)(random) for _ in range(20))
    line, result = next((own, found) for own in candidates if (found := edited(own, edit, random)))
    assert_a_sound_revision(line, random.choice([1, 1, 1, 2]), result)


def test_the_oracle_sees_a_plan_that_was_not_revised():
    edit = Edited(sample("insert"), {n: n for n in range(4)})
    old, fresh = plan(sample("base")), plan(edit.line)
    with pytest.raises(AssertionError):
        oracle.identities_are_kept(old, fresh, edit)
    with pytest.raises(AssertionError):
        oracle.only_what_must_changes(old, fresh, fresh, edit)


def test_a_group_that_the_line_leaves_far_from_its_best_place_is_still_kept():
    old = plan(awkward_line(Random(159)), level=2)
    assert plan(old.line, level=2, revise=old) == old


def test_a_relocation_group_that_was_laid_last_takes_over_no_track_conditions():
    old = plan(awkward_line(Random(46)))
    assert plan(old.line, revise=old) == old


def test_the_two_ways_round_a_reversing_loop_keep_their_own_counters():
    old = plan(network_line(Random(69)))
    line = replace(old.line, routes=[SignalRoute("B7", "B11", ["P5"])])
    oracle.counters_are_kept_unless_balises_could_mix(old, plan(line, revise=old))


def test_groups_that_were_added_for_tunnels_do_not_swap_their_content():
    old = plan(network_line(Random(289)))
    tunnel = Condition("NEW", "tunnel", 42_849, 43_249, axis="b")
    new = plan(replace(old.line, conditions=[*old.line.conditions, tunnel]), revise=old)
    assert plan(new.line, revise=new).groups == new.groups


def test_a_group_that_stays_just_on_a_join_gives_the_km_beyond():
    random = Random(314)
    old = plan(engineered(network_line(random), random))
    assert_sound(plan(replace(old.line, jumps=[Jump(296, 326, axis="m")]), revise=old))
