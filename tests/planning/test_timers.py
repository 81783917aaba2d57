"""Section and overlap timers."""

from dataclasses import replace

import pytest
from planning.sample_lines import assert_sound, changed, sample
from planning.small_lines import group_of, plain_line, sent

from etcs_codec.planning import plan


def sections(packet):
    lengths = [*(each.L_SECTION for each in packet.sections), packet.L_ENDSECTION]
    return [
        (length, each.T_SECTIONTIMER, each.D_SECTIONTIMERSTOPLOC)
        for length, each in zip(lengths, (*packet.sections, packet), strict=True)
    ]


def test_a_blocks_timer_stops_as_the_train_enters_it():
    planned = plan(sample("section-timer-trips"), rules="be")
    group = group_of(planned, "A")
    lead = 1000 - group.position_m
    assert sections(sent(group, 12)) == [(lead, None, None), (12_000, 600, 0), (7000, 600, 0)]
    assert sections(sent(group, 12, "stop")) == [(lead, None, None)]
    assert sent(group_of(planned, "A", "infill"), 12) == sent(group, 12)
    assert_sound(planned, "be")


def test_the_blocks_beyond_the_fifth_section_are_one():
    line = plain_line(*range(1000, 5000, 200), parameters={"section_timer_s": 90})
    lengths = [length for length, *_ in sections(sent(group_of(plan(line), "S1"), 12))]
    assert lengths[1:] == [200, 200, 200, 200, 1000]


def test_an_overlaps_timer_starts_before_the_stopping_place():
    planned = plan(sample("overlap-never-expires"))
    senders = [("A", "signal", "proceed to B"), ("B", "infill", "stop"), ("B", "signal", "stop")]
    for signal, role, case in senders:
        given = sent(group_of(planned, signal, role), 12, case)
        assert (given.D_STARTOL, given.T_OL, given.D_OL) == (500, 1023, 200)
    assert_sound(planned)


def test_the_interlockings_overlap_timer():
    own = {"overlap_timer_m": 350, "overlap_timer_s": 45}
    planned = plan(replace(sample("overlap-never-expires"), parameters=own))
    given = sent(group_of(planned, "A"), 12, "proceed to B")
    assert (given.D_STARTOL, given.T_OL) == (350, 45)


@pytest.mark.parametrize(
    ("values", "start_m"), [({"position_m": 1400}, 340), ({"offset_m": 600}, 640)]
)
def test_an_overlaps_timer_starts_between_the_groups_of_the_two_signals(values, start_m):
    planned = plan(changed(sample("overlap-never-expires"), "signals", "B", **values))
    assert start_m == sent(group_of(planned, "A"), 12, "proceed to B").D_STARTOL


def test_losing_the_overlap_does_not_raise_the_release_speed():
    line = changed(
        sample("overlap-never-expires"), "signals", "B", danger_point_m=None, overlap_m=100
    )
    given = sent(group_of(plan(line), "A"), 12, "proceed to B")
    assert (given.V_RELEASEOL * 5, given.V_RELEASEDP * 5) == (20, 20)
