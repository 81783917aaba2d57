"""The diagram as a DXF file: one unbroken strip in model space, in millimetres and in layers."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from etcs_codec.errors import UsageError
from etcs_codec.formats.drawing.foot import FOOT_HEIGHT, Legend, foot
from etcs_codec.formats.drawing.margins import Window
from etcs_codec.formats.drawing.records import Diagram, TitleBlock
from etcs_codec.formats.drawing.shapes import PENS, Box, Circle, DrawnText, Figure, Pen
from etcs_codec.formats.drawing.spacing import spacing_of
from etcs_codec.formats.drawing.strip import Strip
from etcs_codec.formats.plain import printable
from etcs_codec.formats.wording.catalogue import Wording

_LEAST_WIDTH = 351  # With its margins, the strip is then as wide as an A3 frame.
_CAPITAL_HEIGHT = 0.716  # As a share of Arial's font size. CAD measures text by its capitals.
_LINE_WEIGHTS = (13, 18, 20, 25, 30, 35, 40, 50, 60, 70)
# These give way to their layer's own colour, which shows on a dark screen and on paper alike.
_INKS = {PENS[pen].colour or PENS[pen].fill for pen in ("frame", "line", "thin", "grid", "number")}
_LAYER_COLOURS = {"GRID": 8, "GROUP_NAMES": 150, "REVISION": 6}
_WHITE = "#ffffff"
# TEXT has no escape for these that all readers know. In MTEXT, braces keep them from acting.
_CODES_IN_TEXT = re.compile(r"%%|%<|\^|\\[UM]\+", re.IGNORECASE)
_APART_IN_MTEXT = str.maketrans({"%": "{%}", "\\": r"{\\}", "{": r"\{", "}": r"\}"})


def dxf_text(diagram: Diagram, block: TitleBlock, samples: Legend, say: Wording) -> str:
    """The text of a DXF file. Raises `UsageError` without ezdxf."""
    spacing = spacing_of(diagram)
    length = spacing.millimetres[-1]
    strip = Strip(diagram, Window.of(spacing, 0, length, max(length, _LEAST_WIDTH)))
    frame = Box(0, 0, strip.window.width, strip.height + FOOT_HEIGHT)
    sheet = say("{number} of {count}", number=1, count=1)
    layers = {**strip.layers, "TITLE_BLOCK": foot(frame, block, samples, sheet, say)}
    with _ezdxf() as ezdxf:
        document = ezdxf.new("R2010", units=ezdxf.units.MM)
        document.styles.add("ETCS", font="arial.ttf")
        document.styles.add("ETCS_BOLD", font="arialbd.ttf")
        for name, (dash, gap) in ((name, p.dashes) for name, p in PENS.items() if p.dashes):
            document.linetypes.add(name.upper(), [dash + gap, dash, -gap])
        document.header["$LWDISPLAY"] = 1
        space = document.modelspace()
        for layer, shapes in layers.items():
            document.layers.add(layer, color=_LAYER_COLOURS.get(layer, 7))
            for shape in shapes:
                if isinstance(shape, DrawnText):
                    _write(space, shape, layer, frame.bottom)
                else:
                    _draw(space, shape, layer, frame.bottom)
        space.reset_extents((0, 0, 0), (frame.right, frame.bottom, 0))
        document.set_modelspace_vport(frame.bottom * 1.6, (200, frame.bottom / 2))
        # ezdxf would add these in the order of a set, which differs from run to run.
        for entity_type in sorted(document.entitydb.dxf_types_in_use()):
            document.classes.add_class(entity_type)
        stream = io.StringIO()
        document.write(stream)
    return stream.getvalue()


@contextmanager
def _ezdxf() -> Iterator[Any]:
    """The ezdxf module, set to write no dates or random ids, so that the bytes repeat."""
    try:
        ezdxf = import_module("ezdxf")
    except ImportError:
        raise UsageError('a DXF file needs ezdxf: pip install "etcs-codec[cad]"') from None
    options = ezdxf.options
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield ezdxf
    finally:
        options.write_fixed_meta_data_for_testing = before


def _colour(layer: str, colour: str | None) -> dict[str, Any]:
    if colour is None or colour in _INKS:
        return {"layer": layer}
    return {"layer": layer, "true_color": int(colour[1:], 16)}


def _write(space: Any, text: DrawnText, layer: str, bottom: float) -> None:
    pen, point = PENS[text.pen], (round(text.x, 3), round(bottom - text.y, 3))
    attributes = _colour(layer, pen.fill) | {"style": "ETCS_BOLD" if pen.bold else "ETCS"}
    height = round(text.size * _CAPITAL_HEIGHT, 3)
    words = re.sub(r"[\n\t]", " ", printable(text.words)).replace("^", "^ ")
    if _CODES_IN_TEXT.search(words):
        attributes |= {"insert": point, "char_height": height, "attachment_point": 5 - text.side}
        space.add_mtext(words.translate(_APART_IN_MTEXT), dxfattribs=attributes)
    else:
        attributes |= {"halign": 1 - text.side, "valign": 2, "insert": point, "align_point": point}
        space.add_text(words, height=height, dxfattribs=attributes)


def _draw(space: Any, figure: Figure, layer: str, bottom: float) -> None:
    pen: Pen = PENS[figure.pen]
    attributes = _colour(layer, pen.colour) | (
        {"linetype": figure.pen.upper()} if pen.dashes else {}
    )
    attributes["lineweight"] = min(_LINE_WEIGHTS, key=lambda each: abs(each - 100 * pen.width))
    if isinstance(figure, Circle):
        x, y, radius = figure.x, bottom - figure.y, figure.radius
        points = [(x - radius, y, 1.0), (x + radius, y, 1.0)]  # Two half circles.
    else:
        points = [(round(x, 3), round(bottom - y, 3), 0.0) for x, y in figure.points]
    # A pale fill would hide its text on a dark screen; the outline says as much.
    if pen.fill and pen.colour in (*_INKS, pen.fill) and pen.fill != _WHITE:
        hatch = space.add_hatch(color=256, dxfattribs=_colour(layer, pen.fill))
        hatch.paths.add_polyline_path(points)
    elif pen.fill == _WHITE and not isinstance(figure, Circle):
        space.add_wipeout([point[:2] for point in points], dxfattribs={"layer": layer})
    if isinstance(figure, Circle):
        space.add_circle((x, y), radius, dxfattribs=attributes)
    else:
        space.add_lwpolyline(points, format="xyb", close=figure.closed, dxfattribs=attributes)
