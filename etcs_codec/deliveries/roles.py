"""What each group of a delivery is for, and which signal it serves, by its place and its bits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from decimal import Decimal

from etcs_codec.deliveries.rows import RESTRICTIONS, DeliveredGroup, DeliveryFault
from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.identity import GroupId
from etcs_codec.phrases import phrase
from etcs_codec.track.line import LevelArea, Role
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.model import ZERO, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import ahead, straight_on

_MAIN = ("entry", "exit", "block")
_AUTHORITY, _INFILL = 12, 136
_STOP_ORDERS, _LEVEL_ORDERS = {132, 137}, {41, 46}
_HANDOVER, _SESSION, _RADIO_ORDERS = 131, 42, {42, 45}
# From a group's balise 0, in metres
_AT_ITS_SIGNAL, _FURTHEST_SIGNAL, _FURTHEST_INFILL = Decimal(100), Decimal(1000), Decimal(10_000)
_BEYOND_ITS_SIGNAL, _NEAR_A_DISTANT = Decimal(30), Decimal(200)
_AT_A_BORDER, _NEAR_A_BUFFER, _LONGEST_APPROACH = Decimal(60), Decimal(150), Decimal(600)


def signals_named(railway: Railway, name: str) -> list[LocatedSignal]:
    """All the signals that a name may mean, since names repeat; none if there is no such signal."""
    signalling = railway.signalling
    try:
        return [signalling.named(name, "")]
    except Misplaced:
        return [each for each in signalling.located_signals if each.signal.name == name]


def nearest_first(
    start: Place, signals: Collection[LocatedSignal]
) -> list[tuple[Decimal, LocatedSignal]]:
    """The signals that a train can reach from a place, each after its distance."""
    found = (
        (part.origin + each.place.offset, each)
        for part in ahead(start)
        for each in signals
        if each.place.leg is part.leg
    )
    return sorted(
        (pair for pair in found if pair[0] > 0), key=lambda pair: (pair[0], pair[1].number)
    )


def main_signal_ahead(railway: Railway, start: Place) -> LocatedSignal | None:
    """The main signal that a group at this place could stand at."""
    found, _ = railway.signalling.mains.first_ahead(start, _FURTHEST_SIGNAL, lambda met: met.facing)
    return found[0].item if found else None


class Roles:
    """Gives the groups their `role`, `signal` and `level`."""

    def __init__(self, railway: Railway, groups: Sequence[DeliveredGroup]) -> None:
        self._railway, self._groups = railway, groups
        self._sent = {
            group: Counter((sent.number, bool(sent.infill)) for sent in group.packets(group.served))
            for group in groups
        }
        self._numbers = {
            group: {p.NID_PACKET for r in group.rows if r.telegram for p in r.telegram.packets}
            for group in groups
        }

    def assign(self, level: int | None, approach_m: Decimal) -> int:
        """Assign the roles, and give the level that holds where the line's `levels` are silent.

        That is `level`, or with None the one that is found.
        """
        for group in self._groups:
            self._as_stated(group)
        switchable = [g for g in self._groups if g.is_switchable and not g.signal]
        self._at_signals([group for group in switchable if not self._gives_infill(group)])
        self._before_signals([group for group in switchable if self._gives_infill(group)])
        self._nearest_to_each("marker", ("marker",), _AT_ITS_SIGNAL, ZERO, self._free())
        level = level or self._level_of_the_line()
        for group in self._groups:
            levels = self._levels(group.signal.place if group.signal else group.origin, level)
            is_for_radio = group.role == "marker" or ("2" in levels and "1" not in levels)
            leads_into_1 = group.role == "transition" and self._sent[group][_AUTHORITY, False]
            group.level = 2 if is_for_radio and not leads_into_1 else 1
        for group in self._free():
            group.role = self._role_by_place(group, level)
        in_level_2 = [g for g in self._free() if "2" in self._levels(g.origin, level)]
        self._nearest_to_each(
            "approach", (*_MAIN, "marker"), _LONGEST_APPROACH, approach_m, in_level_2
        )
        for group in self._free():
            group.role = self._role_by_content(group)
        for group in (group for group in in_level_2 if group.role == "approach"):
            group.level = 2
        return level

    def _free(self) -> list[DeliveredGroup]:
        return [g for g in self._groups if g.role == "relocation" and not g.is_switchable]

    def _gives_infill(self, group: DeliveredGroup) -> bool:
        sent = self._sent[group]
        own = sent[_AUTHORITY, False]
        return _INFILL in self._numbers[group] and (not own or sent[_AUTHORITY, True] > own)

    def _as_stated(self, group: DeliveredGroup) -> None:
        """Tie a group to the signal that its column `signal` names."""
        names = sorted({row.signal for row in group.rows} - {""})
        if not names:
            return
        named = set.intersection(*(set(signals_named(self._railway, name)) for name in names))
        start = straight_on(group.origin.turned, _NEAR_A_DISTANT).end.turned
        found = nearest_first(start, named) or nearest_first(group.origin, named)
        if not found:
            # A fixed group with no orders has no trains of its own, and may face either way.
            if not group.is_switchable and nearest_first(group.origin.turned, named):
                return
            text = phrase(
                "the group does not lie before signal {signal}, for trains that face it",
                signal=", ".join(names),
            )
            rows = tuple(row for row in group.rows if row.signal)
            group.faults.append(DeliveryFault("DELIVERY-SIGNAL", text, rows))
            return
        distance, located = found[0]
        kind = located.signal.kind
        if not group.is_switchable:
            if kind == "marker" and distance <= _NEAR_A_DISTANT + _AT_ITS_SIGNAL:
                group.role, group.signal = "marker", located
        elif kind in ("distant", "shunting"):
            group.role, group.signal = "distant" if kind == "distant" else "shunting", located
        elif kind in _MAIN:
            group.role, group.signal = "infill" if self._gives_infill(group) else "signal", located

    def _ahead(
        self, start: Place, kinds: Collection[str], limit: Decimal, *, facing: bool = True
    ) -> tuple[Decimal, LocatedSignal] | None:
        """The nearest signal of some kinds, after its distance."""
        placed = self._railway.signalling.all
        found = (
            (met.at, met.item)
            for part in ahead(start, limit)
            for met in placed.on(part)
            if met.facing == facing and met.item.signal.kind in kinds
        )
        return min(found, key=lambda pair: (pair[0], pair[1].number), default=None)

    def _at_signals(self, groups: list[DeliveredGroup]) -> None:
        """Tie groups to signals. One at a border only if the signal is close, and has no other."""
        at_borders = [group for group in groups if self._orders_level_here(group)]
        for group in (group for group in groups if group not in at_borders):
            self._at_signal(group)
        served = {group.signal for group in self._groups if group.role == "signal"}
        for group in at_borders:
            near = self._ahead(group.origin, _MAIN, _AT_ITS_SIGNAL)
            if near and near[0] and near[1] not in served:
                group.role, group.signal = "signal", near[1]
            else:
                group.role = "transition"

    def _at_signal(self, group: DeliveredGroup) -> None:
        aspects = {row.label.aspect for row in group.rows}
        kinds = _MAIN if aspects & {"proceed", "on sight"} else (*_MAIN, "shunting")
        gives_orders = bool(self._numbers[group] & {_AUTHORITY, *_STOP_ORDERS})
        found = (
            self._ahead(group.origin, kinds, _AT_ITS_SIGNAL)
            or self._ahead(group.origin.turned, kinds, _BEYOND_ITS_SIGNAL, facing=False)
            or (self._ahead(group.origin, kinds, _FURTHEST_SIGNAL) if gives_orders else None)
        )
        if found and aspects - {"fixed", "default"}:
            group.signal = found[1]
            group.role = "signal" if found[1].signal.is_main else "shunting"
        elif gives_orders:
            self._serves_none(group)

    def _serves_none(self, group: DeliveredGroup) -> None:
        text = phrase("the group is switched, but no signal lies ahead for the trains it addresses")
        group.faults.append(DeliveryFault("DELIVERY-SIGNAL", text, tuple(group.rows)))

    def _before_signals(self, groups: list[DeliveredGroup]) -> None:
        """Tie infill groups to the signal of the group that packet 136 names."""
        signal_of: dict[GroupId | None, LocatedSignal | None] = {
            group.identity: group.signal for group in self._groups if group.role == "signal"
        }
        self._nearest_to_each("distant", ("distant",), _NEAR_A_DISTANT, ZERO, groups)
        for group in (group for group in groups if not group.signal):
            named = Counter(signal_of.get(sent.infill) for sent in group.packets(group.served))
            del named[None]
            found = self._ahead(group.origin, _MAIN, _FURTHEST_INFILL)
            group.signal = named.most_common(1)[0][0] if named else found[1] if found else None
            if group.signal:
                group.role = "infill"
            else:
                self._serves_none(group)

    def _nearest_to_each(
        self,
        role: Role,
        kinds: Collection[str],
        limit: Decimal,
        wish: Decimal,
        groups: list[DeliveredGroup],
    ) -> None:
        """Give each signal of some kinds the group that lies most nearly `wish` metres before it.

        Only a distant signal's group may lie beyond it.
        """
        pairs = []
        for index, group in enumerate(groups):
            found = [(self._ahead(group.origin, kinds, limit), False)]
            if role == "distant":
                found.append((self._ahead(group.origin.turned, kinds, limit, facing=False), False))
            elif not group.has_direction:
                found.append((self._ahead(group.origin.turned, kinds, limit), True))
            pairs += [(abs(at[0] - wish), index, at[1], turns) for at, turns in found if at]
        served = {group.signal for group in self._groups if group.role == role}
        for _, index, located, turns in sorted(pairs, key=lambda pair: pair[:2]):
            if located not in served and not groups[index].signal:
                groups[index].role, groups[index].signal = role, located
                served.add(located)
                if turns:
                    groups[index].turn()

    def _level_of_the_line(self) -> int:
        """The line's level: 2 if open signals give no authority, or all are marker boards."""
        silent = [group for group in self._groups if self._area(group.origin) is None]
        if signals := [group for group in silent if group.role == "signal"]:
            rows = (row for group in signals for row in group.rows if row.label.aspect == "proceed")
            return 1 if any(r.telegram and r.telegram.packet(_AUTHORITY) for r in rows) else 2
        return 2 if any(group.role == "marker" for group in silent) else 1

    def _area(self, place: Place) -> LevelArea | None:
        return self._railway.description.level_at(place)

    def _levels(self, place: Place, level: int) -> tuple[str, ...]:
        return area.levels if (area := self._area(place)) else (str(level),)

    def _is_at_border(self, group: DeliveredGroup, of: Callable[[LevelArea], object]) -> bool:
        ends = (straight_on(start, _AT_A_BORDER).end for start in map(group.facing, DIRECTIONS))
        return len({area and of(area) for area in map(self._area, (group.origin, *ends))}) > 1

    def _orders_level_here(self, group: DeliveredGroup) -> bool:
        return bool(self._numbers[group] & _LEVEL_ORDERS) and self._is_at_border(
            group, lambda area: area.levels
        )

    def _role_by_place(self, group: DeliveredGroup, level: int) -> Role:
        numbers = self._numbers[group]
        is_linked = any(row.telegram and row.telegram.header.Q_LINK for row in group.rows)
        if numbers and numbers <= RESTRICTIONS and not is_linked:
            return "temporary"
        if self._orders_level_here(group):
            return "transition"
        if _HANDOVER in numbers and self._is_at_border(group, lambda area: area.rbc):
            return "handover"
        is_at_buffer = straight_on(group.origin.turned, _NEAR_A_BUFFER).end.ending == "buffer"
        if is_at_buffer and _SESSION in numbers and "2" in self._levels(group.origin, level):
            return "start"
        return "relocation"

    def _role_by_content(self, group: DeliveredGroup) -> Role:
        numbers = self._numbers[group]
        if numbers & _LEVEL_ORDERS:
            return "announcement"
        return "connection" if numbers & _RADIO_ORDERS else "relocation"
