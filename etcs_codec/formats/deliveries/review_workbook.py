"""A check's report as a review sheet, with columns for the answer to each finding."""

from __future__ import annotations

from collections.abc import Mapping

from etcs_codec.formats.deliveries.review import FindingOrigin, row_ranges
from etcs_codec.formats.files import StrPath, replacing
from etcs_codec.formats.plans.sheets import (
    AMBER,
    RED,
    Row,
    SheetColumn,
    SheetTable,
    km_cell,
    km_column,
)
from etcs_codec.formats.spreadsheet import CENTRED, LEFT, QUIET, TITLE, WRAPPED, Book, put
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.rules import Finding, Report

_TEXT = WRAPPED | LEFT
_MOST_PLACES = 3


def write_review(
    report: Report,
    origins: Mapping[Finding, FindingOrigin] | None,
    name: str,
    path: StrPath,
    lang: str,
) -> None:
    """Write the workbook, whole or not at all. Only the findings on a delivery have `origins`."""
    say = wording(lang)
    book = Book(say("Findings"))
    where = [SheetColumn("where", say("Where"), 44, _TEXT)]
    if origins is not None:
        where = [
            SheetColumn("rows", say("Rows"), 12, _TEXT),
            SheetColumn("nid_bg", "NID_BG", style=CENTRED),
            SheetColumn("track", say("Track"), 10),
            km_column(say),
            SheetColumn("signal", say("Signal"), 11),
            SheetColumn("aspect", say("Aspect"), 36, _TEXT),
        ]
    columns = [
        SheetColumn("number", say("No."), style=CENTRED),
        SheetColumn("severity", say("Severity")),
        SheetColumn("rule", say("Rule"), 24),
        *where,
        SheetColumn("message", say("Finding"), 40, _TEXT),
        SheetColumn("found", say("Found"), 18, _TEXT),
        SheetColumn("expected", say("Expected"), 18, _TEXT),
        SheetColumn("source", say("Source"), 20, _TEXT),
        SheetColumn("answer", say("Answer"), 30, _TEXT),
        SheetColumn("closed", say("Closed by")),
    ]
    outcomes = [(say(each.severity), each) for each in (*report.errors, *report.warnings)]
    outcomes += [(say("waived"), each) for each in report.waived]
    rows = (
        {
            "number": number,
            "severity": severity,
            **_row(
                finding,
                (origins or {}).get(finding, FindingOrigin()),
                say,
                has_where=origins is None,
            ),
        }
        for number, (severity, finding) in enumerate(outcomes, 1)
    )
    table = SheetTable(book, say("Findings"), columns, rows, top=3)
    table.rule_off("number")
    table.colour("severity", say("error"), RED)
    table.colour("severity", say("warning"), AMBER)
    put(table.sheet, 0, 0, say("Review of {name}", name=name), book.format(TITLE))
    tally = say(
        "Errors: {errors}. Warnings: {warnings}. Rules passed: {passed}; not checked, or only in"
        " part: {unchecked}.",
        errors=len(report.errors),
        warnings=len(report.warnings),
        passed=len(report.passed),
        unchecked=len({lack.rule for lack in report.not_checked}),
    )
    put(table.sheet, 1, 0, tally, book.format(QUIET))
    _not_checked(book, report, name, say)
    with replacing(path) as scratch:
        scratch.write_bytes(book.finish())


def _row(finding: Finding, origin: FindingOrigin, say: Wording, *, has_where: bool) -> Row:
    message = say.sentence(finding.message)
    at = None if origin.position_m is None else km_cell(origin.position_m, origin.occurrence)
    aspects = [say.sentence(case) for case in finding.cases] or origin.aspects
    if (more := len(aspects) - _MOST_PLACES) > 0:
        aspects = [*aspects[:_MOST_PLACES], say("and {n} more", n=more)]
    return {
        "rule": finding.rule,
        "where": finding.where,
        "rows": row_ranges(origin.rows),
        "nid_bg": origin.nid_bg,
        "track": origin.track,
        "km": at,
        "signal": origin.signal,
        "aspect": "\n".join(aspects),
        "message": message if has_where or origin.track else f"{finding.where}: {message}",
        "found": say.sentence(finding.found),
        "expected": say.sentence(finding.expected),
        "source": finding.source,
        "answer": None,
        "closed": None,
    }


def _not_checked(book: Book, report: Report, name: str, say: Wording) -> None:
    columns = [
        SheetColumn("rule", say("Rule"), 24),
        SheetColumn("reason", say("Why"), 70, _TEXT),
        SheetColumn("where", say("Where"), 70, _TEXT),
    ]
    rows: list[Row] = []
    for lack in report.not_checked:
        places = [place.removeprefix(f"{name}, ") for place in lack.places]
        if (more := len(places) - _MOST_PLACES) > 0:
            places[_MOST_PLACES:] = [say("and {n} more", n=more)]
        rows.append(
            {"rule": lack.rule, "reason": say.sentence(lack.reason), "where": "; ".join(places)}
        )
    SheetTable(book, say("Not checked"), columns, rows)
