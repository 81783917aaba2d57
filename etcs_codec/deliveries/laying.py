"""Laying a delivery on its line: the plan that it amounts to, with the rows that each part has."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal, localcontext

from etcs_codec.deliveries.cases import CaseFinder
from etcs_codec.deliveries.grouping import groups_of, offset_in
from etcs_codec.deliveries.messages import DeliveredMessage, messages_of, unclear_rows
from etcs_codec.deliveries.roles import Roles, main_signal_ahead, signals_named
from etcs_codec.deliveries.routes import RouteFinder
from etcs_codec.deliveries.rows import (
    NOTE_PREFIX,
    DeliveredBalise,
    DeliveredGroup,
    DeliveryFault,
    DeliveryRow,
    commonest,
)
from etcs_codec.errors import EtcsError
from etcs_codec.phrases import joined, phrase
from etcs_codec.planning import RuleSet
from etcs_codec.track.line import Line, km, opposite
from etcs_codec.track.plan import FIXED, Balise, Case, Group, Note, Plan, PlannedTelegram
from etcs_codec.track.rails.chainage import Misplaced
from etcs_codec.track.rails.railway import Railway

_MOST_BALISES = 8


class RowError(EtcsError):
    """Rows that the line gives no meaning. Each of `args` is a row, its column and the cause."""


@dataclass(frozen=True)
class Delivery:
    """A delivery as a `plan`. For each of its groups, `messages` has what is sent in each case.

    `noted` has the rows that each note of the plan is about.
    """

    plan: Plan
    rows: Sequence[DeliveryRow]
    messages: Sequence[dict[Case, DeliveredMessage]]
    noted: dict[Note, tuple[DeliveryRow, ...]]


def lay(
    rows: Sequence[DeliveryRow], line: Line, rules: RuleSet, level: int | None = None
) -> Delivery:
    """Lay the rows on a line. `rules` gives the values that it leaves open. Raises `RowError`.

    `level` holds where the line's `levels` are silent; by default, the telegrams tell it.
    """
    with localcontext(Context(prec=40)):
        return _lay(rows, line, rules, level)


def _lay(rows: Sequence[DeliveryRow], line: Line, rules: RuleSet, level: int | None) -> Delivery:
    line = replace(line, nid_c=line.nid_c or commonest((row.nid_c for row in rows), 0))
    railway = Railway(line)
    _refuse(fault for row in rows for fault in _unknown_names(railway, row))
    groups = groups_of(rows, railway)
    _refuse(fault for group in groups for fault in _unclear(group))
    rules = replace(
        rules,
        parameters=tuple((dict(rules.parameters) | dict(line.parameters)).items()),
        national_values=tuple((dict(rules.national_values) | dict(line.national_values)).items()),
    )
    parameters = rules.with_defaults()
    level = Roles(railway, groups).assign(level, parameters["approach_distance_m"])
    _refuse(_two_way(groups, railway))
    cases = CaseFinder(
        railway, RouteFinder(railway, groups), knows_via=any(row.label.via for row in rows)
    )
    messages = [cases.of(group, messages_of(group)) for group in groups]
    noted: dict[Note, tuple[DeliveryRow, ...]] = {}
    for group in groups:
        for fault in (*_header_faults(group), *_stray_rows(group), *group.faults):
            note = _note(group, fault)
            noted[note] = noted.get(note, ()) + fault.rows
    versions = Counter(row.telegram.version for row in rows if row.telegram)
    origin = phrase("this plan is a delivery as it stands: nothing in it was planned or mended")
    plan = Plan(
        line=line,
        level=level,
        system_version=max(sorted(versions), key=versions.__getitem__, default="1.0"),
        rules=rules.name,
        parameters=tuple(parameters.items()),
        national_values=rules.national_values,
        groups=tuple(map(_group, groups, messages)),
        notes=(Note("assumed", "info", NOTE_PREFIX, origin), *noted),
    )
    return Delivery(plan, rows, messages, noted)


def _refuse(faults: Iterator[tuple[DeliveryRow, str, str]]) -> None:
    if found := sorted(faults, key=lambda fault: fault[0].number):
        raise RowError(*found)


def _unknown_names(railway: Railway, row: DeliveryRow) -> Iterator[tuple[DeliveryRow, str, str]]:
    tracks, label = railway.network.rows, row.label
    try:
        tracks.spots(row.track, row.position_m, row.occurrence)
    except Misplaced as error:
        yield row, error.column, str(error)
    for column, name in (("to_signal", label.to_signal), ("signal", row.signal)):
        is_track = column == "to_signal" and name in tracks.by_name
        if name and not is_track and not signals_named(railway, name):
            try:
                railway.signalling.named(name, column)
            except Misplaced as error:
                yield row, column, str(error)
    for name in label.via:
        if not any(points.name == name for points in railway.line.points):
            yield row, "via", f"there are no points {name}"


def _unclear(group: DeliveredGroup) -> Iterator[tuple[DeliveryRow, str, str]]:
    for balise in group.balises:
        yield from ((row, "aspect", cause) for row, cause in unclear_rows(balise))
    for balise in group.balises[_MOST_BALISES:]:
        yield (
            balise.first,
            "km",
            f"a group has at most {_MOST_BALISES} balises, and this is one more",
        )


def _two_way(
    groups: Sequence[DeliveredGroup], railway: Railway
) -> Iterator[tuple[DeliveryRow, str, str]]:
    """A row of each group that is also switched by a signal of the other direction.

    A plan's cases hold for one direction, so such a group would be judged wrongly. An authority
    that no signal behind the group could need is only a fault, and is left to the rules.
    """
    served = {group.signal for group in groups if group.role == "signal"}
    for group in (group for group in groups if group.signal):
        back = opposite(group.served)
        own = [row for row in group.rows if row.authorities(group.served)]
        others = [row for row in group.rows if row.authorities(back) and row not in own]
        if own and others:
            gives_infill = any(sent.infill for row in others for sent in row.authorities(back))
            signal = main_signal_ahead(railway, group.origin.turned)
            if gives_infill or (signal and signal not in served):
                cause = "this group is switched for both directions, which cannot be checked"
                yield min(others, key=lambda row: row.number), "aspect", cause


def _header_faults(group: DeliveredGroup) -> Iterator[DeliveryFault]:
    for row in group.rows:
        header = row.telegram.header if row.telegram else None
        if header and (row.nid_bg, row.n_pig) != (header.NID_BG, header.N_PIG):
            text = phrase(
                "the table has NID_BG {nid_bg}, N_PIG {n_pig}, and the header"
                " NID_BG {sent_bg}, N_PIG {sent_pig}",
                nid_bg=row.nid_bg,
                n_pig=row.n_pig,
                sent_bg=header.NID_BG,
                sent_pig=header.N_PIG,
            )
            yield DeliveryFault("DELIVERY-HEADER", text, (row,))


def _stray_rows(group: DeliveredGroup) -> Iterator[DeliveryFault]:
    """A fault for each row whose km has slipped, and so makes a balise of its own."""
    fullest: dict[int, DeliveredBalise] = {}
    for balise in sorted(group.balises, key=lambda each: -len(each.rows)):
        own, other = balise.first, fullest.setdefault(balise.first.n_pig, balise).first
        if own is not other:
            text = phrase(
                "N_PIG {n_pig} is at {km} here, and at {other} in other rows",
                n_pig=own.n_pig,
                km=km(own.position_m, own.occurrence),
                other=km(other.position_m, other.occurrence),
            )
            yield DeliveryFault("DELIVERY-HEADER", text, tuple(balise.rows))


def _note(group: DeliveredGroup, fault: DeliveryFault) -> Note:
    first, message = fault.rows[0], fault.message
    if fault.is_error and len(fault.rows) == 1 and group.is_switchable:
        message = joined([first.label.aspect, message], ": ")
    if fault.is_error:
        return Note("unsent", "error", fault.rule, message, first.nid_bg, first.position_m)
    return Note("assumed", "info", fault.rule, message, first.nid_bg, first.position_m)


def _group(group: DeliveredGroup, messages: dict[Case, DeliveredMessage]) -> Group:
    balises = []
    for index, balise in enumerate(group.balises):
        first = balise.first
        position_m, occurrence = _km_in_plan(group, balise)
        sent = {case: message.rows[index] for case, message in messages.items()}
        if not balise.is_switchable:
            sent = {FIXED: first}
        telegrams = tuple(
            PlannedTelegram(
                case, row.hex, row.telegram.bit_length if row.telegram else 4 * len(row.hex)
            )
            for case, row in sent.items()
        )
        balises.append(
            Balise(
                position_m,
                "switchable" if balise.is_switchable else "fixed",
                telegrams,
                tsr=group.role == "temporary"
                or (balise.is_switchable and balise.sends_only_restrictions),
                occurrence=occurrence,
            )
        )
    return Group(
        nid_bg=group.identity.group,
        role=group.role,
        track=group.balises[0].first.track,
        direction=group.direction,
        balises=tuple(balises),
        signal=group.signal.signal.name if group.signal else None,
        signal_index=group.signal.number if group.signal else None,
        level=group.level,
        estimate=len(balises),
    )


def _km_in_plan(group: DeliveredGroup, balise: DeliveredBalise) -> tuple[Decimal, int]:
    """A balise's km in a plan, which counts on beyond a join with those of balise 0's track."""
    if offset := offset_in(group, balise.place):
        label = group.origin.on(offset).labelled(group.origin.piece())
        if abs(label.position_m - balise.first.position_m) >= 1:
            return label.position_m, label.occurrence
    return balise.first.position_m, balise.first.occurrence
