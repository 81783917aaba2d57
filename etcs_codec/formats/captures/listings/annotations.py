"""The annotations of a value: in `12 (0x0C) 60 km/h`, three texts that each imply a raw value."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from etcs_codec.codec.numbers import amount_in, converted, radix_digits, unit_named, written_number
from etcs_codec.codec.values import from_bit_pattern, named_raw, raw_of
from etcs_codec.formats.captures.listings.assignments import Fragment, Role, fragments_of, unquoted
from etcs_codec.language.variable import Variable

BARE = re.compile("-?[0-9]{1,30}")

_RADIXES = {
    **dict.fromkeys(("h", "hex", "hexa", "hexadecimal", "hexadezimal", "base16"), "h"),
    **dict.fromkeys(("b", "bin", "binary", "binario", "base2"), "b"),
    **dict.fromkeys(("d", "dec", "decimal", "base10"), "d"),
    "raw": "",
}
_NUMBER_IN_WORDS = re.compile(r"(?:(?<![\w.,])|(?<=\bx))(-?\d(?:[\d.,]*\d)?)( ?[^\s\d,;()]\S*)?")
_NAMED_RADIX = re.compile(r"(?i)^(hex|bin|dec|raw)\w*\s*[:=]\s*")
_DIGITS = r"(?i)(?:0x)?[0-9a-f ]+"
_UNMARKED_HEX = re.compile("[0-9][0-9A-Fa-f]{1,15}")
_MOST_WORDS = 20
_MOST_ANNOTATIONS = 20
_DEEPEST = 3


@dataclass(frozen=True)
class Annotation:
    """One text beside a variable's name, and the raw values that it allows."""

    text: str
    raws: frozenset[int] = frozenset()
    """If the text is a raw value: what it spells."""
    means: frozenset[int] = frozenset()
    """If the text is a measure or a name: the raw values that have this meaning."""
    is_decisive: bool = True
    """Whether it can give the value alone. A remark can only agree or disagree with it."""
    is_raw: bool = False
    """Whether its radix or its column proves it to be a raw value."""


