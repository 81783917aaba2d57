"""Against the line: what a closed signal says, and to whom."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import own, stops_shunting, stops_staff_responsible, trips
from etcs_codec.rules.context.subjects import Context, DesignGroup, Message
from etcs_codec.rules.geometry.blocks import blocks_from, route_end_of
from etcs_codec.rules.geometry.line import parameters
from etcs_codec.rules.geometry.routes import HAIR_M, reference_of
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.wording import NONE, at_most, length, no_packet, speed


def _marks_stops(group: DesignGroup | None) -> bool:
    return group is not None and any(each.aspect == "stop" for each in group.installed.settings)


def _may_be_closed(message: Message) -> bool:
    """Whether a message may be for a closed signal. Only a design that marks its stops tells."""
    if _marks_stops(message.passage.design_group):
        return message.is_closed
    return message.medium != "radio" and message.context.plan is None


@rule(
    "CLOSED-SIGNAL",
    "No authority of a stop or of a default telegram, as infill or not, leads past the signal.",
    source="Subset-026 3.8.1.1, 3.11.6.4, 3.11.6.5",
    packets=(12,),
    when=_may_be_closed,
)
def closed_signal(message: Message) -> Iterator[Problem]:
    if not _marks_stops(message.passage.design_group):
        raise NotChecked(
            phrase("needs to know which telegrams are sent while the signal is closed")
        )
    for index, part in enumerate(message.parts):
        # V_MAIN 0 trips the train, but not as infill: there, only the authority's end stops it.
        if (given := part.authority) is None or not (given.main_kmh or index):
            continue
        text = (
            phrase("with the signal closed, the infill authority leads past it")
            if index
            else phrase("with the signal closed, the authority leads past it")
        )
        if given.end_kmh:
            yield Problem(text, phrase("it ends at {speed}", speed=speed(given.end_kmh)), speed(0))
        elif given.end_m > (signal := _to_closed_signal(message, index)) + HAIR_M:
            yield Problem(text, length(given.end_m), at_most(length(signal)))


def _to_closed_signal(message: Message, index: int) -> float:
    """The distance to the closed signal, from the group that a message's part counts from."""
    if message.planned and message.planned.role == "transition":
        return 0  # No signal protects the track beyond a border.
    if route_end := route_end_of(message, index):
        return route_end.length
    metres = reference_of(message, message.parts[index]).group.installed.signal_m
    if metres is None:
        raise NotChecked(phrase("needs the places of the signals"))
    return float(metres)


def _gives_infill(group: DesignGroup | None) -> bool:
    return bool(group and group.planned and group.planned.role in ("infill", "distant"))


@rule(
    "INFILL-STOP",
    "While its signal is closed, an infill group takes back an authority that leads past it.",
    source="Subset-026 3.8.4.6.3, 3.11.6.5",
    on="case",
    when=lambda message: message.is_closed and _gives_infill(message.passage.design_group),
    needs=Context.need_plan,
)
def infill_stop(message: Message) -> Iterator[Problem]:
    """Judge infill for a stop. Before facing points, a group cannot know at which signal."""
    if message.packets(12, infill=True) and not _is_rejected(message):
        return
    group = message.need_group()
    has_authorities = any(12 in other.numbers for other in group.messages("nominal"))
    if has_authorities and len(blocks_from(message.context, group.place())) == 1:
        message.need_whole()
        text = phrase("a train is not told to stop at the closed signal")
        yield Problem(
            text, phrase("no infill authority that it takes"), phrase("packet 12 up to the signal")
        )


def _is_rejected(message: Message) -> bool:
    """Whether a train rejects a message by its counters, and so takes none of its orders."""
    return any(fault.kind == "counter" for fault in message.passage.faults)


def _guards(message: Message) -> str:
    """`main`, `shunting` or `marker`, by the signal that its group stands at; or else empty."""
    group = message.passage.design_group
    if group and group.planned and group.planned.role == "marker" and group.context.plan:
        return "marker"
    if group is None or group.installed.signal_m is None or not _marks_stops(group):
        return ""
    if group.planned:
        return {"signal": "main", "shunting": "shunting"}.get(group.planned.role, "")
    cases = group.messages("nominal")
    gives_routes = any(c.route and c.setting and c.setting.mode == "full" for c in cases)
    return "main" if gives_routes and not any(136 in each.numbers for each in cases) else ""


@rule(
    "STOP-ORDER",
    "A closed main signal stops trains in Staff Responsible, and in level 1 has V_MAIN 0. Every"
    " signal and marker board stops shunting unless it shows a shunting route. A marker board stops"
    " Staff Responsible if the plan's parameters say so.",
    source="Subset-026 3.11.6.4, 4.4.8.1.1, 4.4.11.1.3",
    on="case",
    when=_guards,
)
def stop_order(message: Message) -> Iterator[Problem]:
    planned, setting = message.planned, message.setting
    assert setting is not None
    message.need_whole()
    is_main = _guards(message) == "main"
    if is_main and message.is_closed and (planned is None or planned.level == 1):
        yield from untripped(message)
    if planned is None:
        return
    if message.is_closed and _is_rejected(message):
        text = phrase("a train rejects the closed signal's message, with its orders to stop")
        yield Problem(text, phrase("M_MCOUNT that do not fit"), phrase("one value, or 255"))
    is_stop_board = planned.role == "marker" and parameters(message.context).get("marker_stops_sr")
    if (is_stop_board or (is_main and message.is_closed)) and not stops_staff_responsible(message):
        text = phrase("a closed signal does not stop a train in Staff Responsible")
        yield Problem(text, NONE, phrase("packet 137, Q_SRSTOP 0"))
    if not (stops_shunting(message) or may_shunt(message)):
        text = phrase("the signal does not stop shunting, though it shows no shunting route")
        yield Problem(text, NONE, phrase("packet 132, Q_ASPECT 0"))


def untripped(message: Message) -> Iterator[Problem]:
    """A problem if a closed main signal in level 1 does not trip the train."""
    if not trips(message):
        message.need_whole()
        given = own(message).authority
        found = f"V_MAIN {speed(given.main_kmh)}" if given else no_packet(12)
        yield Problem(phrase("a closed signal does not trip a train"), found, "V_MAIN 0")


def may_shunt(message: Message) -> bool:
    return message.setting is not None and message.setting.mode == "shunting"


@rule(
    "STOP-DIRECTION",
    "A signal's stop orders hold only for the trains that face it, and only while it is closed.",
    source="Subset-026 3.6.3.1.2, 3.6.3.1.3",
    packets=(12, 132, 137),
    when=lambda message: _guards(message) or _gives_infill(message.passage.design_group),
)
def stop_direction(message: Message) -> Iterator[Problem]:
    setting = message.setting
    stops = trips(message) or stops_staff_responsible(message) or stops_shunting(message)
    if setting is None and stops:
        text = phrase("the signal stops trains that pass it from behind")
        yield Problem(
            text, phrase("a stop order for the reverse direction"), phrase("Q_DIR nominal")
        )
    elif may_shunt(message) and stops_shunting(message):
        yield Problem(
            phrase("a shunting route stops shunting"),
            phrase("packet 132, Q_ASPECT 0"),
            "Q_ASPECT 1",
        )
