"""One file with telegrams in two forms: hex, and listings or JSON, which may repeat the hex."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace

from etcs_codec.codec import RadioMessage
from etcs_codec.formats.captures.decoding import decoded
from etcs_codec.formats.captures.found import Found, Options

_NEAR = 64
"""Within how many telegrams of the first a repetition stands."""
_TELLING_REPETITIONS = 20
_NAMING_A_MESSAGE = ("NID_MESSAGE", "T_TRAIN")


class Mixture:
    """Gives what stands in the other form too, unless it only repeats a telegram near it."""

    def __init__(self, options: Options) -> None:
        self._options = replace(options, explain=None)
        self._others: deque[Found] = deque()
        self._repetitions = 0

    @property
    def only_repeats(self) -> bool:
        """Whether the file has shown that it prints both forms of each telegram."""
        return self._repetitions >= _TELLING_REPETITIONS

    def add(self, other: Found | None) -> None:
        """Add a telegram of the other form; None for fields that make no telegram."""
        if other:
            self._others.append(other)
        else:
            self._repetitions += 1

    def merged(self, findings: Iterator[Found]) -> Iterator[Found]:
        """The findings with the other form's telegrams, which are added while they are read."""
        near: deque[Found] = deque(maxlen=_NEAR)
        others = self._others
        for found in findings:
            near.append(found)
            while others and (others[0].line_number or 0) < (found.line_number or 0):
                yield from self._unless_repeated(others.popleft(), near)
            yield found
        for other in others:
            yield from self._unless_repeated(other, near)

    def _unless_repeated(self, other: Found, near: deque[Found]) -> Iterator[Found]:
        content = self._content(other)
        if content is not None and content in map(self._content, reversed(near)):
            self._repetitions += 1
        else:
            self._repetitions = 0
            yield other

    def _content(self, found: Found) -> object:
        whole = found.telegram or next(decoded([replace(found)], self._options)).telegram
        if isinstance(whole, RadioMessage):
            # A recorder may list a message without its packets.
            return [each.raw for each in whole.fields() if each.name in _NAMING_A_MESSAGE][:2]
        return whole and whole.hex()
