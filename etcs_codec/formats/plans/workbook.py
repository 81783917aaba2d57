"""A plan as a workbook: its counts, groups, balises, telegrams, notes and encoders' table."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, get_args

from etcs_codec.codec import decode
from etcs_codec.deliveries.labels import balise_labels, case_label
from etcs_codec.errors import DecodeError
from etcs_codec.formats.files import StrPath, replacing
from etcs_codec.formats.plans.encoders import write_encoders
from etcs_codec.formats.plans.shapes import CAPACITY, Shapes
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
from etcs_codec.formats.spreadsheet import (
    CENTRED,
    HEADING,
    LEFT,
    QUIET,
    TITLE,
    WRAPPED,
    Book,
    Value,
    put,
    put_row,
)
from etcs_codec.formats.wording.catalogue import Wording, wording
from etcs_codec.track.parameters import PARAMETERS
from etcs_codec.track.plan import SIGNAL_ROLES, Counts, Group, Note, Plan, PlannedTelegram, Role
from etcs_codec.track.rails.railway import Railway

_SEVERITIES = ("error", "warning", "info")
_RIGHT = {"align": "right"}
_BAR = {"type": "data_bar", "bar_color": "#9DC3E6"}
_BAR_SCALE = {"min_type": "num", "min_value": 0, "max_type": "num", "max_value": 1}
_DUPLICATE_AT = {1: 1, 2: -1}  # By M_DUP: the next balise, or the previous.


def write_workbook(plan: Plan, shapes: Shapes, path: StrPath, *, lang: str = "en") -> None:
    """Write the workbook, whole or not at all."""
    say = wording(lang)
    book = Book(say("Balise plan"))
    _summary(book, plan, say)
    _Lists(plan, shapes, say).write(book)
    _notes(book, plan, say)
    _parameters(book, plan, say)
    write_encoders(book, plan, say)
    with replacing(path) as scratch:
        scratch.write_bytes(book.finish())


class _Read(NamedTuple):
    packets: str | None
    m_dup: int = 0


def _read(digits: str) -> _Read:
    try:
        telegram = decode(digits)
    except DecodeError:
        return _Read(None)
    numbers = [str(packet.NID_PACKET) for packet in telegram.packets]
    return _Read(" ".join([*numbers, "255"]), getattr(telegram.header, "M_DUP", 0))


class _Lists:
    """The groups, balises and telegrams. Columns that the plan has no use for are left out."""

    def __init__(self, plan: Plan, shapes: Shapes, say: Wording) -> None:
        self._plan, self._shapes, self._say = plan, shapes, say
        self._read, self._case_name = cache(_read), cache(say.sentence)
        self._railway = Railway(plan.line)
        self._rows = self._railway.network.rows

    def write(self, book: Book) -> None:
        say, groups = self._say, self._plan.groups
        balises = [each for group in groups for each in self._balises(group)]
        has_modes = any(case.mode != "full" for group in groups for case in group.cases)
        has_duplicates = any(row["duplicate"] is not None for row, _ in balises)
        of_group = [
            SheetColumn("nid_bg", "NID_BG", style=CENTRED),
            SheetColumn("role", say("Role"), 18),
            SheetColumn("signal", say("Signal"), 11),
            SheetColumn("track", say("Track"), 10),
            *[SheetColumn("axis", say("Axis"), 12)] * (len(self._rows.axes) > 1),
        ]
        of_balise = [
            *of_group,
            SheetColumn("n_pig", "N_PIG", style=CENTRED),
            km_column(say),
            SheetColumn("kind", say("Kind"), 17),
            SheetColumn("extra", say("Extra")),
            *[SheetColumn("duplicate", say("Duplicate of"), style=CENTRED)] * has_duplicates,
        ]
        content = [
            SheetColumn("packets", say("Packets"), 32),
            SheetColumn("bits", say("Bits"), style=CENTRED),
            SheetColumn("occupancy", say("Occupancy"), style={"num_format": "0.0%", **CENTRED}),
            *[SheetColumn("mode", say("Mode"), 22)] * has_modes,
            SheetColumn("case", say("Case"), 68),
            SheetColumn("hex", say("Hex"), 60, HEX),
            SheetColumn("shaped", say("Shaped"), 60, HEX),
        ]
        whole = [
            SheetColumn("direction", say("Direction"), 12),
            km_column(say),
            SheetColumn("level", say("Level"), style=CENTRED),
            *(
                SheetColumn(key, heading, style=CENTRED)
                for key, heading in _count_headings(say).items()
            ),
        ]
        SheetTable(book, say("Groups"), of_group + whole, map(self._counted_group, groups))
        number = SheetColumn("telegrams", say("Telegrams"), style=CENTRED)
        fullest = (row | self._content(max(own, key=lambda t: t.bits)) for row, own in balises)
        self._mark(SheetTable(book, say("Balises"), [*of_balise, number, *content], fullest))
        # With these columns, the sheet is a delivery.
        content[-3:-3] = [
            SheetColumn("aspect", say("Aspect"), 12),
            SheetColumn("to_signal", say("To signal"), 12),
            SheetColumn("via", say("Via"), 16),
        ]
        every = (row for group in groups for row in self._telegrams(group))
        self._mark(SheetTable(book, say("Telegrams"), of_balise + content, every))

    def _telegrams(self, group: Group) -> Iterator[Row]:
        label_of = cache(lambda case: case_label(self._railway, group, case))
        for row, own in self._balises(group):
            for telegram in own:
                aspect, to_signal, via = label_of(telegram.case)
                label: Row = {
                    "aspect": self._say(aspect),
                    "to_signal": to_signal,
                    "via": "; ".join(filter(None, via)),
                }
                yield row | label | self._content(telegram)

    def _mark(self, table: SheetTable) -> None:
        say = self._say
        table.mark("occupancy", _BAR | _BAR_SCALE)
        table.colour("extra", say("yes"), AMBER)
        table.rule_off("nid_bg")
        table.print_up_to("hex")  # On paper it would be cut short.

    def _group(self, group: Group) -> Row:
        say, first = self._say, group.balises[0]
        spot = self._rows.spots(group.track, first.position_m, first.occurrence)[0]
        return {
            "nid_bg": group.nid_bg,
            "role": say(group.role),
            "signal": group.signal,
            "track": group.track,
            "axis": spot.row.chainage.axis,
            "direction": say(group.direction),
            "km": km_cell(first.position_m, first.occurrence),
            "level": group.level,
        }

    def _counted_group(self, group: Group) -> Row:
        return self._group(group) | vars(Counts.of([group]))

    def _balises(self, group: Group) -> Iterator[tuple[Row, tuple[PlannedTelegram, ...]]]:
        say, of_group = self._say, self._group(group)
        labels = balise_labels(self._railway, group)
        for n_pig, (balise, label) in enumerate(zip(group.balises, labels, strict=True)):
            step = _DUPLICATE_AT.get(self._read(balise.telegrams[0].hex).m_dup)
            own: Row = {
                "n_pig": n_pig,
                "track": label.track,
                "axis": label.axis,
                "km": km_cell(label.position_m, label.occurrence),
                "kind": say("switchable, TSR")
                if balise.tsr and balise.kind == "switchable"
                else say(balise.kind),
                "extra": say("yes") if balise.extra else say("no"),
                "duplicate": n_pig + step if step else None,
                "telegrams": len(balise.telegrams),
            }
            yield of_group | own, balise.telegrams

    def _content(self, telegram: PlannedTelegram) -> Row:
        say, case = self._say, telegram.case
        return {
            "packets": self._read(telegram.hex).packets or say("does not decode"),
            "bits": telegram.bits,
            "occupancy": telegram.bits / CAPACITY,
            "mode": say(case.mode) if case.aspect == "proceed" else None,
            "case": self._case_name(case.name),
            "hex": telegram.hex,
            "shaped": self._shapes.get(telegram.hex) or say("too long for a balise"),
        }


def _count_headings(say: Wording) -> dict[str, str]:
    return {
        "by_rules": say("By the rules"),
        "by_estimate": say("ELARA's estimate"),
        "needed": say("Needed"),
    }


def _summary(book: Book, plan: Plan, say: Wording) -> None:
    sheet, quiet = book.add_sheet(say("Summary")), book.format(QUIET)
    sheet.hide_gridlines(2)
    sheet.set_column(0, 0, 32)
    sheet.set_column(1, 4, 22)
    put(sheet, 0, 0, plan.line.name or say("Balise plan"), book.format(TITLE))
    about = say(
        "Revision {revision}, level {level}, system version {version}, rules {rules}",
        revision=plan.revision,
        level=plan.level,
        version=plan.system_version,
        rules=plan.rules,
    )
    put(sheet, 1, 0, f"{about}, NID_C {plan.line.nid_c}", quiet)
    counts = ", ".join(f"{say(s)} {sum(n.severity == s for n in plan.notes)}" for s in _SEVERITIES)
    tally = say("Notes by severity: {counts}.", counts=counts)
    if plan.errors:
        warning = f"{say('Do not use this plan as it is.')} {tally}"
        put_row(sheet, 2, [warning, *[None] * 4], book.format(RED, {"bold": True}))
    else:
        put(sheet, 2, 0, tally, quiet)

    headings = [say("Balises"), say("Groups"), *_count_headings(say).values()]
    put_row(sheet, 4, headings, book.format(HEADING, _RIGHT))
    put(sheet, 4, 0, headings[0], book.format(HEADING))
    row = 5
    for role in get_args(Role):
        if groups := [group for group in plan.groups if group.role == role]:
            put_row(sheet, row, [_capitalised(say(role)), len(groups), *_three(Counts.of(groups))])
            row += 1
    total = book.format({"bold": True, "top": 1})
    put_row(sheet, row, [say("All groups"), len(plan.groups), *_three(plan.counts)], total)
    tied = sum(group.role in SIGNAL_ROLES for group in plan.groups)
    put_row(sheet, row + 1, [say("Of those, tied to signals"), tied, *_three(plan.signal_counts)])
    for offset, text in enumerate(_explanations(plan, say)):
        put(sheet, row + 3 + offset, 0, text, quiet)


def _capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def _three(counts: Counts) -> list[int]:
    return [counts.by_rules, counts.by_estimate, counts.needed]


def _explanations(plan: Plan, say: Wording) -> Iterator[str]:
    if plan.retired:
        yield say("Retired NID_BG: {numbers}.", numbers=", ".join(map(str, plan.retired)))
    yield say("By the rules: what the placement rules put down, whatever the content.")
    yield say("ELARA's estimate: the occupancy rounded up, as if packets could be split.")
    yield say("Needed: whole packets, in as few balises as will hold them.")
    yield say("The Balises sheet shows the fullest telegram of each; Telegrams shows them all.")
    yield say(
        "Occupancy: the bits used, with header and packet 255, over the {n} user bits.", n=CAPACITY
    )
    yield say("Shaped: the 1023 bits to program, then one 0 bit of padding.")
    yield say("plan.json is the record of this plan; this workbook is a view of it.")


def _notes(book: Book, plan: Plan, say: Wording) -> None:
    columns = (
        SheetColumn("severity", say("Severity"), 14),
        SheetColumn("kind", say("Kind"), 14),
        SheetColumn("rule", say("Rule"), 22),
        SheetColumn("nid_bg", "NID_BG", style=CENTRED),
        km_column(say),
        SheetColumn("note", say("Note"), 110, WRAPPED | LEFT),
        SheetColumn("track", say("Track"), 10),
        *[SheetColumn("axis", say("Axis"), 12)] * any(note.axis for note in plan.notes),
    )
    groups: dict[int | None, Group] = {group.nid_bg: group for group in plan.groups}
    rows: list[Row] = [
        {
            "severity": say(note.severity),
            "kind": say(note.kind),
            "rule": note.rule,
            "nid_bg": note.nid_bg,
            "track": note.track or None,
            "axis": note.axis or None,
            "km": _km_of(note, groups.get(note.nid_bg)),
            "note": say.sentence(note.message),
        }
        for note in sorted(plan.notes, key=lambda note: _SEVERITIES.index(note.severity))
    ]
    table = SheetTable(book, say("Notes"), columns, rows)
    table.colour("severity", say("error"), RED)
    table.colour("severity", say("warning"), AMBER)


def _km_of(note: Note, group: Group | None) -> Value:
    """A note's km. Where the km exists twice, only the note's group tells which is meant."""
    there = (b for b in (group.balises if group else ()) if b.position_m == note.position_m)
    occurrence = next((balise.occurrence for balise in there), 0)
    return None if note.position_m is None else km_cell(note.position_m, occurrence)


def _parameters(book: Book, plan: Plan, say: Wording) -> None:
    columns = (
        SheetColumn("name", say("Parameter"), 28),
        SheetColumn("value", say("Value"), style=CENTRED),
        SheetColumn("unit", say("Unit"), 10),
        SheetColumn("from", say("From"), 16),
        SheetColumn("meaning", say("Meaning"), 90),
    )
    own = dict(plan.line.parameters)
    rows: list[Row] = [
        {
            "name": name,
            "value": value,
            "unit": say(PARAMETERS[name].unit) if name in PARAMETERS else None,
            "from": say("the line") if name in own else say("the rule set"),
            "meaning": say(PARAMETERS[name].meaning) if name in PARAMETERS else None,
        }
        for name, value in plan.parameters
    ]
    SheetTable(book, say("Parameters"), columns, rows)
