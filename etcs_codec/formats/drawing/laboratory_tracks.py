"""A laboratory line's segments and signals. What is faulty is drawn as well as it can be."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from etcs_codec.formats.drawing.records import Mark, Rail, Ruler, Scale, km_text
from etcs_codec.formats.drawing.tracks import Tracks, extent, toe
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.laboratory.topology import TracksideNetwork, exact
from etcs_codec.track.rails.model import Place, Stretch
from etcs_codec.track.schematic.ways import Vertex
from etcs_codec.track.trackside import BaliseElement, SignalElement

# The form has no field for a signal's kind, but descriptions begin with it.
_SIGNAL_KINDS = {
    **{kind: kind for kind in ("distant", "entry", "exit", "block", "shunting", "marker")},
    "avanzada": "distant",
    "entrada": "entry",
    "salida": "exit",
    "bloqueo": "block",
    "maniobra": "shunting",
}


class LaboratoryTracks(Tracks):
    def __init__(self, network: TracksideNetwork, say: Wording) -> None:
        super().__init__(network, say)
        self._network, self._trackside = network, network.trackside
        self._joints = {joint.id: joint for joint in self._trackside.connections}
        self._segments = {segment.id: segment for segment in self._trackside.segments}

    def km(self, place: Place) -> str:
        return km_text(self._network.chainage(place))

    def place_of(self, element: SignalElement | BaliseElement) -> Place | None:
        """Where an element's offset leads, even past the track's end; None with no segment."""
        stretch = self._network.segments.get(element.place.segment)
        if stretch is None:
            return None
        beyond = Place(stretch.forward, exact(element.place.offset))
        beyond = beyond if element.direction == "nominal" else beyond.turned
        return next(iter(self._network.places(element.place, element.direction)), beyond)

    def rails(self) -> Iterator[Rail]:
        for run, path in self.level_rails(lambda length: length.stretch):
            name = run[0].stretch.name
            yield Rail(name, "main", path, self._detail(run[0].stretch), name)
        stood_on: dict[Stretch, list[Vertex]] = defaultdict(list)
        for place in self._places():
            if 0 < place.offset < place.leg.length:
                stood_on[place.leg.stretch].append(self.schematic.locate(place)[0])
        for stretch, way in self.schematic.connections.items():
            # A slant bends through whatever stands on it, however it is stretched.
            slants = way.path == sorted(way.path)
            path = sorted({*way.path, *stood_on[stretch]}) if slants else way.path
            yield Rail("", "points", path, self._detail(stretch))
        yield from self.join_rails()

    def marks(self) -> Iterator[Mark]:
        say = self.say
        for end in self._trackside.ends:
            for place in self._ends_at(end.connections[0]):
                yield self.mark("", "buffer", place, say("End {name}", name=end.id))
        for point in self._trackside.points:
            for place in self._ends_at(self._network.tip(point)):
                vertex = self.schematic.locate(place)[0]
                onward = (self.schematic.locate(leg.end)[0] for leg in place.leg.following)
                far = max(onward, key=lambda far: abs(far.row - vertex.row), default=vertex)
                yield toe(point.id, [vertex, far], self.km(place), say("Points"))
        yield from self.crossings()

    def signals(self) -> Iterator[Mark]:
        say = self.say
        for signal in self._trackside.signals:
            if place := self.place_of(signal):
                kind = _SIGNAL_KINDS.get(signal.description.lower().partition(" ")[0], "other")
                facts = signal.description or say("signal"), signal.place, say(signal.direction)
                yield self.mark(signal.id, kind, place, ", ".join(map(str, facts)))

    def rulers(self) -> list[Ruler]:
        ends = [float(end) for span in self._network.spans.values() for end in span]
        ends += [float(self._network.chainage(place)) for place in self._places()]
        low, high = min(ends, default=0), max(ends, default=0)
        return [Ruler("", [Scale(low, high, low, high)])] if low < high else []

    def _places(self) -> Iterator[Place]:
        elements: list[SignalElement | BaliseElement] = [*self._trackside.signals]
        return filter(None, map(self.place_of, [*elements, *self._trackside.balises]))

    def _ends_at(self, connection: str) -> Iterator[Place]:
        """The ends of the segments that have this connection, facing it."""
        joint = self._joints.get(connection)
        for name in joint.parts if joint else ():
            if stretch := self._network.segments.get(name):
                on_left = self._segments[name].connections[0] == connection
                yield stretch.backward.end if on_left else stretch.forward.end

    def _detail(self, stretch: Stretch) -> str:
        say, (left, right) = self.say, map(km_text, self._network.spans[stretch.name])
        return f"{say('Segment {name}', name=stretch.name)}: {extent(left, right, say)}"