class Annotations:
    """An assignment's annotations (`found`), its units apart from a number, and its other words."""

    def __init__(
        self, fragments: Iterable[Fragment], variable: Variable, scale: Decimal | None
    ) -> None:
        self._variable, self._scale = variable, scale
        self.found: list[Annotation] = []
        self.units: list[str] = []
        self.words: list[Fragment] = []
        texts = self._with_hints(self._with_lists_joined(list(self._flat(fragments, _DEEPEST))))
        self._unit = self.units[0] if self.units else variable.unit or ""
        for fragment in texts:
            self._read(fragment)
        if variable.parts:
            self._read_parts(" ".join(fragment.text for fragment in self.words))

    def _read_parts(self, words: str) -> None:
        """Read a joined variable from its parts: `NID_C 77, NID_BG 5` for an NID_LRBG."""
        found = [re.search(rf"{name} (\d{{1,9}})\b", words) for name, _ in self._variable.parts]
        if all(found):
            raw = raw_of(self._variable, [int(part[1]) for part in found if part])
            self.found.append(Annotation(words, frozenset([raw]), is_raw=True))

    def _flat(self, fragments: Iterable[Fragment], depth: int) -> Iterator[Fragment]:
        """The fragments, with those split up that hold brackets or separators of their own."""
        for role, text in fragments:
            if self._is_spelled_out(text):
                yield Fragment(role, text)
                continue
            text = _NAMED_RADIX.sub(r"\1 ", text)
            inner = list(fragments_of(unquoted(text)))
            if not depth or inner == [Fragment("value", text)]:
                yield Fragment(role, text)
                continue
            nested = [
                Fragment(role if own == "value" or role == "comment" else own, words)
                for own, words in inner
            ]
            yield from self._flat(nested, depth - 1)

    def _is_spelled_out(self, text: str) -> bool:
        is_quoted = self._variable.form in ("text", "digits") and text.startswith(("'", '"'))
        return is_quoted or named_raw(self._variable, text) is not None

    def _with_lists_joined(self, fragments: list[Fragment]) -> list[Fragment]:
        """The fragments, with a list of flags or a value's name rejoined at its commas."""
        flags = {name.lower() for name in self._variable.flags.values()}
        joined: list[Fragment] = []
        for fragment in fragments:
            text = f"{joined[-1].text}, {fragment.text}" if joined else ""
            is_list = set(text.lower().split(", ")) <= flags
            if text and (is_list or named_raw(self._variable, text) is not None):
                joined[-1] = Fragment(joined[-1].role, text)
            else:
                joined.append(fragment)
        return joined

    def _with_hints(self, fragments: list[Fragment]) -> list[Fragment]:
        """The fragments, with each lone radix joined to its number and lone units set aside."""
        texts: list[Fragment] = []
        waiting = None
        for role, text in fragments:
            radix = _radix_in(role, text)
            if named_raw(self._variable, text) is not None:
                texts.append(Fragment(role, text))
            elif radix is not None and self._variable.form != "text":
                if text == "raw" or role == "label" or not texts:
                    waiting = radix
                else:
                    texts[-1] = _in_radix(texts[-1], radix)
            elif role == "unit" and self._variable.is_measure:
                # A column of units belongs to the one column of numbers that are not raw.
                own = [
                    i for i, fragment in enumerate(texts) if fragment.role in ("value", "meaning")
                ]
                if own and (amount := amount_in(texts[own[-1]].text)) and not amount.unit:
                    texts[own[-1]] = Fragment("value", f"{texts[own[-1]].text} {text}")
                elif not own and not any(fragment.role == "raw" for fragment in texts):
                    self.units.append(text)
            elif self._variable.is_measure and role != "hex" and (unit := _unit_in(role, text)):
                self.units.append(unit)
            else:
                radix = _RADIXES.get(role) if waiting is None else waiting
                texts.append(
                    Fragment(role, text)
                    if radix is None
                    else _in_radix(Fragment(role, text), radix)
                )
                waiting = None
        return texts

    def _read(self, fragment: Fragment) -> None:
        role, text = fragment
        if len(self.found) > _MOST_ANNOTATIONS:
            raise ValueError(f"has more than {_MOST_ANNOTATIONS} values")
        if annotation := self._annotation_of(text):
            self._add(annotation, fragment)
            return
        if _UNMARKED_HEX.fullmatch(text) and role != "comment":
            self.found.append(Annotation(text, frozenset([int(text, 16)]), is_decisive=False))
            self.words.append(fragment)
            return
        words = text.split(" ")
        for count in range(min(len(words) - 1, _MOST_WORDS), 0, -1):
            first, rest = " ".join(words[:count]), " ".join(words[count:])
            if first.lower() in _RADIXES and len(first) > 1 and re.fullmatch(_DIGITS, rest):
                self._read(_in_radix(Fragment(role, rest), _RADIXES[first.lower()]))
                return
            annotation = self._annotation_of(first) if re.search(r"\d| h$", first) else None
            # In `3 coaches` or `60 knots` the number is not raw, as it is in `65 Speed limit`.
            is_identity = self._variable.name.startswith("NID_") and role == "value"
            is_number_alone = not first.strip("0123456789.,' +-")
            if annotation and (is_identity or not is_number_alone or self._annotation_of(rest)):
                self._add(annotation, fragment)
                self._read(Fragment(role, rest))
                return
        self.words.append(fragment)
        if self._variable.is_measure and role != "comment":
            for annotation in self.numbers_in(text):
                if role in ("bracket", "label") or not BARE.fullmatch(annotation.text):
                    self.found.append(replace(annotation, is_decisive=False))

    def numbers_in(self, text: str) -> Iterator[Annotation]:
        for found in _NUMBER_IN_WORDS.finditer(text):
            if annotation := self._annotation_of(found[0].rstrip(".,")) or self._annotation_of(
                found[1]
            ):
                yield annotation

    def _add(self, annotation: Annotation, fragment: Fragment) -> None:
        if fragment.role == "raw" and annotation.raws:
            annotation = replace(annotation, means=frozenset(), is_raw=True)
        elif (
            fragment.role == "meaning"
            and BARE.fullmatch(annotation.text)
            and self._variable.is_measure
        ):
            annotation = replace(annotation, raws=frozenset(), is_decisive=False)
        elif fragment.role == "comment":
            if BARE.fullmatch(annotation.text):
                self.words.append(fragment)
                return
            annotation = replace(annotation, is_decisive=False)
        self.found.append(annotation)

    def _annotation_of(self, text: str) -> Annotation | None:
        """The annotation that the entire text spells, if it spells one."""
        variable = self._variable
        if (raw := named_raw(variable, text)) is not None:
            return Annotation(text, means=frozenset([raw]))
        if BARE.fullmatch(text):
            return self._bare(text)
        if (raw := written_number(text)) is not None:
            return Annotation(text, frozenset([from_bit_pattern(variable, raw)]), is_raw=True)
        if variable.length and (amount := amount_in(text)) and amount.unit == variable.length:
            return Annotation(text, frozenset(map(int, amount.readings[-1:])), is_raw=True)
        if variable.is_measure:
            amount = amount_in(text)
            if amount and (amount.unit in ("", variable.unit) or unit_named(amount.unit)):
                text += "" if amount.unit or not self.units else f" {self._unit}"
                return Annotation(
                    text, means=self._measuring(amount.readings, amount.unit or self._unit)
                )
            return None
        if variable.form == "text" and len(text) > 2 and text[0] == text[-1] in "'\"":
            text = text[1:-1].replace('""', '"')
        try:
            text = unquoted(text)
            return Annotation(text, means=frozenset([raw_of(variable, text, self._scale)]))
        except ValueError:
            return None

    def _bare(self, text: str) -> Annotation:
        variable = self._variable
        is_padded = len(text) > 1 and text[0] == "0"
        is_row = len(text) == variable.bits and not text.strip("01")
        raws, means = {from_bit_pattern(variable, int(text))}, set[int]()
        if is_row:
            # With its leading zeros, as in 000011, it is as likely binary as decimal.
            (raws if is_padded else means).add(from_bit_pattern(variable, int(text, 2)))
        if variable.is_measure:
            means |= self._measuring([Decimal(text)], self._unit)
        elif variable.form != "number" or variable.flags:
            with suppress(ValueError):
                means.add(raw_of(variable, text))
            if (is_padded and variable.form == "digits") or (
                variable.flags and (is_padded or is_row)
            ):
                raws = set()
        return Annotation(text, frozenset(raws), frozenset(means))

    def _measuring(self, numbers: Iterable[Decimal], unit: str) -> frozenset[int]:
        """The raw values of these measures, special ones too: recorders print 1023 s for never."""
        variable, raws = self._variable, set()
        step = self._scale if variable.scaled_by else variable.step
        for number in numbers:
            amount = converted(number, unit, variable.unit or "")
            if amount is None:
                continue
            if amount in variable.table:
                raws.add(variable.table.index(amount))
            elif step and (steps := amount / step) == int(steps):
                raws.add(int(steps))
        return frozenset(raws)


