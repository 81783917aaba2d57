"""The numbers that a rule set or a line may set: their names, units and ranges."""

from __future__ import annotations

from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches

INFINITE = Decimal("Infinity")


@dataclass(frozen=True)
class NumberSpec:
    """What a number means and may be. With `endless`, `INFINITE` is allowed too.

    One with a `default` may be left out of a rule set.
    """

    meaning: str
    unit: str
    least: float
    most: float
    step: int | Decimal | None = None
    endless: bool = False
    default: int | str | None = None

    def fault(self, value: Decimal) -> str | None:
        """Why `value` will not do, if it will not."""
        if self.endless and value.is_infinite() and value > 0:
            return None
        if not value.is_finite() or not self.least <= float(value) <= self.most:
            return f"{value} is not from {self.least:g} to {self.most:g} {self.unit}".rstrip()
        if self.step and value % self.step:
            wanted = "a whole number" if self.step == 1 else f"a multiple of {self.step}"
            return f"{value} is not {wanted}"
        return None


def _metres(meaning: str, least: float = 0, most: float = 30_000) -> NumberSpec:
    return NumberSpec(meaning, "m", least, most)


def _balises(meaning: str, least: int = 1) -> NumberSpec:
    return NumberSpec(meaning, "balises", least, 8, 1)


def _speed(meaning: str) -> NumberSpec:
    return NumberSpec(meaning, "km/h", 0, 600, 5)


def _seconds(meaning: str) -> NumberSpec:
    return NumberSpec(meaning, "s", 0, 120)


def _code(meaning: str, most: int = 1) -> NumberSpec:
    return NumberSpec(meaning, "", 0, most, 1)


def _twentieths(meaning: str, unit: str, most: float) -> NumberSpec:
    return NumberSpec(meaning, unit, 0, most, Decimal("0.05"))


def _slippery(trains: str, default: str) -> NumberSpec:
    return replace(_twentieths(trains, "m/s²", 3), endless=True, default=default)


def _choice(quantity: NumberSpec, default: int | str) -> NumberSpec:
    return replace(quantity, default=default)


PARAMETERS: dict[str, NumberSpec] = {
    "balise_spacing_m": _metres("Between the balises of a group", 2.3, 12),
    "group_spacing_m": _metres("Least between balises of different groups", 3, 200),
    "signal_offset_m": _metres("From a group's last balise to its signal", 1, 200),
    "signal_switchable": _balises("Switchable balises for the aspect, at a level 1 main signal"),
    "signal_tsr": _balises("Balises kept for speed restrictions, at a level 1 main signal", 0),
    "signal_fixed": _balises("Fixed balises at a level 1 main signal"),
    "infill_distance_m": _metres("From an infill group to its main signal", 20),
    "infill_switchable": _balises("Switchable balises in an infill group; 0 for no such group", 0),
    "infill_fixed": _balises("Fixed balises in an infill group"),
    "distant_switchable": _balises("Switchable balises at a distant signal; 0 for no group", 0),
    "distant_fixed": _balises("Fixed balises at a distant signal"),
    "relocation_gap_m": _metres("Most between successive groups", 200),
    "relocation_fixed": _balises("Balises in a relocation group"),
    "l2_signal_switchable": _balises("Switchable balises for the aspect, at a level 2 main signal"),
    "l2_signal_tsr": _balises("Balises kept for speed restrictions, at a level 2 main signal", 0),
    "l2_signal_fixed": _balises("Fixed balises at a level 2 main signal"),
    "approach_distance_m": _metres("From an approach group to the end of its block section", 20),
    "approach_fixed": _balises("Balises in an approach group; 0 for no such group", 0),
    "handover_fixed": _balises("Balises in a group at an RBC border", 2),
    "start_fixed": _balises("Balises in a group where missions start", 2),
    "start_distance_m": _metres("From a buffer stop to the group where missions start", 5),
    "transition_fixed": _balises("Balises in a group that announces or orders a transition", 2),
    "announcement_s": _seconds("Running time from an announcement to its transition"),
    "acknowledgement_s": _seconds("Running time over which a transition is acknowledged"),
    "transition_factor": NumberSpec("Factor on the announced distance to level 0", "", 1, 2),
    "transition_margin_m": _metres("Added to the announced distance to level 0", 0, 1000),
    "linked_groups": NumberSpec("Least number of groups that a signal's groups link", "", 1, 18, 1),
    "link_accuracy_m": NumberSpec("Q_LOCACC: how exactly a group is laid", "m", 1, 63, 1),
    "link_reaction": _code("Q_LINKREACTION for most groups: 0 trip, 1 service brake, 2 none", 2),
    "signal_link_reaction": _code("Q_LINKREACTION for the group of a main signal", 2),
    "release_speed_kmh": _speed("Release speed at a signal"),
    "buffer_release_speed_kmh": _speed("Release speed at a buffer stop"),
    "service_deceleration": NumberSpec("Service braking on level track", "m/s²", 0.1, 3),
    "emergency_deceleration": NumberSpec("Emergency braking on level track", "m/s²", 0.1, 3),
    "brake_delay_s": _seconds("Running time before a brake takes hold"),
    "tunnel_merge_m": _metres("Tunnels closer than this count as one"),
    "tunnel_min_m": _metres("A shorter tunnel is left out"),
    "viaduct_merge_m": _metres("Viaducts closer than this count as one"),
    "viaduct_min_m": _metres("A viaduct must be longer than this to count"),
    "neutral_notice_s": _seconds("Least running time from announcement to a neutral section"),
    "neutral_lowers_pantograph": _code(
        "In a neutral section: 1 pantograph down, 0 main switch off"
    ),
    "text_lead_m": _metres("How much earlier than it is due a text may be sent", 100),
    "position_gap_m": _metres("Most between two geographical positions", 1000, 1_000_000),
    "position_fallback_m": _metres("How far after a full group its position may be sent"),
    "shunting_switchable": _choice(
        _balises("Switchable balises at a shunting signal; 0 for no group", 0), 1
    ),
    "shunting_fixed": _choice(_balises("Fixed balises at a shunting signal"), 1),
    "marker_fixed": _choice(_balises("Balises at a level 2 marker board; 0 for no group", 0), 2),
    "marker_stops_sr": _choice(_code("A marker board stops trains in Staff Responsible"), 0),
    "main_signals_shunt": _choice(_code("A main signal may order Shunting"), 0),
    "shunting_speed": _choice(_code("Shunting over a slow route has that route's speed"), 1),
    "on_sight_infill": _choice(_code("On Sight routes are sent as infill too"), 1),
    "on_sight_acknowledgement_m": _choice(_metres("L_ACKMAMODE of On Sight", 0, 3000), 300),
    "section_timer_s": NumberSpec(
        "Time-out of a block that the train has not entered; 0 for none", "s", 0, 1022, 1, default=0
    ),
    "overlap_timer_m": _choice(_metres("From the start of an overlap's timer to its signal"), 500),
    "overlap_timer_s": NumberSpec(
        "Time-out of an overlap; 0 for only at standstill", "s", 0, 1022, 1, default=0
    ),
    "duplicated": _choice(_code("Balises laid twice: 0 none, 1 the fixed ones, 2 all", 2), 0),
    "links_whole_authority": _choice(_code("Linking covers every authority to its end"), 0),
    "announces_by_signals": _choice(_code("Announced distances by the Belgian formulas"), 0),
    "connection_s": _choice(_seconds("Running time from calling the RBC to the announcement"), 40),
    "registration_s": _choice(_seconds("Running time from registering to calling the RBC"), 40),
}

