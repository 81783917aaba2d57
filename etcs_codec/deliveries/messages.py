"""Which telegrams of a group's balises are sent together."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from etcs_codec.deliveries.labels import CaseColumns
from etcs_codec.deliveries.rows import DeliveredBalise, DeliveredGroup, DeliveryFault, DeliveryRow
from etcs_codec.information.groups import FITS_ALL, GroupMessage
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading import infill_of, profiles_of
from etcs_codec.phrases import phrase


class DeliveredMessage(NamedTuple):
    """What each balise of a group sends at one aspect. `leader` is the row that tells when."""

    leader: DeliveryRow
    rows: tuple[DeliveryRow, ...]

    def profiles(self, group: DeliveredGroup) -> tuple[Profiles, ...]:
        """What it tells the trains that the group serves: its own profiles, then any infill."""
        telegrams = tuple(row.telegram for row in self.rows if row.telegram)
        if not telegrams:
            return ()
        message = GroupMessage(telegrams)
        return profiles_of(message, group.served), *infill_of(message, group.served)


def unclear_rows(balise: DeliveredBalise) -> Iterator[tuple[DeliveryRow, str]]:
    """The rows of which nothing tells when they are sent, each with the reason."""
    for aspect in ("fixed", "default"):
        rows = [row for row in balise.rows if row.label.aspect == aspect]
        for row in rows[1:]:
            if row.hex != rows[0].hex:
                cause = f"row {rows[0].number} has another {aspect} telegram for this balise"
                yield row, f"{cause}; give each its aspect"
    if switched := [row for row in balise.rows if row.label.aspect not in ("fixed", "default")]:
        for row in (row for row in balise.rows if row.label.aspect == "fixed"):
            yield row, f"this balise is switched, as in row {switched[0].number}; give the aspect"


def messages_of(group: DeliveredGroup) -> list[DeliveredMessage]:
    """A group's messages, with every row or its twin in one. The group gains its `faults`."""
    balises = [_distinct(balise.rows) for balise in group.balises]
    switchable = [rows for b, rows in zip(group.balises, balises, strict=True) if b.is_switchable]
    for rows in switchable:
        if not any(row.label.aspect == "default" for row in rows):
            text = phrase("N_PIG {n_pig} has no default telegram", n_pig=rows[0].n_pig)
            group.faults.append(DeliveryFault("DELIVERY-DEFAULT", text, tuple(rows)))
    # The rows that say most lead, so that one bare `proceed` can go with each of them.
    leaders = sorted(
        (row for rows in sorted(switchable, key=len, reverse=True) for row in rows),
        key=lambda row: (row.label.aspect == "fixed", _is_bare(row)),
    )
    messages: list[DeliveredMessage] = []
    used: set[DeliveryRow] = set()
    for leader in leaders or balises[0]:
        if leader not in used:
            sent = tuple(
                _sent_with(leader, rows, used, group) if balise.is_switchable else rows[0]
                for balise, rows in zip(group.balises, balises, strict=True)
            )
            used.update(row for row in sent if row.label.aspect in (leader.label.aspect, "fixed"))
            messages.append(DeliveredMessage(leader, sent))
    return sorted(messages, key=lambda message: message.leader.order)


def _distinct(rows: list[DeliveryRow]) -> list[DeliveryRow]:
    return list({(row.label, row.word, row.hex): row for row in reversed(rows)}.values())[::-1]


def _is_bare(row: DeliveryRow) -> bool:
    return row.label == CaseColumns(row.label.aspect)


def _counter(row: DeliveryRow) -> int:
    return int(row.telegram.header.M_MCOUNT) if row.telegram else FITS_ALL


def _sent_with(
    leader: DeliveryRow, rows: list[DeliveryRow], used: set[DeliveryRow], group: DeliveredGroup
) -> DeliveryRow:
    """The row of a balise that goes with `leader`: by the columns, and then by M_MCOUNT."""
    if leader in rows:
        return leader
    aspect = leader.label.aspect
    found = (
        [row for row in rows if (row.label, row.word) == (leader.label, leader.word)]
        or [row for row in rows if row.label == leader.label]
        or [row for row in rows if row.label == CaseColumns(aspect)]
        or [row for row in rows if row.label.aspect == aspect and _is_bare(leader)]
        or [row for row in rows if row.label.aspect == "fixed"]
    )
    found = [row for row in found if _counter(row) == _counter(leader)] or found
    if len({row.hex for row in found}) > 1:
        text = phrase(
            "neither to_signal nor M_MCOUNT tells which telegram N_PIG {n_pig} sends with this one",
            n_pig=rows[0].n_pig,
        )
        group.faults.append(DeliveryFault("DELIVERY-CASES", text, (leader,)))
    elif not found and aspect != "default":
        text = phrase("N_PIG {n_pig} has no telegram for this aspect", n_pig=rows[0].n_pig)
        group.faults.append(DeliveryFault("DELIVERY-CASES", text, (leader,)))
    # With no telegram of its own, it is taken to send its default, or else its stop.
    return min(found, key=used.__contains__, default=rows[0])
