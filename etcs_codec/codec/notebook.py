"""HTML tables, for `_repr_html_`. Every text is escaped here, so callers give plain text."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from etcs_codec.codec.field import Field
from etcs_codec.codec.tree import Heading, outline

Row = Sequence[object] | str
"""A row's cells, or a text alone, which is a heading across the table."""
_MOST_ROWS = 1000
_LONGEST_UNBROKEN = 32


def html_table(caption: str, headings: Sequence[str], rows: Iterable[Row]) -> str:
    """An HTML table, with whole numbers to the right. Rows beyond a thousand are only counted."""
    listed = list(rows)
    if len(listed) > _MOST_ROWS:
        listed[_MOST_ROWS:] = [f"and {len(listed) - _MOST_ROWS:,} more rows"]
    first = next((row for row in listed if not isinstance(row, str)), headings)
    sides = ["right" if isinstance(cell, int) else "left" for cell in first]
    lines = [
        # Jupyter would take what stands between two dollar signs for a formula.
        '<table class="tex2jax_ignore mathjax_ignore">',
        f'<caption style="caption-side:top;text-align:left">{_text(caption)}</caption>',
        f"<thead>{_row('th', headings, sides)}</thead><tbody>",
    ]
    for row in listed:
        if isinstance(row, str):
            lines.append(f"<tr>{_cell('th', row, 'left', len(headings))}</tr>")
        else:
            lines.append(_row("td", row, sides))
    return "\n".join([*lines, "</tbody></table>"])


def fields_table(caption: str, fields: Iterable[Field]) -> str:
    rows: list[Row] = []
    for line in outline(fields):
        if not isinstance(line, Heading):
            rows.append(line)
        elif line.depth is None:
            rows.append(line.text)
        else:
            rows.append(("", "", "  " * line.depth + line.text, "", ""))
    return html_table(caption, ("Bit", "Width", "Field", "Raw", "Meaning"), rows)


def _row(tag: str, cells: Sequence[object], sides: list[str]) -> str:
    aligned = zip(cells, sides, strict=True)
    return f"<tr>{''.join(_cell(tag, cell, side) for cell, side in aligned)}</tr>"


def _cell(tag: str, content: object, side: str, columns: int = 1) -> str:
    span = f' colspan="{columns}"' if columns > 1 else ""
    style = f"text-align:{side};white-space:pre-wrap;padding:.2em .5em"
    if any(len(word) > _LONGEST_UNBROKEN for word in str(content).split()):
        style += ";overflow-wrap:anywhere"
    return f'<{tag}{span} style="{style}">{_text(content)}</{tag}>'


def _text(content: object) -> str:
    from html import escape

    return escape("".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(content)))
