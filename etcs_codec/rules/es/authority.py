"""Spain: the level 1 authority, and the profiles and linking that go with it."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.information.identity import GroupId
from etcs_codec.information.records import Authority
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.common.line import authority as everywhere
from etcs_codec.rules.common.line.profiles import too_fast
from etcs_codec.rules.common.line.stops import untripped
from etcs_codec.rules.contents import release_speeds
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.coverage import authorities, uncovered
from etcs_codec.rules.geometry.blocks import leads_on, route_end_of
from etcs_codec.rules.geometry.groups import MetGroup, next_groups
from etcs_codec.rules.geometry.line import braking_distance, levels_at, parameter
from etcs_codec.rules.geometry.linking import followed_links
from etcs_codec.rules.geometry.routes import certain_way, groups_on_route, is_longest
from etcs_codec.rules.rule import NotChecked, Problem, rule
from etcs_codec.rules.sources import NATIONAL_COMPARISON, SPAIN_PLANNING
from etcs_codec.rules.wording import NONE, at_least, length, packet_named, speed
from etcs_codec.track.plan import SIGNAL_ROLES
from etcs_codec.track.rails.model import Path

_LINKED_GROUPS = 3
_BUFFER_RELEASE_KMH = 10
_SHORT_OF_END_M = 10  # An authority may be rounded down, by a step of the coarsest Q_SCALE.


def _has_aspect(message: Message) -> bool:
    """Whether a message tells an aspect in level 1; without a plan, whether it has packet 12."""
    if message.context.plan is None:
        return 12 in message.numbers
    group, case = message.planned, message.setting
    is_tied = group is not None and group.level == 1 and group.role in SIGNAL_ROLES
    return is_tied and case is not None and case.aspect in ("stop", "proceed")


@rule(
    "ES-LINKING",
    "A signal's groups link the next three groups; those that give infill link up to the signal.",
    source=SPAIN_PLANNING,
    when=_has_aspect,
)
def linking(message: Message) -> Iterator[Problem]:
    own, *infill = message.parts
    linked = {(link.group, link.direction) for part in message.parts for link in part.links}
    for part in infill:
        if not own.link_to(part.reference) and message.medium == "balise":
            message.need_whole()
            text = phrase("its linking does not reach the main signal's group")
            yield Problem(
                text,
                phrase("no link to it"),
                phrase("a link to {group}", group=part.reference),
            )
        if message.planned and message.planned.role == "distant":
            yield from _unlinking_between(message, part.reference)
    message.need_whole()
    group = message.need_group()
    message.context.need_points()
    for each in followed_links(message)[:_LINKED_GROUPS]:
        for skipped in (seen.group for seen in each.skipped if seen.group.linked):
            text = phrase("the linking leaves out one of the next three groups")
            yield Problem(
                text, phrase("the next link is {group}", group=each.link.group), skipped.identity
            )
    if len(linked) >= _LINKED_GROUPS:
        return
    route, ahead = message.route, list(groups_on_route(message))
    last = ahead[-1] if ahead else MetGroup(group, 0, message.direction)
    is_stop = not any(authorities(message))
    # Beyond the route, only as far as there is no choice of way.
    while len(ahead) < _LINKED_GROUPS and not is_stop and not route:
        following = next_groups(last.group, last.direction)
        if len(following) != 1:
            break
        ahead.append(last := following[0])
    expected = min(sum(seen.group.linked for seen in ahead), _LINKED_GROUPS)
    if len(linked) < expected:
        yield Problem(phrase("too few groups are linked"), len(linked), at_least(expected))


def _unlinking_between(message: Message, entry: GroupId) -> Iterator[Problem]:
    """The relocation groups after a distant signal that do not link up to its main signal."""
    route = groups_on_route(message)
    main = next((seen for seen in route if seen.group.answers_to(entry)), None)
    for between in route[: route.index(main)] if main else ():
        planned = between.group.planned
        if main is None or planned is None or planned.role != "relocation":
            continue
        # A fixed balise before facing points cannot know the route, so it links none past them.
        way = certain_way(Path.at(between.place), main.distance - between.distance + 1)
        is_linked = all(other.parts[0].link_to(entry) for other in between.messages)
        if not is_linked and way.distance_to(main.place) is not None:
            text = phrase("it lies after a distant signal, but does not link up to the main one")
            yield Problem(
                text,
                phrase("no link to it"),
                phrase("a link to {group}", group=entry),
                place=between.group.where,
            )


@rule(
    "ES-GRADIENT",
    "Every authority comes with a gradient profile that covers it; at a distant signal, not as"
    " infill.",
    source=SPAIN_PLANNING,
    when=_has_aspect,
)
def gradient(message: Message) -> Iterator[Problem]:
    yield from uncovered(message, "gradients", if_left_out="error")
    group = message.planned
    if message.packets(21, infill=True):
        if group is None:
            raise NotChecked(phrase("needs a plan, which tells the groups at distant signals"))
        if group.role == "distant":
            yield Problem(
                phrase("a distant signal sends packet 21 as infill"),
                phrase("after 136"),
                phrase("before 136"),
            )


@rule(
    "ES-INFILL",
    "Every group that gives infill has packet 12, after packet 136, and packet 21.",
    source=NATIONAL_COMPARISON,
    packets=(136,),
    when=lambda message: message.medium == "balise",
)
def infill(message: Message) -> Iterator[Problem]:
    for number in (12, 21):
        if number not in message.numbers and not message.passage.is_default:
            message.need_whole()
            yield Problem(
                phrase("an infill group has no packet {number}", number=number),
                NONE,
                packet_named(number),
            )
    if message.packets(12, infill=False):
        yield Problem(
            phrase("an infill group's authority is not infill"),
            phrase("before packet 136"),
            phrase("after it"),
        )


@rule(
    "ES-AUTHORITY",
    "Each route and aspect has packet 12, as infill before the signal. It ends at its signal or"
    " buffer stop, and allows for braking. Packet 27 covers it, within the speeds of the line"
    " and of its points.",
    source=SPAIN_PLANNING,
    when=_has_aspect,
)
def authority(message: Message) -> Iterator[Problem]:
    yield from uncovered(message, "speeds", if_left_out="error")
    message.context.need_plan()
    assert message.planned is not None
    at_signal = message.planned.role == "signal"
    if message.is_closed:
        yield from untripped(message) if at_signal else ()
        return
    # ADIF's rule repeats what holds everywhere, and its id stands for that too.
    for common in (everywhere.open_signal, everywhere.authority_end):
        yield from common.judge(message)
    yield from too_fast(message)
    for index, part in enumerate(message.parts):
        if part.authority and (route_end := route_end_of(message, index)):
            if part.authority.end_m <= route_end.length - _SHORT_OF_END_M:
                text = phrase(
                    "the authority ends short of its route's end, at {label}",
                    label=route_end.way.end.label,
                )
                yield Problem(text, length(part.authority.end_m), length(route_end.length))
            if at_signal and not index:
                yield from _too_short(message, part.authority)


def _too_short(message: Message, given: Authority) -> Iterator[Problem]:
    """A problem for a signal's longest routes that do not reach past the next new authority."""
    context, route_end, ahead = message.context, route_end_of(message, 0), groups_on_route(message)
    assert message.setting is not None
    if route_end is None or message.setting.mode != "full":
        return
    if not (is_longest(message) and leads_on(context, route_end)):
        return
    if any(
        "1" not in levels_at(context, at) for at in (route_end.way.end, *(s.place for s in ahead))
    ):
        return  # A train that leaves level 1 on the way does not brake for this authority.
    renewals = (s.distance for s in ahead if any(12 in other.numbers for other in s.messages))
    renewed, speeds = next(renewals, given.end_m), message.parts[0].speeds
    kmh = min((s.kmh for s in speeds if s.end_m >= renewed and s.start_m < given.end_m), default=0)
    needed = renewed + braking_distance(kmh, parameter(context, "service_deceleration"))
    # With a `trains` sheet, their own braking decides: see CLEAR-LINE.
    if given.end_m + _SHORT_OF_END_M < needed and not context.need_plan().line.trains:
        text = phrase(
            "with the line clear, a train at {speed} must brake before its next authority",
            speed=speed(kmh),
        )
        yield Problem(text, length(given.end_m), at_least(length(needed)))


