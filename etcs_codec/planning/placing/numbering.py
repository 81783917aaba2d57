"""NID_BG: the engineer's own, then those of the earlier plan, then free ones by rising km."""

from __future__ import annotations

from etcs_codec.errors import InputError
from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.layout import BaliseLayout
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.planning.placing.signal_groups import role_at

_HIGHEST_NID_BG = 16_382


def numbered(layout: BaliseLayout) -> list[GroupLocation]:
    """Every group, in order of its NID_BG."""
    line, earlier = layout.project.line, layout.earlier.plan
    taken = {location.nid_bg for location in layout.locations}
    for located in (
        located for located in layout.project.located_signals if located.signal.nid_bg is not None
    ):
        own, locations = located.signal.nid_bg or 0, layout.of(role_at(located.signal), located)
        if not locations:
            cause = phrase(
                "the nid_bg of {signal} is not used: the signal has no group", signal=located
            )
            layout.notes.add("unsent", "warning", "IDENTITY", cause, located.place)
        elif own not in taken:
            locations[0].nid_bg = own
        taken.add(own)
    retired = set(earlier.retired if earlier else ())
    for location in layout.locations:
        was = location.was.nid_bg if location.was else None
        if location.nid_bg in retired:
            cause = phrase("its identity was retired by an earlier revision, and is used again")
            layout.notes.add("collision", "warning", "IDENTITY", cause, location)
        elif location.nid_bg < 0 and was is not None and was not in taken:
            location.nid_bg = was
    taken |= retired | set(layout.earlier.by_identity)
    free = (n for n in range(line.first_nid_bg, _HIGHEST_NID_BG + 1) if n not in taken)
    axes = {axis: index for index, axis in enumerate(layout.project.railway.network.rows.axes)}

    def by_km(location: GroupLocation) -> tuple[int, object, str]:
        piece, (leg, offset) = location.place.piece(), location.place
        return axes[piece.chainage.axis], piece.run_at(leg.along(offset)), piece.track

    for location in sorted(
        (location for location in layout.locations if location.nid_bg < 0), key=by_km
    ):
        location.nid_bg = next(free, -1)
        if location.nid_bg < 0:
            raise InputError(
                f"line.first_nid_bg: the line needs {len(layout.locations)} groups, and from"
                f" {line.first_nid_bg} the identities would pass {_HIGHEST_NID_BG}"
            )
    return sorted(layout.locations, key=lambda location: location.nid_bg)
