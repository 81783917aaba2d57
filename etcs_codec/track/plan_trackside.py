"""A plan as a laboratory line, with every telegram in place."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from etcs_codec.track import trackside as xml
from etcs_codec.track.installation import DEFAULT_ID, InstalledCase, InstalledGroup
from etcs_codec.track.installing import installation_of
from etcs_codec.track.laboratory.ids import IdPool, km_tag
from etcs_codec.track.laboratory.labels import CaseLabel
from etcs_codec.track.laboratory.positions import SegmentIndex
from etcs_codec.track.laboratory.segments import Joint, SegmentPath, Tail, segments_of
from etcs_codec.track.outline import Outline
from etcs_codec.track.plan import Plan
from etcs_codec.track.rails.laying import LineNetwork
from etcs_codec.track.schematic.layout import schematic_of

_ROW_STEP = 4  # As the laboratory's own files space their rows.


def plan_trackside(plan: Plan | Outline) -> xml.Trackside:
    """The plan's line, signals and balises, as `write_trackside` takes them.

    A case has the same telegram Id on all balises of its group, and is told in the description.
    """
    installation, names = installation_of(plan), IdPool()
    assert isinstance(installation.network, LineNetwork)
    segments = segments_of(installation.network, names)
    positions = SegmentIndex({segment.id: segment.path for segment in segments})
    signals = (
        xml.SignalElement(signal.id, *positions.of(signal.places[0]), signal.description)
        for signal in installation.signals
    )
    return replace(
        _Topology(segments, _rows(installation.network, segments), names).trackside(),
        signals=tuple(signals),
        balises=tuple(b for group in installation.groups for b in _balises(group, positions)),
    )


def _balises(group: InstalledGroup, positions: SegmentIndex) -> Iterator[xml.BaliseElement]:
    labels = {(s.id, s.name): str(_label(group, s, positions)) for s in group.settings}
    for balise in group.balises:
        telegrams = tuple(
            xml.BaliseData(data.id, data.hex, labels.get((data.id, data.name), data.name))
            for data in balise.telegrams
        )
        yield xml.BaliseElement(balise.id, *positions.of(balise.places[0]), telegrams, DEFAULT_ID)


def _label(group: InstalledGroup, setting: InstalledCase, positions: SegmentIndex) -> CaseLabel:
    if setting.route:
        via = positions.via(setting.route)
        return CaseLabel(setting.name, "proceed", setting.route.length, via, setting.mode)
    if setting.aspect == "stop":
        return CaseLabel(setting.name, "stop", group.signal_m)
    return CaseLabel(setting.name, "proceed" if setting.any_route else None, mode=setting.mode)


@dataclass
class _Draft:
    """A track part while its connections are being made."""

    kind: type[xml.End | xml.Segment | xml.Point]
    id: str
    row: int
    connections: tuple[list[str], list[str]] = field(default_factory=lambda: ([], []))
    """The connections on its left, and those on its right."""


_Socket = tuple[_Draft, list[str]]
"""A part, and the connections of the side of it that is to be joined."""


class _Topology:
    def __init__(
        self, segments: list[SegmentPath], rows: dict[SegmentPath, int], names: IdPool
    ) -> None:
        self._rows, self._names = rows, names
        self._segments = {s: _Draft(xml.Segment, s.id, rows.get(s, xml.DIAGONAL)) for s in segments}
        self._parts = list(self._segments.values())
        self._connections: list[xml.Connection] = []
        joints = dict.fromkeys(tail.joint for segment in segments for tail in segment.tails)
        for joint in sorted(joints, key=lambda joint: (joint.chainage, _name(joint))):
            self._join(joint, self._fan(joint, 0), self._fan(joint, 1))

    def trackside(self) -> xml.Trackside:
        made: defaultdict[type, list] = defaultdict(list)  # type: ignore[type-arg]
        for part in self._parts:
            # A point's tip is the side with one connection, and comes first.
            near, far = sorted(part.connections, key=len)
            made[part.kind].append(part.kind(part.id, part.row, (*near, *far)))
        ends, segments, points = (tuple(made[kind]) for kind in (xml.End, xml.Segment, xml.Point))
        return xml.Trackside(ends, segments, tuple(self._connections), points)

    def _row(self, joint: Joint) -> int:
        return self._rows.get(_on_track(joint).segment, xml.DIAGONAL)

    def _part(self, kind: type[xml.End | xml.Segment | xml.Point], name: str, at: Joint) -> _Draft:
        self._parts.append(_Draft(kind, self._names.take_plain(name), self._row(at)))
        return self._parts[-1]

    def _fan(self, joint: Joint, side: int) -> _Socket:
        """Bring all that lies on one side of a joint into one part, by as many points as needed."""
        # Seen from the tip, the left leg comes first: the lower row if facing, else the higher.
        tails = sorted(joint.sides[side], key=lambda t: self._row(t.other.joint) * t.way)
        sockets = [
            (part, part.connections[tail.segment.tails.index(tail)])
            for tail in tails
            for part in [self._segments[tail.segment]]
        ]
        if not sockets:
            end = self._part(xml.End, f"END_{_name(joint)}", joint)
            return end, end.connections[1 - side]
        stem = sockets[0]
        for arm in sockets[1:]:
            point = self._part(xml.Point, f"P_{_name(joint)}", joint)
            legs = point, point.connections[side]
            for leg in (stem, arm):
                self._join(joint, *((legs, leg) if side else (leg, legs)))
            stem = point, point.connections[1 - side]
        return stem

    def _join(self, joint: Joint, left: _Socket, right: _Socket) -> None:
        if left[0].kind is right[0].kind is xml.Point:
            # The laboratory's files always have a segment between two points.
            between = self._part(xml.Segment, f"{left[0].id}-{right[0].id}", joint)
            self._join(joint, left, (between, between.connections[0]))
            left = between, between.connections[1]
        ids, at = (left[0].id, right[0].id), float(joint.chainage)
        name = self._names.take(f"C_{ids[0]}_{ids[1]}")
        row = xml.DIAGONAL if xml.DIAGONAL in (left[0].row, right[0].row) else self._row(joint)
        self._connections.append(xml.Connection(name, row, ids, (at, at)))
        left[1].append(name)
        right[1].append(name)


def _on_track(joint: Joint) -> Tail:
    return min((*joint.sides[1], *joint.sides[0]), key=lambda t: t.segment.points is not None)


def _name(joint: Joint) -> str:
    tail = _on_track(joint)
    path = tail.segment.path
    label = path.start.label_beyond if tail is tail.segment.tails[0] else path.end.label
    return f"{label.track}_{km_tag(label.position_m)}"


def _rows(network: LineNetwork, segments: list[SegmentPath]) -> dict[SegmentPath, int]:
    """The row of each segment of track: the one that it is drawn on."""
    schematic = schematic_of(network)
    return {
        segment: int(schematic.locate(middle)[0].row) * _ROW_STEP
        for segment in segments
        if segment.points is None
        for middle in [segment.path.place(segment.path.length / 2)]
    }
