"""Why a balise needs work: the edits of the line that lie within its reach, then their effects."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import fields
from decimal import Decimal
from functools import cache
from itertools import islice

from etcs_codec.codec import Packet, Telegram, decode
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.information.reading import profiles_in
from etcs_codec.information.records import ReleaseSpeed
from etcs_codec.phrases import phrase
from etcs_codec.track.plan import FIXED, Case, Plan, PlannedTelegram
from etcs_codec.track.rails.model import ZERO, Part
from etcs_codec.track.rails.walking import ahead
from etcs_codec.track.revision.correspondence import is_same_spot
from etcs_codec.track.revision.edits import Topic, edits_of, restriction_edits, shown
from etcs_codec.track.revision.items import Exchange, Work
from etcs_codec.track.revision.lineage import LaidGroup, Lineage

_WAYS: tuple[Topic, ...] = ("signals", "rails", "levels")
_EVERYTHING: tuple[Topic, ...] = (*_WAYS, "speeds", "gradients", "conditions")
_EFFECTS: dict[int, tuple[str, tuple[Topic, ...]]] = {
    3: (phrase("the national values change"), ()),
    5: (phrase("the linking changes"), _WAYS),
    12: (phrase("the movement authority changes"), (*_WAYS, "speeds", "gradients")),
    21: (phrase("the gradient profile changes"), (*_WAYS, "gradients")),
    27: (phrase("the speed profile changes"), (*_WAYS, "speeds")),
    41: (phrase("the level transition order changes"), ("levels",)),
    42: (phrase("the order to call the RBC changes"), ("levels",)),
    45: (phrase("the radio network changes"), ()),
    65: (phrase("the temporary speed restrictions change"), ()),
    66: (phrase("the revocations change"), ()),
    68: (phrase("the track conditions change"), (*_WAYS, "conditions")),
    72: (phrase("the text changes"), ("conditions",)),
    73: (phrase("the text changes"), ("conditions",)),
    79: (phrase("the geographical position changes"), ("rails",)),
    80: (phrase("the mode profile changes"), ("signals",)),
    131: (phrase("the RBC transition order changes"), ("levels",)),
    132: (phrase("the order for shunting changes"), ("signals",)),
    203: (phrase("the national values change"), ()),
    136: (phrase("the infill reference changes"), ()),
    137: (phrase("the order for Staff Responsible changes"), ("signals",)),
}
_LINKING, _WITH_KM = 5, (72, 73, 79)
_ENDLESS_M = Decimal(32_767)  # Stands for a special value, such as an infinite length.
_MARGIN_M = Decimal(50)  # A signal stands a little beyond its group.
_NEAR_M = Decimal(3500)
_MOST_SETTINGS = 3


class Reasons:
    def __init__(self, lineage: Lineage) -> None:
        self._lineage, self._edits = lineage, edits_of(lineage.lines)
        self._decoded = cache(_decoded)
        old, new = lineage.old, lineage.new
        self._restrictions = restriction_edits(old, new, lineage.lines)
        self._settings = list(islice(changed_settings(old, new), _MOST_SETTINGS))
        if not self._settings and (old.line, old.system_version) == (new.line, new.system_version):
            self._settings = [phrase("the line is the same, but it was planned otherwise")]

    def of(self, work: Work) -> tuple[str, ...]:
        lineage = self._lineage
        old = lineage.old_by_number[work.old.group.nid_bg] if work.old else None
        new = lineage.new_by_number[work.new.group.nid_bg] if work.new else None
        reasons: list[str] = []
        if work.action != "reprogram":
            reasons += self._of_place(work, old, new)
        if old and new and work.programmed:
            reasons += self._of_content(work, old, new)
        causes = [edit.text for edit in self._edits if edit.text in reasons]
        causes = [*self._of_restrictions(work), *causes]
        effects = [reason for reason in reasons if reason not in causes]
        causes = causes or self._settings or self._of_site(*filter(None, (old, new)))
        return tuple(dict.fromkeys([*causes, *effects]))

    def _of_restrictions(self, work: Work) -> list[str]:
        """The edits of those restrictions whose packets change in a balise or temporary group."""
        differing: set[Packet] = set()
        for laid in filter(None, (work.old, work.new)) if self._restrictions else ():
            own = laid.group.balises if laid.group.role == "temporary" else [laid.balise]
            decoded = (self._decoded(t.hex, laid.group.nid_bg) for b in own for t in b.telegrams)
            differing ^= {p for t in decoded for p in t.packets if p.NID_PACKET in (65, 66)}
        identities = {packet.NID_TSR for packet in differing}
        return [edit.text for nid_tsr, edit in self._restrictions.items() if nid_tsr in identities]

    def _of_place(self, work: Work, old: LaidGroup | None, new: LaidGroup | None) -> Iterator[str]:
        laid = new or old
        assert laid is not None
        before, after = (laid.partner, laid) if new else (laid, laid.partner)
        if before and after and len(before.places) != len(after.places):
            yield from self._of_size(before, after)
            cases = [(each, case) for each in (before, after) for case in each.group.cases]
            parts = (part for each in cases for part in _route(*each))
            yield from self._edits_on(_EVERYTHING, _both_ways(parts))
        elif before and after and is_same_spot(before.spots[0], after.places[0]):
            yield from self._of_site(before, after)
            yield phrase("its group needs balises of other kinds")
        elif before and after:
            yield from self._of_site(before, after)
            yield phrase("{group} moves to {km}", group=after, km=after.places[0].label)
        else:
            yield from self._of_site(laid)
            yield (
                phrase("{group} is new", group=laid)
                if new
                else phrase("{group} is withdrawn", group=laid)
            )

    def _of_site(self, *groups: LaidGroup) -> list[str]:
        """The edits of a group's own signal, or else those near it."""
        own = self._of_signal(*groups)
        places = [place for laid in groups for place in (laid.places[0], laid.places[0].turned)]
        near = (part for place in places for part in ahead(place, _NEAR_M))
        return own or self._edits_on((*_WAYS, "conditions"), _both_ways(near))

    def _of_signal(self, *groups: LaidGroup) -> list[str]:
        located_signals = [
            laid.railway.signalling.located_signals[laid.group.signal_index]
            for laid in groups
            if laid.group.signal_index is not None
        ]
        return self._edits_on(["signals"], (located.place.part() for located in located_signals))

    def _of_size(self, old: LaidGroup, new: LaidGroup) -> Iterator[str]:
        was, now = len(old.places), len(new.places)
        if now > was:
            yield phrase("its group grows from {was} to {now} balises", was=was, now=now)
        elif now < was:
            yield phrase("its group shrinks from {was} to {now} balises", was=was, now=now)

    def _of_content(self, work: Work, old: LaidGroup, new: LaidGroup) -> list[str]:
        reasons = list(self._of_header(work, old, new))
        for exchange in work.exchanges:
            if exchange.old and exchange.new:
                if exchange.change == "changed":
                    reasons += self._of_telegram(exchange.old, exchange.new, old, new)
            else:
                reasons += self._of_route(exchange, new if exchange.new else old)
        changes = [each.change for each in work.exchanges]
        if "new" in changes:
            reasons.append(phrase("new cases: {n}", n=changes.count("new")))
        if "withdrawn" in changes:
            reasons.append(phrase("cases withdrawn: {n}", n=changes.count("withdrawn")))
        return reasons or [phrase("the message counter or the order of the packets changes")]

    def _of_header(self, work: Work, old: LaidGroup, new: LaidGroup) -> Iterator[str]:
        before, after = self._lineage.old, self._lineage.new
        if before.system_version != after.system_version:
            was, now = before.system_version, after.system_version
            yield phrase("the system version changes from {was} to {now}", was=was, now=now)
        if before.line.nid_c != after.line.nid_c:
            yield phrase(
                "NID_C changes from {was} to {now}", was=before.line.nid_c, now=after.line.nid_c
            )
        if old.partner is not new:
            yield phrase("it is taken over from {group}", group=old)
        elif old.group.nid_bg != new.group.nid_bg:
            yield phrase(
                "its group is renumbered from {was} to {now}",
                was=old.group.nid_bg,
                now=new.group.nid_bg,
            )
        if old.partner is new:
            yield from self._of_size(old, new)
            if not is_same_spot(old.spots[0], new.places[0]) and work.action == "reprogram":
                yield phrase("its group's location reference moves to {km}", km=new.places[0].label)
        if work.old and work.new and work.old.n_pig != work.new.n_pig:
            yield phrase(
                "N_PIG changes from {was} to {now}", was=work.old.n_pig, now=work.new.n_pig
            )

    def _of_route(self, exchange: Exchange, laid: LaidGroup) -> list[str]:
        """Why a route comes or goes: with its signals and points, or else as braking needs it."""
        parts = _route(laid, exchange.telegram.case)
        return self._edits_on(_WAYS, parts) or self._edits_on(_EVERYTHING, parts)

    def _of_telegram(
        self, before: PlannedTelegram, after: PlannedTelegram, old: LaidGroup, new: LaidGroup
    ) -> Iterator[str]:
        was, now = self._packets(old, before), self._packets(new, after)
        lost, gained = was - now, now - was
        beside_was, beside_now = self._beside(old, before), self._beside(new, after)
        moved = (lost & beside_now) + (gained & beside_was)
        was, now = was + beside_was, now + beside_now
        lost, gained = lost - moved, gained - moved
        if moved:
            yield phrase("packets move between its group's balises")
        sides = ((old, before.case, lost), (new, after.case, gained))
        differing = [(laid, case, packet) for laid, case, packets in sides for packet in packets]
        for laid, case, packet in differing:
            number = packet.NID_PACKET
            effect, topics = _EFFECTS.get(number, (phrase("packet {n} changes", n=number), ()))
            parts = _reach(laid, case, packet)
            yield from self._edits_on(topics, _both_ways(parts) if number == _LINKING else parts)
            if number in _WITH_KM and self._lineage.lines.is_relabelled(old.places[0]):
                yield phrase("the km are relabelled")
            links = self._of_links(new, was, now, packet.Q_DIR) if number == _LINKING else ()
            yield from list(links) or [effect]
        if _release_speeds(lost) != _release_speeds(gained):
            yield phrase("the release speed changes")

    def _packets(self, laid: LaidGroup, telegram: PlannedTelegram) -> Counter[Packet]:
        return Counter(self._decoded(telegram.hex, laid.group.nid_bg).packets)

    def _beside(self, laid: LaidGroup, telegram: PlannedTelegram) -> Counter[Packet]:
        """What the group's other balises send with a telegram."""
        others = (each for balise in laid.group.balises for each in balise.telegrams)
        own = (
            each
            for each in others
            if each is not telegram and (telegram.case in (each.case, FIXED) or each.case == FIXED)
        )
        return sum((self._packets(laid, each) for each in own), Counter())

    def _of_links(
        self, sender: LaidGroup, was: Iterable[Packet], now: Iterable[Packet], q_dir: int
    ) -> Iterator[str]:
        """The changes of linking.

        A group that moves has no lengths listed, as all of them change.
        """
        olds, news = self._lineage.old_by_number, self._lineage.new_by_number
        before = {olds[n]: at for n, at in _links(was, q_dir) if n in olds}
        after = {news[n]: at for n, at in _links(now, q_dir) if n in news}
        # A group's signal may stand beyond the reach of a link to it.
        yield from self._of_signal(*(laid for laid in (*before, *after) if not _stays(laid)))
        for laid, distance in after.items():
            if laid.partner is None or laid.partner not in before:
                yield phrase("new link to {group}", group=laid)
            elif laid.partner.group.nid_bg != laid.group.nid_bg:
                yield phrase("the linked group {n} is renumbered", n=laid.partner.group.nid_bg)
            elif before[laid.partner] != distance and _stays(sender):
                yield phrase(
                    "the link to {group} changes from {was} to {now} m",
                    group=laid,
                    was=shown(before[laid.partner]),
                    now=shown(distance),
                )
        yield from (
            phrase("no link to {group} any more", group=laid)
            for laid in before
            if laid.partner not in after
        )

    def _edits_on(self, topics: Iterable[Topic], parts: Iterable[Part]) -> list[str]:
        edits = [edit for edit in self._edits if edit.topic in set(topics)]
        parts = list(parts) if edits else []
        return [edit.text for edit in edits if any(map(edit.lies_on, parts))]