@rule(
    "ES-RELEASE",
    "The release speed is a fixed value: 10 km/h at a buffer stop. No release speed, or an overlap"
    " that the line does not state, is only a warning.",
    source=SPAIN_PLANNING,
    packets=(12,),
)
def release(message: Message) -> Iterator[Problem]:
    for sent in (part.authority for part in message.parts if part.authority):
        for name, kmh in release_speeds(sent).items():
            if isinstance(kmh, str):
                yield Problem(
                    phrase("{name} is not a fixed speed", name=name), term(kmh), phrase("a speed")
                )
        if sent.overlap_m is not None and not _has_overlap(message):
            text = phrase("the authority has an overlap")
            yield Problem(text, "Q_OVERLAP 1", 0, severity="warning")
    for _, given in authorities(message):
        if given.end_kmh or isinstance(given.release, str) or given.release == _BUFFER_RELEASE_KMH:
            continue
        if given.release is None:
            yield Problem(
                phrase("the authority has no release speed"),
                NONE,
                phrase("one"),
                severity="warning",
            )
        elif _ends_at_buffer_stop(message):
            text = phrase("the authority ends at a buffer stop")
            yield Problem(text, speed(given.release), speed(_BUFFER_RELEASE_KMH))


def _ends_at_buffer_stop(message: Message) -> bool:
    message.context.need_plan()
    return message.route is not None and message.route.end.ending == "buffer"


def _has_overlap(message: Message) -> bool:
    """Whether the engineer has given an overlap to the signal or the route."""
    parts = enumerate(message.parts if message.context.plan else ())
    endings = (route_end_of(message, index) for index, part in parts if part.authority)
    return any(route_end and route_end.overlap_m for route_end in endings)
