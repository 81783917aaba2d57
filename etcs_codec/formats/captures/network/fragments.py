"""Joining the fragments of IP packets."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

MOST_PACKETS = 1024
"""How many packets are joined at once. Beyond that, the oldest is given up."""
_LIFETIME = timedelta(seconds=60)
"""The time after which a packet's identification may have been given to another."""


class IpFragment(NamedTuple):
    """A part of an IP packet's payload."""

    packet: Hashable
    """The addresses, the protocol and the identification."""
    offset: int
    data: bytes
    is_last: bool


@dataclass
class _Packet:
    frame: int
    time: datetime | None
    fragments: dict[int, IpFragment] = field(default_factory=dict)
    is_joined: bool = False

    def payload(self) -> bytes | None:
        """The joined data; None while fragments lack, or if they contradict each other."""
        data, parts = b"", sorted(self.fragments.items())
        for offset, fragment in parts:
            if offset > len(data) or not fragment.data.startswith(data[offset:]):
                return None
            data = data[:offset] + fragment.data
        return data if parts[-1][1].is_last else None


class Fragments:
    """The fragments of one capture. One that was captured twice counts once."""

    def __init__(self) -> None:
        self._packets: dict[Hashable, _Packet] = {}
        self._lost = self._first_lost = 0

    def add(self, frame: int, time: datetime | None, fragment: IpFragment) -> bytes | None:
        """The packet's payload, if this fragment completes it."""
        if packet := self._packets.get(fragment.packet):
            known = packet.fragments.get(fragment.offset)
            is_old = time and packet.time and abs(time - packet.time) > _LIFETIME
            if known == fragment and not is_old:
                return None
            if known or is_old or packet.is_joined:
                self._forget(fragment.packet)
        packet = self._packets.setdefault(fragment.packet, _Packet(frame, time))
        packet.fragments[fragment.offset] = fragment
        payload = packet.payload()
        packet.is_joined = payload is not None
        if len(self._packets) > MOST_PACKETS:
            self._forget(next(iter(self._packets)))
        return payload

    def close(self) -> tuple[int, int]:
        """How many packets could not be joined, and the first one's frame."""
        for key in list(self._packets):
            self._forget(key)
        return self._lost, self._first_lost

    def _forget(self, key: Hashable) -> None:
        packet = self._packets.pop(key)
        if not packet.is_joined:
            self._lost += 1
            self._first_lost = min(self._first_lost or packet.frame, packet.frame)
