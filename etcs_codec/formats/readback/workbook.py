"""A read-back as a workbook to sign: the outcome and the signatures, then every balise."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, get_args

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
from etcs_codec.formats.readback.views import (
    cases_sent,
    differing_fields,
    named_cases,
    scope,
)
from etcs_codec.formats.spreadsheet import (
    CENTRED,
    HEADING,
    LEFT,
    QUIET,
    TITLE,
    WRAPPED,
    Book,
    put,
    put_row,
)
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.formats.wording.stored_english import as_phrase
from etcs_codec.phrases import phrase
from etcs_codec.readback.records import BaliseVerdict, Verdict
from etcs_codec.readback.verdicts import ReadBack

GREEN = {"font_color": "#006100", "bg_color": "#C6EFCE"}
_BOX = {"border": 1, "border_color": "#BFC7D1", "valign": "vcenter"}
_MOST_DIFFERENCES = 20


class Circumstances(NamedTuple):
    """What the signatures are for. `faults` are the parts of the capture that could not be read."""

    design: str
    revision: int | None
    captures: Sequence[str]
    partial: bool
    faults: Sequence[str]


def write_read_back(read_back: ReadBack, about: Circumstances, path: StrPath, lang: str) -> None:
    """Write the workbook, whole or not at all."""
    say = wording(lang)
    book = Book(say("Read-back of the balises"))
    words = {
        "approved": say("approved"),
        "differs": say("differs"),
        "misplaced": say("misplaced"),
        "unknown": say("unknown"),
        "unread": say("unread"),
    }
    _summary(book, read_back, about, words, say)
    metres = {"num_format": "0.0", **CENTRED}
    columns = [
        SheetColumn("nid_bg", "NID_BG", style=CENTRED),
        SheetColumn("n_pig", "N_PIG", style=CENTRED),
        SheetColumn("track", say("Track"), 10),
        km_column(say),
        SheetColumn("signal", say("Signal"), 11),
        SheetColumn("verdict", say("Verdict"), 14),
        SheetColumn("case", say("Case"), 56, WRAPPED | LEFT),
        *[SheetColumn("measured", say("Measured (m)"), style=metres)] * bool(read_back.distances),
        *[SheetColumn("designed", say("Designed (m)"), style=metres)] * bool(read_back.distances),
        SheetColumn(
            "remarks", say("Differences, from the design to the reading"), 56, WRAPPED | LEFT
        ),
        SheetColumn("read_at", say("Read at"), 26, WRAPPED | LEFT),
    ]
    rows = (_row(balise, say) | {"verdict": words[balise.verdict]} for balise in read_back.balises)
    table = SheetTable(book, say("Balises"), columns, rows)
    for verdict, word in words.items():
        table.colour("verdict", word, {"approved": GREEN, "unread": AMBER}.get(verdict, RED))
    table.rule_off("nid_bg")
    if about.faults:
        column = SheetColumn("fault", say("Not read"), 140, WRAPPED | LEFT)
        SheetTable(book, say("Not read"), [column], ({"fault": fault} for fault in about.faults))
    with replacing(path) as scratch:
        scratch.write_bytes(book.finish())


def _row(balise: BaliseVerdict, say: Wording) -> Row:
    designed, fields = balise.designed, differing_fields(balise)
    if (more := len(fields) - _MOST_DIFFERENCES) > 0:
        fields[_MOST_DIFFERENCES:] = [phrase("and {n} more", n=more)]
    at = None
    if designed and designed.position_m is not None:
        at = km_cell(designed.position_m, designed.occurrence)
    measured_m, designed_m = balise.distance_m or (None, None)
    return {
        "nid_bg": balise.identity.nid_bg,
        "n_pig": balise.identity.n_pig,
        "track": designed.track if designed else None,
        "km": at,
        "signal": designed.signal if designed else None,
        "case": say.sentence(named_cases([say.sentence(as_phrase(c)) for c in cases_sent(balise)])),
        "measured": measured_m,
        "designed": designed_m,
        "remarks": "\n".join(map(say.sentence, [*balise.remarks, *fields])),
        "read_at": say.sentence(balise.readings[0].where) if balise.readings else None,
    }


def _summary(
    book: Book, read_back: ReadBack, about: Circumstances, words: dict[str, str], say: Wording
) -> None:
    sheet, quiet, counts = book.add_sheet(say("Summary")), book.format(QUIET), read_back.counts
    sheet.hide_gridlines(2)
    for column, width in enumerate((22, 36, 18, 40)):
        sheet.set_column(column, column, width)
    put(sheet, 0, 0, say("Read-back of the balises"), book.format(TITLE))
    design = about.design
    if about.revision is not None:
        design = say("{design}, revision {revision}", design=design, revision=about.revision)
    put_row(sheet, 2, [say("Design"), design])
    put_row(sheet, 3, [say("Read from"), ", ".join(about.captures)])
    if about.faults or not read_back.is_accepted(partial=about.partial):
        outcome, colours = say("Not accepted."), RED
    elif counts["unread"]:
        outcome, colours = say("Accepted in part: some balises were not read."), AMBER
    else:
        outcome, colours = say("Accepted: every balise is approved."), GREEN
    put_row(sheet, 5, [outcome, None, None, None], book.format(colours, {"bold": True}))

    put_row(sheet, 7, [say("Verdict"), say("Balises")], book.format(HEADING, {"align": "left"}))
    for row, verdict in enumerate(get_args(Verdict), 8):
        put_row(sheet, row, [words[verdict], counts[verdict]], book.format({"align": "left"}))
    notes = [
        *map(say.sentence, scope(read_back)),
        say("A switchable balise is approved for the cases in which it was read, and no others."),
    ]
    if about.faults:
        notes.append(say("Parts of the capture that could not be read: {n}.", n=len(about.faults)))
    for row, note in enumerate(notes, 14):
        put(sheet, row, 0, note, quiet)

    top = 15 + len(notes)
    put_row(sheet, top, [None, say("Name"), say("Date"), say("Signature")], book.format(HEADING))
    for row, task in enumerate((say("Read by"), say("Checked by"), say("Approved by")), top + 1):
        sheet.set_row(row, 36)
        put_row(sheet, row, [task, None, None, None], book.format(_BOX))
