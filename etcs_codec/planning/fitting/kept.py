"""What a revised group keeps of its earlier telegrams: their counters, and their packing."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from itertools import zip_longest
from typing import NamedTuple

from etcs_codec.codec import Packet, Telegram, decode
from etcs_codec.codec.capacity import USER_BITS
from etcs_codec.codec.pairing import paired
from etcs_codec.errors import DecodeError, InputError
from etcs_codec.information.groups import FITS_ALL
from etcs_codec.planning.placing.locations import GroupLocation
from etcs_codec.track.plan import FIXED, Case, Group
from etcs_codec.track.revision.correspondence import Correspondence
from etcs_codec.track.revision.lineage import meaning_after, meaning_of

Shares = list[list[Packet]]
"""The packets of each balise, in the order of sending."""

FRAME_BITS = 58  # The header and packet 255.
ROOM_BITS = USER_BITS["long"] - FRAME_BITS
_COUNTERS = range(254)
_INFILL_REFERENCE = 136
_DUPLICATE_OF_PREVIOUS = 2


class _Message(NamedTuple):
    """A case's message. `route` is the same for one case in both plans."""

    case: Case
    route: Hashable
    shares: Shares
    counter: int = FITS_ALL

    @property
    def says(self) -> Hashable:
        """What the message says, however it is packed."""
        said = Counter((entry.reference, entry.packet) for entry in _entries(self.shares))
        return self.case == FIXED, frozenset(said.items())


class _Entry(NamedTuple):
    """A packet, in which balise it is, and the packet 136 before it if it is infill."""

    packet: Packet
    balise: int
    reference: Packet | None


def _decoded(group: Group, digits: str) -> Telegram:
    try:
        return decode(digits)
    except DecodeError as error:
        raise InputError(f"the earlier plan, group {group.nid_bg}: {error}") from None


def _telegrams(group: Group, case: Case) -> list[Telegram]:
    kind = "fixed" if case == FIXED else "switchable"
    own = (b.telegram(case).hex for b in group.balises if b.kind == kind and not b.tsr)
    telegrams = (_decoded(group, digits) for digits in own)
    return [each for each in telegrams if each.header.M_DUP != _DUPLICATE_OF_PREVIOUS]


def kept(
    location: GroupLocation, fresh: Mapping[Case, Shares], lines: Correspondence | None
) -> dict[Case, tuple[int, Shares]]:
    """Each case's M_MCOUNT and packing.

    A case keeps its counter unless its packets change in several balises: a train could then join
    a reprogrammed one with one that is not (Subset-026 3.16.2.4.7). Such a case, like a new one,
    takes a counter that the group was not using, or failing that another case's.
    """
    news = [_Message(case, meaning_of(case), shares) for case, shares in fresh.items()]
    olds = list(_messages(location.was, lines)) if location.was and lines else []
    keys = (lambda m: (m.route, m.says), lambda m: m.route, lambda m: m.says, lambda m: m.case.name)
    pairs = list(paired(olds, news, *keys if olds else ()))
    before = {new.case: old for old, new in pairs if old and new}
    shares = {
        new.case: _repacked(before[new.case], new) if new.case in before else new.shares
        for new in news
    }
    counters = {case: old.counter for case, old in before.items()} | {FIXED: FITS_ALL}
    mixing = [c for c, old in before.items() if c != FIXED and _could_mix(old.shares, shares[c])]
    used, withdrawn = {old.counter for old in olds}, [o.counter for o, n in pairs if o and not n]
    free = [n for n in (*(n for n in _COUNTERS if n not in used), *withdrawn) if n in _COUNTERS]
    given_up = [counters[case] for case in mixing]
    waiting = [*mixing, *(case for case in fresh if case not in counters)]
    counters.update(zip(waiting, (free or given_up[-1:]) + given_up, strict=False))
    return {case: (counters[case], shares[case]) for case in fresh}


def _could_mix(old: Shares, new: Shares) -> bool:
    """Whether some balises of each make a message that is neither."""
    return sum(one != other for one, other in zip_longest(old, new)) > 1


def tsr_counters(location: GroupLocation, counters: Mapping[Case, int]) -> Mapping[Case, int]:
    """The counters of the balise for temporary speed restrictions.

    It fits every counter: at its default, it would otherwise void the others' message. One that
    counts the cases may go on while they stay.
    """
    group = location.was
    if group and len(group.balises) == location.size.total:
        own = (t.hex for balise in group.balises if balise.tsr for t in balise.telegrams)
        if {_decoded(group, digits).header.M_MCOUNT for digits in own} == set(counters.values()):
            return counters
    return dict.fromkeys(counters, FITS_ALL)


def _messages(group: Group, lines: Correspondence) -> Iterator[_Message]:
    for case in dict.fromkeys((*group.cases, FIXED)):
        if own := _telegrams(group, case):
            shares = [list(telegram.packets) for telegram in own]
            yield _Message(case, meaning_after(case, lines), shares, own[0].header.M_MCOUNT)


def _entries(shares: Shares) -> list[_Entry]:
    entries = []
    for balise, packets in enumerate(shares):
        reference = None
        for packet in packets:
            if packet.NID_PACKET == _INFILL_REFERENCE:
                reference = packet
            else:
                entries.append(_Entry(packet, balise, reference))
    return entries


def _repacked(old: _Message, new: _Message) -> Shares:
    """Each packet where its forerunner was, if all then fit: balises that hold no change stay."""
    if len(old.shares) != len(new.shares):
        return new.shares

    def kind(entry: _Entry) -> Hashable:
        return entry.packet.NID_PACKET, entry.packet.Q_DIR, entry.reference is None

    pairs = paired(_entries(old.shares), _entries(new.shares), kind)
    entries = [now._replace(balise=(was or now).balise) for was, now in pairs if now]
    shares = []
    for balise in range(len(new.shares)):
        own = [entry for entry in entries if entry.balise == balise]
        infill = [entry for entry in own if entry.reference]
        shares.append([entry.packet for entry in own if entry.reference is None])
        shares[-1] += [entry.reference for entry in infill[:1] if entry.reference]
        shares[-1] += [entry.packet for entry in infill]
    fits = all(sum(packet.bit_length for packet in share) <= ROOM_BITS for share in shares)
    return shares if fits else new.shares
