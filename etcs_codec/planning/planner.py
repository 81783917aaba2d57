"""The planner's rounds: place and fill, until every group has the balises that it needs."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import replace
from decimal import Context, localcontext
from itertools import count

from etcs_codec.errors import InputError, UsageError
from etcs_codec.planning.condition_areas import ConditionAreas
from etcs_codec.planning.filling.aspects import open_cases
from etcs_codec.planning.filling.authorities import AuthorityFiller
from etcs_codec.planning.filling.conditions import ConditionFiller, fill_texts
from etcs_codec.planning.filling.levels import fill_levels
from etcs_codec.planning.filling.line_notes import note_line
from etcs_codec.planning.filling.linking import Linker
from etcs_codec.planning.filling.messages import Messages
from etcs_codec.planning.filling.positions import Positions
from etcs_codec.planning.filling.restrictions import fill_restrictions
from etcs_codec.planning.filling.unused import note_unused
from etcs_codec.planning.fitting.fitter import Fitter
from etcs_codec.planning.placing.announcements import Announcements
from etcs_codec.planning.placing.border_groups import BorderGroups
from etcs_codec.planning.placing.case_authorities import CaseAuthorities
from etcs_codec.planning.placing.condition_senders import ConditionSenders
from etcs_codec.planning.placing.earlier import EarlierPlan
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import Size
from etcs_codec.planning.placing.notes import Notes
from etcs_codec.planning.placing.numbering import numbered
from etcs_codec.planning.placing.pinned import lay_pinned, note_idle_pins
from etcs_codec.planning.placing.relocation import Relocation
from etcs_codec.planning.placing.signal_groups import SignalGroups
from etcs_codec.planning.project import Project
from etcs_codec.planning.restrictions import PlannedRestriction, planned_restrictions
from etcs_codec.planning.revising import (
    as_revision,
    digest_of,
    dropped_edits,
    recorded_rules,
    rules_of,
)
from etcs_codec.planning.routes import Routes
from etcs_codec.planning.rule_book import RuleSet, rule_set
from etcs_codec.track.faults import line_faults
from etcs_codec.track.line import Line
from etcs_codec.track.plan import Group, Note, Plan

SYSTEM_VERSIONS = ("1.0", "1.1", "2.0", "2.1", "2.2", "2.3")
# A balise that is added moves its group, which can make it needless. After these rounds groups
# only grow, so that the rounds end.
_ROUNDS_THAT_MAY_SHRINK = 4
_EXACT = Context(prec=40)

Progress = Callable[[str, int, int], object]


def plan(
    line: Line,
    *,
    level: int | None = None,
    rules: str | RuleSet | None = None,
    system_version: str | None = None,
    progress: Progress | None = None,
    revise: Plan | None = None,
) -> Plan:
    """Place the line's balise groups, and give each balise every telegram that it can send.

    `level` holds wherever the line's `levels` are silent. `progress(stage, done, total)` is called
    as the work goes on. A faulty line raises `InputError`. What the rules ask and the line does
    not allow is told in the plan's `notes`: look at `Plan.errors` before using it.

    With `revise`, every identity, position, message counter and telegram of that earlier plan is
    kept that can still stand, and a note warns of each hand edit that is not. The level, rules and
    system version default to that plan's, and otherwise to 1, `es` and 1.0.
    """
    if not isinstance(revise, Plan | None):
        raise UsageError(f"revise= takes a Plan, as read_plan gives, not {type(revise).__name__}")
    if level is None:
        level = revise.level if revise else 1
    if system_version is None:
        system_version = revise.system_version if revise else "1.0"
    if rules is None:
        rules = rules_of(revise) if revise else "es"
    if type(level) is not int or level not in (1, 2):
        raise UsageError(f"the level must be 1 or 2, not {level!r}")
    if system_version not in SYSTEM_VERSIONS:
        known = ", ".join(SYSTEM_VERSIONS)
        raise UsageError(f"cannot plan in system version {system_version!r}; there are: {known}")
    if not isinstance(line, Line):
        raise UsageError(f"expected a Line, as read_line gives, not {type(line).__name__}")
    base = rules if isinstance(rules, RuleSet) else rule_set(str(rules))
    with localcontext(_EXACT):
        if faults := line_faults(line):
            raise InputError(*map(str, faults))
    new = _planned(line, level, base, system_version, revise, progress or _no_progress)
    if revise is None:
        return new
    if revise.digest != digest_of(revise.groups):
        old_rules = recorded_rules(revise, base)
        unedited = _planned(revise.line, revise.level, old_rules, revise.system_version, revise)
        notes = (*new.errors, *dropped_edits(revise, unedited, new), *new.notes[len(new.errors) :])
        new = replace(new, notes=notes)
    return as_revision(new, revise)


def _no_progress(stage: str, done: int, total: int) -> None:
    pass


def _planned(
    line: Line,
    level: int,
    base: RuleSet,
    system_version: str,
    revise: Plan | None,
    progress: Progress = _no_progress,
) -> Plan:
    with localcontext(_EXACT):
        own = RuleSet(
            name=base.name,
            parameters=tuple((dict(base.parameters) | dict(line.parameters)).items()),
            national_values=tuple(
                (dict(base.national_values) | dict(line.national_values)).items()
            ),
            texts=base.texts,
        )
        project = Project(line, level, own, system_version)
        restrictions = planned_restrictions(project, revise)
        groups, notes = _Planner(project, revise, progress).plan(restrictions)
    return Plan(
        line=line,
        level=level,
        system_version=system_version,
        rules=own.name,
        parameters=tuple(project.parameters.items()),
        national_values=own.national_values,
        groups=tuple(groups),
        notes=tuple(notes),
        nid_tsr=tuple(restriction.nid_tsr for restriction in restrictions),
        digest=digest_of(groups),
    )


class _Planner:
    def __init__(self, project: Project, revise: Plan | None, progress: Progress) -> None:
        self._project, self._progress = project, progress
        progress("Finding routes", 0, 1)
        self._condition_areas = ConditionAreas(project)
        self._earlier = EarlierPlan(project, revise, self._condition_areas)
        self._fitter = Fitter(project.line, project.system_version, self._earlier.lines)
        self._routes = Routes(project, self._condition_areas)
        self._authorities = CaseAuthorities(project, self._routes)
        progress("Finding routes", 1, 1)

    def plan(self, restrictions: list[PlannedRestriction]) -> tuple[list[Group], list[Note]]:
        messages = self._settle()
        Relocation(messages.layout).note_gaps()
        fill_restrictions(messages, restrictions)
        contents, notes = messages.contents, messages.notes
        note_line(self._project, self._condition_areas, notes)
        del messages  # Each draft can now be freed once it is encoded.
        groups = []
        for location in list(contents):
            groups.append(self._fitter.group(location, contents.pop(location), notes))
            self._progress("Encoding telegrams", len(groups), len(groups) + len(contents))
        return groups, notes.finished()

    def _settle(self) -> Messages:
        sizes: dict[Hashable, Size] = {}
        filler = AuthorityFiller(self._project, self._routes)
        for number in count(1):
            messages = self._round(f"Placing and filling, round {number}", sizes, filler)
            settled = True
            for location, content in messages.contents.items():
                least = location.purpose.by_rules
                had = least.covering(sizes.get(location.purpose.key, least))
                needed = self._fitter.needed(location, content)
                if number > _ROUNDS_THAT_MAY_SHRINK:
                    needed = had.covering(needed)
                sizes[location.purpose.key] = needed
                settled &= needed == had
            if settled:
                break
            messages.contents.clear()  # The next round need not share memory with this one.
        filler.ends.note(messages.notes)
        note_unused(self._project, filler.ends.signals, messages.notes)
        return messages

    def _round(self, stage: str, sizes: dict[Hashable, Size], filler: AuthorityFiller) -> Messages:
        """Every group's content, with groups of these sizes."""
        self._progress(stage, 0, 3)
        layout = self._place(sizes)
        relocation = Relocation(layout)
        relocation.place(is_last=False)
        self._progress(stage, 1, 3)
        authorities = self._authorities.of(layout)
        condition_senders = ConditionSenders(layout, self._condition_areas, authorities)
        condition_senders.announce()
        relocation.place(is_last=True)  # A group added before the first signal may open a new gap.
        self._progress(stage, 2, 3)
        messages = Messages(
            layout, numbered(layout), self._condition_areas, authorities, condition_senders
        )
        open_cases(messages)
        fill_levels(messages)
        Linker(messages).fill()
        filler.fill(messages)
        ConditionFiller(messages).fill()
        fill_texts(messages)
        messages.sort_by_direction()
        Positions(messages, self._fitter).fill()
        self._progress(stage, 3, 3)
        return messages

    def _place(self, sizes: dict[Hashable, Size]) -> BaliseLayout:
        """Lay all the groups, first those that are least free to move."""
        layout = BaliseLayout(self._project, self._earlier, sizes, Notes())
        at_signals = SignalGroups(layout)
        lay_pinned(layout)
        at_signals.on_joining_tracks()
        at_signals.at_signals("signal", "marker")
        at_signals.at_signals("shunting")
        BorderGroups(layout).place()
        at_signals.at_distant_signals()
        at_signals.before_signals()
        Announcements(layout).place()
        at_signals.where_missions_start()
        at_signals.note_short_offsets()
        note_idle_pins(layout)
        return layout
