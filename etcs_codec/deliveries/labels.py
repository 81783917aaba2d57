"""When a telegram is sent, in the words of a delivery's columns."""

from __future__ import annotations

from typing import Literal, NamedTuple

from etcs_codec.track.plan import Case, Group
from etcs_codec.track.rails.railway import Railway

RowAspect = Literal["fixed", "default", "stop", "proceed", "on sight", "shunting"]


class CaseLabel(NamedTuple):
    """The columns `aspect`, `to_signal` and `via`. `to_signal` is a track's name for its end."""

    aspect: RowAspect
    to_signal: str = ""
    via: tuple[str, ...] = ()


def case_label(railway: Railway, group: Group, case: Case) -> CaseLabel:
    """How a delivery writes a case of a plan's group."""
    if case.aspect != "proceed":
        return CaseLabel(case.aspect)
    signalling, to_signal = railway.signalling, ""
    if case.end_signal is not None:
        to_signal = signalling.name_of(signalling.located_signals[case.end_signal])
    elif route := railway.route(group, case):
        to_signal = route.end.label.track
    via = tuple(railway.line.points[index].name for index in case.points)
    return CaseLabel("proceed" if case.mode == "full" else case.mode, to_signal, via)
