"""A plan or a laboratory line: its hex is decoded, and each case of each group assembled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from etcs_codec.codec import Telegram, decode
from etcs_codec.errors import DecodeError
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.identity import identity_of, position_of
from etcs_codec.language.definitions import Definitions
from etcs_codec.phrases import joined, phrase, term
from etcs_codec.rules.context.subjects import Context, DesignGroup, Passage, Where
from etcs_codec.track.installation import InstalledBalise, InstalledCase, InstalledGroup, Loaded
from etcs_codec.track.installing import installation_of
from etcs_codec.track.outline import Outline
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside


def design_context(
    design: Plan | Outline | Trackside, name: str = "", definitions: Definitions | None = None
) -> Context:
    """The context in which to check a design. Places begin with `name`, if there is one."""
    plan = design if isinstance(design, Plan) else None
    trackside = design if isinstance(design, Trackside) else None
    context = Context(
        name or (phrase("the plan") if plan else phrase("the line")), trackside=trackside, plan=plan
    )
    reading = _DesignReading(context, name, definitions)
    context.installation = installation_of(design, reading.telegram)
    for group in context.installation.groups:
        reading.add(group)
    return context


@dataclass
class _DesignReading:
    context: Context
    name: str
    definitions: Definitions | None
    decoded: dict[str, Telegram | DecodeError] = field(default_factory=dict)

    def add(self, installed: InstalledGroup) -> None:
        where, planned = phrase("group {name}", name=installed.name), installed.planned
        if planned and planned.signal:
            where = phrase(
                "group {name} ({role}, {signal})",
                name=installed.name,
                role=term(planned.role),
                signal=planned.signal,
            )
        where = joined([self.name, where]) if self.name else where
        sent = [
            list(self._telegrams(joined([where, f"N_PIG {balise.n_pig}"]), balise))
            for balise in installed.balises
        ]
        identity = next((identity_of(telegram) for own in sent for telegram in own), None)
        headers = [{(identity_of(t), position_of(t)) for t in own} for own in sent]
        group = DesignGroup(self.context, installed, where, identity, headers)
        self.context.design_groups.append(group)
        for setting in installed.settings:
            self._add_case(group, setting)

    def _telegrams(self, name: str, balise: InstalledBalise) -> Iterator[Telegram]:
        """A balise's telegrams that decode. The context is told of these and of the others."""
        for loaded in balise.telegrams:
            where = Where(name, self._case(loaded) if len(balise.telegrams) > 1 else "")
            if self.context.trackside and not loaded.programmed:
                self.context.unprogrammed = True
            elif isinstance(found := self._decode(loaded.hex), Telegram):
                self.context.telegrams.append((where, found))
                yield found
            else:
                self.context.undecoded.append((where, found))

    def _add_case(self, group: DesignGroup, setting: InstalledCase) -> None:
        heard: dict[int, Telegram] = {}
        why_incomplete = ""
        for loaded in setting.sends:
            found = self.telegram(loaded.hex) if loaded and loaded.programmed else None
            if found is not None and identity_of(found) == group.identity:
                heard.setdefault(position_of(found), found)
            else:
                why_incomplete = phrase(
                    "a balise is not programmed, does not decode, or names another group"
                )
        if heard:
            message = assemble_group(heard[position] for position in sorted(heard))
            is_switched = len(group.installed.settings) > 1
            where = Where(group.where, self._case(setting) if is_switched else "")
            passage = Passage(
                self.context, where, "balise", message, None, group, setting, why_incomplete
            )
            group.passages.append(passage)
            self.context.passages.append(passage)

    def _case(self, sent: Loaded | InstalledCase) -> str:
        """The name of a case: a plan's own, or in XML the telegram's Id."""
        return sent.id if self.context.trackside else sent.name

    def telegram(self, digits: str) -> Telegram | None:
        return found if isinstance(found := self._decode(digits), Telegram) else None

    def _decode(self, digits: str) -> Telegram | DecodeError:
        if digits not in self.decoded:
            self.decoded[digits] = self._balise_telegram(digits)
        return self.decoded[digits]

    def _balise_telegram(self, digits: str) -> Telegram | DecodeError:
        try:
            telegram = decode(digits, definitions=self.definitions)
        except DecodeError as error:
            return error.with_traceback(None)
        if telegram.header.Q_MEDIA:
            return DecodeError("a balise holds a loop's message", "header, Q_MEDIA", 8)
        return telegram