def _radix_in(role: Role, text: str) -> str | None:
    """The radix in `hex` or, in brackets, in `value in hex` or `base 16`."""
    if role not in ("label", "bracket"):
        return _RADIXES.get(text if len(text) == 1 else text.lower())
    if len(text) == 1:
        return _RADIXES.get("h" if text == "H" else text)  # B and D are hex digits too.
    words = re.sub(r"\b(?:as|in|en|value|valor|number|code)\b|\s|\.$", "", text.lower())
    if re.fullmatch(r"oct(?:al)?|(?:base|radix)(?!(?:2|10|16)$)\d+", words):
        raise ValueError(f"({text}) is not a radix that is read")
    return _RADIXES.get(words.replace("radix", "base")) if len(words) > 1 else None


def _in_radix(fragment: Fragment, radix: str) -> Fragment:
    role: Role = "comment" if fragment.role == "comment" else "raw"
    if not radix:
        return Fragment(role, fragment.text)
    text = f"{fragment.text} {radix}"
    if written_number(text) is not None:
        return Fragment(role, text)
    base, name = {"h": (16, "hex"), "b": (2, "binary"), "d": (10, "a whole decimal number")}[radix]
    if role == "comment" or (radix_digits(fragment.text) or (0,))[0] == base:
        return Fragment(role, fragment.text)
    raise ValueError(f"{fragment.text[:40]} is not {name}")


def _unit_in(role: str, text: str) -> str | None:
    """The unit in `km/h` or, outside a comment, in `speed in km/h`."""
    if unit := unit_named(text):
        return unit
    if role == "comment" or re.search(r"\d", text):
        return None
    return unit_among(text)


def unit_among(words: str) -> str | None:
    """The unit in `speed in km/h`. `km/u` is taken for one too, though it is not known."""
    found = re.search(r"(?i)\b(?:in|en|unit) (\S+)$|(\S+/\S+)", words)
    if unit := found and unit_named(found[1] or found[2]):
        return unit
    speed = re.search(r"(?i)\b(?:km|kilomet\w+|miles?)(?: ?/ ?| p[eo]r | pro | par )\w+", words)
    return speed[0] if speed else None
