"""`etcs convert`: laboratory XML or a plan, as one file that the simulator accepts."""

from __future__ import annotations

import click

from etcs_codec.cli.terminal import complain
from etcs_codec.formats.trackside_xml import read_trackside, write_trackside
from etcs_codec.track.trackside_faults import faults_of


@click.command()
@click.argument("inputs", metavar="INPUT...", nargs=-1, required=True)
@click.option("--out", metavar="FILE", required=True, help="The XML file to write.")
def command(inputs: tuple[str, ...], out: str) -> None:
    """Write laboratory XML as the simulator demands it.

    The INPUT files become one, with the elements in order and no carriage returns. Nothing else
    is changed or left out.
    """
    trackside = read_trackside(*inputs)
    write_trackside(trackside, out)
    if remaining := len(faults_of(trackside)) - len(trackside.file_faults):
        complain(f"{out}: written; `etcs check` lists the faults that remain ({remaining})")
