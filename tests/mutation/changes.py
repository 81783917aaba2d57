"""Each single change to a plan's telegrams: a value, a list's entry, a packet, a case."""

from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import etcs_codec as etcs
from etcs_codec.track.plan import Case

OPTIONS = {
    "Q_SECTIONTIMER": ("T_SECTIONTIMER", "D_SECTIONTIMERSTOPLOC"),
    "Q_DANGERPOINT": ("D_DP", "V_RELEASEDP"),
    "Q_OVERLAP": ("D_STARTOL", "T_OL", "D_OL", "V_RELEASEOL"),
}
LISTS = ("links", "speeds", "gradients", "conditions", "levels", "countries", "categories")


class Change(NamedTuple):
    """In the plan's group `group`, the telegrams of `case` become `hexes`, by N_PIG."""

    group: int
    case: Case
    hexes: dict[int, str]
    packet: str
    variable: str
    how: str
    role: str

    @property
    def kind(self):
        return self.packet, self.variable, self.role

    def sent(self, number, telegram):
        """What the group's balise `number` sends in place of one of its telegrams."""
        return self.hexes.get(number, telegram.hex) if telegram.case == self.case else telegram.hex

    def applied_to(self, plan):
        group = plan.groups[self.group]
        balises = [
            replace(balise, telegrams=[replace(t, hex=self.sent(n, t)) for t in balise.telegrams])
            for n, balise in enumerate(group.balises)
        ]
        return replace(plan, groups=_with(plan.groups, self.group, replace(group, balises=balises)))

    def describe(self, plan):
        group = plan.groups[self.group]
        where = f"group {group.nid_bg} ({group.role}), N_PIG {list(self.hexes)}"
        return f"{where}, case {self.case.name}: {self.packet}, {self.variable} {self.how}"


def _with(items, index, item):
    return (*items[:index], item, *items[index + 1 :])


def changes_of(plan, random, each):
    """For each variable, role of group and aspect, every change at `each` of its places."""
    places = {}
    for g, group in enumerate(plan.groups):
        for b, balise in enumerate(group.balises):
            for sent in balise.telegrams:
                kind = group.role, sent.case.aspect, sent.case.mode
                for packet, variable, make in _variables(sent.hex):
                    places.setdefault((packet, variable, kind), []).append((g, b, sent.case, make))
    for (packet, variable, (role, *_)), found in places.items():
        for g, b, case, make in random.sample(found, min(each, len(found))):
            for how, digits in make():
                yield Change(g, case, {b: digits}, packet, variable, how, role)
    yield from _other_cases(plan, random, each)


def _other_cases(plan, random, each):
    """An encoder that selects the wrong case: all the switchable balises send another's."""
    pairs = {}
    for g, group in enumerate(plan.groups):
        for case, other in permutations(group.cases, 2):
            variable = f"{_aspect(other)} for {_aspect(case)}"
            pairs.setdefault((variable, group.role), []).append((g, case, other))
    for (variable, role), found in pairs.items():
        for g, case, other in random.sample(found, min(3 * each, len(found))):
            balises = enumerate(plan.groups[g].balises)
            hexes = {n: b.telegram(other).hex for n, b in balises if b.kind == "switchable"}
            yield Change(g, case, hexes, "case", variable, f"({other.name})", role)


def _aspect(case):
    return case.aspect if case.mode == "full" else case.mode


def _timed(packet):
    """An authority with a section timer that it lacks, or one that stops at its section's end."""
    for seconds in (1, 60, 600):
        timer = {"T_SECTIONTIMER": seconds, "D_SECTIONTIMERSTOPLOC": packet.L_ENDSECTION}
        yield f"{seconds} s to its end", [packet.replace(Q_SECTIONTIMER=1, **timer)]


def _variables(digits):
    telegram, packet = etcs.decode(digits), "header"
    for field in telegram.fields():
        packet = f"packet {field.raw}" if field.name == "NID_PACKET" else packet
        yield packet, field.name, lambda field=field: _values(digits, field)
    for index, each in enumerate(telegram.packets):
        for variable, others in _reshaped(each):

            def make(index=index, others=others):
                for how, kept in others():
                    packets = [*telegram.packets[:index], *kept, *telegram.packets[index + 1 :]]
                    yield how, etcs.Telegram(telegram.header, packets).hex()

            yield f"packet {each.NID_PACKET}", variable, make


def _values(digits, field):
    """Every other value of a small variable. Of a large one: a step, a factor, and the ends."""
    old, top = field.raw, (1 << field.width) - 1
    near = {old + 1, old - 1, old + 20, old - 20, old * 2, old // 2, 0, top - 1, top}
    shift = len(digits) * 4 - field.offset - field.width
    for new in range(top + 1) if field.width <= 3 else sorted(near):
        if new != old and 0 <= new <= top:
            yield f"{old} to {new}", f"{int(digits, 16) ^ (old ^ new) << shift:0{len(digits)}x}"


def _reshaped(packet):
    """What leaves a packet well formed, where a changed length or flag would garble it."""
    yield "the packet", lambda: [("dropped", [])]
    for flag, names in OPTIONS.items():
        if getattr(packet, flag, 0):
            cleared = packet.replace(**{flag: 0}, **dict.fromkeys(names))
            yield flag, lambda cleared=cleared: [("cleared", [cleared])]
    if packet.NID_PACKET == 12:
        yield "a new timer", lambda: _timed(packet)
    for key in LISTS:
        if len(getattr(packet, key, ())) > 1:
            yield key, lambda key=key: [("less one", [each]) for each in _less_one(packet, key)]
    for index, entry in enumerate(getattr(packet, "speeds", ())):
        if entry.categories:
            fewer = (_with(packet.speeds, index, each) for each in _less_one(entry, "categories"))
            packets = [packet.replace(speeds=speeds) for speeds in fewer]
            yield "categories", lambda packets=packets: [("less one", [each]) for each in packets]


def _less_one(holder, key):
    entries = getattr(holder, key)
    for index in sorted({0, len(entries) // 2, len(entries) - 1}):
        yield holder.replace(**{key: (*entries[:index], *entries[index + 1 :])})
