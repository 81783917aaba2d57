"""A check's report, and the list of rules, as text, JSON lines and CSV."""

from __future__ import annotations

import csv
import io
import json
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from etcs_codec.formats.plain import counted, csv_text
from etcs_codec.rules import Finding, Report, Rule
from etcs_codec.track.trackside import number_text

JSON_FORMAT = 1
_COLUMNS = ("rule", "severity", "where", "message", "found", "expected", "source")
_STAMP_COLUMNS = ("time", "location_m", "log_source")
_WIDTH = 100
_SHOWN_OF_A_RULE = 20


def finding_rows(report: Report, *, everything: bool) -> Iterator[dict[str, str]]:
    """A row for each finding. With `everything`, the other outcomes follow, in `severity`.

    Where a log tells a finding's time, location or source, every row has those three too.
    """
    is_stamped = any(any(_stamp(each).values()) for each in (*report.findings, *report.waived))
    for finding in report.findings:
        yield _row(finding, is_stamped)
    if not everything:
        return
    empty = dict.fromkeys(_COLUMNS + _STAMP_COLUMNS * is_stamped, "")
    for finding in report.waived:
        yield _row(finding, is_stamped) | {"severity": "waived"}
    for lack in report.not_checked:
        where = _places(lack.places)
        yield empty | {
            "rule": lack.rule,
            "severity": "not checked",
            "where": where,
            "message": lack.reason,
        }
    for outcome, ids in (("passed", report.passed), ("not applicable", report.not_applicable)):
        yield from (empty | {"rule": rule, "severity": outcome} for rule in ids)


def rule_rows(rule_sets: Mapping[str, Sequence[Rule]]) -> Iterator[dict[str, str]]:
    for name, rules in rule_sets.items():
        for rule in rules:
            yield {
                "rule": rule.id,
                "set": name,
                "severity": rule.severity,
                "summary": rule.summary,
                "source": rule.source,
            }


def json_lines(rows: Iterable[dict[str, str]]) -> Iterator[str]:
    return (json.dumps({**row, "format": JSON_FORMAT}) for row in rows)


def csv_lines(rows: Iterable[dict[str, str]]) -> list[str]:
    listed = list(rows)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(listed[0] if listed else _COLUMNS)
    writer.writerows(map(csv_text, row.values()) for row in listed)
    return text.getvalue().splitlines()


def rule_lines(rule_sets: Mapping[str, Sequence[Rule]]) -> Iterator[str]:
    for row in rule_rows(rule_sets):
        yield f"{row['rule']}  ({row['set']}, {row['severity']}; {row['source']})"
        yield _wrapped(row["summary"])


def finding_lines(report: Report, *, everything: bool) -> Iterator[str]:
    """The findings, errors first, then the side-by-side table if there is one."""
    shown: Counter[tuple[str, str]] = Counter()
    for finding in (*report.errors, *report.warnings):
        shown[finding.rule, finding.severity] += 1
        if everything or shown[finding.rule, finding.severity] <= _SHOWN_OF_A_RULE:
            yield from _finding_lines(finding, finding.severity)
    for finding in report.waived if everything else ():
        yield from _finding_lines(finding, "waived")
    for (rule, severity), count in shown.items():
        if not everything and count > _SHOWN_OF_A_RULE:
            yield f"{severity} {rule}: {count - _SHOWN_OF_A_RULE:,} more; --all shows them"
    if report.findings or (everything and report.waived):
        yield ""
    if report.side_by_side:
        yield from _table(report)
        yield ""


def summary_lines(report: Report, *, everything: bool) -> Iterator[str]:
    """The rules that were not checked, by reason, and the counts."""
    by_reason: dict[str, list[str]] = {}
    for lack in report.not_checked:
        entry = f"{lack.rule} ({_places(lack.places)})" if everything else lack.rule
        by_reason.setdefault(lack.reason, []).append(entry)
    for reason, rules in by_reason.items():
        yield f"not checked: {reason}"
        yield _wrapped(", ".join(rules))
    for outcome, ids in (("passed", report.passed), ("not applicable", report.not_applicable)):
        if everything and ids:
            yield f"{outcome}:"
            yield _wrapped(", ".join(ids))
    found = [counted(len(report.errors), "error"), counted(len(report.warnings), "warning")]
    found += [f"{len(report.waived):,} waived"] if report.waived else []
    unchecked = len({lack.rule for lack in report.not_checked})
    yield (
        f"{', '.join(found)}. {counted(len(report.passed), 'rule')} passed, {unchecked} not"
        f" checked or only in part, {len(report.not_applicable)} not applicable."
    )


def _row(finding: Finding, is_stamped: bool) -> dict[str, str]:
    row = {column: getattr(finding, column) for column in _COLUMNS}
    return row | _stamp(finding) if is_stamped else row


def _stamp(finding: Finding) -> dict[str, str]:
    time = "" if finding.time is None else finding.time.isoformat()
    metres = "" if finding.location_m is None else number_text(finding.location_m)
    return dict(zip(_STAMP_COLUMNS, (time, metres, finding.log_source or ""), strict=True))


def _finding_lines(finding: Finding, outcome: str) -> Iterator[str]:
    yield _one_line(f"{outcome} {finding.rule}: {finding.where}")
    time, metres, source = _stamp(finding).values()
    if logged := ", ".join(filter(None, (time, metres and f"{metres} m", source))):
        yield _one_line(f"  logged: {logged}")
    yield _one_line(f"  {finding.message}")
    yield _one_line(f"  found: {finding.found}; expected: {finding.expected} [{finding.source}]")


def _table(report: Report) -> Iterator[str]:
    """The side-by-side table. The place comes last, as the one column that may be long."""
    rows = [["subject", *(name for name, _ in report.side_by_side[0].verdicts), "place"]]
    for row in report.side_by_side:
        rows.append([row.subject, *(verdict for _, verdict in row.verdicts), row.place])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for cells in rows:
        yield _one_line("  ".join(map(str.ljust, cells, widths)).rstrip())


def _one_line(text: str) -> str:
    return text.replace("\n", "\\n")


def _wrapped(text: str) -> str:
    return textwrap.fill(
        text, _WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
    )


def _places(places: Sequence[str]) -> str:
    return places[0] + (f" and {len(places) - 1:,} more" if len(places) > 1 else "")
