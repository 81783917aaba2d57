"""What a rule is, and what it can answer."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, get_args

from etcs_codec.errors import EtcsError, UsageError

Severity = Literal["error", "warning"]
Scope = Literal["packet", "telegram", "radio", "message", "case", "passage", "site", "input"]
Judge = Callable[[Any], Iterable["Problem"]]

_ID = re.compile(r"[A-Z0-9]+(-[A-Z0-9]+)*")


@dataclass(frozen=True)
class Problem:
    """What a rule yields for each breach. `severity` and `place` replace the usual ones."""

    message: str
    found: object
    expected: object
    _: KW_ONLY
    severity: Severity | None = None
    place: str | None = None


class NotChecked(EtcsError):
    """A rule raises this when the input lacks a fact. The problems that it yielded before stand."""


@dataclass(frozen=True, kw_only=True)
class Rule:
    """A rule, whose `judge` is called for each subject of the kind `on`.

    With `packets`, only for subjects that hold one of those track-to-train packets; with `when`,
    only for those that it accepts. `needs` is asked once of each input: if it raises `NotChecked`,
    that is the answer for every such subject.
    """

    id: str
    summary: str
    source: str
    judge: Judge
    on: Scope = "message"
    severity: Severity = "error"
    packets: tuple[int, ...] = ()
    when: Callable[[Any], object] | None = None
    needs: Callable[[Any], object] | None = None

    def __post_init__(self) -> None:
        if not _ID.fullmatch(self.id):
            raise UsageError(f"{self.id!r} is not a rule id; write it like MY-RULE")
        for value, kind in ((self.on, Scope), (self.severity, Severity)):
            if value not in get_args(kind):
                known = ", ".join(map(repr, get_args(kind)))
                raise UsageError(f"rule {self.id}: {value!r} is not one of {known}")


def rule(
    id: str,
    summary: str,
    *,
    source: str,
    on: Scope = "message",
    severity: Severity = "error",
    packets: Iterable[int] = (),
    when: Callable[[Any], object] | None = None,
    needs: Callable[[Any], object] | None = None,
) -> Callable[[Judge], Rule]:
    """Make a `Rule` of a function that yields a `Problem` for each breach."""

    def make(judge: Judge) -> Rule:
        return Rule(
            id=id,
            summary=summary,
            source=source,
            judge=judge,
            on=on,
            severity=severity,
            packets=tuple(packets),
            when=when,
            needs=needs,
        )

    return make