NATIONAL_VALUES: dict[str, NumberSpec] = {
    "V_NVSHUNT": _speed("Speed limit in Shunting"),
    "V_NVSTFF": _speed("Speed limit in Staff Responsible"),
    "V_NVONSIGHT": _speed("Speed limit in On Sight"),
    "V_NVUNFIT": _speed("Speed limit in Unfitted"),
    "V_NVREL": _speed("Release speed"),
    "D_NVROLL": NumberSpec("Roll-away distance", "m", 0, 32_766, 1, endless=True),
    "Q_NVSBTSMPERM": _code("Service brake allowed when braking to a target"),
    "Q_NVEMRRLS": _code("Emergency brake may be released before standstill"),
    "V_NVALLOWOVTRP": _speed("Highest speed at which override may be chosen"),
    "V_NVSUPOVTRP": _speed("Speed limit under override"),
    "D_NVOVTRP": NumberSpec("Longest distance under override", "m", 0, 32_767, 1),
    "T_NVOVTRP": NumberSpec("Longest time under override", "s", 0, 255, 1),
    "D_NVPOTRP": NumberSpec("Longest reversing in Post Trip", "m", 0, 32_767, 1),
    "M_NVCONTACT": _code("On radio silence: 0 trip, 1 service brake, 2 no reaction", 2),
    "T_NVCONTACT": NumberSpec("Longest radio silence", "s", 0, 254, 1, endless=True),
    "M_NVDERUN": _code("Driver identity may be entered while running"),
    "D_NVSTFF": NumberSpec("Longest run in Staff Responsible", "m", 0, 32_766, 1, endless=True),
    "Q_NVDRIVER_ADHES": _code("Driver may change the adhesion"),
    # What system version 2 adds, with the defaults of Subset-026 A.3.2.
    "V_NVLIMSUPERV": _choice(_speed("Speed limit in Limited Supervision"), 100),
    "Q_NVGUIPERM": _choice(_code("Guidance curve allowed"), 0),
    "Q_NVSBFBPERM": _choice(_code("Service brake feedback allowed"), 0),
    "Q_NVINHSMICPERM": _choice(_code("Speed measurement error is not compensated"), 0),
    "A_NVMAXREDADH1": _slippery("Slippery rail: passenger trains with special brakes", "1"),
    "A_NVMAXREDADH2": _slippery("Slippery rail: other passenger trains", "0.7"),
    "A_NVMAXREDADH3": _slippery("Slippery rail: freight trains", "0.7"),
    "Q_NVLOCACC": NumberSpec("Accuracy of a group that is not linked", "m", 0, 63, 1, default=12),
    "M_NVAVADH": _choice(_twentieths("Weight of the available adhesion", "", 1), 0),
    "M_NVEBCL": NumberSpec(
        "Confidence in the emergency brake: 50, 90, 99, 99.9 and so on",
        "%",
        50,
        99.9999999,
        default="99.9999999",
    ),
    "M_NVKTINT": _choice(_twentieths("Kt_int: factor on the brake build-up time", "", 1.55), "1.1"),
    "A_NVP12": _choice(_twentieths("Deceleration up to which Kv_int a holds", "m/s²", 3.15), 0),
    "A_NVP23": _choice(_twentieths("Deceleration from which Kv_int b holds", "m/s²", 3.15), 0),
}


def value_fault(table: dict[str, NumberSpec], name: str, value: Decimal) -> str | None:
    """Why `name` cannot be set to `value`, if it cannot."""
    if name in table:
        return table[name].fault(value)
    close = get_close_matches(name, table, 1)
    return "no such key" + (f"; did you mean {close[0]}?" if close else "")
