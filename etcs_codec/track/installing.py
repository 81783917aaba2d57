"""A plan, an outline or a laboratory line as an `Installation`."""

from __future__ import annotations

from decimal import Decimal

from etcs_codec.errors import InputError
from etcs_codec.track.installation import (
    DEFAULT_ID,
    Installation,
    InstalledBalise,
    InstalledCase,
    InstalledGroup,
    InstalledSignal,
    Loaded,
)
from etcs_codec.track.laboratory.ids import signal_ids, telegram_ids
from etcs_codec.track.laboratory.reading import Reader, installed, try_decoding
from etcs_codec.track.line import km
from etcs_codec.track.outline import Outline
from etcs_codec.track.plan import Group, Plan
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.model import ZERO, Path, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import ahead, straight_on
from etcs_codec.track.trackside import Trackside

_FURTHEST_SIGNAL = Decimal(20_000)


def installation_of(
    design: Plan | Outline | Trackside, read: Reader = try_decoding
) -> Installation:
    """What a design installs. `read` decodes a laboratory line's hex, or gives None.

    An outline gets a track for each name, joined to no other. Raises `InputError` for a planned
    balise that lies on no track.
    """
    if isinstance(design, Trackside):
        return installed(design, read)
    railway = Railway(design.line if isinstance(design, Plan) else design.parallel_tracks())
    signals = tuple(
        InstalledSignal(
            name, (place,), f"{s.kind} signal, track {s.track}, {km(s.position_m, s.occurrence)}"
        )
        for name, (_, s, place) in zip(
            signal_ids(railway.line), railway.signalling.located_signals, strict=True
        )
    )
    groups = []
    for group in design.groups:
        try:
            groups.append(_group(railway, signals, group))
        except Misplaced as cause:
            raise InputError(f"group {group.nid_bg}: {cause}") from None
    whole = railway if isinstance(design, Plan) else None
    return Installation(railway.network, signals, tuple(groups), whole)


def _group(railway: Railway, signals: tuple[InstalledSignal, ...], group: Group) -> InstalledGroup:
    origin, offsets = railway.origin(group), railway.offsets(group)
    if origin.offset == origin.leg.length and origin.leg.following and max(offsets) > 0:
        origin = origin.leg.following[0].start  # Right at points, it stays with its group.
    balises = tuple(_balise(group, n_pig, origin, offset) for n_pig, offset in enumerate(offsets))
    sent = [
        dict(zip((t.case for t in own.telegrams), balise.telegrams, strict=True))
        for own, balise in zip(group.balises, balises, strict=True)
    ]
    settings = tuple(
        InstalledCase(
            name,
            case.name,
            case.aspect,
            tuple(own.get(case, b.default) for own, b in zip(sent, balises, strict=True)),
            is_default=name == DEFAULT_ID and len(group.cases) > 1,
            route=_from(origin, railway.route(group, case)) if signals else None,
            any_route=case.aspect == "proceed" and case.end_m is None,
            mode=case.mode,
            planned=case,
        )
        for name, case in zip(telegram_ids(group.cases), group.cases, strict=True)
    )
    signal = signal_m = None
    index = group.signal_index if signals else None
    if index is not None and railway.line.signals[index].kind not in ("distant", "marker"):
        signal, signal_m = signals[index], _distance(origin, signals[index].places[0])
    return InstalledGroup(str(group.nid_bg), balises, origin, settings, signal, signal_m, group)


def _from(origin: Place, route: Path | None) -> Path | None:
    if route is None or route.legs[0] is origin.leg:
        return route
    return Path(route.legs[1:], ZERO, route.length) if route.legs[1:2] == (origin.leg,) else None


def _balise(group: Group, n_pig: int, origin: Place, offset: Decimal) -> InstalledBalise:
    planned = group.balises[n_pig]
    path = straight_on(origin if offset >= 0 else origin.turned, abs(offset))
    if path.length < abs(offset):
        raise Misplaced(f"track {group.track} does not reach {km(planned.position_m)}")
    ids = telegram_ids([telegram.case for telegram in planned.telegrams])
    telegrams = [Loaded(n, t.hex, t.case.name) for n, t in zip(ids, planned.telegrams, strict=True)]
    name = f"{group.nid_bg}_{n_pig}" if len(group.balises) > 1 else str(group.nid_bg)
    place = path.end if offset >= 0 else path.end.turned
    default = telegrams[ids.index(DEFAULT_ID)]
    return InstalledBalise(name, (place,), n_pig, offset, tuple(telegrams), default)


def _distance(start: Place, goal: Place) -> Decimal | None:
    """The distance by the shortest way ahead; negative for a place just behind."""
    parts = (part for part in ahead(start, _FURTHEST_SIGNAL) if part.leg is goal.leg)
    return next((part.origin + goal.offset for part in parts), None)