def changed_settings(old: Plan, new: Plan) -> Iterator[str]:
    """What has changed for the whole line."""
    if old.level != new.level:
        yield phrase("the level changes from {was} to {now}", was=old.level, now=new.level)
    if old.line.trains != new.line.trains:
        yield phrase("the list of trains changes")
    for name in (field.name for field in fields(old.line) if field.name.startswith("M_NV")):
        if getattr(old.line, name) != getattr(new.line, name):
            yield phrase("the parameter {name} changes", name=name)
    was, now = (dict((*plan.parameters, *plan.national_values)) for plan in (old, new))
    for name in (name for name in was if now.get(name, was[name]) != was[name]):
        yield phrase(
            "the parameter {name} changes from {was} to {now}",
            name=name,
            was=shown(was[name]),
            now=shown(now[name]),
        )


def _stays(laid: LaidGroup) -> bool:
    """Whether a group, of either plan, is in the other at the same spot."""
    spot = laid.partner.spots[0] if laid.partner else None
    return spot is not None and is_same_spot(laid.spots[0], spot)


def _release_speeds(packets: Iterable[Packet]) -> set[ReleaseSpeed | None]:
    authorities = filter(None, (profiles_in([packet]).authority for packet in packets))
    return {speed for a in authorities for speed in (a.release, a.danger_point_release)} - {None}


