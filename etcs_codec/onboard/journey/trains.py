"""Sorting a capture's records by train."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

from etcs_codec.codec import Telegram
from etcs_codec.errors import UsageError
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import LogRecord

MOST_TRAINS = 1000


@dataclass
class _Train:
    follower: Follower
    nid_engine: int | None = None
    sources: dict[str, str | None] = field(default_factory=dict)
    """The source of each of `balise`, `to train` and `from train`."""


class Trains:
    """A capture's trains. A train is one NID_ENGINE, or else one source for each kind of record.

    So one reader and one radio link are one train, and a second reader or connection is another.
    """

    def __init__(self, new_follower: Callable[[str], Follower]) -> None:
        self._new_follower = new_follower
        self._trains: list[_Train] = []
        self._by_source: dict[str | None, _Train] = {}
        self.is_ambiguous = False
        """Whether trains share a source, so that an RBC's message does not name its train."""

    @property
    def followers(self) -> list[Follower]:
        return [train.follower for train in self._trains]

    @property
    def count(self) -> int:
        return len(self._trains)

    def add(self, record: LogRecord) -> None:
        if record.is_position:
            if len(self._trains) == 1:
                self._trains[0].follower.add(record)
            return
        kind = "from train" if record.is_from_train else "to train"
        kind = "balise" if isinstance(record.message, Telegram) else kind
        engine, train = record.nid_engine, self._by_source.get(record.source)
        if train is None or (engine is not None and train.nid_engine not in (None, engine)):
            self.is_ambiguous |= train is not None and not record.is_recorded
            train = self._by_source[record.source] = self._train_of(record, kind)
        if self.is_ambiguous and (group := record.lrbg) and not train.follower.knows(group):
            sharing = (each for each in self._trains if record.source in each.sources.values())
            train = next((each for each in sharing if each.follower.knows(group)), train)
        train.sources.setdefault(kind, record.source)
        if train.nid_engine is None:
            train.nid_engine = engine
        train.follower.add(record)

    def _train_of(self, record: LogRecord, kind: str) -> _Train:
        engine = record.nid_engine
        if engine is not None:
            for train in self._trains:
                if train.nid_engine == engine:
                    return train
        for train in self._trains[:1]:
            radio = {source for what, source in train.sources.items() if what != "balise"}
            is_other_link = kind != "balise" and radio and _is_connection(record.source)
            is_free = kind not in train.sources and (engine is None or train.nid_engine is None)
            if is_free and not is_other_link:
                return train
        if len(self._trains) >= MOST_TRAINS:
            raise UsageError(f"the capture has over {MOST_TRAINS} trains; choose one with --source")
        for first in self._trains[:1]:
            known = "the first train" if first.nid_engine is None else f"engine {first.nid_engine}"
            first.follower.name = first.follower.name or known
        name = f"engine {engine}" if engine is not None else record.source or ""
        self._trains.append(_Train(self._new_follower(name)))
        return self._trains[-1]


def _is_connection(source: str | None) -> bool:
    """Whether a source names addresses and ports, and so holds both directions."""
    return ":" in (source or "")
