"""What a report shows beside its diagram, whether it comes from a plan or a laboratory line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from etcs_codec.codec.capacity import USER_BITS
from etcs_codec.formats.drawing.foot import Legend, samples_of
from etcs_codec.formats.drawing.records import BaliseMark, Diagram, GroupMark, TitleBlock
from etcs_codec.formats.web.telegrams import Tables
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.plan import Counts
from etcs_codec.track.schematic.ways import Vertex

CAPACITY = USER_BITS["long"]
OCCUPANCY_STEPS = (25, 50, 75, 90, 100)


@dataclass
class ShownCase:
    """A case in a report. `route` is the way of its authority, from the group to the end.

    `chart` is the number of its braking curves among the page's.
    """

    name: str
    aspect: str
    detail: str = ""
    route: Sequence[Vertex] = ()
    chart: int | None = None


@dataclass(frozen=True)
class ShownBalise(BaliseMark):
    """A balise in a report. `telegrams` pairs indices of its group's cases and of the catalogue.

    `bits` are those of its fullest telegram.
    """

    telegrams: Sequence[tuple[int, int]]
    bits: int
    tsr: bool

    @property
    def percent(self) -> int:
        return percent(self.bits)


@dataclass(frozen=True)
class ShownGroup(GroupMark):
    """A group in a report. `signal_index` is among the diagram's signals, if it stands at one."""

    balises: Sequence[ShownBalise]
    cases: Sequence[ShownCase]
    track: str
    direction: str
    role: str = ""
    signal: str = ""
    signal_index: int | None = None
    counts: Counts | None = None

    @property
    def fullest(self) -> ShownBalise:
        return max(self.balises, key=lambda balise: balise.bits)


@dataclass(frozen=True)
class Remark:
    """A plan's note or a file's fault. `group` is an index into the page's groups."""

    severity: str
    topic: str
    rule: str
    message: str
    group: int | None = None
    at: float | None = None
    km: str = ""


class Change(NamedTuple):
    """What a revision does to one balise. `group` is None if the plan no longer has that."""

    action: str
    balise: str
    group: int | None
    n_pig: int
    at: float | None
    track: str
    km: str
    reason: str


class KeyFigure(NamedTuple):
    number: int
    name: str
    detail: str


@dataclass(frozen=True, kw_only=True)
class Page:
    """A report's content. `roles` gives each role's name, number of groups and counts.

    `changes` is None unless there is an earlier plan to compare with.
    """

    kind: str
    title: str
    settings: Sequence[str] = ()
    revision: int | None = None
    facts: Sequence[str]
    figures: Sequence[KeyFigure]
    diagram: Diagram
    groups: Sequence[ShownGroup]
    catalogue: Tables
    remarks: Sequence[Remark]
    roles: Sequence[tuple[str, int, Counts]] = ()
    changes: Sequence[Change] | None = None

    @property
    def is_plan(self) -> bool:
        return self.revision is not None

    @property
    def countries(self) -> list[int]:
        """Each NID_C in the telegrams."""
        return sorted({int(row.raw) for row in self.catalogue.rows if row.name == "NID_C"})

    @property
    def errors(self) -> int:
        return sum(remark.severity == "error" for remark in self.remarks)

    @property
    def topics(self) -> list[tuple[str, str, list[Remark]]]:
        """The remarks by severity and topic, the gravest first."""
        topics: dict[tuple[str, str], list[Remark]] = {}
        gravity = ("error", "warning", "info")
        for remark in sorted(self.remarks, key=lambda remark: gravity.index(remark.severity)):
            topics.setdefault((remark.severity, remark.topic), []).append(remark)
        return [(*key, remarks) for key, remarks in topics.items()]

    def occupancies(self, say: Wording) -> list[tuple[str, str, int]]:
        """For the legend: each colour's name, its words and its number of balises."""
        found = Counter(balise.occupancy for group in self.groups for balise in group.balises)
        usual = {f"upto{most}": f"{most} %" for most in OCCUPANCY_STEPS}
        usual["upto25"] = say("up to 25 %")
        others = {
            "overfull": say("overfull"),
            "broken": say("does not decode"),
            "blank": say("not programmed"),
        }
        shown = usual | {name: words for name, words in others.items() if found[name]}
        return [(name, words, found[name]) for name, words in shown.items()]

    def legend(self, say: Wording) -> Legend:
        colours = [(name, words) for name, words, _ in self.occupancies(say)]
        colours[0] = colours[0][0], f"{say('Occupancy')} {colours[0][1]}"
        return samples_of(self.diagram, colours, say)

    def title_block(self, say: Wording) -> TitleBlock:
        is_unfit = self.is_plan and self.errors
        warning = say("This plan has errors: it must not be used.") if is_unfit else ""
        settings = " · ".join(self.settings or self.facts)
        return TitleBlock(self.kind, self.title, settings, self.revision, warning)


def percent(bits: int) -> int:
    """An occupancy, rounded up so that nothing looks emptier than it is and 101 is overfull."""
    return -(-100 * bits // CAPACITY)
