"""National values, level orders, sessions and handovers: packets 3, 41, 42, 45 and 131."""

from __future__ import annotations

from decimal import Decimal

from etcs_codec.phrases import phrase, term
from etcs_codec.planning.areas import Area, Border
from etcs_codec.planning.braking import run_in
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages, q_dir
from etcs_codec.planning.placing.locations import GroupLocation, PassedGroup
from etcs_codec.planning.project import Project
from etcs_codec.track.plan import FIXED
from etcs_codec.track.rails.model import Place
from etcs_codec.track.rails.walking import Met, ahead

_ORDER_WITHIN_M = Decimal(2000)  # Beyond its border: points may have pushed a group on.


def fill_levels(messages: Messages) -> None:
    areas = messages.project.areas
    for passed in messages.passes:
        location, border = passed.location, passed.border
        if border and location.role in ("transition", "handover"):
            _order(messages, passed, border)
        elif not passed.facing:
            continue
        elif border and location.role == "announcement":
            _announcement(messages, passed, border)
        elif border and location.purpose.registers:
            _registration(messages, passed)
        elif border:
            _call(messages, passed, border.after)
        elif location.role == "start":
            _session(messages, passed, areas.at(location.place.leg.start))
        elif (located := passed.own_signal) and messages.project.is_entry(located):
            _entry(messages, passed, areas.at(located.place))


def _levels(project: Project, area: Area) -> tuple[str, ...]:
    """An area's levels. A rule set may give those below level 1, where the line names none."""
    return (*area.levels, *project.levels_below_1) if area.levels == ("1",) else area.levels


def _entry(messages: Messages, passed: PassedGroup, area: Area) -> None:
    project = messages.project
    order = packets.level_order(project, q_dir(passed), _levels(project, area))
    messages.send(passed.location, FIXED, *packets.national_values(project, q_dir(passed)), order)
    if area.has(2):
        _call(messages, passed, area)


def _call(messages: Messages, passed: PassedGroup, area: Area) -> None:
    """Order the session, with the network for a train that no group has registered."""
    _registration(messages, passed)
    _session(messages, passed, area)


def _registration(messages: Messages, passed: PassedGroup) -> None:
    if network := messages.project.line.radio_network:
        messages.send(
            passed.location, FIXED, packets.registration(messages.project, q_dir(passed), network)
        )


def _session(messages: Messages, passed: PassedGroup, area: Area) -> None:
    messages.send(passed.location, FIXED, packets.session(messages.project, q_dir(passed), area))
    if area.rbc is None:
        cause = phrase(
            "no RBC is named, so packet 42 tells trains to call the last one that they knew"
        )
        messages.notes.add("assumed", "warning", "ES-ENTRY-LEVEL", cause)


def _order(messages: Messages, passed: PassedGroup, border: Border) -> None:
    project, location = messages.project, passed.location
    if border.changes_level:
        messages.send(
            location,
            FIXED,
            packets.level_order(project, q_dir(passed), _levels(project, border.after)),
        )
    if border.after.has(1, 2) and not border.before.has(1, 2):
        messages.send(location, FIXED, *packets.national_values(project, q_dir(passed)))
    if border.enters(1) and messages.train_authorities(passed):
        cause = phrase(
            "{direction} trains entering level 1 get their authority here: its switchable"
            " balise must say stop unless the route to the first signal is free",
            direction=term(passed.place.label.direction),
        )
        messages.notes.add("assumed", "warning", "ES-TRANSITION", cause, location)
    if border.enters(2) and not project.line.radio_network:
        cause = phrase(
            "packet 45 is not sent before level 2: give radio_network (NID_MN) on the line sheet"
        )
        messages.notes.add("unsent", "warning", "ES-TRANSITION", cause)
    if border.changes_rbc and border.after.rbc is None:
        cause = phrase(
            "packet 131 cannot be sent: the accepting RBC is not named (Subset-040 4.2.4.11)"
        )
        messages.notes.add("unsent", "error", "ES-L2-HANDOVER", cause, location)
    elif border.changes_rbc:
        messages.send(location, FIXED, packets.handover(project, q_dir(passed), border.after))


def _entry_area(project: Project, met: Met[GroupLocation]) -> Area | None:
    """What the group of a first signal orders."""
    located = PassedGroup.of(met).own_signal
    return project.areas.at(located.place) if located and project.is_entry(located) else None


def _announcement(messages: Messages, passed: PassedGroup, border: Border) -> None:
    project, parameters, place = messages.project, messages.project.parameters, passed.place
    to_border = border.place.offset - place.offset

    def is_order(met: Met[GroupLocation]) -> bool:
        if (area := _entry_area(project, met)) and met.at + met.item.signal_m == to_border:
            return area.levels == border.after.levels
        other = PassedGroup.of(met).border
        return met.item.role == "transition" and other is not None and other[1:] == border[1:]

    placed = messages.layout.placed
    orders, _ = placed.first_ahead(place, to_border + _ORDER_WITHIN_M, is_order, routed=True)
    distance = max((met.at + met.part.spread for met in orders), default=max(to_border, Decimal(0)))
    # A later order replaces an announcement (Subset-026 5.10.1.6).
    for met in placed.first_ahead(
        place, distance - 1, lambda m: _entry_area(project, m), routed=True
    )[0]:
        if (area := _entry_area(project, met)) and area.levels != border.after.levels:
            cause = phrase(
                "the level order of {signal} replaces this announcement: move the border away"
                " from the signal",
                signal=met.item.purpose.located,
            )
            messages.notes.add("collision", "error", "ES-TRANSITION", cause, passed.location)
    speed = project.line_speed(ahead(place, distance + 1, routed=True))
    acknowledged = run_in(parameters["acknowledgement_s"], speed)
    fixed = Decimal(0)
    if parameters["announces_by_signals"]:
        fixed, distance, acknowledged = _by_signals(project, place, distance, border)
    # Into level 1, the order's authority must be read before the announced place is reached.
    is_belgian = parameters["announces_by_signals"] and border.after.levels[0] == "1"
    if border.enters(1) or is_belgian or not border.after.has(1, 2):
        distance = distance * parameters["transition_factor"] + parameters["transition_margin_m"]
    with messages.in_reach(passed.location, "ES-TRANSITION", phrase("the announcement")):
        levels = _levels(project, border.after)
        order = packets.level_order(
            project, packets.NOMINAL, levels, fixed + distance, acknowledged
        )
        messages.send(passed.location, FIXED, order)
    if border.enters(2):
        _call(messages, passed, border.after)


def _by_signals(
    project: Project, place: Place, distance: Decimal, border: Border
) -> tuple[Decimal, Decimal, Decimal]:
    """Belgium's s, D and D / 2: into level 1, D lies between the signals round the order."""
    parts = ahead(place, 2 * distance, routed=True) if border.after.levels[0] == "1" else ()
    signals = sorted(m.at for part in parts for m in project.signalling.all.on(part) if m.facing)
    second = next((at for at in signals if at >= distance), None)
    if second is None or second == signals[0]:
        return Decimal(0), distance, distance / 2
    return signals[0], second - signals[0], (second - signals[0]) / 2
