"""The encoders' table: which aspects and which lie of the points select each telegram."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from etcs_codec.codec import decode
from etcs_codec.errors import DecodeError
from etcs_codec.formats.plans.sheets import HEX, Row, SheetColumn, SheetTable, km_cell, km_column
from etcs_codec.formats.spreadsheet import CENTRED, Book
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.track.plan import Case, Group, Plan
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.model import Path
from etcs_codec.track.rails.railway import Railway
from etcs_codec.track.rails.signalling import LocatedSignal


def write_encoders(book: Book, plan: Plan, say: Wording) -> None:
    """Add a sheet with a row for each telegram of each switchable balise."""
    columns = (
        SheetColumn("nid_bg", "NID_BG", style=CENTRED),
        SheetColumn("n_pig", "N_PIG", style=CENTRED),
        SheetColumn("track", say("Track"), 10),
        km_column(say),
        SheetColumn("case", say("Case"), 50),
        SheetColumn("when", say("Sent when"), 34),
        SheetColumn("open", say("Signals open"), 30),
        SheetColumn("closed", say("Signals closed"), 18),
        SheetColumn("straight", say("Points straight"), 24),
        SheetColumn("diverging", say("Points diverging"), 24),
        SheetColumn("counter", "M_MCOUNT", style=CENTRED),
        SheetColumn("hex", say("Hex"), 60, HEX),
    )
    railway = Railway(plan.line)
    rows = (row for group in plan.groups for row in _rows(railway, group, say))
    table = SheetTable(book, say("Encoders"), columns, rows)
    table.rule_off("nid_bg")
    table.print_up_to("hex")


def _rows(railway: Railway, group: Group, say: Wording) -> Iterator[Row]:
    inputs: dict[Case, Row] = {}
    for n_pig, balise in enumerate(group.balises):
        for telegram in balise.telegrams if balise.kind == "switchable" else ():
            if telegram.case not in inputs:
                inputs[telegram.case] = _inputs(railway, group, telegram.case, say)
            yield inputs[telegram.case] | {
                "nid_bg": group.nid_bg,
                "n_pig": n_pig,
                "track": group.track,
                "km": km_cell(balise.position_m, balise.occurrence),
                "counter": _counter(telegram.hex),
                "hex": telegram.hex,
            }


def _counter(digits: str) -> int | None:
    with suppress(DecodeError):
        return int(decode(digits).header.M_MCOUNT)
    return None


def _inputs(railway: Railway, group: Group, case: Case, say: Wording) -> Row:
    signalling, points = railway.signalling, railway.line.points
    signals = signalling.located_signals
    proceeds = [other for other in group.cases if other.aspect == "proceed"]
    own = [] if group.signal_index is None else [signals[group.signal_index]]
    opened: list[str] = []
    closed: list[str] = []
    straight: list[int] = []
    when = say("no other case applies")
    if case.aspect == "default":
        when = say("the encoder has failed")
    elif case.aspect == "stop":
        # A distant signal's group speaks of the main signals that follow.
        first = dict.fromkeys(signals[other.signals[0]] for other in proceeds if other.signals)
        if group.role != "transition":
            closed = list(map(signalling.name_of, first or own))
    else:
        when = {
            "full": say("a train route is set"),
            "on sight": say("an On Sight route is set"),
            "shunting": say("a shunting route is set"),
        }[case.mode]
        for located in [signals[index] for index in case.signals] or own:
            name = signalling.name_of(located)
            if case.mode == "full" and _has_other_modes(railway, located):
                name = say("{signal} (not On Sight or shunting)", signal=name)
            opened.append(name)
        # Where the group has no longer authority, that signal's aspect does not matter.
        onward = {other.mode for other in proceeds if _continues(case, other)}
        if onward and case.mode == "full" and case.end_signal is not None:
            name = signalling.name_of(end := signals[case.end_signal])
            if onward == {"full"} and _has_other_modes(railway, end):
                name = say("{signal} (or On Sight or shunting)", signal=name)
            closed = [name]
        with suppress(Misplaced):
            straight = _straight(route) if (route := railway.route(group, case)) else []
    return {
        "case": say.sentence(case.name),
        "when": when,
        "open": "; ".join(opened),
        "closed": "; ".join(closed),
        "straight": "; ".join(points[index].name for index in straight),
        "diverging": "; ".join(points[index].name for index in case.points),
    }


def _has_other_modes(railway: Railway, located: LocatedSignal) -> bool:
    """Whether a signal can also open for an On Sight or a shunting route."""
    blocks = railway.signalling.table.get(located, ())
    return any(block.row and block.row.mode != "full" for block in blocks)


def _continues(case: Case, other: Case) -> bool:
    """Whether another case runs over the same route, and on past its end."""
    signals = (*case.signals, case.end_signal)
    return (
        other.signals[: len(signals)] == signals and other.points[: len(case.points)] == case.points
    )


def _straight(route: Path) -> list[int]:
    """The points, facing or trailing, whose connection a route passes by."""
    passed = (
        other.points
        for leg, onward in pairwise(route.legs)
        for other in (*leg.following, *onward.preceding)
        if other not in (leg, onward)
    )
    return list(dict.fromkeys(index for index in passed if index is not None))
