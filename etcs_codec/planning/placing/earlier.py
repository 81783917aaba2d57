"""The groups of the plan that is being revised, where they lie on the changed line."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from etcs_codec.codec import Packet, decode
from etcs_codec.errors import DecodeError
from etcs_codec.planning.condition_areas import TRACK_CONDITION, ConditionAreas
from etcs_codec.planning.placing.locations import PassedGroup, Purpose, Size
from etcs_codec.planning.project import Project
from etcs_codec.planning.restrictions import IDENTITIES, RESTRICTION
from etcs_codec.track.plan import Group, Plan
from etcs_codec.track.rails.model import Part, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import Placed
from etcs_codec.track.revision.correspondence import Correspondence
from etcs_codec.track.revision.lineage import LaidGroup, laid_groups

_FURTHEST_M, _AT_A_BORDER_M = Decimal(1500), Decimal(50)
# By role: the signal's own column, and the parameter, that say where its group lies.
_PLACED_BY = {
    **dict.fromkeys(("signal", "distant", "shunting", "marker"), ("offset_m", "signal_offset_m")),
    "infill": ("infill_m", "infill_distance_m"),
    "approach": ("", "approach_distance_m"),
    "start": ("", "start_distance_m"),
}


@dataclass(eq=False)
class OldGroup:
    """An earlier plan's group.

    `place` is None if its track is gone. It `stands` if nothing that placed it has changed.
    """

    group: Group
    place: Place | None
    size: Size
    length: Decimal
    stands: bool

    @property
    def added(self) -> bool:
        return all(balise.extra for balise in self.group.balises)


class EarlierPlan:
    """The earlier plan's groups, if any. `placed` leaves out those whose signal is gone."""

    def __init__(
        self, project: Project, plan: Plan | None, condition_areas: ConditionAreas
    ) -> None:
        self.plan, self._project = plan, project
        self.lines: Correspondence | None = None
        self.by_identity: dict[int, OldGroup] = {}
        self._tied: dict[tuple[str, LocatedSignal], list[OldGroup]] = defaultdict(list)
        self.placed: Placed[OldGroup] = Placed()
        self.relocations: list[OldGroup] = []
        if plan is None:
            return
        told = (condition for condition in condition_areas.all if project.texts.get(condition.kind))
        self._wanted = {TRACK_CONDITION, *(condition.text(project) for condition in told)}
        self._wanted.update(map(restriction_content, IDENTITIES))
        self.lines = lines = Correspondence(Railway(plan.line), project.railway)
        self._parameters = dict(plan.parameters)
        self._has_same_borders = lines.has_same_rails and plan.line.levels == project.line.levels
        pinned = {row.nid_bg for row in plan.line.groups}
        for laid in laid_groups(plan, lines.old, lines):
            group = laid.group
            located = (
                None if laid.signal is None else project.signalling.located_signals[laid.signal]
            )
            length = laid.places[-1].offset - laid.places[0].offset
            old = self.by_identity[group.nid_bg] = OldGroup(
                group, laid.spots[0], self._size(group), length, self._stands(laid, located)
            )
            if located:
                self._tied[group.role, located].append(old)
            if old.place and (located or group.signal_index is None):
                self.placed.add(old.place, old)
                # One that the engineer has placed goes when its row does.
                if group.role == "relocation" and group.nid_bg not in pinned:
                    self.relocations.append(old)

    def _size(self, group: Group) -> Size:
        kit, balises = Size(duplicated=int(self._parameters.get("duplicated", 0))), group.balises
        tsr = sum(b.tsr and b.kind == "switchable" for b in balises)
        fixed = sum(b.kind == "fixed" for b in balises)
        return kit._replace(
            switchable=(len(balises) - tsr - fixed) // kit.switchable_copies,
            tsr=tsr // kit.switchable_copies,
            fixed=fixed // kit.fixed_copies,
        )

    def _stands(self, laid: LaidGroup, located: LocatedSignal | None) -> bool:
        group = laid.group
        column, parameter = _PLACED_BY.get(group.role, ("", ""))
        if self._parameters.get(parameter) != self._project.parameters.get(parameter):
            return False
        if group.signal_index is None:
            return group.role == "relocation" or self._has_same_borders
        assert self.lines is not None
        before = laid.railway.signalling.located_signals[group.signal_index]
        return (
            located is not None
            and not self.lines.has_moved(before)
            and getattr(before.signal, column, None) == getattr(located.signal, column, None)
        )

    def faces_away(self, place: Place, role: str) -> bool:
        """Whether the nearest group of a role faces the other way."""
        near = self.placed.on(place.part()._replace(start=-_AT_A_BORDER_M, end=_AT_A_BORDER_M))
        own = [(abs(met.at), met.facing) for met in near if met.item.group.role == role]
        return bool(own) and not min(own)[1]

    def candidates(self, purpose: Purpose, rooms: Iterable[Part], wish: Decimal) -> list[OldGroup]:
        """The groups that may have served a purpose, likeliest first. An added group is not taken
        from other content that is still wanted."""
        if purpose.located:
            return self._tied.get((purpose.role, purpose.located), [])
        if purpose.role == "relocation" and not purpose.added:
            return []
        near = []
        for room in rooms:
            within = min(max(wish, room.start, room.origin), room.end)
            # One that has become too late for its content moves, and keeps its identity.
            reach = room._replace(end=room.end + _FURTHEST_M) if purpose.added else room
            for at, old, facing, _ in self.placed.on(reach):
                is_alike = (old.group.role, old.added) == (purpose.role, purpose.added)
                # A transition's group turns round if it comes to give an authority.
                turns = purpose.role == "transition" and abs(at) <= _AT_A_BORDER_M
                if not is_alike or not (facing or turns):
                    continue
                sent = _sent_by(old.group, True) & self._wanted if old.added else set()
                is_near = at <= room.end if old.added else abs(at - within) <= _FURTHEST_M
                if purpose.sends in sent or (is_near and not sent):
                    near.append(((not sent, abs(at + old.length - wish)), old))
        return [old for _, old in sorted(near, key=lambda pair: pair[0])]


def restriction_content(nid_tsr: int) -> str:
    """What a group that sends a restriction is known by."""
    return f"NID_TSR {nid_tsr}"


def sent_before(passed: PassedGroup, content: int | str) -> bool:
    """Whether the group gave these trains a packet of that number, or that text, in the earlier
    plan."""
    return passed.location.was is not None and content in _sent_by(
        passed.location.was, passed.facing
    )


def _sent_by(group: Group, facing: bool) -> set[int | str]:
    telegrams = (telegram for balise in group.balises for telegram in balise.telegrams)
    return {content for telegram in telegrams for content in _contents(telegram.hex)[facing]}


@lru_cache(maxsize=1 << 14)
def _contents(digits: str) -> list[set[int | str]]:
    """The packet numbers and texts of a telegram, by Q_DIR."""
    try:
        packets = decode(digits).packets
    except DecodeError:
        packets = ()  # Fitting refuses it, naming its group.
    return [
        {_content(packet) for packet in packets if getattr(packet, "Q_DIR", None) == q_dir}
        for q_dir in (0, 1)
    ]


def _content(packet: Packet) -> int | str:
    if packet.NID_PACKET == RESTRICTION:
        return restriction_content(packet.NID_TSR)
    content: int | str = getattr(packet, "X_TEXT", packet.NID_PACKET)
    return content
