"""The `etcs` command. Each subcommand is the `command` of the module with its name."""

from __future__ import annotations

import atexit
import errno
import gc
import importlib
import io
import os
import sys
from contextlib import suppress
from typing import Any

import click

from etcs_codec import __version__
from etcs_codec.cli.terminal import complain
from etcs_codec.cli.wildcards import expanded
from etcs_codec.errors import DefinitionError, EtcsError, InputError, UsageError

_COMMANDS = (
    *("decode", "encode", "fit", "diff", "describe"),
    *("shape", "unshape"),
    *("plan", "check", "run", "journey", "curves", "convert", "verify"),
    *("generate", "workbench"),
)


class _LazyGroup(click.Group):
    """Imports only the subcommand that runs, and turns errors into exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"etcs_codec.cli.{cmd_name}").command
        for parameter in command.params:
            if isinstance(parameter, click.Argument) and parameter.name != "words":
                parameter.callback = expanded
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            try:
                return super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except (InputError, UsageError, DefinitionError) as error:
            complain(str(error))
            ctx.exit(2)
        except EtcsError as error:
            complain(str(error))
            ctx.exit(1)
        except OSError as error:
            is_closed = _is_closed_pipe(error)
            # Standard output is flushed again: before a message, and on the way out.
            with suppress(OSError, ValueError):
                descriptor = sys.stdout.fileno()
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
            if not is_closed:
                complain(f"{error.filename or 'input or output'}: {error.strerror}")
            ctx.exit(1 if is_closed else 2)


def _is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has gone. Windows tells of it by EINVAL without a file's name."""
    return isinstance(error, BrokenPipeError) or (
        error.errno == errno.EINVAL and not error.filename
    )


@click.group(cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="etcs")
def etcs() -> None:
    """Read, write, check and plan ETCS telegrams.

    Exit status: 0 all well; 1 something failed to decode, fit or pass; 2 wrong usage or an
    unreadable file.
    """


def main() -> None:
    # Collecting garbage among the modules, and again at the end, takes a tenth of a short run.
    gc.set_threshold(20_000)
    atexit.register(gc.freeze)
    # A stream that was closed, as under pythonw, is None.
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, mode))  # noqa: SIM115
    # Windows gives a pipe the local code page, which cannot hold every text.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    # Click's own expansion on Windows would take run[1].log for run1.log, in --out too.
    arguments = sys.argv[1:]
    if os.name == "nt":
        arguments = [
            each if os.path.lexists(each) else os.path.expanduser(each) for each in arguments
        ]
    etcs(arguments, prog_name="etcs", windows_expand_args=False)
