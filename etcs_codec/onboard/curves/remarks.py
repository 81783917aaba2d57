"""What a table or a chart of the curves does not show, in sentences that can be translated."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.braking.rails import EVERYWHERE
from etcs_codec.onboard.curves.envelope import indication_m
from etcs_codec.onboard.curves.records import Curves, Release
from etcs_codec.phrases import phrase


def remarks(curves: Curves) -> Iterator[str]:
    """What the limits mean for the design, then what was assumed."""
    if not curves.targets:
        yield phrase("The train has nothing to brake for.")
    for target in curves.targets:
        if (indication := indication_m(curves, target)) < 0:
            yield phrase(
                "The indication for the {target} at {place} m lies {metres} m before the group.",
                target=target.kind,
                place=f"{target.place_m:.0f}",
                metres=f"{-indication:.0f}",
            )
    if curves.supervised_m is not None:
        yield phrase("The supervised location is at {place} m.", place=f"{curves.supervised_m:.0f}")
    if curves.release:
        yield from _of_release(curves.release)
    for area in curves.reduced_adhesion:
        if area == EVERYWHERE:
            yield phrase("Adhesion is reduced everywhere.")
        else:
            start, end = (f"{place:.0f}" for place in area)
            yield phrase("Adhesion is reduced from {start} to {end} m.", start=start, end=end)
    yield from curves.notes


def _of_release(release: Release) -> Iterator[str]:
    kmh, highest = f"{release.kmh:g}", release.highest_kmh()
    yield phrase("The release speed is {kmh} km/h, {source}.", kmh=kmh, source=release.source)
    if release.kmh > highest > 0:
        yield phrase(
            "Tripped at the end above {kmh} km/h, the train may pass the supervised location.",
            kmh=f"{highest:g}",
        )
    elif release.kmh > highest:
        yield phrase("Tripped at the end at any speed, the train may pass the supervised location.")
