from rule_inputs import NOW, added, edited, set_on, station, transition, values, without
from rules.each_rule.cases import either, rule_tests

from etcs_codec import v1_0
from etcs_codec.planning import plan
from etcs_codec.rules import check
from etcs_codec.track import LevelArea, Line, Signal, Track

OWN_VALUES = (("M_NVCONTACT", 1), ("T_NVCONTACT", 40), ("V_NVSHUNT", 25))


def bordered(*levels, rbcs=(5, 5), **keys):
    """20 km, one way, with a border in the middle."""
    areas = [LevelArea(10_000 * n, 10_000 * (n + 1), levels[n], rbcs[n]) for n in range(2)]
    signals = [Signal(f"B{km}", "block", km * 1000, "1", "nominal") for km in (2, 8, 12, 18)]
    keys = {"national_values": OWN_VALUES, "radio_network": "21451", "rbc_number": "7766"} | keys
    track = Track("1", 0, 20_000, 120, "nominal")
    return plan(Line(tracks=[track], signals=signals, levels=areas, **keys), system_version="2.1")


def leaving():
    return bordered(["1"], ["STM 20", "0"])


def entering(**keys):
    return bordered(["0"], ["2"], **keys)


def from_an_open_end():
    """The first signal lies 800 m beyond the border."""
    track = Track("1", 0, 9000, 120, "nominal", from_end="open")
    signals = [Signal(f"B{at}", "block", at, "1", "nominal") for at in (4800, 8000)]
    areas = [LevelArea(0, 4000, ["0"]), LevelArea(4000, 9000, ["2"], 5)]
    keys = {"national_values": OWN_VALUES, "radio_network": "21451"}
    return plan(Line(tracks=[track], signals=signals, levels=areas, **keys))


def handing_over():
    return bordered(["2"], ["2"], rbcs=(5, 6))


def conditional(raw):
    order = v1_0.ConditionalLevelTransitionOrder
    return added(station(), order(Q_DIR=1, levels=[order.Level(M_LEVELTR=raw)]), "infill", "E2")


def leaving_at(role):
    """Level 1 ends 400 m beyond the last signal, and one of its groups already orders level 0."""
    signals = [Signal(f"B{km}", "block", km * 1000, "1", "nominal") for km in (2, 4)]
    areas = [LevelArea(0, 4400, ["1"]), LevelArea(4400, 9000, ["0"])]
    sound = plan(Line(tracks=[Track("1", 0, 9000, 120, "nominal")], signals=signals, levels=areas))
    return added(sound, transition(NOW, 0), role, "B4")


CASES = {
    "NATIONAL-VALUES": either(
        entering,
        lambda: values(3, countries=[1])(entering()),
        lambda: values(3, V_NVSHUNT=6)(entering()),
        lambda: values(3, D_VALIDNV=500)(entering()),
        lambda: values(3, M_NVEBCL=8)(entering()),
        lambda: values(3, "signal", "B1", V_NVSTFF=9)(station()),
    ),
    "NATIONAL-ENTRY": either(
        entering,
        lambda: without(entering(), 3, "transition"),
        lambda: without(from_an_open_end(), 3, "transition"),
        lambda: without(station(), 3, "signal", "B1"),
    ),
    "LEVEL-ORDER": either(
        leaving,
        lambda: edited(station(), 41, lambda old: transition(NOW, 0, 1)),
        lambda: values(41, "transition", levels=lambda old: old[1:])(leaving()),
        lambda: values(41, "announcement", D_LEVELTR=lambda old: old * 4 // 5)(leaving()),
        lambda: conditional(0),
        lambda: leaving_at("infill"),
        lambda: leaving_at("signal"),
    ),
    "LEVEL-BORDER": either(
        leaving,
        lambda: without(leaving(), 41, "transition"),
        lambda: without(leaving(), 41, "announcement"),
        lambda: without(from_an_open_end(), 41, "transition"),
        lambda: without(from_an_open_end(), 41, "announcement"),
        lambda: without(handing_over(), 131),
        lambda: without(station(), 41, "signal", "B1"),
        lambda: values(131, NID_RBC=5)(handing_over()),
    ),
    "RADIO-CONTACT": either(
        entering,
        lambda: values(42, NID_RBC=9)(entering()),
        lambda: values(131, NID_RADIO="7767")(handing_over()),
        lambda: values(42, Q_RBC=0)(handing_over()),
        lambda: set_on(entering(), radio_network="21452"),
    ),
    "RADIO-START": either(handing_over, lambda: without(handing_over(), 42, "start")),
    "RADIO-ENTRY": either(
        entering,
        lambda: without(entering(), 42),
        lambda: without(entering(), 42, "connection"),
        lambda: without(entering(), 45),
        lambda: without(from_an_open_end(), 45),
        lambda: values(42, "announcement", Q_RBC=0)(entering()),
        lambda: entering(national_values=OWN_VALUES[:1]),
    ),
}
test_passes, test_fails = rule_tests(CASES)


def test_a_border_near_an_open_end_passes_unedited():
    assert check(from_an_open_end()).findings == ()


def test_a_conditional_order_may_name_the_level_of_the_line():
    assert "LEVEL-ORDER" in check(conditional(2)).passed
