"""Faults in what the engineer has fixed: identities, pinned groups and the route table."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.track.faults.fault import Fault
from etcs_codec.track.line import Line, PinnedGroup
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal

_MAIN = ("entry", "exit", "block")
_KINDS_BY_ROLE = {
    "signal": _MAIN,
    "infill": _MAIN,
    "approach": (*_MAIN, "marker"),
    "distant": ("distant",),
    "shunting": ("shunting",),
    "marker": ("marker",),
}


def decision_faults(line: Line) -> Iterator[Fault]:
    """The faults in the engineer's decisions, for a line with sound tracks, points and signals."""
    owners: dict[int, str] = {}
    own: dict[int, int] = {}
    for index, signal in enumerate(line.signals):
        if signal.nid_bg in owners:
            yield Fault("signals", index, "nid_bg", f"{owners[signal.nid_bg]} has this identity")
        elif signal.nid_bg is not None:
            owners[signal.nid_bg], own[index] = f"signal {signal.name}", signal.nid_bg
    if not line.routes and not line.groups:
        return
    railway = Railway(line)
    yield from (Fault(*complaint) for complaint in railway.signalling.complaints)
    for index, group in enumerate(line.groups):
        try:
            located = _located_of(railway, group)
        except Misplaced as error:
            yield Fault("groups", index, error.column, str(error))
            continue
        if located and located.number in own and group.role not in ("infill", "approach"):
            if (nid_bg := own.pop(located.number)) != group.nid_bg:
                cause = f"the signals sheet gives the group of {located} the identity {nid_bg}"
                yield Fault("groups", index, "nid_bg", cause)
        elif group.nid_bg in owners:
            yield Fault("groups", index, "nid_bg", f"{owners[group.nid_bg]} has this identity")
        owners[group.nid_bg] = "an earlier group"


def _located_of(railway: Railway, group: PinnedGroup) -> LocatedSignal | None:
    kinds = _KINDS_BY_ROLE.get(group.role or "")
    if not group.signal:
        if kinds:
            raise Misplaced(f"a group with the role {group.role} needs its signal", "signal")
        return None
    located = railway.signalling.named(group.signal, "signal")
    if group.role and located.signal.kind not in (kinds or ()):
        raise Misplaced(f"a {located.signal.kind} signal has no {group.role} group", "role")
    return located
