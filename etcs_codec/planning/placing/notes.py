"""The notes that placing and filling make about groups and places."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Literal

from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.track.plan import Note
from etcs_codec.track.rails.model import Place

NoteKind = Literal["moved", "collision", "rounded", "unsent", "assumed"]
Severity = Literal["info", "warning", "error"]


class Notes:
    """Notes that wait for their groups to be numbered."""

    def __init__(self) -> None:
        self._notes: list[
            tuple[NoteKind, Severity, str, str, GroupLocation | Place | Decimal | None]
        ] = []

    def add(
        self,
        kind: NoteKind,
        severity: Severity,
        rule: str,
        message: str,
        where: GroupLocation | Place | Decimal | None = None,
    ) -> None:
        """`where` is a group, a place or a chainage."""
        self._notes.append((kind, severity, rule, message, where))

    def finished(self) -> list[Note]:
        """Each note once: errors first, then by km."""
        notes = []
        for kind, severity, rule, message, where in self._notes:
            nid_bg, place = (
                (where.nid_bg, where.place) if isinstance(where, GroupLocation) else (None, where)
            )
            note = Note(kind, severity, rule, message, nid_bg)
            if isinstance(place, Place):
                track, position_m, *_, axis = place.label
                notes.append(replace(note, position_m=position_m, track=track, axis=axis))
            else:
                notes.append(replace(note, position_m=place))
        order = ("error", "warning", "info")
        return sorted(
            dict.fromkeys(notes), key=lambda n: (order.index(n.severity), n.position_m or 0)
        )
