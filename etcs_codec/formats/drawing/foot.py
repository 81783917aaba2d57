"""The foot of a sheet: its legend, and the title block in the corner."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import fsum

from etcs_codec.formats.drawing.records import Diagram, TitleBlock
from etcs_codec.formats.drawing.shapes import Box, DrawnText, Polyline, Shape, text_width
from etcs_codec.formats.drawing.symbols import SYMBOLS, legend
from etcs_codec.formats.wording.catalogue import Wording

FOOT_HEIGHT = 27
_BLOCK_WIDTH = 180
_LEGEND_ROWS = 5
_LEGEND_ROW_HEIGHT = 4.2
_SAMPLE_WIDTH = 7.5
_BETWEEN_COLUMNS = 3

Legend = Sequence[tuple[str, Sequence[Shape]]]


def samples_of(diagram: Diagram, occupancies: Sequence[tuple[str, str]], say: Wording) -> Legend:
    """The whole legend. `occupancies` are the pens of the balises, with their words."""
    swatch = Box(-1.6, -1.1, 1.6, 1.1)
    samples: list[tuple[str, Sequence[Shape]]]
    samples = [(words, [swatch.outline(pen)]) for pen, words in occupancies]
    samples.append((say("fixed balise"), SYMBOLS["fixed"]))
    samples.append((say("switchable balise"), SYMBOLS["switchable"]))
    if any(balise.extra for group in diagram.groups for balise in group.balises):
        samples.append((say("extra balise"), [f.moved(0, 2.9) for f in SYMBOLS["extra"]]))
    samples += legend(diagram, say)
    if speed := next((rail.speed for rail in diagram.rails if rail.speed), None):
        slant = Polyline([(-3, 1.5), (-1.2, -1.5)], "points")
        samples.append((say("km/h over points"), [slant, DrawnText(-0.8, 0.2, speed, "limit", 1)]))
    return samples


def foot(frame: Box, block: TitleBlock, samples: Legend, sheet: str, say: Wording) -> list[Shape]:
    whole = frame._replace(top=frame.bottom - FOOT_HEIGHT)
    left = whole.right - _BLOCK_WIDTH
    remark = say(
        "Made with etcs-codec, which is an engineering aid and not a certified safety tool."
    )
    half = (left - whole.left) / 2 - 3
    last_line = [
        DrawnText(whole.left + 2, whole.bottom - 2.2, remark, "small", 1).fitted(half),
        DrawnText(left - 2, whole.bottom - 2.4, block.warning, "warning", -1).fitted(half),
    ]
    return [
        whole.outline("frame"),
        *_legend(whole._replace(left=whole.left + 2, right=left), samples),
        *(text for text in last_line if text.words),
        *_title_block(whole._replace(left=left), block, sheet, say),
    ]


def _legend(room: Box, samples: Legend) -> Iterator[Shape]:
    """The legend, in columns. If they are too many, their words are set smaller."""
    columns = [samples[n : n + _LEGEND_ROWS] for n in range(0, len(samples), _LEGEND_ROWS)]
    widths = [max(text_width(words, "words") for words, _ in column) for column in columns]
    for_words = room.right - room.left - len(columns) * (_SAMPLE_WIDTH + _BETWEEN_COLUMNS)
    scale, x = min(for_words / fsum(widths), 1), room.left
    for column, width in zip(columns, widths, strict=True):
        for row, (words, shapes) in enumerate(column):
            y = room.top + 3.2 + row * _LEGEND_ROW_HEIGHT
            yield from (shape.moved(x + 3, y) for shape in shapes)
            yield DrawnText(x + _SAMPLE_WIDTH, y, words, "words", 1, scale)
        x += _SAMPLE_WIDTH + width * scale + _BETWEEN_COLUMNS


def _title_block(room: Box, block: TitleBlock, sheet: str, say: Wording) -> Iterator[Shape]:
    """The title block, whose last row is left to be filled in by hand."""
    revision = "–" if block.revision is None else str(block.revision)
    naming = [(132, block.kind, block.title), (20, say("Revision"), revision)]
    signing = [(44, words, "") for words in (say("Drawn"), say("Checked"), say("Approved"))]
    rows = [
        [*naming, (28, say("Sheet"), sheet)],
        [(132, say("Design"), block.settings), (48, say("Scale"), say("schematic, not to scale"))],
        [*signing, (48, say("Date"), "")],
    ]
    yield room.outline("frame")
    y = room.top
    for height, pen, cells in zip((10.5, 8, 8.5), ("title", "value", "value"), rows, strict=True):
        x = room.left
        for width, heading, value in cells:
            yield Box(x, y, x + width, y + height).outline("line")
            yield DrawnText(x + 1.2, y + 1.9, heading, "small", 1)
            if value:
                yield DrawnText(x + 1.2, y + height / 2 + 1.5, value, pen, 1).fitted(width - 2.4)
            x += width
        y += height
