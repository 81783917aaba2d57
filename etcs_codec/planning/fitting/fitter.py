"""How many balises a group's content needs, and the telegrams that it becomes."""

from __future__ import annotations

from math import ceil
from typing import Literal, NamedTuple

from etcs_codec.codec import Packet, Telegram
from etcs_codec.codec.capacity import USER_BITS
from etcs_codec.information.groups import FITS_ALL
from etcs_codec.information.packing import PackedItem, Packing, pack
from etcs_codec.phrases import conjoined, phrase
from etcs_codec.planning.drafts import Builder, Content, Draft, Load
from etcs_codec.planning.fitting.kept import FRAME_BITS, ROOM_BITS, kept, tsr_counters
from etcs_codec.planning.placing.locations import GroupLocation, Size
from etcs_codec.planning.placing.notes import Notes, Severity
from etcs_codec.planning.rule_book import MOST_BALISES
from etcs_codec.track.line import Line
from etcs_codec.track.plan import FIXED, Balise, Case, Group, PlannedTelegram
from etcs_codec.track.revision.correspondence import Correspondence

_DUPLICATE_PAIR = (1, 2)  # M_DUP: of the next, and of the previous.
# Where a group cannot hold everything, the first of these is the first to be left out.
_EXPENDABLE = (66, 79, 72, 73, 203, 3, 5, 68, 45, 42, 41, 131, 21, 27)
_COMPROMISES: dict[str, tuple[Severity, str]] = {
    "Level1MovementAuthority": ("info", "ES-AUTHORITY"),
    "GradientProfile": ("warning", "ES-GRADIENT"),
}


class _Kind(NamedTuple):
    """What a balise, and its duplicate, says in each case: its M_MCOUNT and its packets."""

    says: dict[Case, tuple[int, list[Packet]]]
    extra: bool = False
    tsr: bool = False


