"""What a draft comes to: its forms, and its telegram once every value is right."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from etcs_codec.codec import Telegram, from_dict
from etcs_codec.errors import EncodeError, UsageError
from etcs_codec.formats.text.differences import differences
from etcs_codec.formats.web.telegrams import family
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.identity import identity_of, position_of
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout
from etcs_codec.language.loading import language
from etcs_codec.language.versions import known_version, version_for
from etcs_codec.workbench.conversion import Parts, mark_obstacles, parts_in_version
from etcs_codec.workbench.drafts import DRAFT_FORMAT, Draft, Whole, addable, expect
from etcs_codec.workbench.findings import findings_on
from etcs_codec.workbench.forms import EditForm
from etcs_codec.workbench.typed import raw_from
from etcs_codec.workbench.views import Settings, choice_of, whole_view

MOST_PARTS = 500


class DraftEdit:
    """Fills the draft in place. `whole` is None while there are `faults`."""

    def __init__(self, draft: Draft, definitions: Definitions | None) -> None:
        if expect(draft, dict).get("format") != DRAFT_FORMAT:
            raise UsageError(f"this release reads drafts of format {DRAFT_FORMAT} only")
        self.draft, self.definitions = draft, definitions
        parts = [expect(part, dict) for part in expect(draft.get("parts"), list)]
        if not 0 < len(parts) <= MOST_PARTS:
            raise UsageError(f"a draft has a header and fewer than {MOST_PARTS} packets")
        self._build(parts)
        if (wanted := self._wanted_version(parts[0]["values"])) != self.known.version:
            self._convert(wanted)

    def _build(self, parts: Parts) -> None:
        self.known = language(expect(self.draft.get("version"), str), self.definitions)
        self.forms: list[EditForm | None] = []
        """The form of each part; None for a part that this version does not have."""
        self.faults: list[str] = []
        self.bits = 0
        for part in parts:
            self._add(expect(part.get("layout"), str), expect(part.get("values"), dict))
        self.whole = None if self.faults else self._encoded()

    def _wanted_version(self, header: dict[str, Any]) -> str:
        """The version that the header asks for. An unknown M_VERSION keeps the layouts at hand."""
        if not self.draft.get("told"):
            return known_version(expect(self.draft.get("wanted") or self.known.version, str))
        variable, told = self.known.variable("M_VERSION"), None
        assert variable is not None
        typed = {key: str(text) for key, text in expect(header.get("M_VERSION", {}), dict).items()}
        with suppress(ValueError):
            told = version_for(raw_from(typed, variable, None))
        return told or self.known.version

    def _convert(self, version: str) -> None:
        """Convert the draft. It stays in its version, with no bits, until all can be converted."""
        draft, whole = self.draft, self.whole
        if whole is not None:
            try:
                parts = parts_in_version(whole, draft["parts"], version)
            except EncodeError as error:
                self.whole, self.faults = None, str(error).splitlines()
                mark_obstacles(whole, [form for form in self.forms if form], self.faults, version)
            else:
                if draft.get("told"):
                    parts[0]["values"]["M_VERSION"] = draft["parts"][0]["values"]["M_VERSION"]
                draft |= {"version": version, "wanted": None, "parts": parts}
                return self._build(parts)
        self.faults.append(
            f"The draft becomes version {version} once this is changed or removed."
            f" Until then, its fields are those of version {self.known.version}."
        )
        return None

    def _add(self, name: str, values: dict[str, Any]) -> None:
        layout = self.known.by_name.get(name)
        form = EditForm(self.known, layout, values, self.bits) if layout else None
        self.forms.append(form)
        if form is None:
            self.faults.append(f"version {self.known.version} has no {name}")
            return
        self.bits = form.end
        wrong = (row for row in form.fields if row.error)
        self.faults += [f"{form.layout.label}, {row.name}: {row.error}" for row in wrong]

    def _encoded(self) -> Whole | None:
        header, *packets = (form.raws for form in self.forms if form)
        data = {"version": self.known.version, "header": header, "packets": packets}
        try:
            return from_dict(data, definitions=self.definitions)
        except EncodeError as error:
            self.faults.append(str(error))
            return None

    def view(self, settings: Settings) -> dict[str, Any]:
        opening = self.forms[0]
        forms = [form for form in self.forms if form]
        shown = {
            "draft": self.draft,
            "kind": "Message" if opening and opening.layout.kind == "message" else "Telegram",
            "faults": self.faults,
            "parts": [form and self._part(form) for form in self.forms],
            "controls": {name: each for form in forms for name, each in form.controls.items()},
            "addable": self._addable(opening.layout) if opening else [],
        }
        if self.whole is None:
            return shown
        computed = {field.offset: field for field in self.whole.fields()}
        for row in (row for form in forms for row in form.fields if not (row.path or row.raw)):
            row.raw = str(computed[row.at].raw)
        whole, group = self.whole, []
        if isinstance(whole, Telegram):
            group = sorted([whole, *self._beside()], key=position_of)
        shown |= whole_view(whole, assemble_group(group) if group else None, settings)
        shown |= findings_on(group or [whole], settings.rules)
        if self.draft.get("original"):
            shown["original"] = self._compared(whole)
        return shown

    def _compared(self, whole: Whole) -> dict[str, Any]:
        original = from_dict(self.draft["original"], definitions=self.definitions)
        changes = list(differences(original, whole))
        if damage := expect(self.draft.get("damage", {}), dict):
            return {"hex": damage.get("hex", ""), "changes": [damage.get("left_out", ""), *changes]}
        return {"hex": original.hex(), "changes": changes}

    def _addable(self, opening: Layout) -> list[dict[str, Any]]:
        return [choice_of(layout, opening) for layout in addable(self.known, opening)]

    def _part(self, form: EditForm) -> dict[str, Any]:
        layout = form.layout
        number = form.raws.get("NID_PACKET", "?") if layout.kind == "packet" else None
        return {
            "number": number,
            "title": layout.title,
            "family": family(number),
            "offset": form.start,
            "bits": form.end - form.start,
            "rows": form.rows,
            "errors": form.errors,
            "wrong": bool(form.errors) or any(row.error for row in form.fields),
        }

    def _beside(self) -> list[Telegram]:
        """The other telegrams of its group, while it is still of that group."""
        whole = self.whole
        given = expect(self.draft.get("beside", []), list)
        others = (from_dict(each, definitions=self.definitions) for each in given)
        return [
            other
            for other in others
            if isinstance(other, Telegram)
            and isinstance(whole, Telegram)
            and identity_of(other) == identity_of(whole)
            and position_of(other) != position_of(whole)
        ]
