"""A work order as a workbook to take on site: a row a balise, then the telegrams to program."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from etcs_codec.formats.files import StrPath, replacing
from etcs_codec.formats.plans.shapes import Shapes
from etcs_codec.formats.plans.sheets import (
    AMBER,
    HEX,
    RED,
    Row,
    SheetColumn,
    SheetTable,
    km_cell,
    km_column,
)
from etcs_codec.formats.spreadsheet import CENTRED, LEFT, QUIET, TITLE, WRAPPED, Book, put
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.formats.work_order.shapes import new_shapes
from etcs_codec.formats.work_order.words import action_of, formerly, kind_of, tally
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.items import Work

_GREEN = {"font_color": "#1E5B2E", "bg_color": "#C6EFCE"}
_BLUE = {"font_color": "#1F3A5F", "bg_color": "#DDEBF7"}
_BOX = {"border": 1, "border_color": "#BFC7D1"}
_PROSE = WRAPPED | LEFT
_MOST_CASES_NAMED = _MOST_REASONS = 6
_TITLE_ROWS = 4


def write_work_order(
    works: Sequence[Work], old: Plan, new: Plan, path: StrPath, lang: str, rbc: Sequence[str] = ()
) -> None:
    """Write the workbook, whole or not at all. `rbc` are the changes to an RBC's data."""
    say, shapes = wording(lang), new_shapes(works, new)
    book = Book(say("Work order"))
    of_balise = [
        SheetColumn("item", say("Item"), style=CENTRED),
        SheetColumn("action", say("Action"), 12, _PROSE),
        SheetColumn("track", say("Track"), 10, _PROSE),
        *[SheetColumn("axis", say("Axis"), 10, _PROSE)]
        * any(work.laid.label.axis for work in works),
        km_column(say),
        SheetColumn("nid_bg", "NID_BG", style=CENTRED),
        SheetColumn("n_pig", "N_PIG", style=CENTRED),
    ]
    rows = [_balise(item, work, say) for item, work in enumerate(works, start=1)]
    about = [
        SheetColumn("group", say("Group"), 15, _PROSE),
        SheetColumn("kind", say("Kind"), 13, _PROSE),
        *[SheetColumn("was", say("Was"), 17, _PROSE)] * any(row["was"] for row in rows),
        SheetColumn("cases", say("Cases"), 34, _PROSE),
        SheetColumn("reason", say("Reason"), 48, _PROSE),
        SheetColumn("done", say("Done by, date")),
    ]
    boxed = [column._replace(style=column.style | _BOX) for column in of_balise + about]
    table = SheetTable(book, say("Work order"), boxed, rows, _TITLE_ROWS)
    _title(book, table, works, old, new, say)
    _finish(table, say)
    content = [
        SheetColumn("change", say("Change"), 13),
        SheetColumn("case", say("Case"), 60, _PROSE),
        SheetColumn("bits", say("Bits"), style=CENTRED),
        SheetColumn("hex", say("Hex"), 60, HEX),
        SheetColumn("shaped", say("Shaped"), 60, HEX),
        SheetColumn("old_hex", say("Old hex"), 60, HEX),
    ]
    telegrams = (
        row | own
        for row, work in zip(rows, works, strict=True)
        for own in _cases(work, shapes, say)
    )
    table = SheetTable(book, say("Telegrams"), of_balise + content, telegrams)
    _finish(table, say)
    table.rule_off("item")
    table.print_up_to("hex")  # On paper it would be cut short.
    if rbc:
        heading = [SheetColumn("change", say("The RBC's data changes"), 110, _PROSE)]
        SheetTable(book, "RBC", heading, ({"change": say.sentence(change)} for change in rbc))
    with replacing(path) as scratch:
        scratch.write_bytes(book.finish())


def _title(
    book: Book, table: SheetTable, works: Sequence[Work], old: Plan, new: Plan, say: Wording
) -> None:
    title = ": ".join(filter(None, (say("Work order"), new.line.name)))
    put(table.sheet, 0, 0, title, book.format(TITLE))
    revisions = say(
        "From revision {old} to revision {new}, NID_C {nid_c}",
        old=old.revision,
        new=new.revision,
        nid_c=new.line.nid_c,
    )
    put(table.sheet, 1, 0, f"{revisions}: {tally(works, old, say)}", book.format(QUIET))
    if new.errors:
        warning = say("The new plan has errors: do not carry out this work order.")
        put(
            table.sheet, 2, 0, warning, book.format({"bold": True, "font_color": RED["font_color"]})
        )
    else:
        hint = say("The sheet Telegrams has all that each of these balises is to send.")
        put(table.sheet, 2, 0, hint, book.format(QUIET))


def _finish(table: SheetTable, say: Wording) -> None:
    table.sheet.set_margins(left=0.4, right=0.4, top=0.5)
    table.colour("action", say("add"), _GREEN)
    table.colour("action", say("remove"), RED)
    table.colour("action", say("move"), AMBER)
    table.colour("action", say("move and reprogram"), AMBER)
    table.colour("action", say("reprogram"), _BLUE)


def _balise(item: int, work: Work, say: Wording) -> Row:
    group, n_pig, label = work.laid
    changed = [each for each in work.exchanges if each.change != "same" and work.programmed]
    names = [say.sentence(each.telegram.case.name) for each in changed]
    if work.old:
        names = [f"{name}: {say(each.change)}" for name, each in zip(names, changed, strict=True)]
    if len(names) > _MOST_CASES_NAMED:
        names = [say("{n} cases: see the sheet Telegrams", n=len(names))]
    reasons = list(map(say.sentence, work.reasons))
    if len(reasons) > _MOST_REASONS + 1:  # A row's height has a limit.
        reasons[_MOST_REASONS:] = [say("and {n} more", n=len(reasons) - _MOST_REASONS)]
    return {
        "item": item,
        "action": action_of(work, say),
        "track": label.track,
        "axis": label.axis,
        "km": km_cell(label.position_m, label.occurrence),
        "nid_bg": group.nid_bg,
        "n_pig": n_pig,
        "kind": kind_of(work.laid, say),
        "group": " ".join(filter(None, (say(group.role), group.signal))),
        "was": "\n".join(formerly(work, say)),
        "cases": "\n".join(names),
        "reason": "\n".join(reasons),
        "done": None,
    }


def _cases(work: Work, shapes: Shapes, say: Wording) -> Iterator[Row]:
    """A row for each case, unchanged ones too: a balise's encoder is loaded with them all."""
    for exchange in work.exchanges if work.programmed else ():
        old, new = exchange
        yield {
            "change": say(exchange.change),
            "case": say.sentence(exchange.telegram.case.name),
            "bits": new.bits if new else None,
            "hex": new.hex if new else None,
            "shaped": (shapes.get(new.hex) or say("too long for a balise")) if new else None,
            "old_hex": old.hex if old else None,
        }
