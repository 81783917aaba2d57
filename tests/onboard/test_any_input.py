"""What holds for any run of messages."""

from hypothesis import given, settings
from hypothesis import strategies as st
from onboard_samples import described, granting, passing, stop_at
from straight_track import authority, links, mode_profile, restriction, transition

from etcs_codec import braking, onboard, testing

TRAIN = braking.Train(200, "passenger P", 150)
METRES, SECONDS = st.integers(0, 700), st.integers(1, 90)
AUTHORITIES = st.builds(
    authority,
    METRES,
    T_SECTIONTIMER=SECONDS,
    D_SECTIONTIMERSTOPLOC=METRES,
    T_ENDTIMER=SECONDS,
    D_ENDTIMERSTARTLOC=st.integers(0, 200),
    D_STARTOL=METRES,
    T_OL=SECONDS,
    D_OL=METRES,
    V_RELEASEOL=st.just(4),
)
EXTRAS = st.one_of(
    st.builds(mode_profile, METRES, METRES, st.integers(0, 2)),
    st.builds(restriction, METRES, METRES),
    st.builds(transition, METRES, st.sampled_from([0, 2, 3])),
    st.builds(links, st.tuples(METRES, st.just(2)), reaction=st.integers(0, 2)),
)


@settings(max_examples=60)
@given(AUTHORITIES, st.lists(EXTRAS, max_size=3), st.sampled_from([1, 2, 8]), st.booleans())
def test_one_long_move_is_as_many_short_ones(given_authority, extras, seconds, by_radio):
    unit = onboard.Unit(TRAIN)
    passing(unit, 1, 100, given_authority, *described(2000), *extras, time=10)
    for message in (granting(11, 600), stop_at(12, 500)) * by_radio:
        unit.receive(message)
    twin = unit.copy()
    at_once = unit.move(103 + 32 * 25, 10 + 32 * seconds)
    in_steps = [e for n in range(1, 33) for e in twin.move(103 + n * 25, 10 + n * seconds)]
    assert [(e.kind, round(e.location_m, 2)) for e in at_once] == [
        (e.kind, round(e.location_m, 2)) for e in in_steps
    ]


@settings(max_examples=30)
@given(st.lists(st.one_of(testing.telegrams(), testing.radio_messages()), max_size=4))
def test_events_come_in_order_whatever_is_received(messages):
    unit = onboard.Unit(TRAIN, level="2")
    events = passing(unit, 1, 100)
    for n, message in enumerate(messages, 1):
        events += unit.receive(message) + unit.move(n * 500, n * 30)
    places = [event.location_m for event in events]
    assert places == sorted(places) and unit.state.location_m == max(103, len(messages) * 500)
