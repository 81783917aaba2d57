"""What lies beyond an end of authority: its danger point, its overlap and their release speeds."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from itertools import chain
from math import ceil, isinf
from typing import NamedTuple

from etcs_codec.phrases import conjoined, phrase, term
from etcs_codec.planning.filling.authority_packets import SPEED_STEP, EndOfAuthority
from etcs_codec.planning.placing.notes import NoteKind, Notes, Severity
from etcs_codec.planning.project import Project
from etcs_codec.track.rails.danger_points import DangerPoint
from etcs_codec.track.rails.model import ZERO, Place
from etcs_codec.track.rails.signalling import LocatedSignal
from etcs_codec.track.rails.walking import behind, straight_on

_RULE = "ES-RELEASE"
_FAR_ENOUGH = Decimal(3000)  # No danger point lies further.
_CLEAR_OF_A_GROUP_M = Decimal(60)  # Its balises, the train's nose and the odometer's error.


class _Room(NamedTuple):
    metres: Decimal
    what: str


class EndsOfAuthority:
    """Works out each end of authority.

    A release speed lets every train stop before the danger point: the stated one, or else the first
    on the rails. One that the engineer has given is sent as it is.
    """

    def __init__(self, project: Project) -> None:
        self._project = project
        self._overlaps: dict[LocatedSignal | None, list[Decimal | None]] = defaultdict(
            lambda: [None]
        )
        for _, end, row in chain(*project.signalling.table.values()):
            self._overlaps[end] += [row.overlap_m] if row else []
        self._found: dict[tuple[Place, LocatedSignal | None, Decimal | None], EndOfAuthority] = {}
        self._notes: list[tuple[NoteKind, Severity, str, str, Place]] = []

    def at_stop(self, end: Place, located: LocatedSignal | None) -> EndOfAuthority:
        """The end for a signal's stop telegram, which cannot know by which route a train came."""
        return self.of_routes(end, located, self._overlaps[located])

    def of_routes(
        self, end: Place, located: LocatedSignal | None, overlaps_m: Sequence[Decimal | None]
    ) -> EndOfAuthority:
        """The shortest overlap and lowest release speed of some routes. Each has its own overlap,
        or with None the signal's."""
        for key in ((end, located, overlap_m) for overlap_m in overlaps_m):
            if key not in self._found:
                self._found[key] = self._eoa(*key)
        each = [self._found[end, located, overlap_m] for overlap_m in overlaps_m]
        least = min(each, key=lambda eoa: eoa.overlap_m)
        kmh = min(b.overlap_release_kmh if b.overlap_m else b.release_kmh for b in each)
        if least.overlap_m:
            # A train that loses its overlap must not gain speed by that.
            return least._replace(release_kmh=min(least.release_kmh, kmh), overlap_release_kmh=kmh)
        return least._replace(release_kmh=kmh)

    @property
    def signals(self) -> set[LocatedSignal]:
        """The signals at which an authority ends, so far."""
        return {located for _, located, _ in self._found if located}

    def note(self, notes: Notes) -> None:
        for note in self._notes:
            notes.add(*note)

    def _eoa(
        self, end: Place, located: LocatedSignal | None, overlap_m: Decimal | None
    ) -> EndOfAuthority:
        parameters, signal = self._project.parameters, located.signal if located else None
        if end.ending == "buffer":
            own = signal.release_speed_kmh if signal else None
            return EndOfAuthority(parameters["buffer_release_speed_kmh"] if own is None else own)
        if signal is None or located is None:
            track = end.label.track
            cause = phrase(
                "authorities on track {track} stop at the edge of the data, at {km}",
                track=track,
                km=end.label,
            )
            self._notes.append(("assumed", "info", "ES-AUTHORITY", cause, end))
            return EndOfAuthority(parameters["release_speed_kmh"])
        overlap_m = signal.overlap_m if overlap_m is None else overlap_m
        danger = self._stated(located, phrase("danger point"), signal.danger_point_m)
        overlap = self._stated(located, "overlap", overlap_m or None)
        found = self._project.railway.danger_points.first_beyond(end, _FAR_ENOUGH)
        first = _Room(found.metres, _lies(found)) if found else None
        if danger and first and first.metres < danger.metres:
            cause = phrase(
                "the danger point of {signal} is {stated} m beyond it, but {room} {metres} m"
                " beyond it",
                signal=located,
                stated=f"{danger.metres:f}",
                room=first.what,
                metres=f"{first.metres.normalize():f}",
            )
            self._notes.append(("collision", "warning", _RULE, cause, located.place))
        release = self._release(located, danger or first, is_final=not overlap)
        eoa = EndOfAuthority(release, danger.metres if danger else ZERO)
        if overlap:
            release = self._release(located, overlap, is_final=True)
            return eoa._replace(overlap_m=overlap.metres, overlap_release_kmh=release)
        return eoa

    def _stated(self, located: LocatedSignal, what: str, metres: Decimal | None) -> _Room | None:
        if metres is None:
            return None
        way = straight_on(located.place, metres)
        if way.length < metres:
            is_open = way.end.ending == "open"
            end = phrase("the edge of the data") if is_open else phrase("the buffer stop")
            cause = phrase(
                "the {what} of {signal} lies beyond {end}, and is sent as {metres} m",
                what=term(what),
                signal=located,
                end=end,
                metres=f"{way.length:f}",
            )
            self._notes.append(
                ("collision", "info" if is_open else "error", _RULE, cause, located.place)
            )
        return _Room(
            way.length,
            phrase("its overlap ends") if what == "overlap" else phrase("its danger point lies"),
        )

    def overlap_timer_m(self, located: LocatedSignal, group_m: Decimal) -> Decimal:
        """How far before a signal its overlap's timer starts: a train that stops beyond there
        gives the overlap up (Subset-026 3.8.4.4.3). The signal's group begins `group_m` before it.

        It starts beyond the group that gives the authority, or the overlap would lapse as it is
        received (3.8.4.4.4).
        """
        project, start = self._project, self._project.parameters["overlap_timer_m"]
        last_main = project.signalling.last_main
        for part in behind(
            located.place,
            -start - _CLEAR_OF_A_GROUP_M,
            lambda part: not last_main(part),
            routed=True,
            within=project.areas.level_1,
        ):
            main = last_main(part)
            if main or part.last:
                start = min(start, -(main.at if main else part.start) - _CLEAR_OF_A_GROUP_M)
        return max(start, group_m + _CLEAR_OF_A_GROUP_M / 2)

    def _release(self, located: LocatedSignal, room: _Room | None, *, is_final: bool) -> Decimal:
        """A release speed. With an overlap, the engineer's own speed is the overlap's."""
        own = located.signal.release_speed_kmh
        wanted = self._project.parameters["release_speed_kmh"] if own is None else own
        if room is None or not wanted:
            return wanted
        speeds = range(int(wanted), 0, -SPEED_STEP)
        needs = {}
        overruns = self._project.brakes.overruns(located.place, _FAR_ENOUGH, speeds)
        for kmh, metres in zip(speeds, overruns, strict=False):
            needs[kmh] = metres
            if metres <= room.metres:
                break
        allowed = next((kmh for kmh, metres in needs.items() if metres <= room.metres), 0)
        if allowed < wanted and (is_final or own is not None):
            where = phrase(
                "{room} {metres} m beyond it", room=room.what, metres=f"{room.metres.normalize():f}"
            )
            told = conjoined(
                _need(kmh, needs[kmh])
                for kmh in dict.fromkeys([speeds[0], *([SPEED_STEP] * (not allowed))])
            )
            if own is not None and is_final:
                cause = phrase(
                    "the release speed of {signal} is too high: {where}, and {told}",
                    signal=located,
                    where=where,
                    told=told,
                )
                self._notes.append(("collision", "error", _RULE, cause, located.place))
                return own
            cause = phrase(
                "the release speed of {signal} is lowered to {allowed} km/h: {where}, and {told}",
                signal=located,
                allowed=allowed,
                where=where,
                told=told,
            )
            if not is_final:
                cause = phrase("without its overlap, {cause}", cause=cause)
            severity: Severity = "warning" if is_final and not allowed else "info"
            self._notes.append(("rounded", severity, _RULE, cause, located.place))
        return Decimal(allowed)


def _lies(danger: DangerPoint) -> str:
    if danger.kind == "fouling point":
        return phrase("the fouling point of points {name} lies", name=danger.name)
    if danger.kind == "level crossing":
        return phrase("level crossing {name} lies", name=danger.name)
    return phrase("a buffer stop lies") if danger.kind == "buffer stop" else phrase("points lie")


def _need(kmh: int, metres: float) -> str:
    if isinf(metres):
        return phrase("{speed} km/h needs a lesser descent", speed=kmh)
    return phrase("{speed} km/h needs {metres} m", speed=kmh, metres=ceil(metres))
