"""Which changes to a plan are unsafe, and whether the common rules give an error for each."""

from collections import Counter
from dataclasses import dataclass, field

from mutation.changes import changes_of
from mutation.hazards import hazards, mixtures
from mutation.journeys import Track

from etcs_codec.rules import check, list_rules
from etcs_codec.rules.context.design import design_context
from etcs_codec.rules.tally import Tally, apply_to, subjects_of

COMMON_RULES = list_rules("common")


@dataclass
class Score:
    """The counts are by packet and variable. A survivor comes with the hazards that it makes."""

    tried: Counter = field(default_factory=Counter)
    unsafe: Counter = field(default_factory=Counter)
    kinds: Counter = field(default_factory=Counter)
    survivors: list = field(default_factory=list)
    _turns: Counter = field(default_factory=Counter)

    def add(self, name, plan, random, *, places=1, most=None):
        """`most` limits the changes that are tried; they are spread over the variables."""
        assert [str(error) for error in check(plan).errors] == [], name
        oracle = Oracle(plan, random)
        for change in self._spread(list(changes_of(plan, random, places)), random)[:most]:
            self.tried[change.packet, change.variable] += 1
            self._turns[change.kind] += 1
            if kinds := sorted({hazard[0] for hazard in oracle.hazards_of(change)}):
                self.unsafe[change.packet, change.variable] += 1
                self.kinds.update(kinds)
                if not has_error(change.applied_to(plan), change.group):
                    self.survivors.append(f"{name}, {change.describe(plan)}: {', '.join(kinds)}")

    def _spread(self, changes, random):
        """Those come first whose variable was tried least in a group of that role."""
        random.shuffle(changes)
        turns, ranked = Counter(self._turns), []
        for change in changes:
            turns[change.kind] += 1
            ranked.append((turns[change.kind], len(ranked), change))
        return [change for *_, change in sorted(ranked)]


def has_error(plan, group):
    """As `not check(plan).ok`, but sooner: the rules look at the changed group first."""
    context = design_context(plan)
    where = f"{context.design_groups[group].where},"
    for scope, subjects in subjects_of(context).items():
        own = [
            each for each in subjects if scope == "input" or f"{each[1].name},".startswith(where)
        ]
        for rule in (each for each in COMMON_RULES if each.on == scope and own):
            apply_to(context, [tally := Tally(rule, keeps_places=False)], own)
            if any(finding.severity == "error" for finding in tally.take_findings({})):
                return True
    return not check(plan).ok


class Oracle:
    """A change is unsafe if a train that passes it, either way, meets a hazard that it makes."""

    def __init__(self, plan, random):
        self._track, self._random, self._journeys = Track(plan), random, {}

    def hazards_of(self, change):
        group = self._track.plan.groups[change.group]
        case = change.case
        if case not in group.cases:  # A fixed balise sends in every case: take one of them.
            case = self._random.choice(group.cases)
        if (change.group, case) not in self._journeys:
            both = (
                self._track.journey(change.group, case, way, self._random) for way in (True, False)
            )
            self._journeys[change.group, case] = [(each, hazards(each)) for each in both if each]
        journeys = self._journeys[change.group, case]
        found = {new for journey, old in journeys for new in hazards(journey, change) - old}
        if change.variable == "M_MCOUNT":
            changed = change.applied_to(self._track.plan).groups[change.group]
            found |= mixtures(changed, case) - mixtures(group, case)
        return found