class Fitter:
    def __init__(self, line: Line, system_version: str, lines: Correspondence | None) -> None:
        self._line, self._lines = line, lines
        self._builder = Builder(system_version)

    def _packing(self, load: Load) -> Packing:
        bits = self._builder.bits
        items = [PackedItem(bits(draft)) for draft in load.plain]
        items += [PackedItem(bits(draft), infill=True) for draft in load.infill]
        capacity = ROOM_BITS - sum(map(bits, load.in_each))
        return pack(tuple(items), capacity, bits(load.reference) if load.reference else 0)

    def balises_for(self, load: Load) -> int:
        return len(self._packing(load))

    def needed(self, location: GroupLocation, content: Content) -> Size:
        """The balises that hold the content, as far as a group may grow. Switchable ones first."""
        switchable = max(map(self.balises_for, content.cases.values()), default=0)
        needed = Size(switchable, fixed=self.balises_for(content.fixed))
        return location.purpose.by_rules.covering(needed)

    def _estimate(self, location: GroupLocation, content: Content) -> int:
        """ELARA's count: each kind's occupancy, as if all were one telegram, rounded up."""

        def rounded_up(load: Load) -> int:
            drafts = load.drafts + ([load.reference] if load.reference and load.infill else [])
            return ceil((FRAME_BITS + sum(map(self._builder.bits, drafts))) / USER_BITS["long"])

        if location.purpose.added:
            return 0
        least = location.purpose.by_rules
        switchable = max([least.switchable, *map(rounded_up, content.cases.values())])
        fixed = max(least.fixed, rounded_up(content.fixed))
        return least._replace(switchable=switchable, fixed=fixed).total

    def group(self, location: GroupLocation, content: Content, notes: Notes) -> Group:
        purpose, size, label = location.purpose, location.size, location.place.label
        estimate = self._estimate(location, content)
        if self.needed(location, content).total < size.total:
            cause = phrase(
                "it keeps a balise that its content does not need, so that it need not move"
            )
            notes.add("collision", "info", "CAPACITY", cause, location)
        fresh = {
            case: self._shares(location, case, load, size.switchable, notes)
            for case, load in content.cases.items()
        }
        fresh[FIXED] = self._shares(location, FIXED, content.fixed, size.fixed, notes)
        sent = kept(location, fresh, self._lines)
        fixed = sent.pop(FIXED)[1]
        counters = tsr_counters(location, {case: counter for case, (counter, _) in sent.items()})
        restrictions = {
            case: self._shares(
                location,
                case,
                content.restrictions.get(case, Load(in_each=load.in_each)),
                size.tsr,
                notes,
            )
            for case, load in content.cases.items()
        }
        least = purpose.by_rules
        kinds = [
            _Kind(
                {c: (n, shares[index]) for c, (n, shares) in sent.items()},
                index >= least.switchable,
            )
            for index in range(size.switchable)
        ]
        kinds += [
            _Kind({c: (counters[c], shares[index]) for c, shares in restrictions.items()}, tsr=True)
            for index in range(size.tsr)
        ]
        is_temporary = location.role == "temporary"
        kinds += [
            _Kind({FIXED: (FITS_ALL, packets)}, purpose.added or index >= least.fixed, is_temporary)
            for index, packets in enumerate(fixed)
        ]
        balises: list[Balise] = []
        labels = location.labels
        for says, extra, tsr in kinds:
            is_fixed = FIXED in says
            copies = size.fixed_copies if is_fixed else size.switchable_copies
            for m_dup in (0,) if copies == 1 else _DUPLICATE_PAIR:
                n_pig = len(balises)
                telegrams = [
                    self._telegram(location, n_pig, m_dup, case, *own) for case, own in says.items()
                ]
                _, position_m, occurrence, *_ = labels[n_pig]
                kind: Literal["fixed", "switchable"] = "fixed" if is_fixed else "switchable"
                balises.append(
                    Balise(position_m, kind, tuple(telegrams), extra, tsr, occurrence=occurrence)
                )
        signal = purpose.located.number if purpose.located else None
        return Group(
            nid_bg=location.nid_bg,
            role=location.role,
            track=label.track,
            direction=label.direction,
            balises=tuple(balises),
            signal=None if signal is None else self._line.signals[signal].name,
            signal_index=signal,
            level=purpose.level,
            estimate=estimate,
        )

    def _shares(
        self, location: GroupLocation, case: Case, load: Load, balises: int, notes: Notes
    ) -> list[list[Packet]]:
        """The packets of each of so many balises, in the order of sending."""
        if self.balises_for(load) > balises:
            load = self._cut_down(location, case, load, balises, notes)
        for draft in load.drafts:
            if draft.compromise:
                severity, rule = _COMPROMISES.get(draft.name, ("warning", "ES-AUTHORITY"))
                notes.add("rounded", severity, rule, draft.compromise, location)
        packing, drafts = self._packing(load), load.drafts
        shares = []
        for indices in [*packing, *[()] * (balises - len(packing))]:
            plain = [drafts[index] for index in indices if index < len(load.plain)]
            infill = [drafts[index] for index in indices if index >= len(load.plain)]
            reference = [load.reference] if load.reference and infill else []
            in_order = load.in_each + plain + reference + infill
            shares.append([self._builder.packet(draft) for draft in in_order])
        return shares

    def _cut_down(
        self, location: GroupLocation, case: Case, load: Load, balises: int, notes: Notes
    ) -> Load:
        def number(draft: Draft) -> int:
            return int(self._builder.packet(draft).NID_PACKET)

        def keeping(kept: list[Draft]) -> Load:
            plain, infill = ([d for d in part if d in kept] for part in (load.plain, load.infill))
            return Load(plain, infill, load.reference, load.in_each)

        order = {packet: rank for rank, packet in enumerate(_EXPENDABLE)}
        kept: list[Draft] = []
        lost = []
        for draft in sorted(load.drafts, key=lambda d: -order.get(number(d), len(order))):
            if self.balises_for(keeping([*kept, draft])) <= balises:
                kept.append(draft)
            else:
                lost.append(
                    phrase(
                        "packet {n} ({bits} bits)", n=number(draft), bits=self._builder.bits(draft)
                    )
                )
        full = location.size.total + location.size.fixed_copies > MOST_BALISES
        limit = (
            phrase("a group has at most {n}", n=MOST_BALISES)
            if full
            else phrase("there is no room for more")
        )
        if location.purpose.balises:
            limit = phrase("the groups sheet allows no more")
        sizes = {
            "n": self.balises_for(load),
            "has": balises,
            "total": location.size.total,
            "limit": limit,
        }
        if case == FIXED:
            why = phrase(
                "the content needs {n} fixed balises and has {has}; the group has {total} in all,"
                " and {limit}",
                **sizes,
            )
            message = phrase("{what} cannot be sent: {why}", what=conjoined(lost), why=why)
        else:
            why = phrase(
                "the content needs {n} switchable balises and has {has}; the group has {total} in"
                " all, and {limit}",
                **sizes,
            )
            message = phrase(
                "{what} cannot be sent in case {case}: {why}",
                what=conjoined(lost),
                case=case.name,
                why=why,
            )
        notes.add("unsent", "error", "CAPACITY", message, location)
        return keeping(kept)

    def _telegram(
        self,
        location: GroupLocation,
        n_pig: int,
        m_dup: int,
        case: Case,
        counter: int,
        packets: list[Packet],
    ) -> PlannedTelegram:
        header = self._builder.vocabulary.BaliseHeader(
            N_PIG=n_pig,
            N_TOTAL=location.size.total - 1,
            M_DUP=m_dup,
            M_MCOUNT=counter,
            NID_C=self._line.nid_c,
            NID_BG=location.nid_bg,
            Q_LINK=int(location.role != "temporary"),
        )
        telegram = Telegram(header, packets)
        return PlannedTelegram(case, telegram.hex(), telegram.bit_length)
