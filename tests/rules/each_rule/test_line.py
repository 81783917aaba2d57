from dataclasses import replace
from functools import cache

from rule_inputs import (
    METRES,
    added,
    area,
    authority,
    changed,
    condition,
    edited,
    entries,
    gradients,
    headed,
    modes,
    rewritten,
    sent_as,
    set_on,
    set_parameters,
    station,
    values,
    without,
)
from rules.each_rule.cases import either, plan_case, rule_tests
from rules.sample_lines import replanned

from etcs_codec import v2_1
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import Condition, Gradient, LevelArea, Line, Signal, SpeedLimit, Track
from etcs_codec.track.plan_trackside import plan_trackside

COVER = {"Q_DIR": 1, "NID_VBCMK": 1, "NID_C": 0}
LIMITED_SUPERVISION = v2_1.ModeProfile.Profile(
    D_MAMODE=0, M_MAMODE=2, V_MAMODE=127, L_MAMODE=500, L_ACKMAMODE=0, Q_MAMODE=0
)
TIMED = (("section_timer_s", 300),)
MANY_LIMITS = tuple(SpeedLimit(at, at + 50, 80) for at in range(3800, 6000, 100))
NEUTRAL = (Condition("N", "neutral", 4600, 4700),)


def untold_on_the_short_route():
    """The last signal is too near to give notice, so each aspect of the one before must."""
    signals = [Signal(f"B{at}", "block", at, "1", "nominal") for at in (2000, 4400, 7000)]
    track = Track("1", 0, 9000, 120, "nominal")
    planned = plan(Line(tracks=[track], signals=signals, conditions=NEUTRAL))
    assert check(planned).ok

    def as_switched(packets):
        """Packet 68 moves from the fixed balise into every aspect but that one."""
        rest = [packet for packet in packets if packet.NID_PACKET != 68]
        leads_on = any(p.NID_PACKET == 12 and p.L_ENDSECTION > 3000 for p in packets)
        return rest + [condition(2620, 9)] * leads_on

    return changed(planned, "signal", "B2000", lambda group: rewritten(group, as_switched))


def before_the_first_signal():
    """A neutral section that only the group at the border into level 1 can announce."""
    track, signal = Track("1", 0, 9000, 120, "nominal"), Signal("B", "block", 6000, "1", "nominal")
    sheets = {"levels": [LevelArea(0, 3000, ["0"])], "conditions": NEUTRAL}
    return plan(Line(tracks=[track], signals=[signal], **sheets))


def sloped(*rows):
    level = Gradient(0, 7000, 0)
    return set_on(station(gradients=(level,)), gradients=(level, *rows))


def limited(planned, *rows):
    return set_on(planned, speeds=(*planned.line.speeds, *rows))


def recased(planned, signal, **changes):
    """The plan with these changes to each route of a signal's group."""

    def each(telegram):
        case = telegram.case
        return replace(telegram, case=replace(case, **changes)) if case.end_m else telegram

    def change(group):
        balises = [replace(b, telegrams=list(map(each, b.telegrams))) for b in group.balises]
        return replace(group, balises=balises)

    return changed(planned, "signal", signal, change)


def in_version_2(packet):
    return added(_station_in_version_2(), packet, "infill", "E2")


@cache
def _station_in_version_2():
    return plan(station().line, system_version="2.1")


def timed_overlap():
    return plan(
        replace(replanned("overlap-never-expires").line, parameters=[("overlap_timer_s", 60)])
    )


