"""The groups that the engineer has placed: on the groups sheet, or by a signal's own distances.

They are laid before all others and never moved. Where one breaks a rule, a note says so.
"""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from itertools import islice

from etcs_codec.phrases import phrase, term
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation, Purpose, size_of
from etcs_codec.planning.placing.signal_groups import described, purpose_for, role_at, rule_of
from etcs_codec.track.line import PinnedGroup, Role
from etcs_codec.track.rails.model import Part, Place
from etcs_codec.track.rails.signalling import MOST_ROUTES, LocatedSignal
from etcs_codec.track.rails.walking import ahead, paths, straight_on

_SIZED_AS = {"announcement": "transition", "connection": "transition"}
_FURTHEST_M = Decimal(30_000)
_DISTANT_WITHIN_M, _INFILL_WITHIN_M = Decimal(200), Decimal(50)


def lay_pinned(layout: BaliseLayout) -> None:
    project = layout.project
    for index, row in enumerate(project.line.groups):
        _lay_row(layout, index, row)
    for located in project.located_signals:
        signal = located.signal
        distances: list[tuple[Role, Decimal | None]] = [(role_at(signal), signal.offset_m)]
        distances += [("infill", signal.infill_m or None)] * signal.is_main
        for role, distance in distances:
            if distance is not None and not layout.of(role, located):
                _lay_before(layout, role, located, distance)


def note_idle_pins(layout: BaliseLayout) -> None:
    for location in layout.waiting_pins:
        cause = phrase(
            "it is pinned as a {role} group, but none is needed here: it sends nothing",
            role=term(location.role),
        )
        layout.notes.add("collision", "warning", "ES-TRANSITION", cause, location)
        location.purpose = replace(location.purpose, role="relocation")


def _lay_row(layout: BaliseLayout, index: int, row: PinnedGroup) -> None:
    project = layout.project
    place = project.railway.network.place(row.track, row.position_m, row.direction, row.occurrence)
    role, key, refusal = row.role or "relocation", ("pinned", index), ""
    if row.signal:
        located = project.signalling.named(row.signal, "signal")
        role = row.role or role_at(located.signal)
        purpose, distance = purpose_for(project, role, located), _distance_to(place, located, role)
        if purpose and distance is not None:
            purpose = replace(purpose, key=key, balises=row.balises)
            _judge(layout, layout.fix(purpose, place, row.nid_bg), distance)
            return
        refusal = phrase("it does not lie before {signal}, facing its way", signal=located)
        refusal = (
            refusal
            if purpose
            else phrase(
                "the rules have no {role} group for {signal}", role=term(role), signal=located
            )
        )
        role = "relocation"
    level = 2 if project.areas.has(2, place) and not project.areas.has(1, place) else 1
    size = size_of(project, _SIZED_AS.get(role, role))
    purpose = Purpose(key=key, role=role, level=level, by_rules=size, balises=row.balises)
    location = layout.fix(purpose, place, row.nid_bg)
    layout.waiting_pins += [location] * (role != "relocation")
    if not row.role and not row.signal:
        _ask_for_its_signal(layout, location)
    if refusal:
        cause = phrase("{why}, so it is planned as a relocation group", why=refusal)
        layout.notes.add("collision", "error", "ES-L1-SIGNAL", cause, location)


def _ask_for_its_signal(layout: BaliseLayout, location: GroupLocation) -> None:
    reach = layout.project.parameters["infill_distance_m"] + _INFILL_WITHIN_M
    mains = layout.project.signalling.mains
    for met in mains.first_ahead(location.place, reach, lambda met: met.facing, routed=True)[0][:1]:
        cause = phrase(
            "it lies {metres} m before {signal}, and is planned as a relocation group: give"
            " its signal or role on the groups sheet",
            metres=f"{met.at:.0f}",
            signal=met.item,
        )
        layout.notes.add("assumed", "warning", "ES-RELOCATION", cause, location)


def _distance_to(place: Place, located: LocatedSignal, role: Role) -> Decimal | None:
    """The distance to a signal along the rails; a distant signal's group may lie just beyond it."""
    leg = located.place.leg
    if (
        role == "distant"
        and leg is place.leg
        and 0 <= place.offset - located.place.offset <= _DISTANT_WITHIN_M
    ):
        return located.place.offset - place.offset
    found = (
        part.origin + located.place.offset for part in ahead(place, _FURTHEST_M) if part.leg is leg
    )
    return next((distance for distance in found if distance > 0), None)


def _lay_before(
    layout: BaliseLayout, role: Role, located: LocatedSignal, distance: Decimal
) -> None:
    purpose = purpose_for(layout.project, role, located)
    if purpose is None:
        column = "infill_m" if role == "infill" else "offset_m"
        cause = phrase(
            "the {column} of {signal} is not used: the rules have no {role} group there",
            column=column,
            signal=located,
            role=term(role),
        )
        layout.notes.add("unsent", "warning", "ES-L1-SIGNAL", cause, located.place)
        return
    wanted = distance + layout.length_of(purpose)
    back = straight_on(located.place.turned, wanted)
    if back.length == wanted and back.legs[-1].is_track:
        _judge(layout, layout.fix(purpose, back.end.turned), wanted)
    else:
        cause = phrase(
            "{what} cannot lie {metres} m before it: the track does not reach there",
            what=described(purpose),
            metres=f"{distance:f}",
        )
        layout.notes.add("collision", "error", rule_of(purpose), cause, located.place)


def _judge(layout: BaliseLayout, location: GroupLocation, distance: Decimal) -> None:
    """Note where a group tied to a signal does not serve just that signal's trains."""
    location.signal_m = distance
    located, what, rule = (
        location.purpose.located,
        described(location.purpose),
        rule_of(location.purpose),
    )
    assert located is not None
    if location.role in ("distant", "approach"):
        return
    if location.length >= distance:
        layout.notes.add(
            "collision",
            "error",
            rule,
            phrase("{what} reaches beyond the signal", what=what),
            location,
        )

    def at_signal(part: Part) -> Decimal | None:
        if main := layout.project.signalling.next_main(part):
            return min(main.at, distance) if part.leg is located.place.leg else main.at
        return part.origin + located.place.offset if part.leg is located.place.leg else None

    ways = list(
        islice(paths(location.place, stop=at_signal, onward=lambda leg: leg.routed_on), MOST_ROUTES)
    )
    own = [way for way in ways if way.end == located.place]
    if not own:
        cause = phrase(
            "{what} lies before another main signal, or where no route leads to its own", what=what
        )
        layout.notes.add("collision", "error", rule, cause, location)
    elif len(own) < len(ways):
        cause = phrase(
            "{what} lies before facing points: it must be switched by them too", what=what
        )
        layout.notes.add(
            "collision", "warning" if location.role == "infill" else "error", rule, cause, location
        )
