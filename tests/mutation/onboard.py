"""What a train believes after each group, read from the raw variables. Clauses are Subset-026's.

It shares no code with the rules, nor with `information`, which they read by.
"""

import math
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import etcs_codec as etcs

DEFAULTS = {
    "V_NVSHUNT": 30,
    "V_NVSTFF": 40,
    "V_NVONSIGHT": 30,
    "V_NVUNFIT": 100,
    "V_NVREL": 40,
    "D_NVROLL": 2,
    "V_NVALLOWOVTRP": 0,
    "V_NVSUPOVTRP": 30,
    "D_NVOVTRP": 200,
    "T_NVOVTRP": 60,
    "D_NVPOTRP": 200,
    "M_NVCONTACT": 2,
    "T_NVCONTACT": math.inf,
    "D_NVSTFF": math.inf,
    "Q_NVEMRRLS": 0,
    "M_NVDERUN": 1,
    "Q_NVDRIVER_ADHES": 0,
    # From version 2, as raw values.
    "V_NVLIMSUPERV": 100,
    "Q_NVINHSMICPERM": 0,
    "M_NVAVADH": 0,
    "Q_NVSBFBPERM": 0,
    "A_NVMAXREDADH1": 20,
    "A_NVMAXREDADH2": 14,
    "A_NVMAXREDADH3": 14,
    "Q_NVLOCACC": 12,
    "M_NVEBCL": 9,
}
"""A.3.2. A higher value is the less safe, but for those of `SAFER_IF_HIGHER`."""
SAFER_IF_HIGHER = ("Q_NVLOCACC", "M_NVEBCL")
NOW = INFINITE = 32767


class Authority(NamedTuple):
    """`beyond` has the end and the release speed of its danger point, then of its overlap.

    `sections` has each one's start, time-out and the place where its timer stops. `overlap_from`
    is where the overlap's timer starts.
    """

    start: float
    end: float
    end_kmh: float
    main_kmh: float
    beyond: dict
    sections: list
    overlap_from: float
    modes: list


@lru_cache(maxsize=8192)
def heard(digits):
    """None for a telegram that a train rejects (3.16.1.1)."""
    with suppress(etcs.EtcsError):
        telegram = etcs.decode(digits)
        header = telegram.header
        if header.Q_UPDOWN and not header.Q_MEDIA and not any(f.spare for f in telegram.fields()):
            return telegram
    return None


@lru_cache(maxsize=8192)
def message(sent):
    """The telegrams that count, if they make one whole message (3.16.2.4)."""
    read = {n: telegram for n, digits in enumerate(sent) if (telegram := heard(digits))}
    headers = [telegram.header for telegram in read.values()]
    twins = {n + {1: 1, 2: -1}[t.header.M_DUP] for n, t in read.items() if t.header.M_DUP in (1, 2)}
    counters = {header.M_MCOUNT for header in headers} - {255}
    is_whole = (
        set(range(len(sent))) <= read.keys() | twins
        and all((n, len(sent) - 1) == (t.header.N_PIG, t.header.N_TOTAL) for n, t in read.items())
        and len({(header.NID_C, header.NID_BG, header.Q_LINK) for header in headers}) == 1
        and len(counters) < 2
        and 254 not in counters
    )
    # Of two duplicates, the later counts.
    used = [t for n, t in read.items() if not (t.header.M_DUP == 1 and n + 1 in read)]
    return used if is_whole else []


def _scale(packet):
    return 10.0 ** (packet.Q_SCALE - 1)


def _places(packet, entries, name, origin):
    for entry in entries:
        origin += getattr(entry, name) * _scale(packet)
        yield round(origin, 3), entry


def _replaced(stored, new, start):
    """3.7.3.1"""
    return [(a, min(b, start), *rest) for a, b, *rest in stored if a < start] + new


