"""What every command prints with: results, messages and progress."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from etcs_codec.formats.files import replacing
from etcs_codec.formats.plain import printable


def say(text: str = "") -> None:
    """Print a result."""
    sys.stdout.write(printable(text) + "\n")


@contextmanager
def results_to(path: Path | None, encoding: str = "utf-8") -> Iterator[None]:
    """Send what `say` prints to a file, written whole or not at all; None and - are no file."""
    if path is None or str(path) == "-":
        yield
        return
    with (
        replacing(path) as scratch,
        scratch.open("w", encoding=encoding, errors="backslashreplace") as file,
        redirect_stdout(file),
    ):
        yield


def complain(text: str) -> None:
    """Print a message to standard error, after the results that came before it."""
    sys.stdout.flush()
    sys.stderr.write(printable(text) + "\n")


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Give `report(stage, done, total)`, which draws a bar if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda stage, done, total: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    with Progress(console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda stage, done, total: bar.update(
            task, description=escape(printable(stage)), completed=done, total=total
        )
