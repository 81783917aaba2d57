"""A plan as a laboratory line, with every telegram in place."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from etcs_codec.track.case_labels import CaseLabel
from etcs_codec.track.line import Line, km, sign
from etcs_codec.track.line_topology import Names, Topology, km_tag
from etcs_codec.track.outline import Outline
from etcs_codec.track.plan import Case, Group, Plan
from etcs_codec.track.trackside import Balise, BaliseData, Signal, Trackside

_DEFAULT_ID = 255  # The laboratory's own number for a balise's default telegram.


def plan_trackside(plan: Plan | Outline) -> Trackside:
    """The plan's line, signals and balises, as `write_trackside` and the replay take them.

    Signals keep their names; one whose name repeats gains its km, as in `S1_km17.338`. A case has
    the same telegram Id on all balises of its group, and is told in the telegram's description.
    """
    line = plan.line if isinstance(plan, Plan) else plan.parallel_tracks()
    topology = Topology(line)
    return replace(
        topology.trackside(),
        signals=tuple(_signals(line, topology)),
        balises=tuple(b for group in plan.groups for b in _balises(line, group, topology)),
    )


def _signals(line: Line, topology: Topology) -> Iterator[Signal]:
    uses = Counter(signal.name for signal in line.signals)
    uses_here = Counter((signal.name, signal.position_m) for signal in line.signals)
    names = Names()
    for signal in line.signals:
        name, at = signal.name, signal.position_m
        if uses[name] > 1:
            name += f"_{km_tag(at)}" + (f"_T{signal.track}" if uses_here[name, at] > 1 else "")
        # At points, a signal stands on the side from which trains come to it.
        place = topology.place(signal.track, at, before=signal.direction == "nominal")
        description = f"{signal.kind} signal, track {signal.track}, {km(at)}"
        yield Signal(names.take(name), signal.direction, place, description)


def _balises(line: Line, group: Group, topology: Topology) -> Iterator[Balise]:
    labels = {case: str(_label(line, group, case, topology)) for case in group.cases}
    positions = [balise.position_m for balise in group.balises]
    for n_pig, balise in enumerate(group.balises):
        cases = [telegram.case for telegram in balise.telegrams]
        telegrams = tuple(
            BaliseData(name, telegram.hex, labels.get(telegram.case, telegram.case.name))
            for name, telegram in zip(_telegram_ids(cases), balise.telegrams, strict=True)
        )
        name = f"{group.nid_bg}_{n_pig}" if len(positions) > 1 else str(group.nid_bg)
        # A balise right at points stays on the segment of the rest of its group.
        before = balise.position_m > min(positions)
        place = topology.place(group.track, balise.position_m, before=before)
        yield Balise(name, group.direction, place, telegrams, str(_DEFAULT_ID))


def _telegram_ids(cases: list[Case]) -> list[str]:
    """1, 2, 3, … but for the default: what is sent with no encoder, else the stop."""
    default = min(cases, key=lambda case: (case.aspect != "default", case.aspect != "stop"))
    numbers = (n for n in range(1, len(cases) + 2) if n != _DEFAULT_ID)
    return [str(_DEFAULT_ID if case is default else next(numbers)) for case in cases]


def _label(line: Line, group: Group, case: Case, topology: Topology) -> CaseLabel:
    if case.aspect == "proceed" and case.end_m is not None:
        via = tuple(topology.diagonals[index] for index in case.points)
        return CaseLabel(case.name, "proceed", float(abs(case.end_m - group.position_m)), via)
    if case.aspect == "stop" and group.signal_index is not None:
        signal = line.signals[group.signal_index]
        ahead = (signal.position_m - group.position_m) * sign(group.direction)
        return CaseLabel(case.name, "stop", float(ahead) if signal.is_main else None)
    return CaseLabel(case.name, case.aspect if case.aspect in ("proceed", "stop") else None)
