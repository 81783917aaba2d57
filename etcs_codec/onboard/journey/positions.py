"""Placing a train whose log has no odometer: by its reports, or by its linking."""

from __future__ import annotations

from etcs_codec.braking.model import KMH
from etcs_codec.codec import Telegram
from etcs_codec.information.identity import GroupId, identity_of, position_of
from etcs_codec.information.records import Link
from etcs_codec.onboard.balises import close
from etcs_codec.onboard.journey.records import Record, Report
from etcs_codec.onboard.linking import Linking
from etcs_codec.onboard.memory import Memory
from etcs_codec.onboard.odometry import Reference


def link_to(memory: Memory, group: GroupId) -> Link | None:
    """The link that announces a group still to come."""
    return next((link for link in memory.linking.links if link.group == group), None)


def known_place(memory: Memory, group: GroupId) -> float | None:
    """Where a group lies that the unit has passed, is passing, or expects."""
    for passage in memory.passages:
        if passage.group == group:
            return passage.passed().location
    if memory.reference.group == group:
        return memory.reference.location
    if link := link_to(memory, group):
        return link.distance_m
    return next((each.location for each in reversed(memory.earlier) if each.group == group), None)


def reckoned_place(memory: Memory, record: Record, last: Record | None) -> tuple[float, bool]:
    """Where the train is when it reports a group that nothing ties to those before.

    And whether that rests on its speeds; without them, it is the least that it can have run.
    """
    assert record.report is not None
    least = max(memory.at, memory.reference.location + (record.report.distance or 0))
    if last is None or last.report is None or last.time_s is None or record.time_s is None:
        return least, False
    if last.report.kmh is None or record.report.kmh is None:
        return least, False
    run = (last.report.kmh + record.report.kmh) / 2 / KMH * (record.time_s - last.time_s)
    return max(least, round(memory.at + run, 1)), True


def adopt(memory: Memory, report: Report, place: float) -> None:
    """Take a reported group for the LRBG, though the log lacks its telegrams."""
    assert report.lrbg is not None
    link, facing = link_to(memory, report.lrbg), report.facing
    if link:
        memory.linking = Linking(memory.linking.links[memory.linking.links.index(link) + 1 :])
        facing = facing or link.direction
    accuracy = link.accuracy if link else memory.values.Q_NVLOCACC
    odometry = memory.reference.odometry
    memory.refer_to(Reference(odometry, report.lrbg, place, accuracy, facing), place)
    memory.forget_what_is_behind()


def close_other_groups(memory: Memory, telegram: Telegram | None) -> None:
    """With no locations, a group ends when a telegram comes that does not go on with it."""
    for passage in memory.passages:
        if telegram is None or not passage.takes(telegram, memory.at):
            close(passage, memory)


def linked_place(memory: Memory, telegram: Telegram) -> float:
    """Where linking puts a telegram's group; here, if it is not announced or is being passed."""
    link = None if memory.passages else link_to(memory, identity_of(telegram))
    return max(link.distance_m, memory.at) if link else memory.at


def is_second_reading(telegram: Telegram, last: Telegram | None, run: float) -> bool:
    """Whether a reader has logged one balise twice. Balises lie further apart than 2 m."""
    same = last is not None and position_of(last) == position_of(telegram) and last == telegram
    return same and run < 2
