from dataclasses import replace

from rule_inputs import METRES, STATION, added, changed, entries, rewritten, speeds, values, without
from rules.each_rule.cases import either, rule_tests
from rules.sample_lines import released, replanned

from etcs_codec import v1_0
from etcs_codec.formats import read_line
from etcs_codec.phrases import Phrase
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import LevelArea
from etcs_codec.track.line import PinnedGroup, SignalRoute


def mended(name):
    """The line's plan passes, and the one that release cc768d8 made of it fails."""
    return either(lambda: replanned(name), lambda: released(name))


def lifting(offset_m):
    """The route's 30 km/h is lifted by the next signal's group, which ends so far before it."""
    line = released("route-speed-ends-early").line
    signals = [line.signals[0], replace(line.signals[1], offset_m=offset_m)]
    lift = entries(27, "speeds", "signal", "B", V_STATIC=lambda old: 24 if old == 6 else old)
    return lift(plan(replace(line, signals=signals)))


def timed(seconds):
    """The first section of each authority of B2 times out, unless the train has left it."""

    def to_its_end(old):
        first, *others = old or [None]
        if first is None:
            return old
        timer = {"T_SECTIONTIMER": seconds, "D_SECTIONTIMERSTOPLOC": first.L_SECTION}
        return [first.replace(Q_SECTIONTIMER=1, **timer), *others]

    return values(12, "signal", "B2", sections=to_its_end)(plan(read_line(STATION), rules="be"))


def late_by_default():
    """Only the default telegram of B's infill group starts the overlap's timer at the signal."""
    sound = replanned("overlap-never-expires")
    return by_default(sound, values(12, "infill", "B", D_STARTOL=lambda old: old and 0)(sound))


def lifted_by_default():
    """Only the default telegram of B's infill group lifts the route's 30 km/h."""
    sound = lifting(40)
    return by_default(
        sound,
        changed(sound, "infill", "B", lambda found: rewritten(found, lambda old: [speeds(400)])),
    )


def by_default(sound, edit):
    """The sound plan, with the edited one's default telegram in B's infill group."""
    (other,) = (each for each in edit.groups if (each.role, each.signal) == ("infill", "B"))

    def swap(found):
        first, *rest = found.balises
        pairs = zip(first.telegrams, other.balises[0].telegrams, strict=True)
        telegrams = [new if old.case.aspect == "default" else old for old, new in pairs]
        return replace(found, balises=[replace(first, telegrams=telegrams), *rest])

    return changed(sound, "infill", "B", swap)


def repositioned(beyond_m):
    """The group after A's ends the authority so far beyond B, whatever B shows."""
    sound = replanned("overlap-never-expires")
    (sender,) = (each for each in sound.groups if (each.role, each.signal) == ("infill", "B"))
    packet = v1_0.Repositioning(**METRES, L_SECTION=3000 + beyond_m - int(sender.position_m))
    announced = entries(
        5, "links", "signal", "A", NID_BG=lambda old: 16383 if old == sender.nid_bg else old
    )
    return added(without(announced(sound), 12, "infill", "B"), packet, "infill", "B")


CASES = {
    "RUN-SPEED": either(
        lambda: lifting(40),  # Balise 0 is 50 m before the signal.
        lambda: lifting(41),
        lifted_by_default,
        lambda: released("border-drops-route-speed"),
        lambda: released("second-shunting-route"),
    ),
    "RUN-AUTHORITY": mended("border-drops-route-overlap"),
    "RUN-MODE": mended("border-drops-on-sight"),
    "RUN-STOP": either(
        lambda: replanned("overlap-never-expires"),
        lambda: values(12, "signal", "A", L_ENDSECTION=lambda old: min(old, 1000))(
            replanned("overlap-never-expires")
        ),
    ),
    "RUN-TIMER": either(
        lambda: timed(60), lambda: timed(0), lambda: released("section-timer-trips")
    ),
    "OVERLAP-TIMER": either(
        lambda: replanned("overlap-never-expires"),
        lambda: released("overlap-never-expires"),
        late_by_default,
    ),
}
test_passes, test_fails = rule_tests(CASES)


def test_repositioning_does_not_lead_past_a_closed_signal():
    def found(planned):
        return [each.found for each in check(planned).errors if each.rule == "RUN-AUTHORITY"]

    assert found(repositioned(0)) == []
    assert any(each.startswith("50 m beyond, packet 16") for each in found(repositioned(50)))


def test_a_stop_is_told_in_words_that_can_be_translated():
    make, _, too_short = CASES["RUN-STOP"]
    (found,) = {each.found for each in check(make(too_short)).errors if each.rule == "RUN-STOP"}
    assert isinstance(found, Phrase)
    assert found == "a trip, the end of authority is passed, Subset-026 3.13.10.2.7"


def test_a_train_passes_a_signal_while_a_timer_with_no_time_out_runs():
    """B's group is of level 2, so the train keeps A's authority, and its overlap's timer."""
    line = replanned("overlap-never-expires").line
    signals = [*line.signals, replace(line.signals[0], name="C", position_m=5000)]
    areas = [LevelArea(0, 2995, ["1"]), LevelArea(2995, 10_000, ["2"], 5)]
    routes = [SignalRoute("B", "C", mode="on sight")]
    beyond_b = [PinnedGroup(900, "1", 3005, "nominal", "transition")]
    planned = plan(replace(line, signals=signals, levels=areas, routes=routes, groups=beyond_b))
    assert [each.position_m for each in planned.groups if each.role == "transition"] == [3005]
    assert "RUN-TIMER" in check(planned).passed
