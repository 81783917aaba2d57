"""From a record to its `Field`s, and whether any of them is spare."""

from __future__ import annotations

from etcs_codec.codec.compiled.source import Memo
from etcs_codec.codec.compiled.visitor import VisitedField, Visitor, visits
from etcs_codec.codec.field import Field


class _FieldVisitor(Visitor):
    needs_paths = True

    def _add(self, places: list[VisitedField]) -> None:
        ahead = 0
        for place in places:
            variable, offset = place.variable, f"p + {ahead:d}"
            ahead += variable.bits
            path = f"{place.holder} + {self._constant(place.key)}"
            given = [self._constant(variable), place.raw, offset, f"{variable.bits:d}", path]
            if place.scale:
                steps = self._constant(Memo(place.scale.variable.measure, 256))
                given.append(f"{steps}[{self._name(place.scale)}]")
            elif place.opens:
                given += ["None", self._constant(self._layout.title), str(self._is_unknown)]
            self._emit(f"add({self._constant(Field)}({', '.join(given)}))")

    def _add_opaque(self, field: str) -> None:
        self._emit(f"add({field})")


class _Spares(Visitor):
    """A visitor that collects the spare values and the unknown packets."""

    def _open(self) -> None:
        if self._is_unknown:
            self._emit("add(p)")

    def _add(self, places: list[VisitedField]) -> None:
        for place in places:
            variable = place.variable
            if variable.spare or variable.flags or variable.form == "digits":
                is_spare = self._constant(Memo(variable.is_spare, 256))
                self._emit(f"if {is_spare}[{place.raw}]: add(p)")

    def _add_opaque(self, field: str) -> None:
        self._emit(f"if {field}.spare: add(p)")


FIELDS = visits(_FieldVisitor)
SPARES = visits(_Spares)
