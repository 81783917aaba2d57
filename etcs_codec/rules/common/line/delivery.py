"""Against the line: what a delivery lacks, and where its table is at odds with itself."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.phrases import joined, phrase
from etcs_codec.rules.context.subjects import Context, DesignGroup, remembered
from etcs_codec.rules.geometry.blocks import routes_from, signals_passed
from etcs_codec.rules.geometry.line import area_beyond, signal_place
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.track.plan import SIGNAL_ROLES, Note
from etcs_codec.track.rails.signalling import Block, LocatedSignal
from etcs_codec.track.rails.walking import straight_on

_TABLE = "The delivery's own table"
_ROOM_FOR_A_GROUP_M = Decimal(50)


@remembered
def _notes(context: Context) -> dict[tuple[str, int | None], list[Note]]:
    """The notes made when the table was laid on the line, by rule and group."""
    notes: dict[tuple[str, int | None], list[Note]] = {}
    for note in context.plan.notes if context.plan else ():
        notes.setdefault((note.rule, note.nid_bg), []).append(note)
    return notes


def _is_delivery(context: Context) -> bool:
    return ("DELIVERY", None) in _notes(context)


def _is_delivered(group: DesignGroup) -> bool:
    return _is_delivery(group.context)


def _noted(group: DesignGroup, rule_id: str, found: str, expected: str) -> Iterator[Problem]:
    assert group.planned is not None
    for note in _notes(group.context).get((rule_id, group.planned.nid_bg), ()):
        if note.severity == "error":
            yield Problem(note.message, found, expected, place=group.where)


@rule(
    "DELIVERY-HEADER",
    "A delivery's columns nid_bg and n_pig agree with the header of the telegram, and the rows of"
    " one balise with each other on its km.",
    source=_TABLE,
    on="site",
    when=_is_delivered,
)
def header(group: DesignGroup) -> Iterator[Problem]:
    yield from _noted(group, "DELIVERY-HEADER", phrase("two values"), phrase("one"))


@rule(
    "DELIVERY-DEFAULT",
    "Each switchable balise of a delivery has a default telegram.",
    source="Subset-026 3.16.2.4.8, 3.16.2.4.9",
    on="site",
    when=_is_delivered,
)
def default(group: DesignGroup) -> Iterator[Problem]:
    yield from _noted(group, "DELIVERY-DEFAULT", phrase("none"), phrase("a row for the default"))


@rule(
    "DELIVERY-CASES",
    "A signal's groups have a telegram for the stop, and each switchable balise has one for each"
    " aspect of its group.",
    source=_TABLE,
    on="site",
    when=_is_delivered,
)
def cases(group: DesignGroup) -> Iterator[Problem]:
    yield from _noted(group, "DELIVERY-CASES", phrase("none, or several"), phrase("one row"))
    planned = group.planned
    assert planned is not None
    is_switched = planned.role in (*SIGNAL_ROLES, "shunting")
    if is_switched and not any(case.aspect == "stop" for case in planned.cases):
        text = phrase("the group has no telegram for the closed signal")
        yield Problem(text, phrase("none"), phrase("a row for the stop"))


@rule(
    "DELIVERY-END",
    "Each route that a delivery names is one of the line's. Where it names none, the authority ends"
    " at a signal or a track's end that a route leads to.",
    source="Subset-026 3.8.1.1 a",
    on="site",
    when=_is_delivered,
)
def route_end(group: DesignGroup) -> Iterator[Problem]:
    yield from _noted(group, "DELIVERY-END", phrase("no route"), phrase("a route of the line"))
    assert group.planned is not None
    notes = _notes(group.context).get(("DELIVERY-END", group.planned.nid_bg), ())
    if any(note.severity == "info" for note in notes):
        raise NotChecked(
            "the table has no to_signal, so each telegram was held against the route that it fits"
            " best, and not against the one that it is sent for"
        )


@remembered
def _groups_at(context: Context) -> dict[LocatedSignal | None, list[DesignGroup]]:
    """The groups that stand at each signal, without those that give infill for it."""
    groups: dict[LocatedSignal | None, list[DesignGroup]] = {}
    for group in context.design_groups:
        if group.planned and group.planned.role in ("signal", "shunting"):
            groups.setdefault(group.located, []).append(group)
    return groups


def _place(context: Context, located: LocatedSignal) -> str:
    return f"{signal_place(context, located)}, track {located.signal.track}"


@rule(
    "DELIVERY-SIGNAL",
    "Each main signal of the fitted line has a switchable group, and each group that gives a"
    " signal's orders has a signal. At the edge of the data, a missing group is a warning.",
    source="Subset-026 3.11.6.4, 4.4.11.1.3",
    on="input",
    when=_is_delivery,
)
def signal_group(context: Context) -> Iterator[Problem]:
    for group in context.design_groups:
        yield from _noted(group, "DELIVERY-SIGNAL", phrase("no signal"), phrase("a signal"))
    for located in context.need_line().signalling.located_signals:
        place = located.place
        is_fitted = area_beyond(context, place).is_equipped
        if located.signal.is_main and is_fitted and located not in _groups_at(context):
            is_at_the_edge = straight_on(place.turned, _ROOM_FOR_A_GROUP_M).end.ending == "open"
            is_on_a_border = not area_beyond(context, place.turned).is_equipped
            yield Problem(
                phrase("the signal has no group"),
                phrase("none"),
                phrase("a switchable group before it"),
                severity="warning" if is_at_the_edge or is_on_a_border else "error",
                place=_place(context, located),
            )


@rule(
    "DELIVERY-ROUTE",
    "A level 1 signal's group has a telegram for each route from that signal, and its infill groups"
    " for each in Full Supervision.",
    source="Subset-026 3.8.1.1 a",
    on="site",
    when=lambda group: (
        _is_delivered(group) and group.planned and group.planned.role in (*SIGNAL_ROLES, "shunting")
    ),
)
def route_telegram(group: DesignGroup) -> Iterator[Problem]:
    located, planned = group.located, group.planned
    if located is None or planned is None or planned.level != 1:
        return
    sent = [first for message in group.messages("nominal") for first in signals_passed(message)[:1]]
    if planned.role in ("infill", "distant"):
        signals = [located] * located.signal.is_main + [each.located for each in sent]
        due = [
            block
            for each in dict.fromkeys(signals)
            for block in routes_from(group.context, each)
            if block.row is None or block.row.mode == "full"
        ]
    else:
        sent = [each for each in sent if each.located == located]
        if not sent and any(each.route for each in group.installed.settings):
            raise NotChecked("the group lies beyond its signal")
        due = routes_from(group.context, located)
    for block in due:
        if not any(_is_same(block, each.block) for each in sent):
            text = phrase("no telegram is for the route {route}", route=_route(group, block))
            yield Problem(text, phrase("none"), phrase("a row for the route"))


def _is_same(block: Block, other: Block | None) -> bool:
    return other is not None and (block.path, block.row) == (other.path, other.row)


def _route(group: DesignGroup, block: Block) -> str:
    name = phrase("to the end of track {track}", track=block.path.end.label.track)
    if block.end:
        name = phrase("to {signal}", signal=block.end.signal.name)
    if points := [group.context.need_plan().line.points[i].name for i in block.path.points]:
        name = phrase("{case} via {points}", case=name, points=joined(points))
    if block.row and block.row.mode != "full":
        name = phrase("{route} in mode {mode}", route=name, mode=block.row.mode)
    return name
