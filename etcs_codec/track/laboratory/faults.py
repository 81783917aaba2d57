"""What is wrong with a `Trackside`, as data."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from etcs_codec.phrases import conjoined, phrase
from etcs_codec.track.laboratory.topology import TracksideNetwork, exact
from etcs_codec.track.trackside import (
    BaliseElement,
    Element,
    FaultKind,
    SignalElement,
    Trackside,
    TracksideFault,
    number_text,
)

_HEX = re.compile("[0-9A-Fa-f]+")


def faults_of(trackside: Trackside) -> tuple[TracksideFault, ...]:
    """Every fault of a trackside and of the files that it was read from.

    With no topology at all, places cannot be judged and are not. The telegrams are not decoded.
    """
    network = TracksideNetwork(trackside)
    placed: tuple[SignalElement | BaliseElement, ...] = (*trackside.signals, *trackside.balises)
    return (
        *trackside.file_faults,
        *_duplicates(trackside.parts),
        *_duplicates(trackside.connections),
        *_duplicates(trackside.signals),
        *_duplicates(trackside.balises),
        *_part_faults(trackside),
        *_connection_faults(trackside),
        *_tip_faults(network),
        *(_place_faults(network, placed) if trackside.parts else ()),
        *(fault for balise in trackside.balises for fault in _telegram_faults(balise)),
    )


def _fault(
    kind: FaultKind, element: Element, message: str, found: str = "", expected: str = ""
) -> TracksideFault:
    return TracksideFault(kind, element.label, message, found, expected, element.source)


def _duplicates(elements: Iterable[Element]) -> Iterator[TracksideFault]:
    seen: set[str] = set()
    for element in elements:
        if element.id in seen:
            yield _fault(
                "duplicate", element, phrase("its Id is used twice"), element.id, "a unique Id"
            )
        seen.add(element.id)


def _part_faults(trackside: Trackside) -> Iterator[TracksideFault]:
    joints = {joint.id: joint for joint in trackside.connections}
    for part in trackside.parts:
        for position, name in enumerate(part.connections):
            if name in part.connections[:position]:
                cause = phrase("twice")
            elif name not in joints:
                cause = phrase("but there is no such connection")
            elif part.id not in joints[name].parts:
                cause = phrase("which joins {parts}", parts=conjoined(joints[name].parts))
            else:
                continue
            expected = f"a connection to {part.id}"
            yield _fault(
                "connection",
                part,
                phrase("names {name}, {cause}", name=name, cause=cause),
                name,
                expected,
            )


def _connection_faults(trackside: Trackside) -> Iterator[TracksideFault]:
    parts = {part.id: part for part in trackside.parts}
    for joint in trackside.connections:
        for position, name in enumerate(joint.parts):
            if name in joint.parts[:position]:
                cause = phrase("to itself")
            elif name not in parts:
                cause = phrase("but there is no such end, segment or point")
            elif joint.id not in parts[name].connections:
                cause = phrase("which does not name this connection")
            else:
                continue
            expected = f"a track part that names {joint.id}"
            yield _fault(
                "connection",
                joint,
                phrase("joins {name}, {cause}", name=name, cause=cause),
                name,
                expected,
            )
        first, second = map(number_text, joint.chainages)
        if first != second:
            yield _fault(
                "chainage",
                joint,
                phrase("Kp2 is {second} but Kp1 is {first}", second=second, first=first),
                second,
                first,
            )
    yield from _point_lengths(trackside)


def _point_lengths(trackside: Trackside) -> Iterator[TracksideFault]:
    chainages = {joint.id: joint.chainages[0] for joint in trackside.connections}
    for point in trackside.points:
        places = sorted({chainages[name] for name in point.connections if name in chainages})
        if len(places) > 1:
            found = ", ".join(map(number_text, places))
            message = phrase(
                "its connections lie at {metres} m, but a point has no length", metres=found
            )
            yield _fault("chainage", point, message, found, "one chainage")


def _tip_faults(network: TracksideNetwork) -> Iterator[TracksideFault]:
    for point in network.trackside.points:
        tip, first = network.tip(point), point.connections[0]
        if tip != first:
            message = phrase(
                "Connection1 should be the tip, which by the track's shape is {tip}", tip=tip
            )
            yield _fault("point tip", point, message, first, tip)


def _place_faults(
    network: TracksideNetwork, elements: Iterable[SignalElement | BaliseElement]
) -> Iterator[TracksideFault]:
    segments = {segment.id for segment in network.trackside.segments}
    for element in elements:
        segment, offset = element.place.segment, element.place.offset
        stretch = network.segments.get(segment)
        if segment not in segments:
            message = phrase("lies on {segment}, but there is no such segment", segment=segment)
            yield _fault("outside segment", element, message, segment, "a segment's Id")
        elif stretch and not 0 <= exact(offset) <= stretch.length:
            found, most = number_text(offset), number_text(float(stretch.length))
            message = phrase(
                "lies outside its segment: Offset is {offset}, and {segment} is {metres} m long",
                offset=found,
                segment=segment,
                metres=most,
            )
            yield _fault("outside segment", element, message, found, f"0 to {most}")


def _telegram_faults(balise: BaliseElement) -> Iterator[TracksideFault]:
    ids = [data.id for data in balise.telegrams]
    if not ids:
        yield _fault("telegram", balise, phrase("has no BaliseData"), "none", "at least one")
    elif balise.default is None:
        message = phrase("its DefaultTelegramId names none of its telegrams")
        yield _fault("telegram", balise, message, balise.default_id or "none", " or ".join(ids))
    for position, data in enumerate(balise.telegrams):
        if data.id in ids[:position]:
            yield _fault(
                "duplicate",
                balise,
                phrase("has two telegrams {id}", id=data.id),
                data.id,
                "a unique Id",
            )
        if not _HEX.fullmatch(data.hex):
            message = phrase("telegram {id} is not plain hex", id=data.id)
            yield _fault("telegram", balise, message, data.hex[:40] or "nothing", "hex digits")
