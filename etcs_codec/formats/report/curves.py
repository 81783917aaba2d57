"""The braking curves of each authority, as the few numbers from which the page draws its chart.

A finished chart for every case would take ten times the room and the time.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from etcs_codec.braking.model import ceiling_margin_kmh
from etcs_codec.braking.train import DEFAULT_TRAIN, train_of
from etcs_codec.codec import decode
from etcs_codec.errors import DecodeError, UsageError
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.information.assembly import assemble_group
from etcs_codec.onboard.curves.envelope import curve, start_m
from etcs_codec.onboard.curves.planned import planned_values
from etcs_codec.onboard.curves.reception import curves_on_receiving, usual_direction
from etcs_codec.onboard.curves.records import END_OF_AUTHORITY, Curves, Target
from etcs_codec.onboard.curves.remarks import remarks
from etcs_codec.track.installation import InstalledCase
from etcs_codec.track.plan import Plan

LIMITS = ("I", "P", "SBI", "EBI")
_STEP_KMH = 20  # A straight line over such a step is a few metres off its curve.


class Fall(NamedTuple):
    """The braking for one target: at rising `speeds`, each of `LIMITS` in metres before it."""

    speeds: tuple[float, ...]
    metres: tuple[tuple[int, ...], ...]


class Chart(NamedTuple):
    """Metres from the group `reference`. `ceiling` is (to, km/h) steps from `start_m`.

    A target is its place, its `Fall`'s number, and whether the authority ends there. `release` is
    the release speed, and where its supervision starts. `remarks` are numbers of sentences.
    """

    reference: str
    start_m: int
    ceiling: tuple[tuple[int, float], ...]
    targets: tuple[tuple[int, int, bool], ...]
    release: tuple[float, int] | None
    remarks: tuple[int, ...]


class Charts:
    """The charts for a plan's first train, or the default one. What repeats is stored once."""

    def __init__(self, plan: Plan | None, say: Wording) -> None:
        trains = plan.line.trains if plan else ()
        self._train = train_of(trains[0]) if trains else DEFAULT_TRAIN
        self._say, self._decode = say, lru_cache(256)(decode)
        self._charts: dict[Chart | str, int] = {}
        self._falls: dict[Fall, int] = {}
        self._remarks: dict[str, int] = {}
        try:
            self._values = planned_values(plan) if plan else None
        except (DecodeError, KeyError, UsageError):  # The page tells what is wrong with the plan.
            self._values = None

    def add(self, setting: InstalledCase) -> int | None:
        """The number of the chart for a case with a route, or of the reason why it has none."""
        if setting.route is None:
            return None
        try:
            message = assemble_group(self._decode(data.hex) for data in setting.sends if data)
            # A plan's group faces the way of its routes.
            direction = "nominal" if setting.planned else usual_direction(message)
            chart: Chart | str = self._chart(
                curves_on_receiving(
                    self._train,
                    message,
                    direction,
                    national_values=self._values,
                    step_kmh=_STEP_KMH,
                )
            )
        except DecodeError:
            return None
        except UsageError as error:
            chart = self._say.sentence(str(error))
        return self._charts.setdefault(chart, len(self._charts))

    def tables(self) -> dict[str, Sequence[object]]:
        say, train = self._say, self._train
        facts = [f"{train.length_m:g} m", say(train.brake_position)]
        facts += [f"{train.brake_percentage:g} %"] if train.brake_percentage else []
        facts += [f"{train.speed_kmh:g} km/h"] if train.speed_kmh else []
        name = say("default train") if train is DEFAULT_TRAIN else train.name
        charts = (chart for chart in self._charts if isinstance(chart, Chart))
        speeds = {kmh for chart in charts for _, kmh in chart.ceiling}
        return {
            "train": f"{name}: {', '.join(facts)}",
            "limits": LIMITS,
            "charts": list(self._charts),
            "falls": list(self._falls),
            "remarks": [say.sentence(remark) for remark in self._remarks],
            "margins": [
                (kmh, [round(ceiling_margin_kmh(limit, kmh), 1) for limit in LIMITS])
                for kmh in sorted(speeds | {fall.speeds[0] for fall in self._falls})
            ],
        }

    def _chart(self, curves: Curves) -> Chart:
        release = curves.release
        return Chart(
            curves.groups[0][1],
            round(start_m(curves)),
            tuple((round(step.end_m), _short(step.kmh)) for step in curves.ceiling),
            tuple(
                (round(target.place_m), self._fall(target), target.kind == END_OF_AUTHORITY)
                for target in curves.targets
            ),
            (_short(release.kmh), round(release.start_m)) if release and release.kmh else None,
            tuple(self._remarks.setdefault(each, len(self._remarks)) for each in remarks(curves)),
        )

    def _fall(self, target: Target) -> int:
        speeds = [kmh for kmh, _ in target.by_speed]
        places = ({kmh: place for place, kmh in curve(target, limit)} for limit in LIMITS)
        metres = (tuple(round(target.place_m - own[kmh]) for kmh in speeds) for own in places)
        fall = Fall(tuple(map(_short, speeds)), tuple(metres))
        return self._falls.setdefault(fall, len(self._falls))


def _short(kmh: float) -> float:
    return int(kmh) if kmh % 1 == 0 else round(kmh, 1)
