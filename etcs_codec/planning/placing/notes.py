"""The notes that placing and filling make about groups and places."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.track.line import Points, Track
from etcs_codec.track.plan import Note
from etcs_codec.track.rails.model import Place
from etcs_codec.track.rails.rows import Ranged

NoteKind = Literal["moved", "collision", "rounded", "unsent", "assumed"]
Severity = Literal["info", "warning", "error"]
_Where = GroupLocation | Place | Track | Points | Ranged | None


class Notes:
    """Notes that wait for their groups to be numbered."""

    def __init__(self) -> None:
        self._notes: list[tuple[NoteKind, Severity, str, str, _Where]] = []

    def add(
        self,
        kind: NoteKind,
        severity: Severity,
        rule: str,
        message: str,
        where: _Where = None,
    ) -> None:
        """Add a note. `where` is a group, a place or a row of a sheet."""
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
                note = replace(note, position_m=position_m, track=track, axis=axis)
            elif isinstance(place, Points):
                note = replace(note, position_m=place.from_m, track=place.from_track)
            elif place:
                tracks = [place.name] if isinstance(place, Track) else getattr(place, "tracks", ())
                note = replace(
                    note, position_m=place.from_m, track="; ".join(tracks), axis=place.axis
                )
            notes.append(note)
        order = ("error", "warning", "info")
        return sorted(
            dict.fromkeys(notes), key=lambda n: (order.index(n.severity), n.position_m or 0)
        )
