"""Against the line: national values."""

from __future__ import annotations

import math
from collections.abc import Iterator

from etcs_codec.codec import Packet
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context, Message
from etcs_codec.rules.geometry.groups import MetGroup, first_signals, is_always_met
from etcs_codec.rules.geometry.line import borders, levels_at, track_place
from etcs_codec.rules.geometry.national import DEFAULTS, national_values, stated_values, values_in
from etcs_codec.rules.geometry.transitions import is_border, is_marked
from etcs_codec.rules.packets import NOW, is_version_1, length, listed, metres
from etcs_codec.rules.rule import NotChecked, Problem, Severity, rule

_FROM_VERSION_2 = {
    "V_NVLIMSUPERV": (0, 20),
    "Q_NVINHSMICPERM": (0, 0),
    "Q_NVLOCACC": (12, 63),
    "A_NVMAXREDADH1": (0, 20),
    "A_NVMAXREDADH2": (0, 14),
    "A_NVMAXREDADH3": (0, 14),
    "M_NVAVADH": (0, 0),
    "M_NVEBCL": (9, 9),
    "Q_NVKINT": (0, 0),
    "Q_NVSBFBPERM": (0, 0),
}
"""What a line cannot state: the raw values that are as safe as the default of A.3.2, or safer."""


def _shown(value: float) -> str:
    return "infinite" if math.isinf(value) else f"{value:g}"


def _countries(packet: Packet) -> list[int]:
    return [getattr(entry, "NID_C", entry) for entry in packet.countries]


@rule(
    "NATIONAL-VALUES",
    "Packet 3 holds at once, for the line's own country, and has the line's values. One that the"
    " plan does not record is the same in every packet. One that a line cannot state is no less"
    " safe than its default.",
    source="Subset-026 3.18.2.3, 3.18.2.5",
    packets=(3,),
    when=lambda message: message.medium != "radio",
    needs=Context.need_plan,
)
def values(message: Message) -> Iterator[Problem]:
    context = message.context
    country, stated = context.need_plan().line.nid_c, stated_values(context)
    for packet in message.packets(3):
        if country not in _countries(packet):
            text = phrase(
                "the values are for another country, so trains drop them for the defaults"
            )
            yield Problem(text, f"NID_C {listed(_countries(packet))}", f"NID_C {country}")
        if packet.D_VALIDNV and (is_version_1(packet) or packet.D_VALIDNV != NOW):
            found = length(metres(packet, packet.D_VALIDNV))
            yield Problem(phrase("the values do not hold at once"), f"after {found}", "at once")
        for name, value in values_in(packet).items():
            if value != (expected := national_values(context)[name]):
                source = "the line's" if name in stated else "that of the line's first packet 3"
                yield Problem(
                    phrase("{name} is not {source}", name=name, source=source),
                    _shown(value),
                    _shown(expected),
                )
        for name, (least, most) in () if is_version_1(packet) else _FROM_VERSION_2.items():
            if not least <= (raw := getattr(packet, name)) <= most:
                expected_raw = f"raw {least} to {most}" if least < most else f"raw {least}"
                yield Problem(
                    phrase("{name} is less safe than its default", name=name),
                    f"raw {raw}",
                    expected_raw,
                )
    if stated.keys() < DEFAULTS.keys() and national_values(context) != DEFAULTS | stated:
        raise NotChecked("the plan does not record the national values of its rule set")


def _sends_values(message: Message) -> bool:
    return 3 in message.numbers


@rule(
    "NATIONAL-ENTRY",
    "A train has the national values by the border of the fitted line, and by the first main"
    " signal from where it can start. If they are all the defaults, only a warning, but for the"
    " first signals at the line's ends: there a train may bring another line's.",
    source="Subset-026 3.18.2.8",
    on="input",
    needs=Context.need_plan,
)
def entry(context: Context) -> Iterator[Problem]:
    severity: Severity = "warning" if national_values(context) == DEFAULTS else "error"

    def gives(seen: MetGroup) -> bool:
        return all(map(_sends_values, seen.messages))

    def settles(seen: MetGroup) -> bool:
        """An earlier signal or border is judged for itself."""
        return gives(seen) or (seen.distance > 0 and (seen.is_main_signal or is_border(seen)))

    places = {
        track_place(context, border.place): severity
        for border in borders(context)
        if border.after.is_equipped and not border.before.is_equipped
        if not is_marked(context, border, _sends_values)
        if not is_always_met(context, border.place, gives)
    }
    for own in (MetGroup(group, 0, "nominal") for group in context.design_groups):
        is_fitted = own.is_main_signal and levels_at(context, own.place) & {"1", "2"}
        if is_fitted and not is_always_met(context, own.place, settles, open_within_m=math.inf):
            places[own.group.where] = severity
    for group in first_signals(context):
        if not is_always_met(context, group.place(), gives):
            places[group.where] = "error"
    for place, gravity in places.items():
        text = phrase("a train can come here without the national values")
        yield Problem(text, "no packet 3", "packet 3", severity=gravity, place=place)
