"""Which place, signal and points of a changed line are those of the line before.

A place keeps its track and km, unless the rails are just as they were and only their labels have
changed. Then it keeps its distance along them.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator
from decimal import Decimal

from etcs_codec.codec.pairing import paired
from etcs_codec.track.line import Line
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.model import Leg, Place
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal

SAME_SPOT_M = Decimal("0.05")
"""Where a track has a true length, a km gives its place only to some millimetres."""
_RENAMED_WITHIN_M, _MOVED_WITHIN_M = 100, 500

_Congruence = dict[Leg, Leg]


def is_same_spot(one: Place | None, other: Place) -> bool:
    return one is not None and one.leg is other.leg and abs(one.offset - other.offset) < SAME_SPOT_M


class Correspondence:
    """An old line matched to a new. `signals` and `points` give the successors, by old index."""

    def __init__(self, old: Railway, new: Railway) -> None:
        self.old, self.new = old, new
        self._renamed = _renamed_tracks(old.line, new.line)
        self._legs: _Congruence = {}
        self.has_same_rails = _rails(old.line) == _rails(new.line)
        if not self.has_same_rails:
            self._find_congruent_legs()
        self.signals = self._same_signals()
        self.points = self._same_points()

    def place(self, old: Place) -> Place | None:
        """The same spot on the new line, facing the same way; None if its track is gone."""
        if old.leg in self._legs:
            return Place(self._legs[old.leg], old.offset)
        track, position_m, occurrence, direction, _ = old.label
        track = self._renamed.get(track, track)
        try:
            return self.new.network.place(track, position_m, direction, occurrence)
        except Misplaced:
            return None

    def is_relabelled(self, old: Place) -> bool:
        """Whether the spot has another km."""
        new = self.place(old) if old.leg in self._legs else None
        return new is not None and new.label.position_m != old.label.position_m

    def has_moved(self, located: LocatedSignal) -> bool:
        """Whether an old signal's successor stands elsewhere."""
        return not is_same_spot(self.place(located.place), self.signals[located.number].place)

    def _find_congruent_legs(self) -> None:
        """Match each set of joined tracks to the likeliest of the same shape and lengths.

        Not so if the km leave more of its signals where they are. A part alone would prove nothing:
        a loop that is rebuilt further on has its old length too.
        """
        by_length: dict[Decimal, list[Leg]] = defaultdict(list)
        for leg in self.new.network.legs:
            by_length[leg.length].append(leg)
        seen: set[Leg] = set()
        taken: set[Leg] = set()
        for seed in sorted(self.old.network.legs, key=lambda leg: len(by_length[leg.length])):
            if seed in seen:
                continue
            joined = _congruence(seed, seed) or {}
            seen.update(joined)
            located_signals = [
                located
                for located in self.old.signalling.located_signals
                if located.place.leg in joined
            ]
            by_km = sum(
                self._fit(located, self.place(located.place)) for located in located_signals
            )
            found = (_congruence(seed, leg) for leg in by_length[seed.length] if leg not in taken)
            scored = [(self._score(legs, located_signals), legs) for legs in found if legs]
            score, best = max(scored, key=lambda pair: pair[0], default=((0, 0, 0), {}))
            if score[0] >= by_km and any(score):
                self._legs |= best
                taken.update(best.values())

    def _score(
        self, legs: _Congruence, located_signals: list[LocatedSignal]
    ) -> tuple[int, int, int]:
        """How many signals stay, and how many legs keep their track's name, and their km."""
        stay = sum(
            self._fit(located, Place(legs[located.place.leg], located.place.offset))
            for located in located_signals
        )
        labels = [(old.start.label, new.start.label) for old, new in legs.items()]
        named = [(old, new) for old, new in labels if old.track == new.track]
        return stay, len(named), sum(old == new for old, new in named)

    def _fit(self, old: LocatedSignal, place: Place | None) -> int:
        """2 if the signal stands at a place of the new line, and 1 if one of another name does."""
        there = self.new.signalling.all.on(place.part()) if place else ()
        names = [met.item.signal.name for met in there if met.facing]
        return bool(names) + (old.signal.name in names)

    def _same_signals(self) -> dict[int, LocatedSignal]:
        """Each old signal's successor: unchanged ones first, then renamed ones, then moved ones."""
        near: dict[Hashable, list[tuple[Decimal, LocatedSignal]]] = defaultdict(list)
        for located in self.new.signalling.located_signals:
            family, run = _standing(located, located.place)
            near[family, run // _MOVED_WITHIN_M].append((run, located))
        by_identity = {
            located.signal.nid_bg: located for located in self.new.signalling.located_signals
        }

        def pairs() -> Iterator[tuple[tuple[bool, bool, Decimal], int, LocatedSignal]]:
            for old in self.old.signalling.located_signals:
                family, run = _standing(old, self.place(old.place) or old.place)
                steps = (run // _MOVED_WITHIN_M + step for step in (-1, 0, 1))
                for at, located in (
                    found for step in steps for found in near.get((family, step), ())
                ):
                    apart, is_renamed = abs(at - run), located.signal.name != old.signal.name
                    if apart <= (_RENAMED_WITHIN_M if is_renamed else _MOVED_WITHIN_M):
                        yield (apart >= SAME_SPOT_M, is_renamed, apart), old.number, located
                own = None if old.signal.nid_bg is None else by_identity.get(old.signal.nid_bg)
                if own and own.signal.name == old.signal.name:
                    yield (True, False, Decimal(_MOVED_WITHIN_M)), old.number, own

        found: dict[int, LocatedSignal] = {}
        taken: set[LocatedSignal] = set()
        for _, number, located in sorted(pairs(), key=lambda pair: pair[0]):
            if number not in found and located not in taken:
                found[number] = located
                taken.add(located)
        return found

    def _same_points(self) -> dict[int, int]:
        """The successors of points: on the same rails, or else of the same name and tracks."""

        def described(railway: Railway) -> Iterator[tuple[int, Hashable, Hashable]]:
            for index, stretch in railway.network.connections.items():
                points = railway.line.points[index]
                renamed = self._renamed if railway is self.old else {}
                tracks = [renamed.get(name, name) for name in (points.from_track, points.to_track)]
                ends = frozenset(zip(tracks, (points.from_m, points.to_m), strict=True))
                leg = self._legs.get(stretch.forward, stretch.forward)
                lies = leg.stretch if leg in kept else ends
                yield index, lies, (points.name, frozenset(tracks))

        kept = set(self._legs.values())
        olds, news = list(described(self.old)), list(described(self.new))
        pairs = paired(olds, news, lambda each: each[1], lambda each: each[2])
        return {old[0]: new[0] for old, new in pairs if old and new}


def _rails(line: Line) -> object:
    return line.tracks, line.points, line.jumps, line.joins


def _standing(located: LocatedSignal, place: Place) -> tuple[Hashable, Decimal]:
    """What a signal's successor shares with it, and its km with the jumps taken out."""
    label, signal = place.label, located.signal
    family = label.track, label.direction, signal.is_main or signal.kind
    return family, place.piece().run_at(place.leg.along(place.offset))


def _renamed_tracks(old: Line, new: Line) -> dict[str, str]:
    """The new name of each track whose name is gone: that of the one new track with its km."""
    old_names, new_names = ({track.name for track in line.tracks} for line in (old, new))
    by_km = defaultdict(list)
    for track in (track for track in new.tracks if track.name not in old_names):
        by_km[track.from_m, track.to_m].append(track.name)
    gone = (track for track in old.tracks if track.name not in new_names)
    return {t.name: names[0] for t in gone if len(names := by_km[t.from_m, t.to_m]) == 1}


def _congruence(old: Leg, new: Leg) -> _Congruence | None:
    """All legs that are joined to one, paired with another's; None unless they are alike."""
    legs: _Congruence = {}
    waiting = [(old, new)]
    for one, other in waiting:
        if legs.get(one, other) is not other or _shape(one) != _shape(other):
            return None
        if one not in legs:
            legs[one] = other
            waiting.append((one.opposite, other.opposite))
            waiting += zip(one.following, other.following, strict=True)
    return legs


def _shape(leg: Leg) -> Hashable:
    return leg.length, leg.is_track, len(leg.following)
