"""A plan or a laboratory line: its hex is decoded, and each case of each group assembled."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice

from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.language.definitions import Definitions
from etcs_codec.rules.geometry import Geometry, Site, UnjoinedTracks
from etcs_codec.rules.subjects import Passage, Place, Survey
from etcs_codec.track.case_labels import case_label
from etcs_codec.track.groups import assemble_group, identity_of, position_of
from etcs_codec.track.network import Network
from etcs_codec.track.outline import Outline
from etcs_codec.track.plan import Group, Plan
from etcs_codec.track.plan_trackside import plan_trackside
from etcs_codec.track.trackside import Balise, BaliseData, Trackside


def design_survey(
    design: Plan | Outline | Trackside, name: str = "", definitions: Definitions | None = None
) -> Survey:
    """Survey a design. Places begin with `name`, if there is one."""
    plan = design if isinstance(design, Plan) else None
    trackside = design if isinstance(design, Trackside) else plan_trackside(design)
    survey = Survey(name or ("the plan" if plan else "the line"), trackside, plan)
    survey.is_laboratory_line = isinstance(design, Trackside)
    reading = _Reading(survey, f"{name}, " if name else "", definitions)
    if isinstance(design, Trackside):
        for group_name, members in reading.grouped(trackside.balises).items():
            reading.add(group_name, members, None)
    else:
        balises = iter(trackside.balises)
        for group in design.groups:
            reading.add(str(group.nid_bg), list(islice(balises, len(group.balises))), group)
    if isinstance(design, Outline) and len(trackside.segments) > 1:
        survey.geometry = UnjoinedTracks(Network(trackside), survey.sites)
    elif trackside.parts:
        survey.geometry = Geometry(Network(trackside), survey.sites)
    return survey


class _Reading:
    def __init__(self, survey: Survey, prefix: str, definitions: Definitions | None) -> None:
        self._survey, self._prefix, self._definitions = survey, prefix, definitions
        self._decoded: dict[str, Telegram | DecodeError] = {}

    def grouped(self, balises: Sequence[Balise]) -> dict[str, list[Balise]]:
        """By the group in their Ids; by their headers where the Ids tell no position."""
        groups: dict[str, list[Balise]] = {}
        for balise in balises:
            header = next((telegram.header for telegram in self._telegrams(balise)), None)
            by_header = header and header.N_TOTAL and balise.group == balise.id
            name = str(header.NID_BG) if header and by_header else balise.group
            groups.setdefault(name, []).append(balise)
        return groups

    def add(self, name: str, balises: list[Balise], planned: Group | None) -> None:
        positions = list(range(len(balises)))
        if planned is None:
            balises.sort(key=self._position)
            positions = [self._position(balise) for balise in balises]
        place = f"{self._prefix}group {name}"
        if planned and planned.signal:
            place += f" ({planned.role}, {planned.signal})"
        first = next((telegram for b in balises for telegram in self._telegrams(b)), None)
        identity = identity_of(first) if first else None
        site = Site(self._survey, name, place, tuple(balises), tuple(positions), identity, planned)
        self._survey.sites.append(site)
        for position, balise in zip(positions, balises, strict=True):
            self._add_telegrams(f"{place}, N_PIG {position}", balise)
            site.headers.append({(identity_of(t), position_of(t)) for t in self._telegrams(balise)})
        switched = [balise for balise in balises if len(balise.telegrams) > 1] or balises[:1]
        cases = {self._case(data): data for b in reversed(switched) for data in b.telegrams}
        for case, data in cases.items():
            is_default = len(cases) > 1 and data is switched[0].default
            self._add_case(site, case, data, named=len(cases) > 1, is_default=is_default)

    def _add_telegrams(self, name: str, balise: Balise) -> None:
        for data in balise.telegrams:
            place = Place(name, self._case(data) if len(balise.telegrams) > 1 else "")
            found = self._decode(data)
            if found is None:
                self._survey.unprogrammed = True
            elif isinstance(found, Telegram):
                self._survey.telegrams.append((place, found))
            else:
                self._survey.undecoded.append((place, found))

    def _add_case(
        self, site: Site, case: str, sample: BaliseData, *, named: bool, is_default: bool
    ) -> None:
        heard: dict[int, Telegram] = {}
        doubt = ""
        for balise in site.balises:
            data = next((data for data in balise.telegrams if self._case(data) == case), None)
            data = data or balise.default or next(iter(balise.telegrams), None)
            found = self._decode(data) if data else None
            if isinstance(found, Telegram) and identity_of(found) == site.identity:
                heard.setdefault(position_of(found), found)
            else:
                doubt = "a balise is not programmed, does not decode, or names another group"
        if heard:
            group = assemble_group(heard[position] for position in sorted(heard))
            place = Place(site.place, case if named else "")
            passage = Passage(self._survey, place, "balise", group, site=site, doubt=doubt)
            passage.label, passage.is_default = case_label(sample.description), is_default
            site.passages.append(passage)
            self._survey.passages.append(passage)

    def _case(self, data: BaliseData) -> str:
        """A plan names its cases. In XML, telegrams with the same Id are sent together."""
        return data.id if self._survey.is_laboratory_line else case_label(data.description).name

    def _position(self, balise: Balise) -> int:
        in_id = balise.id.removeprefix(balise.group)[1:]
        return next(map(position_of, self._telegrams(balise)), int(in_id[:9] or 0))

    def _telegrams(self, balise: Balise) -> Iterator[Telegram]:
        decoded = map(self._decode, balise.telegrams)
        return (found for found in decoded if isinstance(found, Telegram))

    def _decode(self, data: BaliseData) -> Telegram | DecodeError | None:
        """None for a placeholder, which only laboratory files have."""
        if not data.programmed and self._survey.is_laboratory_line:
            return None
        if data.hex not in self._decoded:
            self._decoded[data.hex] = self._balise_telegram(data.hex)
        return self._decoded[data.hex]

    def _balise_telegram(self, digits: str) -> Telegram | DecodeError:
        try:
            telegram = decode(digits, definitions=self._definitions)
        except DecodeError as error:
            return error.with_traceback(None)
        if telegram.header.Q_MEDIA:
            return DecodeError("a balise holds a loop's message", "header, Q_MEDIA", 8)
        return telegram
