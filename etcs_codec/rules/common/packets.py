"""What a packet may hold, whoever sends it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from etcs_codec.codec import Packet
from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.contents import is_of_version_1, meaning_of
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import at_most, length, listed, speed

# The list of each packet, and its highest N_ITER. A first entry before the counter is not counted.
_ITERATIONS = {
    5: ("links", 29),
    12: ("sections", 5),
    15: ("sections", 5),
    49: ("groups", 15),
    51: ("restrictions", 14),
    52: ("restrictions", 2),
    58: ("locations", 15),
    63: ("groups", 15),
    67: ("masses", 4),
    68: ("conditions", 19),
    69: ("platforms", 4),
    70: ("requirements", 2),
    80: ("profiles", 2),
    206: ("conditions", 19),
    207: ("requirements", 2),
}
_MOST_AXLE_LOADS = {False: 3, True: 13}
"""The most axle loads, by whether the version is 3 (Subset-040 4.0.0, 4.3.2.1 p, 6.3.1.3)."""
_NATIONAL_SYSTEM, _MOST_FORWARDED_BYTES = 102, 222
_LAST_KNOWN_RBC = 16383
_NO_LOCATION = 32767
"""The value of D_TEXTDISPLAY and L_TEXTDISPLAY for which the location is no condition."""
_TEXTS = (72, 73, 74, 76)


@rule(
    "ITERATION-LIMIT",
    "N_ITER is at most 5 for sections, 29 for links, 19 for track conditions, 2 for mode profiles,"
    " and so on.",
    source="Subset-040 4.3.2.1",
    on="packet",
    packets=_ITERATIONS,
)
def iteration_limit(packet: Packet) -> Iterator[Problem]:
    key, most = _ITERATIONS[packet.NID_PACKET]
    # A list that fits even with its first entry counted needs no closer look.
    if len(getattr(packet, key) or ()) <= most and packet.NID_PACKET != 51:
        return
    most_loads = _MOST_AXLE_LOADS[packet.version >= "3"]
    for field in packet.fields():
        limit = most_loads if field.path.endswith("loads.N_ITER") else most
        if field.name == "N_ITER" and field.raw > limit:
            yield Problem(
                phrase("{path} is over the limit", path=field.path), field.raw, at_most(limit)
            )


@rule(
    "EXTERNAL-DATA-SIZE",
    "Packet 44 for a national system (NID_XUSER 102) is at most 222 bytes long.",
    source="Subset-040 4.3.2.1 x",
    on="packet",
    packets=(44,),
)
def external_data_size(packet: Packet) -> Iterator[Problem]:
    size = -(-packet.bit_length // 8)
    if getattr(packet, "NID_XUSER", None) == _NATIONAL_SYSTEM and size > _MOST_FORWARDED_BYTES:
        expected = phrase("at most {size} bytes", size=_MOST_FORWARDED_BYTES)
        yield Problem(
            phrase("packet 44 is too long to be passed to an STM"),
            phrase("{size} bytes", size=size),
            expected,
        )


@rule(
    "UNKNOWN-GROUP",
    "Only linking names the unknown group, NID_BG 16383.",
    source="Subset-026 7.5.1.85",
    on="packet",
    packets=(13, 49, 63, 79, 90, 133, 136),
)
def unknown_group(packet: Packet) -> Iterator[Problem]:
    for field in packet.fields():
        if field.name == "NID_BG" and field.raw == UNKNOWN_GROUP:
            yield Problem(
                phrase("{path} is the unknown identity", path=field.path),
                field.raw,
                phrase("0 to 16382"),
            )


@rule(
    "STOP-SECTIONS",
    "An authority with V_MAIN 0 has only its end section.",
    source="Subset-026 7.4.2.3",
    on="packet",
    packets=(12,),
)
def stop_sections(packet: Packet) -> Iterator[Problem]:
    given = meaning_of(packet).authority
    if given and not given.main_kmh and (sections := len(given.section_ends_m) - 1):
        text = phrase("packet 12 orders a stop, yet has several sections")
        yield Problem(text, f"N_ITER {sections}", "N_ITER 0")


@rule(
    "SECTION-TIMER",
    "A section's timer stops inside that section.",
    source="Subset-026 3.8.3.4",
    on="packet",
    packets=(12, 15),
)
def section_timer(packet: Packet) -> Iterator[Problem]:
    given = meaning_of(packet).authority
    assert given is not None
    for timer in (each for each in given.section_timers if each.stop_m > each.section_end_m):
        index = given.section_ends_m.index(timer.section_end_m)
        start = (0, *given.section_ends_m)[index]
        text = phrase(
            "packet {packet}: the timer of section {number} stops beyond it",
            packet=packet.NID_PACKET,
            number=index + 1,
        )
        expected = at_most(length(timer.section_end_m - start))
        yield Problem(text, length(timer.stop_m - start), expected)


@rule(
    "MODE-OVERLAP",
    "The areas of a mode profile do not overlap.",
    source="Subset-040 4.2.4.6.1",
    on="packet",
    packets=(80,),
)
def mode_overlap(packet: Packet) -> Iterator[Problem]:
    for number, (area, following) in enumerate(pairwise(meaning_of(packet).modes), 1):
        # A shunting area is only its entry: its length is ignored (Subset-026 3.12.4.2).
        is_entry = area.mode == "shunting"
        if following.start_m == area.start_m if is_entry else following.start_m < area.end_m:
            text = phrase(
                "packet 80: area {later} starts inside area {number}",
                later=number + 1,
                number=number,
            )
            found = phrase(
                "{length} after its start", length=length(following.start_m - area.start_m)
            )
            size = 0 if is_entry else area.end_m - area.start_m
            yield Problem(text, found, phrase("beyond its length, {length}", length=length(size)))


@rule(
    "SPEED-CATEGORY",
    "A step of a speed profile lists a category once.",
    source="Subset-026 3.11.3.2",
    severity="warning",
    on="packet",
    packets=(27,),
)
def speed_category(packet: Packet) -> Iterator[Problem]:
    if all(len(entry.categories or ()) < 2 for entry in packet.speeds):
        return
    for stretch in meaning_of(packet).speeds:
        for name, times in Counter(name for name, _ in stretch.categories).items():
            if times > 1:
                text = phrase(
                    "packet 27 repeats {category} from {length} on",
                    category=term(name),
                    length=length(stretch.start_m),
                )
                found = listed(speed(kmh) for each, kmh in stretch.categories if each == name)
                yield Problem(text, found, phrase("one speed"))


@rule(
    "SUITABILITY-GAUGE",
    "In system version 1, packet 70 has no loading gauge (Q_SUITABILITY 0).",
    source="Subset-026 6.5.1.7.6",
    on="packet",
    packets=(70,),
    when=is_of_version_1,
)
def suitability_gauge(packet: Packet) -> Iterator[Problem]:
    if any(requirement.Q_SUITABILITY == 0 for requirement in packet.requirements or ()):
        yield Problem(
            phrase("packet 70 uses Q_SUITABILITY 0, which is forbidden"), 0, phrase("1 or 2")
        )


@rule(
    "TEXT-END",
    "A text ends at a location only if it starts at one.",
    source="Subset-040 4.2.4.10",
    on="packet",
    packets=_TEXTS,
)
def text_end(packet: Packet) -> Iterator[Problem]:
    if packet.D_TEXTDISPLAY == _NO_LOCATION != packet.L_TEXTDISPLAY:
        message = phrase(
            "packet {packet}: L_TEXTDISPLAY is given, but D_TEXTDISPLAY is not",
            packet=packet.NID_PACKET,
        )
        yield Problem(message, packet.L_TEXTDISPLAY, _NO_LOCATION)


@rule(
    "LAST-KNOWN-RBC",
    "A handover or a text report names its RBC, never the last known one.",
    source="Subset-040 4.2.4.11, 4.2.4.14",
    on="packet",
    packets=(31, 131, *_TEXTS),
)
def last_known_rbc(packet: Packet) -> Iterator[Problem]:
    if getattr(packet, "NID_RBC", None) == _LAST_KNOWN_RBC:
        message = phrase(
            "packet {packet}: NID_RBC says to contact the last known RBC", packet=packet.NID_PACKET
        )
        yield Problem(message, _LAST_KNOWN_RBC, phrase("0 to 16382"))
