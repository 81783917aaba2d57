"""NID_BG: the engineer's own, then those of the earlier plan, then free ones by rising km."""

from __future__ import annotations

from etcs_codec.errors import InputError
from etcs_codec.phrases import phrase
from etcs_codec.planning.placing.ground import Ground
from etcs_codec.planning.placing.signal_groups import role_at
from etcs_codec.planning.placing.sites import Site

_HIGHEST_NID_BG = 16_382


def numbered(ground: Ground) -> list[Site]:
    """Every group, in order of its NID_BG."""
    line, earlier = ground.project.line, ground.earlier.plan
    taken = {site.nid_bg for site in ground.sites}
    for located in (
        located for located in ground.project.located_signals if located.signal.nid_bg is not None
    ):
        own, sites = located.signal.nid_bg or 0, ground.of(role_at(located.signal), located)
        if not sites:
            cause = phrase(
                "the nid_bg of {signal} is not used: the signal has no group", signal=located
            )
            ground.notes.add("unsent", "warning", "IDENTITY", cause, located.place)
        elif own not in taken:
            sites[0].nid_bg = own
        taken.add(own)
    retired = set(earlier.retired if earlier else ())
    for site in ground.sites:
        was = site.was.nid_bg if site.was else None
        if site.nid_bg in retired:
            cause = phrase("its identity was retired by an earlier revision, and is used again")
            ground.notes.add("collision", "warning", "IDENTITY", cause, site)
        elif site.nid_bg < 0 and was is not None and was not in taken:
            site.nid_bg = was
    taken |= retired | set(ground.earlier.by_identity)
    free = (n for n in range(line.first_nid_bg, _HIGHEST_NID_BG + 1) if n not in taken)
    axes = {axis: index for index, axis in enumerate(ground.project.railway.network.rows.axes)}

    def by_km(site: Site) -> tuple[int, object, str]:
        piece, (leg, offset) = site.place.piece(), site.place
        return axes[piece.chainage.axis], piece.run_at(leg.along(offset)), piece.track

    for site in sorted((site for site in ground.sites if site.nid_bg < 0), key=by_km):
        site.nid_bg = next(free, -1)
        if site.nid_bg < 0:
            raise InputError(
                f"line.first_nid_bg: the line needs {len(ground.sites)} groups, and from"
                f" {line.first_nid_bg} the identities would pass {_HIGHEST_NID_BG}"
            )
    return sorted(ground.sites, key=lambda site: site.nid_bg)
