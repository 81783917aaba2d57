"""What the commands that take a delivery share: its options, and reading it with its line."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import click

from etcs_codec.cli.terminal import complain
from etcs_codec.formats.captures.inputs import Options

if TYPE_CHECKING:
    from etcs_codec.deliveries.laying import Delivery
    from etcs_codec.formats.deliveries.reader import DeliveryTable
    from etcs_codec.track.line import Line

_TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods")
_line_option = click.option(
    "--line", metavar="LINE", help="The line's sheets: the input is then a delivery for it."
)
_level_option = click.option(
    "--level",
    type=click.IntRange(1, 2),
    metavar="1|2",
    help="Of a delivery, where the line's levels are silent. By default, its telegrams tell.",
)


def line_options(command: Callable[..., None]) -> Callable[..., None]:
    """Add `--line` and `--level`."""
    return _line_option(_level_option(command))


def warn(message: str) -> None:
    """Print a warning."""
    complain(f"warning: {message}")


def files_read(delivery: str, line: str | None) -> Iterator[Path]:
    """What is read besides the delivery itself, and so must not be written over."""
    if line:
        from etcs_codec.formats.deliveries.sheets import aspect_files

        yield from aspect_files(Path(delivery))
        yield Path(line)
        sheets = Path(line).iterdir() if Path(line).is_dir() else ()
        yield from (file for file in sheets if file.suffix.lower() in _TABLE_ENDINGS[:3])


def table_columns(argument: str, options: Options) -> set[str]:
    """The columns of a delivery that an input has; none if the user says how to read it."""
    if options.form or options.packet or not argument.lower().endswith(_TABLE_ENDINGS):
        return set()
    from etcs_codec.formats.deliveries.sheets import delivery_columns

    return delivery_columns(argument, options.encoding)


def table_in(path: str, line: Line | None, options: Options) -> DeliveryTable:
    """The rows of a delivery."""
    from etcs_codec.formats.deliveries.reader import read_table

    return read_table(
        path, line, warn=warn, encoding=options.encoding, definitions=options.definitions
    )


def line_in(path: str, options: Options) -> Line:
    """The line that `--line` names."""
    from etcs_codec.formats.lines.reader import read_line

    return read_line(path, encoding=options.encoding, warn=warn)


def delivery_in(
    path: str, line: Line, options: Options, level: int | None, rules: str = "es"
) -> Delivery:
    """A delivery on its line. `rules` names the planning rules that fill the line's open values."""
    from etcs_codec.planning import rule_set

    delivery = table_in(path, line, options).laid_on(line, rule_set(rules), level)
    if (nid_c := delivery.plan.line.nid_c) != line.nid_c:
        warn(f"the line states no nid_c, so the delivery's is taken unchecked: {nid_c}")
    return delivery
