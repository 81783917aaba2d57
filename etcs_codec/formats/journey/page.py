"""A journey as one self-contained page."""

from __future__ import annotations

from collections.abc import Sequence

from jinja2 import Environment, PackageLoader, StrictUndefined

from etcs_codec.formats import curves
from etcs_codec.formats.journey.chart import FAULTS, chart
from etcs_codec.formats.journey.reading import LogClock
from etcs_codec.formats.journey.rows import kind_words
from etcs_codec.formats.plain import counted, printable
from etcs_codec.formats.web.assets import style_with
from etcs_codec.onboard.events import metres
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import JourneyEvent

_MOST_ROWS = 5000
_RECEPTIONS = ("balise", "radio")


def as_html(
    title: str,
    entries: Sequence[JourneyEvent],
    followers: Sequence[Follower],
    notes: Sequence[str],
    clock: LogClock,
) -> str:
    """A chart and a table for each train."""
    by_train: dict[str, list[JourneyEvent]] = {each.name: [] for each in followers}
    for entry in entries:
        by_train[entry.train].append(entry)
    loader = PackageLoader(__package__, ".")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template("page.html").render(
        title=printable(title),
        style=style_with(curves.__name__, ["page.css"]),
        notes=map(printable, notes),
        trains=[_section(each, by_train[each.name], clock) for each in followers],
    )


def _section(follower: Follower, entries: list[JourneyEvent], clock: LogClock) -> dict[str, object]:
    """A train's part of the page. Of too many events, faults come first and receptions last."""
    ranked = sorted(
        range(len(entries)),
        key=lambda n: (entries[n].kind not in FAULTS, entries[n].kind in _RECEPTIONS),
    )
    shown = [entries[n] for n in sorted(ranked[:_MOST_ROWS])]
    caption = counted(len(entries), "event")
    if len(shown) < len(entries):
        caption += f", of which {len(shown)} are shown; a workbook or the text has them all"
    rows = [
        {
            "style": "error" if each.kind in FAULTS else "reception" * (each.kind in _RECEPTIONS),
            "time": clock.text(each.time_s) or "",
            "location": "" if each.location_m is None else metres(each.location_m),
            "kind": kind_words(each.kind),
            "detail": printable(each.detail),
            "clause": each.clause or "",
        }
        for each in shown
    ]
    name = printable(follower.name)
    return {"name": name, "chart": chart(follower, entries), "caption": caption, "rows": rows}
