from dataclasses import replace

from rule_inputs import STATION, changed, entries, values
from rules.each_rule.cases import either, rule_tests
from rules.sample_lines import released, replanned

from etcs_codec.formats import read_line
from etcs_codec.planning import plan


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
    late = values(12, "infill", "B", D_STARTOL=lambda old: old and 0)(sound)
    (other,) = (each for each in late.groups if (each.role, each.signal) == ("infill", "B"))

    def swap(found):
        first, *rest = found.balises
        pairs = zip(first.telegrams, other.balises[0].telegrams, strict=True)
        telegrams = [new if old.case.aspect == "default" else old for old, new in pairs]
        return replace(found, balises=[replace(first, telegrams=telegrams), *rest])

    return changed(sound, "infill", "B", swap)


CASES = {
    "RUN-SPEED": either(
        lambda: lifting(40),  # Balise 0 is 50 m before the signal.
        lambda: lifting(41),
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
