"""A line as the laboratory's simulator holds it: track parts, signals and programmed balises.

This is the data alone: `laboratory` reads and judges it, and `plan_trackside` writes one.
Lengths are metres. Nominal is from a segment's left end to its right end.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from etcs_codec.track.line import Direction as Direction

DIAGONAL = 999
"""The `row` of a segment that is drawn between two rows."""


def group_in(balise_id: str) -> str:
    """The group's part of a balise's Id: `104` of `104_1`."""
    group, _, position = balise_id.rpartition("_")
    return group if group and position.isdecimal() else balise_id


def number_text(metres: float) -> str:
    """A length with no needless digits: 25, 250.5."""
    return f"{round(metres, 6) + 0.0:.6f}".rstrip("0").rstrip(".")


@dataclass(frozen=True)
class SegmentOffset:
    """`offset` metres from the left end of a segment."""

    segment: str
    offset: float

    def __str__(self) -> str:
        return f"{self.segment}:{number_text(self.offset)}"


@dataclass(frozen=True)
class Element:
    """What every element has.

    `kept` is what its file held beyond this model, as XML, so that it can be written back.
    `source` is the file and line that it came from, if any.
    """

    id: str
    kept: str = field(default="", kw_only=True, repr=False)
    source: str = field(default="", kw_only=True, repr=False, compare=False)

    @property
    def tag(self) -> str:
        """The element's kind, as the file names it."""
        return type(self).__name__.removesuffix("Element")

    @property
    def label(self) -> str:
        """The element's kind and id, as in `Signal E1_SP`."""
        return f"{self.tag} {self.id}"


@dataclass(frozen=True)
class TrackPart(Element):
    """An end, a segment or a point. `row` is its row in the drawing, the file's LineId."""

    row: int
    connections: tuple[str, ...]


@dataclass(frozen=True)
class End(TrackPart):
    """An end, where the track stops. It has one connection."""


@dataclass(frozen=True)
class Segment(TrackPart):
    """A length of plain track. Its connections are the left one, then the right one."""


@dataclass(frozen=True)
class Point(TrackPart):
    """A turnout, of no length. Its connections should be the tip, the left leg and the right."""


@dataclass(frozen=True)
class Connection(Element):
    """The joint of two track parts, the left one first, with the chainage of each there."""

    row: int
    parts: tuple[str, str]
    chainages: tuple[float, float]


@dataclass(frozen=True)
class SignalElement(Element):
    """A signal, for trains that run in `direction`."""

    direction: Direction
    place: SegmentOffset
    description: str = ""


@dataclass(frozen=True)
class BaliseData(Element):
    """One of the telegrams that a balise can send."""

    hex: str
    description: str = ""

    @property
    def programmed(self) -> bool:
        """Whether it is a telegram, not the laboratory's placeholder, a run of zeros."""
        return bool(self.hex.strip("0"))


@dataclass(frozen=True)
class BaliseElement(Element):
    """A balise. Its id is the group, then `_` and its position if the group has several."""

    direction: Direction
    place: SegmentOffset
    telegrams: tuple[BaliseData, ...]
    default_id: str

    @property
    def group(self) -> str:
        return group_in(self.id)

    @property
    def default(self) -> BaliseData | None:
        """The telegram that it sends unless switched; None if `default_id` names none."""
        return next((data for data in self.telegrams if data.id == self.default_id), None)


FaultKind = Literal[
    "carriage return",
    "order",
    "duplicate",
    "connection",
    "chainage",
    "point tip",
    "outside segment",
    "telegram",
]


@dataclass(frozen=True)
class TracksideFault:
    """Something wrong with a trackside or with its file.

    `where` is the label of an element or the name of a file; `source` is the file and line.
    """

    kind: FaultKind
    where: str
    message: str
    found: str = ""
    expected: str = ""
    source: str = ""

    @property
    def severity(self) -> Literal["error", "warning"]:
        """`error`, or `warning` for a point whose tip is not listed first, which still runs."""
        return "warning" if self.kind == "point tip" else "error"

    def __str__(self) -> str:
        return f"{self.where}: {self.message}"


@dataclass(frozen=True)
class Trackside:
    """A laboratory line. `file_faults` are those of the files that it was read from."""

    ends: tuple[End, ...] = ()
    segments: tuple[Segment, ...] = ()
    connections: tuple[Connection, ...] = ()
    points: tuple[Point, ...] = ()
    signals: tuple[SignalElement, ...] = ()
    balises: tuple[BaliseElement, ...] = ()
    kept: str = field(default="", kw_only=True, repr=False)
    file_faults: tuple[TracksideFault, ...] = field(
        default=(), kw_only=True, repr=False, compare=False
    )

    @property
    def parts(self) -> tuple[TrackPart, ...]:
        """The track ends, segments and points."""
        return (*self.ends, *self.segments, *self.points)

    def groups(self) -> dict[str, tuple[BaliseElement, ...]]:
        """The balises by the group in their ids, in the file's order."""
        groups: dict[str, tuple[BaliseElement, ...]] = {}
        for balise in self.balises:
            groups[balise.group] = (*groups.get(balise.group, ()), balise)
        return groups


# For the programs and pickles that know the parts of a `Trackside` by these names.
Place = SegmentOffset
Signal = SignalElement
Balise = BaliseElement
Fault = TracksideFault
