"""Drafts of the orders, linking and track conditions. Distances are metres from the reference.

Each is a record of `information`, which its writers round to the safe side.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple, cast

from etcs_codec.information import records, writing
from etcs_codec.information.identity import GroupId
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.records.orders import SHORT_NUMBER
from etcs_codec.information.writing.description import MOST_ACCURACY_M
from etcs_codec.information.writing.scales import DistanceScale
from etcs_codec.planning.areas import Area
from etcs_codec.planning.drafts import Characters, Draft
from etcs_codec.planning.project import Project

REVERSE, NOMINAL, BOTH = 0, 1, 2
ANY_GROUP = GroupId(0, 0)
"""The reference of profiles that are only written: it is no part of their packets."""
_REACTIONS = ("train trip", "service brake", "no reaction")


class PlannedLink(NamedTuple):
    distance_m: Decimal
    nid_bg: int
    passed_nominally: bool
    reaction: int
    tolerance_m: Decimal


class Position(NamedTuple):
    """The km from `offset_m` beyond the group on. It `rises` along the group's own direction."""

    offset_m: Decimal
    chainage_m: Decimal
    rises: bool


class TrackCondition(NamedTuple):
    """A track condition to send. `kind` is the name of its M_TRACKCOND."""

    start_m: Decimal
    end_m: Decimal
    kind: str


def drafted(
    project: Project, given: Profiles, q_dir: int = NOMINAL, scale: DistanceScale | None = None
) -> Draft:
    """The one packet that sends `given`."""
    sender = writing.PacketSender(project.system_version, project.line.nid_c, q_dir, True, scale)
    [packet] = writing.write(given, sender)
    return Draft(*packet)


def national_values(project: Project, q_dir: int) -> list[Draft]:
    """Packet 3, and in system version 1.1 perhaps packet 203."""
    sender = writing.PacketSender(project.system_version, project.line.nid_c, q_dir)
    given = Profiles(ANY_GROUP, national_values=project.sent_values)
    return [Draft(*packet) for packet in writing.write(given, sender)]


def restriction(project: Project, given: records.Restriction) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, restrictions=(given,)))


def revocation(project: Project, nid_tsr: int) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, revocations=(nid_tsr,)))


def linking(project: Project, q_dir: int, links: Sequence[PlannedLink]) -> Draft:
    sent = tuple(
        records.Link(
            float(link.distance_m),
            GroupId(project.line.nid_c, link.nid_bg),
            "nominal" if link.passed_nominally else "reverse",
            _REACTIONS[link.reaction],
            min(float(project.parameters["link_accuracy_m"] + link.tolerance_m), MOST_ACCURACY_M),
        )
        for link in links
    )
    return drafted(project, Profiles(ANY_GROUP, links=sent), q_dir)


def level_order(
    project: Project,
    q_dir: int,
    levels: Sequence[str],
    distance_m: Decimal | None = None,
    acknowledged_m: Decimal = Decimal(0),
) -> Draft:
    """Packet 41; with no distance, for now. A change to level 2 is not acknowledged."""

    def level(spelled: str) -> records.Level:
        kind, _, system = spelled.partition(" ")
        name = cast("records.LevelName", "NTC" if system else kind)
        length = 0 if kind == "2" else float(acknowledged_m)
        return records.Level(name, int(system) if system else None, length)

    border = None if distance_m is None else float(distance_m)
    order = records.LevelOrder(border, tuple(map(level, levels)))
    return drafted(project, Profiles(ANY_GROUP, level_order=order), q_dir)


def _rbc(project: Project, area: Area) -> records.Rbc:
    return records.Rbc(project.line.nid_c, area.rbc, area.rbc_number or SHORT_NUMBER)


def session(project: Project, q_dir: int, area: Area) -> Draft:
    order = records.SessionOrder(_rbc(project, area))
    return drafted(project, Profiles(ANY_GROUP, session=order), q_dir)


def registration(project: Project, q_dir: int, network: str) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, network=records.RadioNetwork(network)), q_dir)


def handover(project: Project, q_dir: int, area: Area) -> Draft:
    order = records.Handover(0, _rbc(project, area))
    return drafted(project, Profiles(ANY_GROUP, handover=order), q_dir)


def track_conditions(project: Project, q_dir: int, zones: Sequence[TrackCondition]) -> Draft:
    """Packet 68. `zones` come in order of their starts."""
    sent = tuple(records.ConditionStretch(float(a), float(b), kind) for a, b, kind in zones)
    return drafted(project, Profiles(ANY_GROUP, conditions=sent), q_dir)


def plain_text(project: Project, q_dir: int, start_m: Decimal, end_m: Decimal, text: str) -> Draft:
    """A text shown over a stretch, in any mode and level, with no acknowledgement."""
    shown = records.Text(Characters(text), float(start_m), float(end_m - start_m))
    return drafted(project, Profiles(ANY_GROUP, text=shown), q_dir)


def positions(project: Project, q_dir: int, nid_bg: int, given: Sequence[Position]) -> Draft:
    group = GroupId(project.line.nid_c, nid_bg)
    sent = tuple(
        records.GeographicalPosition(group, round(offset_m), round(chainage_m), rises)
        for offset_m, chainage_m, rises in given
    )
    return drafted(project, Profiles(ANY_GROUP, positions=sent), q_dir)


def infill_reference(project: Project, nid_bg: int) -> Draft:
    sender = writing.PacketSender(project.system_version, project.line.nid_c, NOMINAL)
    [packet] = sender.packets(writing.infill_reference, GroupId(sender.country, nid_bg))
    return Draft(*packet)


def shunting_order(project: Project, *, go: bool) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, stop_if_shunting=not go))


def staff_responsible_order(project: Project, *, go: bool) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, stop_if_staff_responsible=not go))


def default_information(project: Project) -> Draft:
    return drafted(project, Profiles(ANY_GROUP, default_information=True), BOTH)
