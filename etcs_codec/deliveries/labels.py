"""Where a balise lies and when a telegram is sent, in the words of a delivery's columns."""

from __future__ import annotations

from typing import Literal, NamedTuple

from etcs_codec.track.plan import Case, Group
from etcs_codec.track.rails.model import Label
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.walking import straight_on

RowAspect = Literal["fixed", "default", "stop", "proceed", "on sight", "shunting"]


class CaseColumns(NamedTuple):
    """The columns `aspect`, `to_signal` and `via`. `to_signal` is a track's name for its end."""

    aspect: RowAspect
    to_signal: str = ""
    via: tuple[str, ...] = ()


def case_label(railway: Railway, group: Group, case: Case) -> CaseColumns:
    """How a delivery writes a case of a plan's group."""
    if case.aspect != "proceed":
        return CaseColumns(case.aspect)
    signalling, to_signal = railway.signalling, ""
    if case.end_signal is not None:
        to_signal = signalling.name_of(signalling.located_signals[case.end_signal])
    elif route := railway.route(group, case):
        to_signal = route.end.label.track
    via = tuple(railway.line.points[index].name for index in case.points)
    return CaseColumns("proceed" if case.mode == "full" else case.mode, to_signal, via)


def balise_labels(railway: Railway, group: Group) -> list[Label]:
    """The track and km of each balise. A plan counts them all on the track of balise 0."""
    origin, labels = railway.origin(group), []
    for balise, offset in zip(group.balises, railway.offsets(group), strict=True):
        label = straight_on(origin if offset >= 0 else origin.turned, abs(offset)).end.label
        is_alike = label.track == group.track and abs(label.position_m - balise.position_m) < 1
        if is_alike or not offset:
            label = label._replace(
                track=group.track, position_m=balise.position_m, occurrence=balise.occurrence
            )
        labels.append(label)
    return labels
