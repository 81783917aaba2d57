"""Whether what a message says about the track ahead holds together."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import combinations

from etcs_codec.phrases import phrase
from etcs_codec.rules.contents import in_version_1
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import uncovered
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import NONE, length, no_packet


@rule(
    "SPEED-COVERAGE",
    "The speed profile covers the authority up to its supervised location. If it is absent or"
    " starts late, only a warning wherever it may have come earlier.",
    source="Subset-026 3.7.2.1, 3.7.2.3",
    packets=(12, 15),
)
def speed_coverage(message: Message) -> Iterator[Problem]:
    return uncovered(message, "speeds", if_left_out="warning")


@rule(
    "GRADIENT-COVERAGE",
    "The gradient profile covers the authority, in the same way.",
    source="Subset-026 3.7.2.1, 3.7.2.3",
    packets=(12, 15),
)
def gradient_coverage(message: Message) -> Iterator[Problem]:
    return uncovered(message, "gradients", if_left_out="warning")


@rule(
    "MODE-AUTHORITY",
    "A mode profile comes with its authority.",
    source="Subset-026 3.7.1.1 b",
    packets=(80,),
)
def mode_authority(message: Message) -> Iterator[Problem]:
    for infill in (False, True):
        if message.packets(80, infill=infill) and not message.packets(12, 15, infill=infill):
            message.need_whole()
            expected = phrase("packet 12 as infill") if infill else phrase("packet 12 or 15")
            yield Problem(phrase("packet 80 comes without an authority"), NONE, expected)


@rule(
    "STOP-MODE",
    "With V_MAIN 0, a mode profile starts at distance 0. In system version 1 there is none.",
    source="Subset-040 4.2.4.6.2, 6.2.1.2.1",
    packets=(80,),
)
def stop_mode(message: Message) -> Iterator[Problem]:
    if in_version_1(message, 80):
        if any(part.authority and not part.authority.main_kmh for part in message.parts):
            text = phrase(
                "a stop comes with a mode profile, to which version 1 defines no reaction"
            )
            yield Problem(text, phrase("V_MAIN 0 and packet 80"), no_packet(80))
        elif 12 not in message.numbers:
            message.need_whole()
        return
    for part in message.parts:
        if part.modes and part.modes[0].start_m > 0:
            if part.authority is None:
                message.need_whole()
            elif part.authority.main_kmh == 0:
                text = phrase("the authority orders a stop, but its mode profile starts further on")
                yield Problem(text, length(part.modes[0].start_m), "0 m")


@rule(
    "CROSSING-OVERLAP",
    "The level crossings of a message do not overlap.",
    source="Subset-040 4.2.4.13",
    packets=(88,),
)
def crossing_overlap(message: Message) -> Iterator[Problem]:
    for part in message.parts:
        crossings = sorted((each.start_m, each.end_m, each.nid_lx) for each in part.level_crossings)
        for (start, end, first), (other_start, _, second) in combinations(crossings, 2):
            if other_start < end or other_start == start:
                text = phrase(
                    "level crossing {second} starts within level crossing {first}",
                    second=second,
                    first=first,
                )
                yield Problem(
                    text, length(other_start), phrase("{length} or further", length=length(end))
                )
    message.need_whole()


@rule(
    "RESTRICTION-REVOKED",
    "A message does not both give and revoke one NID_TSR. The standard sets no order for the two,"
    " so units differ.",
    source="Subset-026 3.11.5.5, 3.11.5.9",
    severity="warning",
    packets=(66,),
)
def restriction_revoked(message: Message) -> Iterator[Problem]:
    given = {each.nid_tsr for part in message.parts for each in part.restrictions}
    for number in sorted(given.intersection(n for part in message.parts for n in part.revocations)):
        text = phrase("NID_TSR {number} is both given and revoked", number=number)
        yield Problem(text, phrase("packets 65 and 66"), phrase("one of them"))
    message.need_whole()
