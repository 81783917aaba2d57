"""What a check gives back."""

from __future__ import annotations

import datetime
from dataclasses import dataclass

from etcs_codec.codec.notebook import html_table
from etcs_codec.phrases import joined
from etcs_codec.rules.rule import Severity


@dataclass(frozen=True, kw_only=True, slots=True)
class Finding:
    """One breach of a rule. `detail` narrows the place: the direction, the cases, the repeats.

    `source` is the rule's clause, and `cases` names every case of the group that has the fault.
    On a log, `time`, `location_m` and `log_source` are those of the first `LineResult` with it.
    """

    rule: str
    severity: Severity
    place: str
    detail: str
    message: str
    found: str
    expected: str
    source: str
    cases: tuple[str, ...] = ()
    time: datetime.datetime | datetime.time | None = None
    location_m: float | None = None
    log_source: str | None = None

    @property
    def where(self) -> str:
        """The place and its detail."""
        return joined([self.place, self.detail]) if self.detail else self.place

    def __str__(self) -> str:
        return f"{self.where}: {self.severity} {self.rule}: {self.message}"


@dataclass(frozen=True)
class Unchecked:
    """A rule that could not be judged, or not in full, at `places`."""

    rule: str
    reason: str
    places: tuple[str, ...]


@dataclass(frozen=True)
class Comparison:
    """How each national rule set judges one subject at one place.

    `verdicts` pairs a rule set with `error`, `warning`, `waived`, `pass`, `not checked`,
    `not applicable`, `allowed` or `no rule`.
    """

    subject: str
    place: str
    verdicts: tuple[tuple[str, str], ...]


@dataclass(frozen=True, kw_only=True)
class Report:
    """The result of a check. `passed` holds the rules that were judged in full and not broken.

    `not_applicable` holds those for which the input has no subject. `side_by_side` has a row
    wherever one of several national sets has a finding.
    """

    findings: tuple[Finding, ...]
    waived: tuple[Finding, ...]
    not_checked: tuple[Unchecked, ...]
    passed: tuple[str, ...]
    not_applicable: tuple[str, ...]
    side_by_side: tuple[Comparison, ...]

    @property
    def errors(self) -> tuple[Finding, ...]:
        """The findings whose severity is `error`."""
        return tuple(finding for finding in self.findings if finding.severity == "error")

    @property
    def warnings(self) -> tuple[Finding, ...]:
        """The findings whose severity is `warning`."""
        return tuple(finding for finding in self.findings if finding.severity == "warning")

    @property
    def ok(self) -> bool:
        """Whether no error was found. Rules may still be `not_checked`."""
        return not self.errors

    def _repr_html_(self) -> str:
        outcomes = [(f.severity, f) for f in self.findings] + [("waived", f) for f in self.waived]
        rows = [(word, f.rule, f.where, f.message, f.found, f.expected) for word, f in outcomes]
        for lack in self.not_checked:
            places = ", ".join(lack.places[:3]) + ", …" * (len(lack.places) > 3)
            rows.append(("not checked", lack.rule, places, lack.reason, "", ""))
        counts = (
            f"Errors: {len(self.errors)}; warnings: {len(self.warnings)};"
            f" rules passed: {len(self.passed)}; not checked: {len(self.not_checked)}"
        )
        headings = "Outcome", "Rule", "Where", "Message", "Found", "Expected"
        return html_table(counts, headings, rows)
