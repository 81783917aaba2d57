"""The shaped bits that a work order needs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from etcs_codec.formats.plans.shapes import Shapes, shapes_of
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.items import Work


def new_shapes(works: Sequence[Work], new: Plan) -> Shapes:
    """The shaped telegrams, made afresh from the hex, of only the groups that have work."""
    numbers = {work.new.group.nid_bg for work in works if work.new}
    return shapes_of(replace(new, groups=tuple(g for g in new.groups if g.nid_bg in numbers)))
