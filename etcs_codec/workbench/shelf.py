"""The inputs that are open. They never change, so that one tab cannot disturb another."""

from __future__ import annotations

import secrets
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.files import HeldFile, open_bytes
from etcs_codec.formats.input_kinds import plan_file
from etcs_codec.workbench.logs import MOST_TELEGRAMS, Log

MOST_BYTES = 64_000_000
MOST_INPUTS = 6
_MOST_READINGS = 12


@dataclass(eq=False)
class Input:
    """What was pasted, dropped or named. It is read by `options`, unless a tab states others."""

    file: HeldFile
    options: Options
    key: str = field(default_factory=lambda: secrets.token_hex(8))
    is_outdated: bool = False
    """Whether the file has changed on disk, and has been opened again."""
    notice: str = ""

    def listed(self) -> dict[str, Any]:
        """What the page's choice of inputs needs."""
        options = self.options
        return {
            "key": self.key,
            "name": self.file.name + " (as it was)" * self.is_outdated,
            "outdated": self.is_outdated,
            "notice": self.notice,
            "read_as": {
                "kind": "packet" if options.packet else "radio" if options.radio else "",
                "version": options.version or "",
                "form": options.form or "",
                "column": ", ".join(options.columns),
                "pattern": "".join(options.patterns[:1]),
            },
        }


class Shelf:
    """The inputs that were last used. The file of the command line, if any, is first and stays."""

    def __init__(self, path: Path | None, options: Options) -> None:
        self._path = plan_file(str(path)) if path else None
        self._named = Input(_contents(self._path), options) if self._path else None
        self._others: list[Input] = []
        self._readings: list[tuple[Input, Log]] = []
        self._lock = threading.RLock()
        if self._named:
            self.reading(self._named, options)

    def inputs(self) -> list[Input]:
        """All the inputs, once the named file has been compared with the disk."""
        with self._lock:
            self._follow_disk()
            return [*filter(None, [self._named]), *self._others]

    def add(self, new: Input) -> list[Input]:
        """Open an input, and give those that were closed to make room."""
        with self._lock:
            self._others.append(new)
            excess = max(0, len(self._others) + bool(self._named) - MOST_INPUTS)
            closed, self._others = self._others[:excess], self._others[excess:]
            for entry in [entry for entry in self._readings if entry[0] in closed]:
                self._drop(entry)
            return closed

    def find(self, key: str) -> Input | None:
        """The input with this key, which is then the last to be closed."""
        with self._lock:
            found = next((e for e in (self._named, *self._others) if e and e.key == key), None)
            self._others.sort(key=lambda each: each is found)
            return found

    def reading(self, of: Input, options: Options) -> Log:
        """An input as read with these options; read again if it was dropped to save memory."""
        with self._lock:
            kept = (log for each, log in self._readings if each is of and log.options == options)
            if (log := next(kept, None)) is None:
                self._readings.append((of, log := Log(of.file, options)))
            self._readings.sort(key=lambda entry: entry[1] is log)
            while (older := self._readings[:-1]) and (
                len(older) >= _MOST_READINGS
                or sum(len(each.rows) for _, each in older) > MOST_TELEGRAMS
            ):
                self._drop(older[0])
            return log

    def _drop(self, entry: tuple[Input, Log]) -> None:
        self._readings.remove(entry)
        entry[1].abandon()

    def _follow_disk(self) -> None:
        path, old = self._path, self._named
        # A pipe can be read only once.
        if not (path and old) or (path.exists() and not path.is_file()):
            return
        try:
            file = _contents(path)
        except InputError as error:
            old.notice = f"{error}. It is shown as it was."
            return
        old.notice = ""
        if file != old.file:
            old.is_outdated, self._named = True, Input(file, old.options)
            self.add(old)


def _contents(path: Path) -> HeldFile:
    with open_bytes(path) as stream:
        data = stream.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        cause = f"beyond the limit of {MOST_BYTES:,} bytes; `etcs decode` reads any size"
        raise InputError(f"{path}: {cause}")
    return HeldFile(path.name, data)
