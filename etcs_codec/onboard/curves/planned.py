"""What a plan gives a train: a group's message for one route, and the national values."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from etcs_codec.braking.national_values import PACKET_NUMBERS, braking_values
from etcs_codec.codec import decode
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.groups import DIRECTIONS, GroupMessage
from etcs_codec.information.reading import profiles_of
from etcs_codec.information.records import NationalValues
from etcs_codec.language.definitions import Definitions
from etcs_codec.track.plan import Case, Group, Plan


def message_of(group: Group, case: Case, definitions: Definitions | None = None) -> GroupMessage:
    """What a planned group sends in one case."""
    sent = (balise.telegram(case).hex for balise in group.balises)
    return assemble_group(decode(digits, definitions=definitions) for digits in sent)


def value_sets_in(messages: Iterable[GroupMessage]) -> list[NationalValues]:
    """The sets that brake differently. Of sets that brake alike, that with the slower modes."""
    sent = {
        replace(values, countries=(), start_m=0)
        for message in messages
        for direction in DIRECTIONS
        if (values := profiles_of(message, direction).national_values)
    }
    fastest_first = sorted(
        sent, key=lambda v: (v.V_NVONSIGHT, v.V_NVSHUNT, v.V_NVLIMSUPERV), reverse=True
    )
    return list({braking_values(values): values for values in fastest_first}.values())


def planned_values(plan: Plan, definitions: Definitions | None = None) -> NationalValues | None:
    """The national values that the plan's groups send, if they are all one set."""

    @cache
    def has_values(digits: str) -> bool:
        packets = decode(digits, definitions=definitions).packets
        return any(packet.NID_PACKET in PACKET_NUMBERS for packet in packets)

    sets = value_sets_in(
        message_of(group, case, definitions)
        for group in plan.groups
        if any(has_values(each.hex) for balise in group.balises for each in balise.telegrams)
        for case in group.cases
    )
    return sets[0] if len(sets) == 1 else None
