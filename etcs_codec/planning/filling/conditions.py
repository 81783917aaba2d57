"""Track conditions and their texts: packets 68 and 72."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal

from etcs_codec.phrases import phrase
from etcs_codec.planning.features import RULES, FeatureAhead, PlannedFeature
from etcs_codec.planning.filling import packets
from etcs_codec.planning.filling.messages import Messages, q_dir
from etcs_codec.planning.filling.packets import TrackCondition
from etcs_codec.planning.placing.carriers import can_carry
from etcs_codec.planning.placing.sites import Passed
from etcs_codec.planning.project import Project
from etcs_codec.track.plan import FIXED, Case
from etcs_codec.track.rails.model import ZERO
from etcs_codec.track.rails.tolerance import tolerance_between

MOST_CONDITIONS = 20  # Subset-040 4.3.2.1 l: N_ITER is at most 19.
_NON_STOPPING = "non-stopping area"
_IN_VERSION_1 = {"tunnel": "non-stopping tunnel", "viaduct": "non-stopping bridge"}

_Coming = dict[PlannedFeature, FeatureAhead]


class Conditions:
    """A packet 68 replaces what is stored from its first condition on (Subset-026 3.7.3.1 g).

    So each one repeats all that is still ahead, and looks at least as far as any before it.
    """

    def __init__(self, messages: Messages) -> None:
        self._messages, self._project = messages, messages.project
        self._features, self._placed = messages.features, messages.ground.placed
        self._senders = set(messages.announcer.senders)
        self._promised: dict[Passed, Decimal] = defaultdict(lambda: ZERO)

    def fill(self) -> None:
        for passed in self._messages.passes if self._features.all else ():
            if self._sends(passed):
                with self._messages.in_reach(passed.site, "ES-TUNNEL", phrase("packet {n}", n=68)):
                    self._send_from(passed)

    def _sends(self, passed: Passed) -> bool:
        """Whoever gives an authority that is no infill tells what lies on it."""
        enters = passed.site.role == "transition" and self._messages.train_offers(passed)
        return passed in self._senders or passed.gives_authority or bool(enters)

    def _send_from(self, passed: Passed) -> None:
        features, place, located = self._features, passed.place, passed.own_signal
        start, lead = (
            (located.place, passed.site.signal_m)
            if located and passed.gives_authority
            else (place, ZERO)
        )
        horizon = max(lead + self._project.furthest_block_end(start), self._promised[passed])
        coming = features.beyond(place, horizon)
        if len(self._conditions(passed, coming)) > MOST_CONDITIONS:
            horizon = max(self._hand_on(passed, horizon), self._promised[passed])
            coming = features.beyond(place, horizon)
        sends = self._placed.first_ahead(
            place, horizon, lambda m: self._sends(Passed.of(m)), routed=True
        )
        for met in sends[0]:
            later = Passed.of(met)
            self._promised[later] = max(self._promised[later], horizon - met.at)
        offers = self._messages.train_offers(passed)
        if all(seen.certain for seen in coming.values()) or not offers:
            self._send(passed, FIXED, coming)
            for feature in (feature for feature, seen in coming.items() if not seen.certain):
                cause = phrase(
                    "{feature} is also announced to trains that do not run into it", feature=feature
                )
                self._messages.notes.add(
                    "collision", "warning", RULES[feature.kind], cause, passed.site
                )
            return
        for offer in offers:
            path = offer.path
            beyond = features.beyond(path.end, horizon - path.length).items()
            further = {f: s._replace(at=s.at + path.length) for f, s in beyond if s.certain}
            on_path = features.on(path, horizon)
            self._send(
                passed, offer.case, on_path | {f: s for f, s in further.items() if f not in on_path}
            )

    def _hand_on(self, passed: Passed, horizon: Decimal) -> Decimal:
        """Make the next groups send too, as one packet cannot hold the block; the new horizon."""
        later, everywhere = self._placed.first_ahead(
            passed.place, horizon, lambda met: can_carry(self._project, Passed.of(met)), routed=True
        )
        self._senders.update(map(Passed.of, later))
        heard = (met.at + met.part.spread + Passed.of(met).heard_m for met in later)
        return max(heard) if everywhere else horizon

    def _send(self, passed: Passed, case: Case, coming: _Coming) -> None:
        kept = dict(sorted(coming.items(), key=lambda pair: pair[1].at + pair[0].deadline))
        while len(conditions := self._conditions(passed, kept)) > MOST_CONDITIONS:
            lost, _ = kept.popitem()
            cause = phrase(
                "{feature} cannot be sent here: packet 68 holds {n} conditions",
                feature=lost,
                n=MOST_CONDITIONS,
            )
            self._messages.notes.add("unsent", "error", RULES[lost.kind], cause, passed.site)
        if conditions:
            self._messages.send(
                passed.site, case, packets.track_conditions(q_dir(passed), conditions)
            )

    def _conditions(self, passed: Passed, coming: _Coming) -> list[TrackCondition]:
        """What is left of the features' conditions beyond a group, measured from it."""
        found = []
        for feature, seen in coming.items():
            early, late = _portal(self._project, passed, feature, seen)
            for start, end, kind in self._kinds(feature):
                if late + end > 0:
                    found.append(TrackCondition(max(early + start, ZERO), late + end, kind))
        return sorted(found)

    def _kinds(self, feature: PlannedFeature) -> Iterator[tuple[Decimal, Decimal, str]]:
        if feature.kind == "neutral":
            lowered = self._project.parameters["neutral_lowers_pantograph"]
            yield ZERO, feature.length, "lower pantograph" if lowered else "main switch off"
            return
        yield feature.approach, ZERO, _NON_STOPPING
        own = _IN_VERSION_1[feature.kind] if self._project.major == 1 else _NON_STOPPING
        yield ZERO, feature.length, own


def _portal(
    project: Project, passed: Passed, feature: PlannedFeature, seen: FeatureAhead
) -> tuple[Decimal, Decimal]:
    """The earliest and the latest that a feature may begin, by any way and whatever is in doubt."""
    early, late = seen.at, seen.at + seen.spread
    for part in feature.on.values() if project.has_tolerance else ():
        for at in (part.start, part.end):
            tolerance = tolerance_between(passed.place, part.place(at), max(seen.at + at, ZERO))
            early, late = (
                min(early, seen.at - tolerance.shorter),
                max(late, seen.at + seen.spread + tolerance.longer),
            )
    return early, late


def fill_texts(messages: Messages) -> None:
    """Each text is shown over the feature's conditions, from the approach to its end."""
    announcer = messages.announcer
    for passed, by_case in announcer.texts.items():
        for case, feature in by_case.items():
            early, late = _portal(
                messages.project, passed, feature, announcer.seen[passed, feature]
            )
            start, text = max(early + feature.approach, ZERO), feature.text(messages.project)
            with messages.in_reach(
                passed.site, "ES-TEXT", phrase("the text for {feature}", feature=feature)
            ):
                draft = packets.plain_text(q_dir(passed), start, late + feature.length, text)
                messages.send(passed.site, case, draft)
