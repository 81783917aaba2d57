"""A listing laid out as a table, whose headings say what each column holds."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from typing import cast

from etcs_codec.formats.captures.listings.assignments import (
    NAME,
    QUOTED,
    Assignment,
    Fragment,
    Role,
    unquoted,
)

_COLUMNS = {
    "name": "name variable variablename field fieldname parameter nombre campo parametro "
    "nom champ variabile variabele feld",
    "value": "value values val valor valeur valore waarde wert content",
    "raw": "raw rawvalue valueraw code coded codedvalue encoded encodedvalue codigo valorbruto",
    "bin": "bitpattern",
    "width": "length len width size lengthbits lengthbit lengthinbits sizebits widthbits "
    "bitlength nbits longitud longitudbits tamano longueur taille lange lunghezza lengte",
    "bits": "bits bit",
    "unit": "unit units unidad unidades",
    "meaning": "meaning physical physicalvalue decoded decodedvalue interpretation text "
    "significado valorfisico signification significato bedeutung betekenis",
    "comment": "comment comments description remark remarks note notes comentario comentarios "
    "descripcion observaciones commentaire descrizione beschreibung kommentar bemerkung",
    "place": "no nr n index item row step offset bitoffset start startbit pos position posicion",
}
_ROLES = {word: role for role, words in _COLUMNS.items() for word in words.split()}
_ANY_VALUE = f"(?:{_COLUMNS['value'].replace(' ', '|')}|raw|rawvalue)?"
_VALUE_IN_RADIX = re.compile(
    f"{_ANY_VALUE}(?:in|en)?(dec|hex|bin)(?:imale?|a|ade[cz]imale?|ar|ary|ario|aire)?{_ANY_VALUE}"
)
_VALUES = {"value", "raw", "dec", "hex", "bin", "meaning"}
_WORDS = {"meaning", "comment", "unit"}
_WIDE_GAP, _GAP = r"\s{2,}", r"\s+"
_LONGEST_HEADINGS = 500


@dataclass(frozen=True)
class ListingTable:
    """A listing's headings. `roles` has one for each column; None for an unknown heading."""

    separator: str
    headings: tuple[str, ...]
    roles: tuple[str | None, ...]

    @property
    def unread(self) -> list[str]:
        return [h for h, role in zip(self.headings, self.roles, strict=True) if h and not role]

    @property
    def is_plain(self) -> bool:
        """Whether a row would read the same without its headings."""
        return not {"hex", "bin", "bits", "meaning", "unit"} & set(self.roles)

    def assignment(self, line: str, number: int) -> Assignment | None:
        """A row's assignment; None if it has no name in the column of names."""
        cells, at = self._row(line), self.roles.index("name")
        name = NAME.match(unquoted(cells[at])) if at < len(cells) else None
        if name is None:
            return None
        label = name.string[name.end() :]
        if not re.fullmatch(r"(?:\s*[(\[][^()\[\]]*[)\]])*:?", label):
            return None
        assignment = Assignment(
            number, name[0].upper(), label, all_quoted=cells[at].startswith('"'), is_row=True
        )
        for at, cell in enumerate(cells):
            is_headed = at < len(self.headings) and self.headings[at]
            role = self.roles[at] if is_headed else "bracket"
            if role not in (None, "name", "place") and unquoted(cell) not in ("", "-", "–"):
                assignment.columns.append(Fragment(cast(Role, role), cell))
        is_spaced = self.separator in (_WIDE_GAP, _GAP)
        if is_spaced and not set(self.roles[len(cells) :]) <= _WORDS:
            assignment.fault = f"the row has {len(cells)} cells for {len(self.roles)} headings"
        return assignment

    def _row(self, line: str) -> list[str]:
        if self.separator not in (_WIDE_GAP, _GAP):
            return cells_of(line, self.separator)
        cells = cells_of(line.strip(), _WIDE_GAP)
        last = max(at for at, role in enumerate(self.roles) if role not in _WORDS)
        if len(cells) > last and re.fullmatch(r"\S+(?: [(\[].*)?", cells[self.roles.index("name")]):
            return cells
        # Single spaces may lie within a value, so the last one takes the rest of the line.
        return line.strip().split(None, last)


def table_headed(line: str) -> ListingTable | None:
    """The table that these headings open: one of them is for names, and one for values."""
    if len(line) > _LONGEST_HEADINGS or "_" in line.replace("_value", "").replace("_name", ""):
        return None
    for separator in ("\t", ";", "[|│]", ",", _WIDE_GAP, _GAP):
        is_spaced = separator in (_WIDE_GAP, _GAP)
        headings = tuple(map(unquoted, cells_of(line.strip() if is_spaced else line, separator)))
        roles = tuple(map(_role, headings))
        is_prose = separator == _GAP and None in roles
        if "name" in roles and _VALUES & set(roles) and not is_prose:
            # Of `Field; Name`, the first is taken for the variable's.
            first = roles.index("name")
            roles = tuple(None if r == "name" and at > first else r for at, r in enumerate(roles))
            return ListingTable(separator, headings, roles)
    return None


def _role(heading: str) -> str | None:
    folded = _folded(heading)
    if radix := _VALUE_IN_RADIX.fullmatch(folded):
        return radix[1]
    return "place" if heading == "#" else _ROLES.get(folded)


def cells_of(line: str, separator: str) -> list[str]:
    """A line's cells. Quotes are kept, since they tell text from a number."""
    cells, start = [], 0
    for token in re.finditer(rf"{QUOTED}|({separator})", line):
        if token[1]:
            cells.append(line[start : token.start()].strip())
            start = token.end()
    return [*cells, line[start:].strip()]


def _folded(heading: str) -> str:
    return re.sub("[^a-z]", "", unicodedata.normalize("NFKD", heading.replace("º", "")).casefold())
