"""A plan: the balise groups of a line, with every telegram that each balise can send."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal
from typing import Literal

from etcs_codec.phrases import phrase
from etcs_codec.track.line import Direction, ExactRecord, Line, Mode, Values
from etcs_codec.track.line import Role as Role

Aspect = Literal["fixed", "default", "stop", "proceed"]
SIGNAL_ROLES = ("signal", "infill", "distant")


@dataclass(frozen=True)
class Case(ExactRecord):
    """When a telegram is sent. All switchable balises of a group have the same cases.

    `fixed` is always; `default` when the balise has lost its encoder; `stop` when the main signal
    that the group stands at, or gives infill for, is closed. `proceed` has a route, from the group
    to `end_m`: `signals` are the main signals that it passes open and `points` the connections
    that it takes, both in running order and as indices into the line's tuples; at all other
    points it keeps to its track. It ends at `end_signal`, or with None at a buffer stop or an open
    end. `mode` is the route's. Round a reversing loop, it `comes_back` over those of its points
    that it first passes straight. A level 2 group has one `proceed`, for every route, with no
    `end_m`.
    """

    name: str
    aspect: Aspect
    signals: tuple[int, ...] = ()
    points: tuple[int, ...] = ()
    end_signal: int | None = None
    end_m: Decimal | None = None
    _: KW_ONLY
    mode: Mode = "full"
    comes_back: tuple[int, ...] = ()


FIXED = Case(phrase("fixed"), "fixed")
DEFAULT = Case(phrase("default"), "default")
STOP = Case(phrase("stop"), "stop")


@dataclass(frozen=True)
class PlannedTelegram:
    """What a balise sends in one case. `bits` counts the header and packet 255."""

    case: Case
    hex: str
    bits: int


@dataclass(frozen=True)
class Balise(ExactRecord):
    """One balise. A fixed one has a single telegram, whose case is `FIXED`.

    `extra` marks one added because the content did not fit, and `tsr` one that is for temporary
    speed restrictions alone. `position_m` is on the axis of its group's track, and `occurrence`
    says which, if that km exists twice.
    """

    position_m: Decimal
    kind: Literal["fixed", "switchable"]
    telegrams: tuple[PlannedTelegram, ...]
    extra: bool = False
    tsr: bool = False
    _: KW_ONLY
    occurrence: int = 0

    def telegram(self, case: Case) -> PlannedTelegram:
        """What this balise sends while its group is in `case`."""
        if self.kind == "fixed":
            return self.telegrams[0]
        return {telegram.case: telegram for telegram in self.telegrams}[case]


@dataclass(frozen=True, kw_only=True)
class Group(ExactRecord):
    """A balise group, always on a track and never astride points.

    `track` is that of balise 0.
    `balises` are in N_PIG order, which rises in `direction`. `signal` is the name, and
    `signal_index` the index in the line, of the signal that it stands at or before. `level` is
    the level whose rules placed it, and `estimate` the balises that ELARA's method gives it.
    """

    nid_bg: int
    role: Role
    track: str
    direction: Direction
    balises: tuple[Balise, ...]
    signal: str | None = None
    signal_index: int | None = None
    level: int = 1
    estimate: int = 0

    @property
    def position_m(self) -> Decimal:
        """The location reference: where balise 0 lies."""
        return self.balises[0].position_m

    @property
    def cases(self) -> tuple[Case, ...]:
        """The cases of its switchable balises; `FIXED` alone if it has none."""
        switchable = (balise for balise in self.balises if balise.kind == "switchable")
        return tuple(telegram.case for telegram in next(switchable, self.balises[0]).telegrams)


@dataclass(frozen=True)
class Note(ExactRecord):
    """Something that the engineer should know about a plan.

    An `error` means that the plan breaks `rule` or lacks content, and must not be used as it is.
    `position_m` is on `track` and its `axis`, if the note is about one track.
    """

    kind: Literal["moved", "collision", "rounded", "unsent", "assumed"]
    severity: Literal["info", "warning", "error"]
    rule: str
    message: str
    nid_bg: int | None = None
    position_m: Decimal | None = None
    _: KW_ONLY
    track: str = ""
    axis: str = ""


@dataclass(frozen=True)
class Counts:
    """Balises by the placement rules alone, by ELARA's estimate, and as really needed."""

    by_rules: int
    by_estimate: int
    needed: int

    @classmethod
    def of(cls, groups: Iterable[Group]) -> Counts:
        """The counts over some groups."""
        chosen = list(groups)
        balises = [balise for group in chosen for balise in group.balises]
        by_rules = sum(not balise.extra for balise in balises)
        return cls(by_rules, sum(group.estimate for group in chosen), len(balises))


@dataclass(frozen=True, kw_only=True)
class Plan(ExactRecord):
    """The groups planned for `line`, in order of NID_BG. Their NID_C is the line's.

    `level` holds wherever the line's `levels` are silent. `rules` names the rule set, and
    `parameters` and `national_values` are all of its values, as the line overrode them; a plan of
    format 1 has none of the latter. `revision` counts the revisions since the first plan, and
    `retired` are the NID_BG that they gave up, never to be used again. `nid_tsr` has the identity
    of each of the line's restrictions. `digest` is of the telegrams as the planner made them, so
    that a revision can tell what was edited by hand.
    """

    line: Line
    level: int
    system_version: str
    rules: str
    parameters: Values
    groups: tuple[Group, ...]
    notes: tuple[Note, ...] = ()
    national_values: Values = ()
    revision: int = 0
    retired: tuple[int, ...] = ()
    nid_tsr: tuple[int, ...] = ()
    digest: str = ""

    @property
    def counts(self) -> Counts:
        """The balise counts over every group."""
        return Counts.of(self.groups)

    @property
    def signal_counts(self) -> Counts:
        """The balise counts over the groups tied to signals: signal, infill and distant."""
        return Counts.of(group for group in self.groups if group.role in SIGNAL_ROLES)

    @property
    def errors(self) -> tuple[Note, ...]:
        """The notes that make the plan unfit for use."""
        return tuple(note for note in self.notes if note.severity == "error")
