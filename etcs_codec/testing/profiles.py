"""A strategy for what a balise group says, in metres and km/h."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import TypeVar

from hypothesis import strategies as st

from etcs_codec.information import records
from etcs_codec.information.direction import Direction
from etcs_codec.information.groups import DIRECTIONS
from etcs_codec.information.identity import UNKNOWN_GROUP, GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.version_1 import is_version_1
from etcs_codec.language.versions import known_version

_Item = TypeVar("_Item")
_SPEEDS = st.integers(1, 70).map(lambda steps: 5 * steps)
_LOW_SPEEDS = st.integers(0, 8).map(lambda steps: 5 * steps)
_RELEASES = _LOW_SPEEDS | st.sampled_from(["calculated on board", "national value"])
_SECONDS = st.integers(1, 1022)
_CATEGORIES = ("cant deficiency 100 mm", "cant deficiency 275 mm", "freight G", "passenger")
_CONDITIONS = ("non-stopping area", "radio hole")
_REACTIONS = ("train trip", "service brake", "no reaction")
_LEVELS: tuple[records.LevelName, ...] = ("0", "1", "2")


def profiles(*, version: str | None = None) -> st.SearchStrategy[Profiles]:
    """Profiles that `track.build_group` sends exactly, in a group that passes the common rules.

    With no `version`, they hold only what every system version can say.
    """
    return _profiles(version is not None and not is_version_1(known_version(version)))


@st.composite
def _profiles(draw: st.DrawFn, from_version_2: bool) -> Profiles:
    return _Drawing(draw, from_version_2).profiles()


class _Drawing:
    """One example being drawn. Places are counts of one step, so that each Q_SCALE comes up."""

    def __init__(self, draw: st.DrawFn, from_version_2: bool) -> None:
        self._draw, self._from_version_2 = draw, from_version_2
        self._step_dm = draw(st.sampled_from([10, 1, 100]))

    def profiles(self) -> Profiles:
        draw, some = self._draw, self._sometimes
        reference = GroupId(draw(st.integers(0, 1023)), draw(st.integers(0, UNKNOWN_GROUP - 1)))
        ends = self._places(1, 3)
        authority = self._authority(ends) if draw(st.integers(0, 3)) < 3 else None
        reach = ends[-1] + 2_000  # Beyond any danger point or overlap.
        ids = draw(st.lists(st.integers(0, 126), max_size=4, unique=True))
        return Profiles(
            reference,
            authority,
            speeds=tuple(self._speed(*each) for each in self._covering(reach)),
            gradients=tuple(
                records.GradientStretch(*each, draw(st.integers(-254, 254)))
                for each in self._covering(reach)
            ),
            links=self._links(reference),
            conditions=tuple(
                records.ConditionStretch(*each, self._one_of(_CONDITIONS))
                for each in self._areas(3)
            ),
            restrictions=tuple(
                records.Restriction(*each, draw(_SPEEDS), nid_tsr, some())
                for each, nid_tsr in zip(self._areas(3), ids[1:], strict=False)
            ),
            revocations=tuple(ids[:1]),
            modes=self._modes(ends[-1]) if authority and some() else (),
            axle_loads=tuple(
                records.AxleLoadStretch(*each, (("E4", draw(_SPEEDS)),), some())
                for each in self._areas(1)
            ),
            default_gradient=draw(st.none() | st.integers(-255, 255)),
            level_crossings=tuple(
                records.LevelCrossing(*each, nid_lx, draw(st.none() | _LOW_SPEEDS))
                for nid_lx, each in enumerate(self._areas(2 * self._from_version_2))
            ),
            level_order=self._level_order() if some() else None,
            text=self._text() if some() else None,
        )

    def _sometimes(self) -> bool:
        return self._draw(st.booleans())

    def _one_of(self, choices: Sequence[_Item]) -> _Item:
        return self._draw(st.sampled_from(choices))

    def _metres(self, steps: int) -> float:
        whole, tenths = divmod(steps * self._step_dm, 10)
        return steps * self._step_dm / 10 if tenths else whole

    def _places(self, least: int, most: int) -> list[int]:
        gaps = st.lists(st.integers(200, 8_000), min_size=least, max_size=most)
        return list(accumulate(self._draw(gaps)))

    def _covering(self, reach: int) -> list[tuple[float, float]]:
        edges = [0, *(place for place in self._places(0, 4) if place < reach), reach]
        return list(pairwise(map(self._metres, edges)))

    def _areas(self, most: int) -> list[tuple[float, float]]:
        edges = list(map(self._metres, self._places(0, 2 * most)))
        return list(zip(edges[::2], edges[1::2], strict=False))

    def _authority(self, ends: list[int]) -> records.Authority:
        draw, metres, end = self._draw, self._metres, ends[-1]

        def timer() -> records.Timer | None:
            if not self._sometimes():
                return None
            return records.Timer(metres(end - draw(st.integers(0, 200))), draw(_SECONDS))

        section_timers = tuple(
            records.SectionTimer(metres(last), draw(_SECONDS), metres(first + 100))
            for first, last in pairwise([0, *ends])
            if self._sometimes()
        )
        authority = records.Authority(
            draw(_SPEEDS),
            metres(end),
            section_ends_m=tuple(map(metres, ends)),
            section_timers=section_timers,
            end_timer=timer(),
        )
        if self._sometimes():
            place = metres(end + draw(st.integers(0, 1_000)))
            authority = replace(authority, danger_point_m=place, release=draw(_RELEASES))
        if self._sometimes():
            authority = replace(
                authority,
                overlap_m=metres(end + draw(st.integers(1_000, 2_000))),
                overlap_timer=timer(),
                release=draw(_RELEASES),
                release_without_overlap=authority.release,
            )
        return authority

    def _speed(self, start: float, end: float) -> records.SpeedStretch:
        kmh = self._draw(_SPEEDS)
        names = self._draw(st.lists(st.sampled_from(_CATEGORIES), max_size=2, unique=True))
        slower = st.integers(0, kmh // 5).map(lambda steps: 5 * steps)
        categories = tuple((n, self._draw(_SPEEDS if "cant" in n else slower)) for n in names)
        return records.SpeedStretch(start, end, kmh, self._sometimes(), categories)

    def _links(self, sender: GroupId) -> tuple[records.Link, ...]:
        links, nid_bg = [], sender.group
        for place in self._places(0, 4):
            nid_bg = (nid_bg + self._draw(st.integers(1, 4_000))) % UNKNOWN_GROUP
            group = GroupId((sender.country + self._sometimes()) % 1024, nid_bg)
            direction: Direction = self._one_of(DIRECTIONS)
            reaction, accuracy = self._one_of(_REACTIONS), self._draw(st.integers(1, 63))
            links.append(records.Link(self._metres(place), group, direction, reaction, accuracy))
        return tuple(links)

    def _modes(self, end: int) -> tuple[records.ModeStretch, ...]:
        start = self._draw(st.integers(0, end - 1))
        area = records.ModeStretch(
            self._metres(start),
            self._metres(end),
            self._one_of(["on sight", "limited supervision"][: 1 + self._from_version_2]),
            self._draw(st.none() | _LOW_SPEEDS),
            self._metres(self._draw(st.integers(0, 300))),
            start_supervised=not (self._from_version_2 and self._sometimes()),
        )
        return (area,)

    def _level_order(self) -> records.LevelOrder:
        names = self._draw(st.lists(st.sampled_from(_LEVELS), min_size=1, unique=True))
        [border] = self._places(1, 1)
        levels = (records.Level(name, None, self._metres(border // 2)) for name in names)
        return records.LevelOrder(
            self._metres(border) if self._sometimes() else None, tuple(levels)
        )

    def _text(self) -> records.Text:
        words = self._draw(st.text(st.characters(min_codepoint=32, max_codepoint=255), max_size=20))
        start, length = map(self._metres, self._places(2, 2))
        return records.Text(words, start, length, important=self._sometimes())