CASES = {
    "CASE-ROUTE": plan_case(
        lambda p: recased(p, "B2", points=(1, 0)),
        lambda p: recased(p, "E2", signals=()),
        lambda p: recased(p, "E2", mode="on sight"),
        lambda p: set_on(p, tracks=(p.line.tracks[0], replace(p.line.tracks[1], routes=False))),
    ),
    "AUTHORITY-END": plan_case(
        values(12, "signal", "E2", L_ENDSECTION=lambda old: old + 1),
        values(12, "distant", L_ENDSECTION=lambda old: old + 1),
        values(12, "signal", "S2/1", V_LOA=1),
        lambda p: plan_trackside(values(12, "infill", "B2", Q_SCALE=2)(p)),
    ),
    "AUTHORITY-SOURCE": either(
        station,
        lambda: added(station(2), authority(), "approach"),
        lambda: values(12, "signal", "B2", Q_DIR=2)(station()),
    ),
    "OPEN-SIGNAL": plan_case(
        lambda p: without(p, 12, "signal", "E2"),
        lambda p: without(p, 136, "infill", "E2"),
        values(12, "signal", "E2", V_MAIN=0),
    ),
    "DANGER-POINT": (
        lambda metres: values(12, "signal", "B2", D_DP=metres)(station()),
        0,
        1,
        201,
    ),
    "AUTHORITY-TIMER": either(
        lambda: station(parameters=TIMED),
        lambda: set_parameters(station(), TIMED),
        lambda: values(12, "infill", "B", T_OL=lambda old: old and old + 1)(timed_overlap()),
        lambda: values(12, "signal", "A", T_OL=lambda old: old and 1023)(timed_overlap()),
        lambda: values(12, "distant", T_SECTIONTIMER=lambda old: old and old + 1)(
            station(parameters=TIMED)
        ),
        lambda: entries(12, "sections", "signal", T_SECTIONTIMER=lambda old: old and old + 1)(
            station(parameters=TIMED)
        ),
    ),
    "SYSTEM-VERSION": either(
        lambda: in_version_2(v2_1.SystemVersionOrder(Q_DIR=1, M_VERSION=32)),
        lambda: in_version_2(v2_1.SystemVersionOrder(Q_DIR=1, M_VERSION=16)),
        lambda: headed(station(), "infill", "E2", M_VERSION=32),
    ),
    "UNSTATED-ORDER": either(
        lambda: in_version_2(v2_1.VirtualBaliseCoverOrder(**COVER, Q_VBCO=0)),
        lambda: in_version_2(v2_1.VirtualBaliseCoverOrder(**COVER, Q_VBCO=1, T_VBC=1)),
        lambda: in_version_2(v2_1.ReversingArea(**METRES, D_STARTREVERSE=0, L_REVERSEAREA=500)),
        lambda: in_version_2(v2_1.ModeProfile(**METRES, profiles=[LIMITED_SUPERVISION])),
    ),
    "DEFAULT-TELEGRAM": plan_case(
        lambda p: without(p, 254, "signal", "E2"), values(254, "infill", "E2", Q_DIR=0)
    ),
    "GROUP-SWITCHING": plan_case(
        lambda p: headed(p, "signal", "E2", M_MCOUNT=255),
        lambda p: headed(p, "signal", "E2", M_MCOUNT=7),
        speeds=MANY_LIMITS,
    ),
    "INFILL-STOP": plan_case(
        lambda p: without(p, 136, "infill", "E2"),
        lambda p: headed(p, "infill", "E2", M_MCOUNT=254),
    ),
    "ROUTE-MODE": plan_case(
        lambda p: recased(p, "S2/1", mode="on sight"),
        lambda p: added(p, modes(area(1)), "signal", "E2"),
    ),
    "CLOSED-SIGNAL": plan_case(
        lambda p: sent_as(p, "signal", "E2", "stop"),
        lambda p: sent_as(p, "signal", "E2", "default"),
        lambda p: sent_as(p, "infill", "E2", "stop"),
        lambda p: sent_as(p, "distant", "E'2", "default"),
        lambda p: plan_trackside(sent_as(p, "infill", "E2", "stop")),
        values(12, "infill", "E2", L_ENDSECTION=99),
        values(12, "infill", "E2", V_LOA=4),
    ),
    "STOP-ORDER": plan_case(
        values(12, "signal", "E2", V_MAIN=1),
        values(137, "signal", "E2", Q_DIR=0),
        values(132, "signal", "B2", Q_ASPECT=1),
        lambda p: without(station(2), 137),
        lambda p: headed(p, "signal", "E2", M_MCOUNT=254),
        lambda p: plan_trackside(without(p, 12, "signal", "E2")),
    ),
    "STOP-DIRECTION": plan_case(
        values(137, Q_DIR=2),
        values(132, Q_DIR=2),
        values(12, "signal", "E2", Q_DIR=2),
        values(12, "infill", "E2", Q_DIR=2),
    ),
    "SPEED-VALUE": plan_case(
        entries(27, "speeds", "signal", "E2", V_STATIC=lambda old: 11 if old == 10 else old),
        entries(27, "speeds", "distant", D_STATIC=lambda old: old and old + 1),
        entries(27, "speeds", "signal", "S2/2", Q_FRONT=1),
        lambda p: limited(p, SpeedLimit(1000, 1001, 115)),
        lambda p: limited(p, SpeedLimit(1000, 1100, 80, direction="reverse")),
        lambda p: limited(p, SpeedLimit(1000, 1100, 80, category="freight G")),
    ),
    "GRADIENT-VALUE": either(
        station,
        lambda: sloped(Gradient(1000, 1010, "0.5", "1")),
        lambda: sloped(Gradient(3400, 3410, -1, "2")),
        lambda: edited(station(), 21, lambda old: gradients(), "signal", "S2/1"),
    ),
    "TRACK-CONDITION": either(
        station,
        lambda: without(station(), 68),
        lambda: edited(station(), 68, lambda old: condition(0, 4), "signal", "S2/1"),
        lambda: entries(68, "conditions", L_TRACKCOND=lambda old: old - 2)(station()),
        lambda: set_on(station(), conditions=NEUTRAL),
        lambda: without(station(), 68, "signal", "S2/1"),
        lambda: entries(68, "conditions", M_TRACKCOND=4)(station(conditions=NEUTRAL)),
        lambda: entries(68, "conditions", M_TRACKCOND=4)(before_the_first_signal()),
        untold_on_the_short_route,
    ),
    "POSITION-VALUE": plan_case(
        entries(79, "positions", M_POSITION=lambda old: old + 5),
        entries(79, "positions", Q_MPOSITION=lambda old: 1 - old),
        entries(79, "positions", NID_BG=9999),
    ),
}
test_passes, test_fails = rule_tests(CASES)


def test_a_danger_point_that_the_line_does_not_state_is_an_error_beyond_the_points():
    """They lie 200 m beyond E2, and the fouling points 190 m beyond the exit signals."""
    for metres, severities in ((190, {"warning"}), (191, {"warning", "error"})):
        findings = check(values(12, "signal", "B2", D_DP=metres)(station())).findings
        assert {each.severity for each in findings if each.rule == "DANGER-POINT"} == severities


def test_an_overlap_with_the_planned_time_out_passes():
    assert "AUTHORITY-TIMER" in check(timed_overlap()).passed
