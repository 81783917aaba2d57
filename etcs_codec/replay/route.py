"""A route that is set: the balises on it, and what each of them sends."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from etcs_codec.errors import UsageError
from etcs_codec.replay.aspects import MODES, Aspects, stop_of
from etcs_codec.replay.places import Places, hint
from etcs_codec.track.installation import (
    InstalledBalise,
    InstalledCase,
    InstalledGroup,
    InstalledSignal,
)
from etcs_codec.track.installing import installation_of
from etcs_codec.track.line import Mode
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside, group_in

_CLEARANCE = 1
"""Metres short of a signal's group at which a train halts."""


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
    """A route that `set_route` has set. `start` and `end` are words; `balises` are in order.

    `unsignalled` is the first group that sends its stop because it has no route this way.
    `signals` are those that face the train, each with where a train waits at it.
    `ends_closed` is whether the goal is a closed signal, before whose group the train halts.
    """

    start: str
    end: str
    length_m: float
    segments: tuple[str, ...]
    balises: tuple[Sender, ...]
    unsignalled: str | None = None
    signals: tuple[tuple[str, float], ...] = ()
    ends_closed: bool = False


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
    `send` maps a group's or a balise's Id to the Id of the telegram that it is to send, or a
    signal's Id to the mode of its route: `full`, `on sight` or `shunting`.
    Raises `UsageError` for a name that the line lacks, or if no track leads there.
    """
    if isinstance(line, Trackside) and not line.segments:
        raise UsageError("the line has no segments; name its topology file too")
    installation = installation_of(line)
    places = Places(installation)
    origin, goal = places.terminus(start), places.terminus(to)
    path = places.path(origin, goal, names(via))
    aspects = Aspects(installation, path)
    sent = dict(zip(names(send or {}), names((send or {}).values()), strict=True))
    modes = {name: mode for name in sent for mode in MODES if mode == sent[name].lower()}
    orders = _orders(places, aspects, modes | dict.fromkeys(names(closed)))
    guard = aspects.guard(goal.signal) if goal.signal else None
    if goal.signal and guard and "shunting" in orders.values():
        orders.setdefault(goal.signal, None)  # Open for trains, it would trip the move.
    met = list(installation.placed_balises.along(path))
    balises = [m.item[1] for m in met]
    _refuse_twins(balises)
    ordered = _ordered(balises, {name: sent[name] for name in sent if name not in modes})
    encounters = [aspects.encounter(*m.item, m.at) for m in met]
    settings = {each: aspects.setting(each, orders) for each in set(encounters) if each}
    senders = []
    for (at, (group, balise), *_), encounter in zip(met, encounters, strict=True):
        sends = _hex(group, balise, ordered, settings[encounter] if encounter else stop_of(group))
        senders.append(Sender(float(at), balise.id, group_in(balise.id), sends))
    length, end, ends_closed = float(path.length), goal.name, False
    if guard and guard in settings and aspects.stops(guard, orders):
        first = met[encounters.index(guard)].at
        length, end = max(float(first - _CLEARANCE), 0), f"the group of {end}, which is closed"
        ends_closed = True
        senders = [sender for sender in senders if sender.location_m < length]
    free = (e for e, b in zip(encounters, balises, strict=True) if e and b.id not in ordered)
    stuck = (each.group for each in dict.fromkeys(free) if aspects.stops(each, {}))
    unsignalled = next(
        (g.name for g in stuck if not goal.signal or g.signal is not goal.signal), None
    )
    begin = f"{origin.name}, {places.positions.of(path.start)[0]} direction"
    segments = tuple(places.positions.passed(path))
    halts = []
    for signal, places_m in aspects.signals.items():
        own = aspects.guard(signal)
        at = met[encounters.index(own)].at if own and own in settings else places_m[0]
        halts.append((signal.id, min(max(float(at - _CLEARANCE), 0), length)))
    return Route(
        begin, end, length, segments, tuple(senders), unsignalled, tuple(halts), ends_closed
    )


def names(given: Iterable[str | int]) -> list[str]:
    """Ids as text. One alone may stand for a list of it."""
    return [str(name).strip() for name in ([given] if isinstance(given, str | int) else given)]


def not_on_route(name: str, ids: Iterable[str]) -> UsageError:
    return UsageError(f"there is no group or balise {name} on this route{hint(name, ids)}")


def _orders(
    places: Places, aspects: Aspects, wanted: Mapping[str, Mode | None]
) -> dict[InstalledSignal, Mode | None]:
    """The signals that are to show a mode, or with None to be closed."""
    orders = {places.signal(name): mode for name, mode in wanted.items()}
    for signal, mode in orders.items():
        if signal not in aspects.signals:
            raise UsageError(f"signal {signal.id} does not face the train on this route")
        if not (guard := aspects.guard(signal)):
            what = "a route" if mode else "the stop"
            raise UsageError(
                f"no telegram is marked as {what} of {signal.id}; choose one by its Id"
            )
        if mode and aspects.stops(guard, {signal: mode}):
            raise UsageError(f"signal {signal.id} has no {mode} route that leads this way")
    return orders


def _refuse_twins(balises: list[InstalledBalise]) -> None:
    first: dict[str, InstalledBalise] = {}
    for balise in balises:
        if first.setdefault(balise.id, balise) is not balise:
            raise UsageError(f"two balises on this route have the Id {balise.id}")


def _ordered(balises: list[InstalledBalise], send: Mapping[str, str]) -> dict[str, str]:
    """The hex that each balise is told to send. A group's order leaves its fixed balises alone."""
    ordered: dict[str, str] = {}
    for name, wanted in send.items():
        named = [balise for balise in balises if name in (balise.id, group_in(balise.id))]
        if not named:
            raise not_on_route(name, (balise.id for balise in balises))
        found = {b.id: data.hex for b in named for data in b.telegrams if data.id == wanted}
        if not found:
            ids = ", ".join(dict.fromkeys(data.id for b in named for data in b.telegrams))
            raise UsageError(f"{name} has no telegram {wanted}; it has {ids or 'none'}")
        ordered |= found
    return ordered


def _hex(
    group: InstalledGroup,
    balise: InstalledBalise,
    ordered: dict[str, str],
    setting: InstalledCase | None,
) -> str | None:
    sent = ordered.get(balise.id)
    if sent is None and balise.telegrams:
        only = balise.telegrams[0] if len(balise.telegrams) == 1 else None
        data = setting.sends[group.balises.index(balise)] if setting else balise.default or only
        if data is None:
            cause = "its DefaultTelegramId names none of its telegrams"
            raise UsageError(f"Balise {balise.id}: {cause}")
        sent = data.hex
    return sent if sent and sent.strip("0") else None
