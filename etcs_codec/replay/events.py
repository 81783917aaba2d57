"""The events of a run."""

from __future__ import annotations

from dataclasses import dataclass

from etcs_codec.onboard.events import BRAKES, ERRORS, Event

ENDINGS = (*BRAKES, "arrival")


@dataclass(frozen=True)
class Run:
    """The events of a run, in order. `lost` names the groups and balises that were silent."""

    events: tuple[Event, ...]
    lost: tuple[str, ...] = ()

    @property
    def outcome(self) -> Event:
        """What ended the run: an `arrival`, a `service_brake` or a `trip`."""
        return next(event for event in reversed(self.events) if event.kind in ENDINGS)

    @property
    def arrived(self) -> bool:
        return self.outcome.kind == "arrival"

    @property
    def errors(self) -> tuple[Event, ...]:
        """The read, message and linking errors and the rejected authorities."""
        return self.of(*ERRORS)

    def of(self, *kinds: str) -> tuple[Event, ...]:
        """The events of these kinds."""
        return tuple(event for event in self.events if event.kind in kinds)
