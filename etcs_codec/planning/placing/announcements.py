"""Placing the groups before a level transition: its announcement, and the call to the RBC."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.phrases import phrase, term
from etcs_codec.planning.areas import Border
from etcs_codec.planning.braking import run_in
from etcs_codec.planning.placing.border_groups import RULE, margin_of
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import PassedGroup, Purpose, size_of
from etcs_codec.planning.placing.spacing import CLEARANCE
from etcs_codec.track.line import Role
from etcs_codec.track.parameters import INFINITE
from etcs_codec.track.rails.model import Leg, Part
from etcs_codec.track.rails.walking import ahead, behind
from etcs_codec.track.spans import Span, lowest

_LEAST_NOTICE = Decimal(30)
_HEARD_BY_OTHERS = phrase(
    "trains that turn off at the points before it would hear it too; move the border further"
    " from them"
)
_NEAR_THE_EDGE = Decimal(500)
_SLACK = Decimal(1000)  # How far points may push a group back.


def _start(order: PassedGroup) -> Part:
    """The part that starts at an order's group, with the true border at 0."""
    assert order.border is not None
    return order.place.part(order.place.offset - order.border.place.offset)


class Announcements:
    """Places announcements, shared by one transition's orders on tracks with one approach."""

    def __init__(self, layout: BaliseLayout) -> None:
        self._layout, self._project = layout, layout.project
        self._parameters, self._margin = layout.project.parameters, margin_of(layout.project)

    def place(self) -> None:
        parameters = self._parameters
        for orders in self._transitions():
            border = orders[0].border
            assert border is not None
            seconds = parameters["announcement_s"]
            latest = min(_start(order).start for order in orders) - _LEAST_NOTICE
            latest = self._lay(orders, "announcement", phrase("the announcement"), seconds, latest)
            if border.enters(2):
                seconds += parameters["connection_s"]
                latest = self._lay(
                    orders, "connection", phrase("the call to the RBC"), seconds, latest
                )
                if self._project.line.radio_network:
                    seconds += parameters["registration_s"]
                    self._lay(orders, "connection", phrase("the registration"), seconds, latest)
            self._check_distant(border, orders)

    def _transitions(self) -> list[list[PassedGroup]]:
        project = self._project
        reach = run_in(self._parameters["announcement_s"], project.top_speed) + self._margin
        found: list[tuple[list[PassedGroup], list[Part]]] = []
        for order in self._layout.passes():
            if order.location.role == "transition" and order.border:
                orders, parts = [order], list(behind([_start(order)], -reach, routed=True))
                for other in [each for each in found if _are_one(order, parts, *each)]:
                    found.remove(other)
                    orders, parts = other[0] + orders, other[1] + parts
                found.append((orders, parts))
        return [orders for orders, _ in found]

    def _lay(
        self, orders: list[PassedGroup], role: Role, name: str, seconds: Decimal, latest: Decimal
    ) -> Decimal:
        """A group on each way to the orders, `seconds` before them; where the first one starts."""
        project, layout, border = self._project, self._layout, orders[0].border
        assert border is not None
        starts = [_start(order) for order in orders]
        speed = project.speed_before(starts, run_in(seconds, project.top_speed))
        notice = max(run_in(seconds, speed), project.brakes.indication_to(starts, speed))
        # Trains change level at the order, wherever the engineer has fixed it.
        fixed = [_start(order).start for order in orders if order.location.nid_bg >= 0]
        wish = min(min([Decimal(0), *fixed]) - notice, latest)
        approach = list(behind(starts, wish - _SLACK, routed=True))
        is_announcement = role == "announcement"
        earliest = max(self._barriers(orders, approach, latest, is_announcement), default=-INFINITE)
        at = self._clear_of_points(approach, wish)[0]
        if at < earliest + self._margin:
            at = self._clear_of_points(approach, earliest + self._margin)[1]
        first = latest
        for part in {
            p.leg: p for p in behind(starts, min(at, latest), routed=True) if p.last
        }.values():
            purpose = Purpose(
                key=(name, part.leg, orders[0].location.purpose.key),
                role=role,
                level=2 if border.before.has(2) and not border.before.has(1) else 1,
                by_rules=size_of(project, "transition"),
                border=border._replace(place=part.place(Decimal(0))),
                registers=name == "the registration",
            )
            location = layout.lay(
                purpose, at, [part._replace(start=earliest + CLEARANCE, end=latest)]
            )
            track = part.place(part.start).label.track
            what = phrase(
                "{what} on track {track} of the transition at {km}",
                what=name,
                track=track,
                km=border.place.label,
            )
            at_the_edge = part.leg.start.turned.ending == "open" and part.origin > -_NEAR_THE_EDGE
            if location is None and (not is_announcement or at_the_edge):
                cause = phrase("{what} is left out: there is no room for it on the line", what=what)
                layout.notes.add("unsent", "warning", RULE, cause, border.place)
            elif location is None and earliest in self._turnings(approach):
                cause = phrase("{what} is left out: {why}", what=what, why=_HEARD_BY_OTHERS)
                layout.notes.add("collision", "error", RULE, cause, border.place)
            else:
                layout.report(location, wish, what, RULE, border.place)
            first = min(first, -location.signal_m) if location else first
        return first

    def _clear_of_points(self, approach: list[Part], at: Decimal) -> tuple[Decimal, Decimal]:
        """The nearest positions, back and forward, at which no way has points."""
        near = (p for p in approach if not p.leg.is_track)
        spans = (
            Span(p.origin - self._margin, p.origin + p.leg.length + self._margin, at) for p in near
        )
        return next(((low, high) for low, high, _ in lowest(spans) if low < at < high), (at, at))

    def _barriers(
        self,
        orders: list[PassedGroup],
        approach: list[Part],
        latest: Decimal,
        is_announcement: bool,
    ) -> Iterator[Decimal]:
        """The positions before which the group must not lie."""
        project = self._project
        for part in approach:
            for met in self._layout.placed.on(part):
                if met.item.role == "transition" and PassedGroup.of(met) not in orders:
                    yield met.at + PassedGroup.of(met).heard_m
            if not is_announcement:
                continue
            # A later order replaces an announcement (Subset-026 5.10.1.6), so none may lie between.
            for main in project.signalling.mains.on(part):
                if (
                    main.facing
                    and main.at < latest - 2 * self._margin
                    and project.is_entry(main.item)
                ):
                    yield main.at
        yield from self._turnings(approach) if is_announcement else ()

    def _turnings(self, approach: list[Part]) -> Iterator[Decimal]:
        """The positions at which an announcement's trains can leave for another way."""
        legs = {part.leg for part in approach}
        for part in approach:
            is_whole = part.end == part.origin + part.leg.length
            if is_whole and any(
                self._escapes(o, part.end) for o in part.leg.routed_on if o not in legs
            ):
                yield part.end

    def _escapes(self, leg: Leg, at: Decimal) -> bool:
        """Whether a train that turns off here would reach the announced place, and no border."""
        limit = self._parameters["transition_margin_m"] + self._margin
        return any(part.end >= limit for part in ahead([leg.start.part(at)], limit, routed=True))

    def _check_distant(self, border: Border, orders: list[PassedGroup]) -> None:
        project = self._project
        if border.after.levels[0] not in ("0", "1"):
            return
        for order in (order for order in orders if order.place.leg in project.signalled):
            near = (
                m for p in project.block_ends(order.place) for m in project.signalling.all.on(p)
            )
            if not any(met.facing and met.item.signal.kind == "distant" for met in near):
                cause = phrase(
                    "the transition to level {level} for {direction} trains should lie before"
                    " a distant signal, and does not",
                    level=border.after.levels[0],
                    direction=term(order.place.label.direction),
                )
                self._layout.notes.add("collision", "warning", RULE, cause, order.location)


def _are_one(
    order: PassedGroup, parts: list[Part], others: list[PassedGroup], theirs: list[Part]
) -> bool:
    """Whether two orders are alike, and some train may yet come to either."""
    one, other = order.border, others[0].border
    if not one or not other or one[1:] != other[1:]:
        return False
    shared = {part.leg: part for part in theirs}
    return any(
        (same := shared.get(part.leg))
        and part.start - part.origin < same.end - same.origin
        and same.start - same.origin < part.end - part.origin
        and all(each.place.leg is not order.place.leg for each in others)
        for part in parts
    )
