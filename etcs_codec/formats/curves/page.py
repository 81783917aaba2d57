"""The chart and its table as one self-contained page."""

from __future__ import annotations

from jinja2 import Environment, PackageLoader, StrictUndefined

from etcs_codec.formats.curves import tables
from etcs_codec.formats.curves.chart import chart
from etcs_codec.formats.web.assets import style_with
from etcs_codec.onboard.curves.records import Curves
from etcs_codec.onboard.curves.remarks import remarks


def as_html(curves: Curves, every_speed: bool) -> str:
    loader = PackageLoader(__package__, ".")
    environment = Environment(loader=loader, autoescape=True, undefined=StrictUndefined)
    return environment.get_template("page.html").render(
        title=curves.title,
        style=style_with(__package__, ["page.css"]),
        chart=chart(curves),
        headings=tables.HEADINGS,
        rows=tables.rows(curves, every_speed),
        caption=tables.CAPTION,
        remarks=remarks(curves),
    )
