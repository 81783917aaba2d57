"""A laboratory line as the page of a report."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

from etcs_codec.formats.drawing.laboratory_tracks import LaboratoryTracks
from etcs_codec.formats.drawing.records import Diagram
from etcs_codec.formats.drawing.tracks import ranges_shown
from etcs_codec.formats.report.curves import Charts
from etcs_codec.formats.report.groups import Groups
from etcs_codec.formats.report.page import KeyFigure, Page, Remark, ShownCase, ShownGroup
from etcs_codec.formats.web.telegrams import TelegramCatalogue
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.formats.wording.stored_english import as_phrase
from etcs_codec.track.installation import InstalledBalise, InstalledCase, Loaded
from etcs_codec.track.installing import installation_of
from etcs_codec.track.laboratory.faults import faults_of
from etcs_codec.track.laboratory.topology import TracksideNetwork
from etcs_codec.track.trackside import BaliseElement, Trackside


def trackside_page(trackside: Trackside, say: Wording, charts: Charts | None) -> Page:
    installation = installation_of(trackside)
    assert isinstance(installation.network, TracksideNetwork)
    tracks = LaboratoryTracks(installation.network, say)
    decoded, groups = Groups(tracks, charts), []
    namesakes: dict[str, list[BaliseElement]] = defaultdict(list)
    for element in reversed(trackside.balises):
        namesakes[element.id].append(element)
    for group in installation.groups:
        elements = [namesakes[balise.id].pop() for balise in group.balises]
        shown = decoded.shown(group, list(map(tracks.place_of, elements)), partial(_case, say))
        first = elements[0]
        groups.append(replace(shown, track=first.place.segment, direction=first.direction))
    diagram = Diagram(
        km_title=say("km"),
        rulers=tracks.rulers(),
        rails=list(tracks.rails()),
        marks=list(tracks.marks()),
        signals=list(tracks.signals()),
        groups=groups,
    )
    balises = trackside.balises
    programmed = sum(any(data.programmed for data in balise.telegrams) for balise in balises)
    return Page(
        kind=say("TrackSide XML"),
        title=say("Laboratory line"),
        facts=[
            *(ranges_shown(diagram.rulers, -float("inf"), float("inf"), say) or [say("no track")]),
            say.counted(len(trackside.segments), "{n} segment", "{n} segments"),
            say.counted(len(trackside.points), "{n} point", "{n} points"),
            say.counted(sum(len(b.telegrams) for b in balises), "{n} telegram", "{n} telegrams"),
        ],
        figures=[
            KeyFigure(len(trackside.signals), say("Signals"), ""),
            KeyFigure(len(groups), say("Groups"), ""),
            KeyFigure(
                len(balises), say("Balises"), say("{n} programmed", n=say.number(programmed))
            ),
        ],
        diagram=diagram,
        groups=groups,
        catalogue=decoded.catalogue.tables(),
        remarks=[*_faults(trackside, groups, say), *_undecoded(groups, decoded.catalogue, say)],
    )


def _case(
    say: Wording, balise: InstalledBalise, data: Loaded, setting: InstalledCase | None
) -> ShownCase:
    is_default = data is balise.default
    detail = say("Telegram {id}.", id=data.id)
    if is_default:
        detail = say("Telegram {id}, the default.", id=data.id)
    aspect = "fixed" if len(balise.telegrams) == 1 else "default" if is_default else "other"
    name = say.sentence(as_phrase(data.name)) or say("telegram {id}", id=data.id)
    return ShownCase(name, (setting and setting.aspect) or aspect, detail)


def _faults(trackside: Trackside, groups: Sequence[ShownGroup], say: Wording) -> Iterator[Remark]:
    topics = {
        "carriage return": say("Carriage returns"),
        "order": say("Elements out of order"),
        "duplicate": say("Ids used twice"),
        "connection": say("Broken connections"),
        "chainage": say("Chainages that disagree"),
        "point tip": say("Points whose tip is not listed first"),
        "outside segment": say("Elements outside their segment"),
        "telegram": say("Faulty telegrams"),
    }
    by_id = {balise.name: index for index, group in enumerate(groups) for balise in group.balises}
    indices = {balise.label: by_id[balise.id] for balise in trackside.balises}
    for fault in faults_of(trackside):
        topic, message = topics.get(fault.kind, fault.kind), say.sentence(fault.message)
        yield Remark(
            fault.severity, topic, "", f"{fault.where}: {message}", indices.get(fault.where)
        )


def _undecoded(
    groups: Sequence[ShownGroup], catalogue: TelegramCatalogue, say: Wording
) -> Iterator[Remark]:
    for index, group in enumerate(groups):
        for balise in group.balises:
            for case, telegram in balise.telegrams:
                if error := catalogue.telegrams[telegram].error:
                    name = say("Balise {name}", name=balise.name)
                    message = f"{name}, {group.cases[case].name}: {error}"
                    yield Remark("error", say("Telegrams that do not decode"), "", message, index)
