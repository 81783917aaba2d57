"""The balises of a design, the readings of a capture, and the verdict on each balise."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

from etcs_codec.codec import Telegram
from etcs_codec.errors import EtcsError
from etcs_codec.track.installation import Installation, InstalledBalise, InstalledGroup, Loaded
from etcs_codec.track.laboratory.reading import Reader
from etcs_codec.track.plan import DEFAULT
from etcs_codec.track.rails.model import Place

Verdict = Literal["approved", "differs", "misplaced", "unknown", "unread"]


class BaliseId(NamedTuple):
    """A balise as its header names it. A design's unprogrammed balise may tell only N_PIG."""

    nid_c: int | None
    nid_bg: int | None
    n_pig: int

    @classmethod
    def of(cls, telegram: Telegram) -> BaliseId:
        """The sender of a balise telegram."""
        header = telegram.header
        return cls(header.NID_C, header.NID_BG, header.N_PIG)


class NotedPlace(NamedTuple):
    """Where a balise was found, by the word of whoever read it."""

    track: str
    position_m: Decimal
    occurrence: int


@dataclass(frozen=True, eq=False)
class BaliseReading:
    """One telegram of a capture, or with `fault` one that is damaged.

    `where` is its file and line. Readings with the same `odometer` have comparable locations.
    """

    sender: BaliseId
    where: str
    telegram: Telegram | None = None
    fault: EtcsError | None = None
    location_m: float | None = None
    odometer: object = None
    noted: NotedPlace | None = None


@dataclass(frozen=True, eq=False)
class DesignedBalise:
    """A balise as the design has it. `cases` names those in which it sends each telegram."""

    identity: BaliseId
    group: InstalledGroup
    place: Place | None
    track: str
    position_m: Decimal | None
    occurrence: int
    signal: str
    cases: dict[Telegram, list[str]]


class Mismatch(NamedTuple):
    """A telegram that was read, and the `designed` one that it is most like, of `case`."""

    read: Telegram
    designed: Telegram
    case: str


@dataclass(eq=False)
class BaliseVerdict:
    """What became of one balise. `designed` is None for one that the design does not have.

    `cases` are those that it was found sending, and `earlier_cases` those of the earlier revision
    that it still holds. `distance_m` is from the group before, as measured and as designed.
    """

    identity: BaliseId
    designed: DesignedBalise | None
    readings: list[BaliseReading] = field(default_factory=list)
    cases: list[str] = field(default_factory=list)
    mismatches: list[Mismatch] = field(default_factory=list)
    earlier_cases: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    distance_m: tuple[float, float] | None = None
    differs: bool = False
    is_misplaced: bool = False

    @property
    def verdict(self) -> Verdict:
        """The balise's verdict. A wrong telegram weighs more than a wrong place."""
        if self.designed is None:
            return "unknown"
        if not self.readings:
            return "unread"
        return "differs" if self.differs else "misplaced" if self.is_misplaced else "approved"

    @property
    def sent_only_its_default(self) -> bool:
        """Whether it sent only its default, as a switchable balise without an encoder does."""
        return self.verdict == "approved" and self.cases == [DEFAULT.name]


def designed_balises(installation: Installation, read: Reader) -> Iterator[DesignedBalise]:
    """Every balise of a design, in its order. `read` decodes hex, or gives None."""
    for group in installation.groups:
        sent = [_cases(balise, read) for balise in group.balises]
        first = next((telegram for cases in sent for telegram in cases), None)
        nid_bg = int(group.name) if group.name.isdecimal() else None
        for balise, cases in zip(group.balises, sent, strict=True):
            identity = BaliseId(None, nid_bg, balise.n_pig)
            if telegram := next(iter(cases), first):
                identity = BaliseId.of(telegram)._replace(n_pig=balise.n_pig)
            yield _designed(identity, group, balise, cases)


def _cases(balise: InstalledBalise, read: Reader) -> dict[Telegram, list[str]]:
    def name(loaded: Loaded) -> str:
        return loaded.name or ("fixed" if len(balise.telegrams) == 1 else loaded.id)

    cases: dict[Telegram, list[str]] = {}
    for loaded in balise.telegrams:
        if loaded.programmed and (telegram := read(loaded.hex)):
            cases.setdefault(telegram, []).append(name(loaded))
    return cases


def _designed(
    identity: BaliseId,
    group: InstalledGroup,
    balise: InstalledBalise,
    cases: dict[Telegram, list[str]],
) -> DesignedBalise:
    place = balise.place
    if planned := group.planned:
        own = planned.balises[balise.n_pig]
        track = place.label.track if place and balise.n_pig else planned.track
        at, signal = (own.position_m, own.occurrence), planned.signal or ""
        return DesignedBalise(identity, group, place, track, *at, signal, cases)
    # A laboratory line has segments in place of tracks, and no km.
    track = place.leg.stretch.name if place else ""
    signal = group.signal.id if group.signal else ""
    return DesignedBalise(identity, group, place, track, None, 0, signal, cases)
