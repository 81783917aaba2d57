"""The cases of a delivered group: each message with the route that it is sent for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from etcs_codec.deliveries.messages import DeliveredMessage
from etcs_codec.deliveries.routes import CandidateRoute, Misfit, RouteFinder
from etcs_codec.deliveries.rows import DeliveredGroup, DeliveryFault
from etcs_codec.information.profiles import Profiles
from etcs_codec.phrases import joined, phrase
from etcs_codec.track.line import Mode
from etcs_codec.track.plan import DEFAULT, FIXED, STOP, Case
from etcs_codec.track.rails.model import Path
from etcs_codec.track.rails.railway import Railway

_WITHOUT_ROUTE = {"fixed": FIXED, "default": DEFAULT, "stop": STOP}
_MODES: dict[str, Mode] = {"on sight": "on sight", "shunting": "shunting"}
_VERBS = {"full": phrase("proceed"), "on sight": phrase("on sight"), "shunting": phrase("shunt")}
_Ranked = list[tuple[Misfit | None, CandidateRoute]]


class CaseFinder:
    """Finds each group's cases. Unless the table `knows_via`, the bits choose among the points."""

    def __init__(self, railway: Railway, routes: RouteFinder, *, knows_via: bool) -> None:
        self._railway, self._routes, self._knows_via = railway, routes, knows_via

    def of(
        self, group: DeliveredGroup, messages: Sequence[DeliveredMessage]
    ) -> dict[Case, DeliveredMessage]:
        """The default and the stop, then the routes. The group gains its `faults`."""
        ranked = {
            message: self._ranked(group, message)
            for message in messages
            if message.leader.label.aspect not in _WITHOUT_ROUTE
        }
        chosen = _shared_out(ranked)
        cases: dict[Case, DeliveredMessage] = {}
        uses: Counter[str] = Counter()
        for message in messages:
            for case in self._cases(group, message, chosen.get(message, [])):
                uses[case.name] += 1
                if (n := uses[case.name]) > 1:
                    case = replace(case, name=phrase("{case} #{n}", case=case.name, n=n))
                cases[case] = message
        return cases

    def _ranked(self, group: DeliveredGroup, message: DeliveredMessage) -> _Ranked:
        """The routes that a message may be for, likeliest first."""
        label, mode = message.leader.label, _mode(message)
        stated = []
        if label.to_signal:
            stated = self._routes.stated(group, mode, label, knows_via=self._knows_via)
        if len(stated) == 1 and group.level == 1:
            return [(None, stated[0])]
        parts = message.profiles(group)
        gives_authority = any(part.authority for part in parts)
        if not gives_authority and (group.level == 2 or group.role == "relocation"):
            return []
        if label.to_signal and not stated:
            text = phrase(
                "the line has no route from the group to {signal} in mode {mode}",
                signal=label.to_signal,
                mode=mode,
            )
            if label.via:
                text = phrase("{case} via {points}", case=text, points=joined(label.via))
            group.faults.append(DeliveryFault("DELIVERY-END", text, (message.leader,)))
        if stated:
            return self._by_fit(stated, parts)
        if gives_authority:
            return self._by_the_bits(group, message, parts)
        if mode != "shunting" and not label.to_signal:
            text = phrase("the telegram gives no authority, and the table names no route")
            group.faults.append(DeliveryFault("DELIVERY-END", text, (message.leader,)))
        return []

    def _by_fit(self, routes: Sequence[CandidateRoute], parts: Sequence[Profiles]) -> _Ranked:
        fits = self._routes.misfits(routes, parts)
        return [(fits[route], route) for route in sorted(fits, key=fits.__getitem__)]

    def _by_the_bits(
        self, group: DeliveredGroup, message: DeliveredMessage, parts: Sequence[Profiles]
    ) -> _Ranked:
        label, rows = message.leader.label, (message.leader,)
        part = next(part for part in reversed(parts) if part.authority)
        assert part.authority is not None
        end_m = part.authority.end_m
        routes = self._routes.ending_near(
            group, _mode(message), end_m, None if part is parts[0] else part.reference
        )
        ranked = self._by_fit([r for r in routes if self._routes.is_over(r, label.via)], parts)
        if label.to_signal:
            return ranked
        if not ranked or (ranked[0][0] and ranked[0][0].ends_elsewhere):
            text = phrase(
                "the authority of {metres} m ends at no signal that the line allows",
                metres=f"{end_m:g}",
            )
            group.faults.append(DeliveryFault("DELIVERY-END", text, rows))
        else:
            text = phrase("the table names no route, so the one that fits the telegram is taken")
            group.faults.append(DeliveryFault("DELIVERY-END", text, rows, is_error=False))
        return ranked

    def _cases(
        self, group: DeliveredGroup, message: DeliveredMessage, routes: Sequence[CandidateRoute]
    ) -> Iterator[Case]:
        aspect, mode = message.leader.label.aspect, _mode(message)
        if aspect in _WITHOUT_ROUTE and not (aspect == "fixed" and group.is_switchable):
            yield _WITHOUT_ROUTE[aspect]
        elif not routes:
            yield Case(_VERBS[mode], "proceed", mode=mode)
        for route in routes:
            end = None if route.path.end.ending == "buffer" else route.end
            yield self._railway.case(route.path, route.signals, end, mode)


def _mode(message: DeliveredMessage) -> Mode:
    return _MODES.get(message.leader.label.aspect, "full")


def _shared_out(
    ranked: dict[DeliveredMessage, _Ranked],
) -> dict[DeliveredMessage, list[CandidateRoute]]:
    """Each message gets a route of its own, where one fits it without a further fault.

    One that fits two routes alike, with no other message for the second, is for both.
    """
    chosen: dict[DeliveredMessage, list[CandidateRoute]] = {}
    taken: set[tuple[Path, Mode]] = set()

    def take(message: DeliveredMessage, route: CandidateRoute) -> None:
        chosen.setdefault(message, []).append(route)
        taken.add((route.path, _mode(message)))

    candidates = []
    for message, own in ranked.items():
        if own and (best := own[0][0]):
            candidates += [
                (fit, message, route, fit == best and not fit.ends_elsewhere)
                for fit, route in own
                if fit and fit.faults == best.faults and fit.end_m == best.end_m
            ]
        elif own:
            take(message, own[0][1])
    candidates.sort(key=lambda each: each[0])
    for _, message, route, _ in candidates:
        if message not in chosen and (route.path, _mode(message)) not in taken:
            take(message, route)
    for _, message, route, is_best in candidates:
        if message not in chosen or (is_best and (route.path, _mode(message)) not in taken):
            take(message, route)
    return chosen
