from dataclasses import replace

from rule_inputs import (
    NOW,
    balise,
    changed,
    group,
    laid,
    moved,
    pair,
    removed,
    restriction,
    station,
    straight,
    transition,
)
from rules.each_rule.cases import (
    STOP_SHUNTING,
    either,
    plan_case,
    rule_tests,
)
from rules.sample_lines import released, replanned

from etcs_codec.rules import check


def crowded(spacing):
    """Signal B2's group and its infill group, with five balises each at this spacing."""

    def pack(found):
        start = 440 if found.role == "infill" else 440 + 5 * spacing
        balises = [replace(found.balises[-1], position_m=start + n * spacing) for n in range(5)]
        return replace(found, balises=balises)

    return changed(changed(station(), "infill", "B2", pack), "signal", "B2", pack)


def turned(planned, signal):
    """The signal's balises are laid in the other order."""

    def turn(found):
        places = [each.position_m for each in reversed(found.balises)]
        pairs = zip(found.balises, places, strict=True)
        return replace(found, balises=[replace(each, position_m=at) for each, at in pairs])

    return changed(planned, "signal", signal, turn)


CASES = {
    "BALISE-CROSSING": either(
        lambda: replanned("level-crossings"), lambda: released("level-crossings")
    ),
    "GROUP-SPACING": either(
        lambda: straight(laid(100, group(), 12)),
        lambda: straight(laid(100, group(), 12.1)),
    ),
    "BALISE-SPACING": either(
        lambda: pair([], apart=10),
        lambda: pair([], apart=7.2),
        lambda: straight(laid(100, group(), 2.2)),
    ),
    "BALISE-RATE": (crowded, 4, 3),  # 120 km/h is 26.7 m in 0.8 s.
    "SIGNAL-DISTANCE": either(
        # At 120 km/h, 0.1 s are 3.33 m.
        lambda: moved(station(), "signal", "B2", "5.3"),
        lambda: moved(station(), "signal", "B2", "5.4"),
    ),
    "SINGLE-BALISE": (
        lambda packet: straight(laid(100, [balise(packet)])),
        transition(NOW, 1).replace(Q_DIR=2),
        transition(NOW, 1),
        STOP_SHUNTING,
        STOP_SHUNTING.replace(Q_DIR=2),
        restriction(),
    ),
    "GROUP-DISTANCE": plan_case(lambda p: removed(removed(p, "distant", "E'2"), "infill", "E2")),
    "GROUP-IDENTITY": plan_case(
        lambda p: changed(p, "signal", "B2", lambda g: replace(g, nid_bg=999)),
        lambda p: replace(p, groups=[*p.groups, p.groups[0]]),
        lambda p: changed(p, "signal", "B2", lambda g: replace(g, balises=g.balises[::-1])),
    ),
}
test_passes, test_fails = rule_tests(CASES)


def test_a_group_that_is_numbered_against_its_packets_stops_no_train():
    found = {error.rule for error in check(turned(station(), "E2")).errors}
    assert {"STOP-ORDER", "STOP-DIRECTION", "LINK-ORIENTATION"} <= found
