from itertools import pairwise

from planning import judge
from planning.small_lines import group_of, notes, numbers, plain_line, positions, sent

from etcs_codec.planning import plan
from etcs_codec.track import Condition, Counts, Gradient, Track

SIGNALS = (1000, 2400, 3800, 5200)


def hilly(changes):
    """So many gradients between km 3.9 and km 5.1."""
    edges = [0, *(3900 + 40 * n for n in range(changes)), 9000]
    return [Gradient(a, b, n % 2) for n, (a, b) in enumerate(pairwise(edges))]


def test_an_added_balise_moves_the_reference_and_every_distance_to_it():
    planned = plan(plain_line(*SIGNALS, gradients=hilly(22)))
    main, infill = group_of(planned, "S2"), group_of(planned, "S2", "infill")
    assert positions(main) == [2375, 2380, 2385, 2390]
    assert [balise.extra for balise in main.balises] == [False, False, False, True]
    assert sent(main, 12, "stop").L_ENDSECTION == sent(infill, 12, "stop").L_ENDSECTION == 25
    assert 2375 - infill.position_m == sent(infill, 5).links[0].D_LINK
    judge.judge(planned)


def test_a_telegram_may_fill_its_balise_to_the_last_packet():
    # Packets 132, 5 with three links and 21 take 24 + 147 + 54 + 24 n bits, of 772.
    def balises(changes):
        return len(group_of(plan(plain_line(*SIGNALS, gradients=hilly(changes))), "S2").balises)

    assert (balises(21), balises(22)) == (3, 4)


def test_elaras_estimate_forgets_that_packets_are_whole():
    neutrals = [Condition("N", "neutral", at, at + 50) for at in range(4000, 5200, 100)]
    signals = (500, 1000, *range(5000, 8600, 600))
    more = {"gradients": hilly(16), "conditions": neutrals, "parameters": {"linked_groups": 10}}
    planned = plan(plain_line(*signals, **more))
    group = group_of(planned, "S2")
    # No two share a balise, though with packet 132 they come to 1.7 telegrams.
    assert [sent(group, number).bit_length for number in (5, 21, 68)] == [420, 462, 439]
    assert Counts.of([group]) == Counts(by_rules=3, by_estimate=4, needed=5)
    judge.judge(planned)


def test_what_eight_balises_cannot_hold_is_named():
    planned = plan(plain_line(*SIGNALS, gradients=hilly(22), parameters={"signal_tsr": 6}))
    group = group_of(planned, "S2")
    assert numbers(group)[-1] == [132, 21]
    assert [note.message for note in planned.errors if note.nid_bg == group.nid_bg] == [
        "packet 5 (147 bits) cannot be sent: the content needs 2 fixed balises and has 1;"
        " the group has 8 in all, and a group has at most 8"
    ]


def test_what_has_no_room_on_the_track_is_named():
    line = plain_line(*SIGNALS, tracks=[Track("1", 979, 9000, 160)], gradients=hilly(0))
    assert not notes(plan(line), "CAPACITY")
    full = plain_line(3800, tracks=[Track("1", 3787, 9000, 160)], gradients=hilly(25))
    assert "there is no room for more" in notes(plan(full), "CAPACITY", "error")[0]


def test_an_exit_signal_sends_its_position():
    entry = sent(group_of(plan(plain_line(*SIGNALS, kind="exit")), "S2"), 79).positions[0]
    assert (entry.M_POSITION, entry.D_POSOFF, entry.Q_MPOSITION) == (2380, 0, 1)


def test_a_full_exit_signal_leaves_its_position_to_the_next_group_with_room():
    planned = plan(plain_line(*SIGNALS, kind="exit", gradients=hilly(20)))
    assert len(group_of(planned, "S2").balises) == 3
    assert sent(group_of(planned, "S2"), 79) is None
    assert notes(planned, "ES-POSITION", "info")
    judge.judge(planned)


def test_version_1_cannot_send_a_position_beyond_km_1048():
    track = Track("1", 1_100_000, 1_103_000, 100)
    line = plain_line(1_101_000, kind="exit", tracks=[track], gradients=[])
    assert "ends at km 1048.574" in notes(plan(line), "ES-POSITION", "error")[0]
    assert not plan(line, system_version="2.0").errors