class Train:
    def __init__(self, levels):
        self.links, self.speeds, self.gradients, self.conditions = [], [], [], []
        self.levels = [(-math.inf, levels)]
        """Each order: from where, and its levels."""
        self.values, self.countries = DEFAULTS, None
        self.next_values = self.rbc = self.network = None
        self.restrictions = {}
        """By NID_TSR: the start, the end and the km/h."""
        self.announced = set()
        """The levels of each transition that it was told of beforehand."""
        self.given, self.trips = [], set()
        """Of the last group: the authorities that it took, and the modes that would be tripped."""

    def expects(self, nid_c, nid_bg):
        return next((link for link in self.links if link[1] == (nid_c, nid_bg)), None)

    def passes(self, at, facing, sent):
        self.given, self.trips = [], set()
        self.links = [link for link in self.links if link[0] + link[2].Q_LOCACC >= at]
        if self.next_values and self.next_values[0] <= at:
            (_, self.values, self.countries), self.next_values = self.next_values, None
        if not (telegrams := message(sent)):
            return
        header = telegrams[0].header
        if self.countries is not None and header.NID_C not in self.countries:
            self.values, self.countries = DEFAULTS, None  # 3.18.2.5
        link = self.expects(header.NID_C, header.NID_BG)
        is_found = link and abs(link[0] - at) <= link[2].Q_LOCACC
        is_taken = not (self.links and header.Q_LINK) or (
            is_found and facing == link[2].Q_LINKORIENTATION
        )
        ways = (2, int(facing)) if len(sent) > 1 or link else (2,)
        own, infill = [], {}
        for telegram in telegrams:
            packets = own
            for packet in (each for each in telegram.packets if getattr(each, "Q_DIR", 2) in ways):
                if packet.NID_PACKET == 136:
                    packets = infill.setdefault(packet.NID_BG, [])
                packets.append(packet)
        # Shunting and Staff Responsible use no linking.
        numbers = {packet.NID_PACKET: packet for packet in own} if len(sent) > 1 else {}
        self.trips |= {"SH"} if getattr(numbers.get(132), "Q_ASPECT", 1) == 0 else set()
        self.trips |= {"SR"} if getattr(numbers.get(137), "Q_SRSTOP", 1) == 0 else set()
        if is_taken:
            self._take(own, at, header.NID_C, is_infill=False)
            for nid_bg, packets in infill.items():
                if reference := self.expects(header.NID_C, nid_bg):  # 3.8.4.6.4
                    self._take(packets, reference[0], header.NID_C, is_infill=True)

    def _take(self, packets, origin, country, *, is_infill):
        by_number = {packet.NID_PACKET: packet for packet in packets}
        for packet in packets:
            if read := getattr(self, f"_packet_{packet.NID_PACKET}", None):
                read(packet, origin, country)
        if packet := by_number.get(12):
            if not (packet.V_MAIN or is_infill):
                self.trips.add("FS")
                return
            # One that outruns its profiles is rejected (3.7.2.3), but that earns no credit here.
            self.given.append(_authority(packet, by_number.get(80), origin))

    def _packet_5(self, packet, origin, country):
        self.links = [link for link in self.links if link[0] < origin - 63]
        for place, link in _places(packet, packet.links, "D_LINK", origin):
            country = link.NID_C if link.Q_NEWCOUNTRY else country
            self.links.append((place, (country, link.NID_BG), link))

    def _profile(self, stored, packet, entries, name, origin, is_end):
        steps = list(_places(packet, entries, name, origin))
        ends = [*(place for place, _ in steps[1:]), math.inf]
        new = [
            (a, b, entry) for (a, entry), b in zip(steps, ends, strict=True) if not is_end(entry)
        ]
        return _replaced(stored, new, steps[0][0])

    def _packet_21(self, packet, origin, country):
        self.gradients = self._profile(
            self.gradients, packet, packet.gradients, "D_GRADIENT", origin, lambda e: e.G_A == 255
        )

    def _packet_27(self, packet, origin, country):
        self.speeds = self._profile(
            self.speeds, packet, packet.speeds, "D_STATIC", origin, lambda e: e.V_STATIC == 127
        )

    def _packet_65(self, packet, origin, country):
        start = origin + packet.D_TSR * _scale(packet)
        told = start, start + packet.L_TSR * _scale(packet), packet.V_TSR * 5
        self.restrictions[told if packet.NID_TSR == 255 else packet.NID_TSR] = told  # 3.11.5.9

    def _packet_66(self, packet, origin, country):
        self.restrictions.pop(packet.NID_TSR, None)

    def _packet_68(self, packet, origin, country):
        if packet.Q_TRACKINIT:
            start = origin + packet.D_TRACKINIT * _scale(packet)
            self.conditions = _replaced(self.conditions, [], start)
            return
        new = [
            (place, place + entry.L_TRACKCOND * _scale(packet), entry.M_TRACKCOND)
            for place, entry in _places(packet, packet.conditions, "D_TRACKCOND", origin)
        ]
        self.conditions = _replaced(self.conditions, new, new[0][0])

    def _packet_3(self, packet, origin, country):
        values = dict(DEFAULTS)
        for name in (name for name in DEFAULTS if getattr(packet, name, None) is not None):
            raw = getattr(packet, name)
            is_endless = (name, raw) in (("T_NVCONTACT", 255), ("D_NVSTFF", NOW), ("D_NVROLL", NOW))
            values[name] = (
                math.inf if is_endless else raw * {"V": 5, "D": _scale(packet)}.get(name[0], 1)
            )
        is_now = packet.D_VALIDNV == NOW and getattr(packet, "V_NVLIMSUPERV", None) is not None
        if is_now or not packet.D_VALIDNV:
            self.values, self.countries, self.next_values = values, packet.countries, None
        else:
            self.next_values = origin + packet.D_VALIDNV * _scale(packet), values, packet.countries

    def _packet_41(self, packet, origin, country):
        names = {0: "0", 2: "1", 3: "2", 4: "3"}
        levels = tuple(names.get(each.M_LEVELTR) or f"STM {each.NID_NTC}" for each in packet.levels)
        start = origin + (0 if packet.D_LEVELTR == NOW else packet.D_LEVELTR * _scale(packet))
        self.announced |= {levels} if start > origin else set()
        self.levels = [*(order for order in self.levels if order[0] <= origin), (start, levels)]

    def _packet_42(self, packet, origin, country):
        self.rbc = (packet.NID_C, packet.NID_RBC, packet.NID_RADIO) if packet.Q_RBC else "ended"

    def _packet_131(self, packet, origin, country):
        if packet.D_RBCTR * _scale(packet) < 1:
            self.rbc = packet.NID_C, packet.NID_RBC, packet.NID_RADIO

    def _packet_45(self, packet, origin, country):
        self.network = packet.NID_MN


