"""A route that is set: the balises on it, and what each of them sends."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from etcs_codec.errors import UsageError
from etcs_codec.replay.aspects import Aspects
from etcs_codec.replay.places import hint, path_between, signal_named, terminus
from etcs_codec.track.case_labels import CaseLabel, case_label
from etcs_codec.track.network import Network, Path
from etcs_codec.track.plan import Plan
from etcs_codec.track.plan_trackside import plan_trackside
from etcs_codec.track.trackside import Balise, Trackside

_CLEARANCE = 1
"""Metres short of a closed signal's group at which a train halts."""


@dataclass(frozen=True)
class Sender:
    """A balise on a route, by its Id and its group's. `hex` is None if it is not programmed."""

    location_m: float
    id: str
    group: str
    hex: str | None

    def is_named(self, name: str) -> bool:
        return name in (self.id, self.group)


@dataclass(frozen=True)
class Route:
    """What `set_route` gives. `start` and `end` are words for people; `balises` are in order.

    `unsignalled` is the first group that sends its stop because it has no route this way.
    """

    start: str
    end: str
    length_m: float
    segments: tuple[str, ...]
    balises: tuple[Sender, ...]
    unsignalled: str | None = None


def set_route(
    line: Trackside | Plan,
    *,
    start: str,
    to: str,
    via: Iterable[str] = (),
    closed: Iterable[str] = (),
    send: Mapping[str, str] | None = None,
) -> Route:
    """Set the route between two places, each a signal's Id or `SEGMENT:OFFSET`.

    It runs over the segments `via`, in that order. Its signals are open, but for those `closed`.
    `send` maps a group's or a balise's Id to the Id of the telegram that it is to send.
    Raises `UsageError` for a name that the line lacks, or if no track leads there.
    """
    trackside = plan_trackside(line) if isinstance(line, Plan) else line
    if not trackside.segments:
        raise UsageError("the line has no segments; name its topology file too")
    network = Network(trackside)
    aspects = Aspects(network)
    origin, goal = terminus(network, start), terminus(network, to)
    path = path_between(network, origin, goal, names(via), aspects.signalled())
    stops = [_closed_at(network, aspects, path, name) for name in names(closed)]
    cases = aspects.choose(path, stops)
    met = network.balises_on(path)
    _refuse_twins([m.element for m in met])
    ordered = _ordered([m.element for m in met], send or {})
    senders = [
        Sender(m.distance, m.element.id, m.element.group, _hex(m.element, ordered, cases))
        for m in met
    ]
    length, end = path.length, goal.name
    guards = aspects.guarding(path, length) if goal.signal else []
    if guards and cases[guards[-1]].aspect == "stop":
        first = next((s.location_m for s in senders if s.group == guards[-1]), None)
        if first is not None:
            length, end = max(first - _CLEARANCE, 0), f"the group of {end}, which is closed"
            senders = [sender for sender in senders if sender.location_m < length]
    begin = f"{origin.name}, {path.legs[0].direction} direction"
    segments = tuple(leg.segment for leg in path.legs)
    stuck = {name for name, case in aspects.choose(path, ()).items() if case.aspect == "stop"}
    facing = (m.element.group for m in met if m.facing and m.element.id not in ordered)
    unsignalled = next((name for name in facing if name in stuck and name not in guards), None)
    return Route(begin, end, length, segments, tuple(senders), unsignalled)


def names(given: Iterable[str | int]) -> list[str]:
    """Ids as text. One alone may stand for a list of it."""
    return [str(name).strip() for name in ([given] if isinstance(given, str | int) else given)]


def not_on_route(name: str, ids: Iterable[str]) -> UsageError:
    return UsageError(f"there is no group or balise {name} on this route{hint(name, ids)}")


def _closed_at(network: Network, aspects: Aspects, path: Path, name: str) -> float:
    signal = signal_named(network, name)
    met = next((m for m in network.signals_on(path) if m.element is signal and m.facing), None)
    if met is None:
        raise UsageError(f"signal {name} does not face the train on this route")
    if not aspects.guarding(path, met.distance):
        raise UsageError(f"no telegram is marked as the stop of {name}; choose one by its Id")
    return met.distance


def _refuse_twins(balises: list[Balise]) -> None:
    first: dict[str, Balise] = {}
    for balise in balises:
        if first.setdefault(balise.id, balise) is not balise:
            raise UsageError(f"two balises on this route have the Id {balise.id}")


def _ordered(balises: list[Balise], send: Mapping[str, str]) -> dict[str, str]:
    """The hex that each balise is told to send. A group's order leaves its fixed balises alone."""
    ordered: dict[str, str] = {}
    for name, wanted in zip(names(send), names(send.values()), strict=True):
        named = [balise for balise in balises if name in (balise.id, balise.group)]
        if not named:
            raise not_on_route(name, (balise.id for balise in balises))
        found = {b.id: data.hex for b in named for data in b.telegrams if data.id == wanted}
        if not found:
            ids = ", ".join(dict.fromkeys(data.id for b in named for data in b.telegrams))
            raise UsageError(f"{name} has no telegram {wanted}; it has {ids or 'none'}")
        ordered |= found
    return ordered


def _hex(balise: Balise, ordered: dict[str, str], cases: dict[str, CaseLabel]) -> str | None:
    sent = ordered.get(balise.id)
    if sent is None and balise.telegrams:
        case = cases.get(balise.group)
        labelled = (d for d in balise.telegrams if case_label(d.description) == case)
        only = balise.telegrams[0] if len(balise.telegrams) == 1 else None
        data = next(labelled, None) or balise.default or only
        if data is None:
            raise UsageError(f"{balise.label}: its DefaultTelegramId names none of its telegrams")
        sent = data.hex
    return sent if sent and sent.strip("0") else None
