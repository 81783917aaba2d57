"""An installation's balise groups as a report shows them, with their telegrams decoded."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from etcs_codec.formats.drawing.tracks import Tracks
from etcs_codec.formats.report.curves import Charts
from etcs_codec.formats.report.page import (
    OCCUPANCY_STEPS,
    ShownBalise,
    ShownCase,
    ShownGroup,
    percent,
)
from etcs_codec.formats.web.telegrams import TelegramCatalogue
from etcs_codec.track.installation import InstalledBalise, InstalledCase, InstalledGroup, Loaded
from etcs_codec.track.rails.model import Place


class Groups:
    def __init__(self, tracks: Tracks, charts: Charts | None) -> None:
        self._tracks, self._charts = tracks, charts
        self.catalogue = TelegramCatalogue(tracks.say.lang)

    def shown(
        self,
        group: InstalledGroup,
        places: Sequence[Place | None],
        case_of: Callable[[InstalledBalise, Loaded, InstalledCase | None], ShownCase],
    ) -> ShownGroup:
        """A group with what a plan and a laboratory line share. `places` are its balises'."""
        schematic = self._tracks.schematic
        settings = {(setting.id, setting.name): setting for setting in group.settings}
        numbers: dict[tuple[str, str], int] = {}
        cases: list[ShownCase] = []
        balises = []
        for balise, place in zip(group.balises, places, strict=True):
            telegrams = []
            for data in balise.telegrams:
                key = data.id, data.name
                if numbers.setdefault(key, len(cases)) == len(cases):
                    setting = settings.get(key)
                    cases.append(case_of(balise, data, setting))
                    if setting and setting.route:
                        cases[-1].route = schematic.trace(setting.route)
                        cases[-1].chart = self._charts.add(setting) if self._charts else None
                telegrams.append((numbers[key], self.catalogue.add(data.hex)))
            balises.append(self._balise(balise.id, place, telegrams))
        first = group.origin or next(filter(None, places), None)
        heading = schematic.locate(first)[1] if first else 1
        return ShownGroup(group.name, heading, balises, cases, "", "")

    def _balise(
        self, name: str, place: Place | None, telegrams: list[tuple[int, int]]
    ) -> ShownBalise:
        at, row = self._tracks.schematic.locate(place)[0] if place else (None, 0)
        km = self._tracks.km(place) if place else ""
        kind = "switchable" if len(telegrams) > 1 else "fixed"
        entries = [self.catalogue.telegrams[index] for _, index in telegrams]
        bits = max((entry.bits for entry in entries), default=0)
        steps = (f"upto{most}" for most in OCCUPANCY_STEPS if percent(bits) <= most)
        occupancy = next(steps, "overfull") if bits else "blank"
        occupancy = "broken" if any(entry.error for entry in entries) else occupancy
        return ShownBalise(name, at, row, km, kind, occupancy, False, telegrams, bits, False)
