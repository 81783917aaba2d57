"""A laboratory line's signals, balises and labelled telegrams, on its network."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import lru_cache
from itertools import islice

from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.track import trackside as xml
from etcs_codec.track.installation import (
    Installation,
    InstalledBalise,
    InstalledCase,
    InstalledGroup,
    InstalledSignal,
    Loaded,
)
from etcs_codec.track.laboratory.labels import CaseLabel, case_label
from etcs_codec.track.laboratory.positions import has_in_order
from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.rails.model import ZERO, Leg, Path, Place
from etcs_codec.track.rails.walking import Placed, ahead, paths

Reader = Callable[[str], Telegram | None]
_FURTHEST_NEIGHBOUR = Decimal(1000)  # Beyond this, two balises are taken for not being in line.
_SAME_PLACE = Decimal("0.001")
_MOST_WAYS = 1000


@lru_cache(4096)  # Many routes may be set on one line.
def try_decoding(digits: str) -> Telegram | None:
    try:
        telegram = decode(digits)
    except DecodeError:
        return None
    return None if telegram.header.Q_MEDIA else telegram


def installed(trackside: xml.Trackside, read: Reader) -> Installation:
    network = TracksideNetwork(trackside)
    signals = tuple(
        InstalledSignal(
            signal.id, network.places(signal.place, signal.direction), signal.description
        )
        for signal in trackside.signals
    )
    placed = Placed((place, signal) for signal in signals for place in signal.places)
    members: dict[str, list[tuple[int, xml.BaliseElement]]] = {}
    for balise in trackside.balises:
        name, n_pig = _membership(balise, read)
        members.setdefault(name, []).append((n_pig, balise))
    groups = (
        _group(network, placed, name, sorted(own, key=lambda member: member[0]))
        for name, own in members.items()
    )
    return Installation(network, signals, tuple(groups))


def _membership(balise: xml.BaliseElement, read: Reader) -> tuple[str, int]:
    """A balise's group, by its Id unless that tells no position, and its header's N_PIG, if any."""
    telegrams = (read(data.hex) for data in balise.telegrams if data.programmed)
    header = next((telegram.header for telegram in telegrams if telegram is not None), None)
    if header is None:
        return balise.group, int(balise.id.removeprefix(balise.group)[1:10] or 0)
    by_header = header.N_TOTAL and balise.group == balise.id
    return str(header.NID_BG) if by_header else balise.group, header.N_PIG


def _group(
    network: TracksideNetwork,
    signals: Placed[InstalledSignal],
    name: str,
    members: list[tuple[int, xml.BaliseElement]],
) -> InstalledGroup:
    elements = [element for _, element in members]
    places = [network.places(element.place, element.direction) for element in elements]
    origin = places[0][0] if len(places[0]) == 1 and members[0][0] == 0 else None
    offsets = [_offset(origin, own) if origin else None for own in places]
    # The numbering orients a group of several balises, whatever their Direction says.
    if origin and next(filter(None, offsets), ZERO) < 0:
        origin, offsets = origin.turned, [offset and -offset for offset in offsets]
    balises = tuple(
        _balise(element, n_pig, own, offset)
        for (n_pig, element), own, offset in zip(members, places, offsets, strict=True)
    )
    labels = [[case_label(data.description) for data in element.telegrams] for element in elements]
    stops = (label for own in labels for label in own if label.aspect == "stop")
    signal_m = next((label.distance for label in stops), None)
    signal = None if origin is None or signal_m is None else _signal_at(signals, origin, signal_m)
    settings = tuple(_settings(balises, labels, origin))
    return InstalledGroup(name, balises, origin, settings, signal, signal_m)


def _offset(origin: Place, places: tuple[Place, ...]) -> Decimal | None:
    for start, way in ((origin, 1), (origin.turned, -1)):
        for part in ahead(start, _FURTHEST_NEIGHBOUR):
            for place in (place for place in places if place.leg.stretch is part.leg.stretch):
                at = part.origin + (place if place.leg is part.leg else place.turned).offset
                if at <= part.end or part.leg is start.leg:
                    return at * way
    return None


def _balise(
    element: xml.BaliseElement, n_pig: int, places: tuple[Place, ...], offset: Decimal | None
) -> InstalledBalise:
    loaded = [Loaded(d.id, d.hex, case_label(d.description).name) for d in element.telegrams]
    default = next((telegram for telegram in loaded if telegram.id == element.default_id), None)
    return InstalledBalise(element.id, places, n_pig, offset, tuple(loaded), default)


def _settings(
    balises: tuple[InstalledBalise, ...], labels: list[list[CaseLabel]], origin: Place | None
) -> Iterator[InstalledCase]:
    """A group's cases: telegrams are sent together if they share a label, or else an Id."""
    labelled = [
        list(zip(b.telegrams, own, strict=True)) for b, own in zip(balises, labels, strict=True)
    ]
    switched = [n for n, own in enumerate(labelled) if len(own) > 1] or [0]
    cases = {data.id: label for n in reversed(switched) for data, label in labelled[n]}
    default = balises[switched[0]].default
    for name, label in cases.items():
        sends = (_sent(b, own, name, label) for b, own in zip(balises, labelled, strict=True))
        proceeds = label.aspect == "proceed"
        yield InstalledCase(
            name,
            label.name,
            label.aspect,
            tuple(sends),
            is_default=len(cases) > 1 and default is not None and default.id == name,
            route=_route(origin, label) if origin and proceeds else None,
            any_route=proceeds and label.distance is None,
            mode=label.mode,
        )


def _sent(
    balise: InstalledBalise, own: list[tuple[Loaded, CaseLabel]], name: str, label: CaseLabel
) -> Loaded | None:
    alike = [data for data, other in own if label.aspect and other == label]
    same_id = (data for data in alike or balise.telegrams if data.id == name)
    return next(same_id, None) or next(
        iter(alike), balise.default or next(iter(balise.telegrams), None)
    )


def _route(origin: Place, label: CaseLabel) -> Path | None:
    """The way of the label's length over its segments, and over no other diagonal."""

    def onward(leg: Leg) -> list[Leg]:
        named = [each for each in leg.following if each.stretch.name in label.via]
        plain = [each for each in leg.following if each.is_track and each not in named]
        return [*reversed(named), *plain]  # A diagonal is taken at the first chance.

    if label.distance is None:
        return None
    for path in islice(paths(origin, label.distance, onward=onward), _MOST_WAYS):
        diagonals = [leg.stretch.name for leg in path.legs[1:] if not leg.is_track]
        if (
            label.distance - path.length < _SAME_PLACE
            and diagonals == [name for name in label.via if name in diagonals]
            and has_in_order((leg.stretch.name for leg in path.legs[1:]), label.via)
        ):
            return path
    return None


def _signal_at(
    signals: Placed[InstalledSignal], origin: Place, distance: Decimal
) -> InstalledSignal | None:
    start = origin if distance >= 0 else origin.turned
    met = (met for part in ahead(start, abs(distance) + _SAME_PLACE) for met in signals.on(part))
    there = (m for m in met if abs(m.at - abs(distance)) < _SAME_PLACE)
    return next((m.item for m in there if m.facing == (start is origin)), None)