def _decoded(digits: str, nid_bg: int) -> Telegram:
    try:
        return decode(digits)
    except DecodeError as error:
        raise InputError(f"a telegram of group {nid_bg} does not decode: {error}") from None


def _links(packets: Iterable[Packet], q_dir: int) -> Iterator[tuple[int, Decimal]]:
    for packet in packets:
        if packet.NID_PACKET == _LINKING and q_dir == packet.Q_DIR:
            for link in profiles_in([packet]).links:
                yield link.group.group, Decimal(str(link.distance_m))


def _both_ways(parts: Iterable[Part]) -> Iterator[Part]:
    """The parts and their opposites, since the other direction's groups are linked too."""
    for part in parts:
        yield part
        yield Part(part.leg.opposite, -part.origin - part.leg.length, -part.end, -part.start)


def _route(laid: LaidGroup, case: Case) -> list[Part]:
    path = laid.railway.route(laid.group, case)
    return [*path.parts(), *ahead(path.end, _MARGIN_M)] if path else []


def _reach(laid: LaidGroup, case: Case, packet: Packet) -> Iterator[Part]:
    """The rails that a packet may speak of. Its distances are added up, which errs on the far side.

    Infill counts from the signal's group.
    """
    origin, group = laid.places[0], laid.group
    lengths = (f.value for f in packet.fields() if f.name[:2] in ("D_", "L_") and f.unit == "m")
    reach = sum(_ENDLESS_M if each is None else Decimal(str(each)) for each in lengths) + _MARGIN_M
    if packet.Q_DIR != 1:
        yield from ahead(origin.turned, reach)
    if packet.Q_DIR != 0:
        if group.role in ("infill", "distant"):
            blocks = laid.railway.signalling.blocks(origin)
            reach += next((block.path.length for block in blocks), ZERO)
        route = laid.railway.route(group, case)
        if route:
            yield from route.parts()
        yield from (
            ahead(route.end, max(reach - route.length, ZERO)) if route else ahead(origin, reach)
        )