def _authority(packet, profile, origin):
    step = _scale(packet)
    end = origin + (sum(s.L_SECTION for s in packet.sections) + packet.L_ENDSECTION) * step
    beyond = {}
    if packet.Q_DANGERPOINT:
        beyond["danger point"] = end + packet.D_DP * step, packet.V_RELEASEDP
    if packet.Q_OVERLAP:
        beyond["overlap"] = end + packet.D_OL * step, packet.V_RELEASEOL
    modes = [
        (place, place + entry.L_MAMODE * _scale(profile), entry)
        for place, entry in (
            _places(profile, profile.profiles, "D_MAMODE", origin) if profile else ()
        )
    ]
    sections, start = [], origin
    for each in (*packet.sections, packet):
        is_timed = each.Q_SECTIONTIMER and each.T_SECTIONTIMER != 1023
        stop = start + each.D_SECTIONTIMERSTOPLOC * step if is_timed else start
        sections.append((start, each.T_SECTIONTIMER if is_timed else math.inf, stop))
        start += getattr(each, "L_SECTION", 0) * step
    overlap_from = end - packet.D_STARTOL * step if packet.Q_OVERLAP else math.inf
    speeds = packet.V_EMA * 5, packet.V_MAIN * 5
    return Authority(origin, end, *speeds, beyond, sections, overlap_from, modes)
