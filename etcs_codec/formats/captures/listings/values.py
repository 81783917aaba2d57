"""The one value that agrees with all of its annotations, or the reason that there is none."""

from __future__ import annotations

import re
from decimal import Decimal
from typing import Any

from etcs_codec.codec.numbers import amount_in, converted, radix_digits
from etcs_codec.codec.values import Deferred, payload_of, raw_of
from etcs_codec.formats.captures.listings.annotations import (
    BARE,
    Annotation,
    Annotations,
    unit_among,
)
from etcs_codec.formats.captures.listings.assignments import (
    LONGEST_ASSIGNMENT,
    QUOTED,
    Assignment,
    Fragment,
    unquoted,
)
from etcs_codec.language.variable import Variable

_IN_BITS = re.compile(r"(?i)(\d{1,4}) ?bit(?:s|\(s\))?")
_QUOTES = 'text goes in double quotes, as in X_TEXT "Slow"'
_PLAIN = re.compile(r"[\s=:]*(0|[1-9][0-9]{0,29})")


def value_of(assignment: Assignment, variable: Variable | None, most_index: int) -> Any:
    """What `PairReader` takes. A label may be an index of up to `most_index`."""
    if assignment.fault:
        raise ValueError(assignment.fault)
    if len(assignment.text) > LONGEST_ASSIGNMENT:
        raise ValueError(f"longer than the limit of {LONGEST_ASSIGNMENT:,} characters")
    form = variable.form if variable else "number"
    is_ordinary = variable and form == "number" and not variable.flags and not assignment.columns
    if is_ordinary and (plain := _PLAIN.fullmatch(assignment.text)):
        return int(plain[1])
    fragments = [fragment for fragment in assignment.fragments() if fragment.text]
    if all(fragment.role in ("label", "comment", "width", "unit") for fragment in fragments):
        raise ValueError("has no value")
    if form == "opaque":
        return _opaque(fragments)
    if form == "text":
        texts = [fragment for fragment in fragments if fragment.role == "value"]
        if texts and re.fullmatch(QUOTED, texts[0].text):
            text = unquoted(texts[0].text)
            if assignment.all_quoted and text.isdigit():
                raise ValueError(f"{text} could be text or raw, as all cells have quotes")
            if len(text) != 1:
                _require_no_other_number([p for p in fragments if p is not texts[0]], 8 * len(text))
                return text
    return AnnotatedValue(fragments, most_index)


def _opaque(fragments: list[Fragment]) -> Any:
    """Bits, whose length is that of their digits, or else that of a stated width."""
    given = next(p for p in fragments if p.role not in ("label", "comment", "width", "unit"))
    others = [fragment for fragment in fragments if fragment is not given]
    text = unquoted(given.text)
    if given.role in ("hex", "bin") and radix_digits(f"{text} {given.role}"):
        text = f"{text} {given.role}"
    if re.fullmatch("0+1[01]+|1[01]{3,}", text):
        raise ValueError(f"{text} could be binary or decimal: write {text}b or {text} d")
    # In a listing the b comes last, so 0b is one bit and not none.
    base, digits = (2, "0") if text == "0b" else radix_digits(text) or (10, text)
    if base == 10 and not BARE.fullmatch(digits):
        return text
    number, widths = int(digits, base), [_width_in(fragment) for fragment in others]
    width = next(filter(None, widths), None)
    if base == 10 and width is None:
        _require_no_other_number(others, None)
        return number
    if width is None or base == 2:
        width = len(payload_of(text if base == 16 else f"0b{digits}"))
    _require_no_other_number(others, width)
    if base == 16 and not any(widths):
        return text
    if number < 0 or number.bit_length() > width:
        raise ValueError(f"{text[:40]} does not fit {width} bits")
    return f"0b{number:0{width}b}"


def _width_in(fragment: Fragment) -> int | None:
    if fragment.role in ("width", "bits", "label") and re.fullmatch(
        r"\d{1,4}", unquoted(fragment.text), re.ASCII
    ):
        return int(unquoted(fragment.text))
    found = _IN_BITS.fullmatch(fragment.text)
    return int(found[1]) if found else None


def _require_no_other_number(fragments: list[Fragment], width: int | None) -> None:
    for fragment in fragments:
        is_width = width is not None and _width_in(fragment) in (
            width,
            8 if width % 8 == 0 else width,
        )
        is_radix = fragment.text.lower() in ("h", "hex", "b", "bin", "binary")
        matters = is_radix or re.search(r'\d|^"', fragment.text) or fragment.role == "value"
        if matters and fragment.role != "comment" and not is_width:
            raise ValueError(f"cannot tell what {fragment.text[:40]!r} beside the value means")


class AnnotatedValue(Deferred):
    """A value with its annotations. A bare number is raw, unless a raw value stands beside it."""

    def __init__(self, fragments: list[Fragment], most_index: int) -> None:
        self._fragments, self._most_index = fragments, most_index
        self.warning: str | None = None

    def raw_for(self, variable: Variable, scale: Decimal | None) -> int:
        stated = Annotations(self._without_widths(variable), variable, scale)
        decisive = [annotation for annotation in stated.found if annotation.is_decisive]
        if not decisive:
            raise _unreadable(stated, variable, scale)
        numbers = [annotation for annotation in decisive if annotation.raws]
        if numbers:
            candidates = {raw for annotation in numbers for raw in annotation.raws}
        else:
            candidates = {_meant(decisive, variable, scale)}
        agreed = {raw for raw in candidates if all(raw in c.raws | c.means for c in stated.found)}
        if not agreed:
            raise _conflict(stated.found, numbers or decisive, variable, scale)
        if len(agreed) > 1:
            text = numbers[0].text
            raise ValueError(f"{text} could be binary or decimal: write {text}b or {int(text)}")
        (raw,) = agreed
        if len(decisive) == 1 and numbers and not numbers[0].is_raw:
            self._require_plainly_raw(numbers[0], raw, stated, variable)
        if len(decisive) == 1:
            _require_one_number(decisive[0].text, variable, scale)
        for unit in stated.units:
            is_own = converted(Decimal(1), unit, variable.unit or "") == 1
            if not is_own and not any(raw in annotation.means for annotation in stated.found):
                own = variable.unit or "none"
                raise ValueError(f"no number here is in {unit}, and its own unit is {own}")
        return raw

    def _without_widths(self, variable: Variable) -> list[Fragment]:
        """The fragments without widths and indices, which are checked here."""
        fragments = []
        for fragment in self._fragments:
            width = _width_in(fragment)
            # L_PACKET has its value in bits too.
            is_length = variable.length == "bits" and fragment.role not in (
                "label",
                "width",
                "bits",
            )
            if width == variable.bits and not (is_length and fragment.role == "value"):
                continue
            if fragment.role == "bits":
                fragment = Fragment("bin", fragment.text)
            elif fragment.role == "label" and re.fullmatch(r"[\d, .]{1,20}", fragment.text):
                if all(
                    int(index) <= self._most_index for index in re.findall(r"\d+", fragment.text)
                ):
                    continue
                raise ValueError(
                    f"({fragment.text}) is neither an index nor its width, {variable.bits}"
                )
            elif fragment.role == "width" or (
                width and not is_length and fragment.role != "comment"
            ):
                stated = fragment.text[:20] if width is None else width
                raise ValueError(f"has {variable.bits} bits in this system version, not {stated}")
            fragments.append(fragment)
        return fragments

    def _require_plainly_raw(
        self, annotation: Annotation, raw: int, stated: Annotations, variable: Variable
    ) -> None:
        """Refuse a lone number that the words around it show to be a measure."""
        text = annotation.text
        units = list(stated.units)
        for fragment in stated.words if variable.is_measure else ():
            # A unit in a remark matters if the number could be in it.
            if (
                annotation.means
                and not re.search(r"\d", fragment.text)
                and (unit := unit_among(fragment.text))
            ):
                units.append(unit)
            # Words beside `60` that speak of `60 km/h`, or of the raw value that means it
            for remark in stated.numbers_in(fragment.text):
                if (remark.raws or remark.means) & annotation.means - {
                    raw
                } and raw not in remark.means:
                    units.append(variable.unit or "")
                elif (amount := amount_in(remark.text)) and amount.unit and raw in amount.readings:
                    units += [] if raw in remark.means else [amount.unit]
        for unit in units:
            as_measure = converted(Decimal(raw), unit, variable.unit or "")
            if as_measure != raw or variable.measure(raw) != raw:
                advice = f"write {text} {unit}, or {text} alone"
                raise ValueError(f"{text} could be raw or in {unit}: {advice}")
        if variable.form == "digits" and raw < 10 ** (variable.bits // 4):
            self.warning = (
                f"{raw} is taken as a raw value, whose digits are {variable.digits(raw)}; "
                f'for the digits, write "{raw}"'
            )


def _meant(stated: list[Annotation], variable: Variable, scale: Decimal | None) -> int:
    """The raw value of the first measure or name that has only one reading."""
    refusals = []
    for annotation in stated:
        try:
            if variable.form == "text" and len(annotation.text) != 1:
                raise ValueError(_QUOTES)
            return raw_of(variable, annotation.text, scale)
        except ValueError as error:
            refusals.append(error)
    raise refusals[0]


def _require_one_number(text: str, variable: Variable, scale: Decimal | None) -> None:
    """Refuse `30 300 m`: it may be one number, or a raw value or width and then the value."""
    first, _, rest = text.partition(" ")
    base, digits = radix_digits(text) or (10, "")
    fills_its_bits = base == 2 and len(digits) == variable.bits
    if not BARE.fullmatch(first) or fills_its_bits or not re.match(r"\d|\w+ h", rest):
        return
    try:
        second = raw_of(variable, rest, scale)
    except ValueError:
        return
    if int(first) in (second, variable.bits) and second != raw_of(variable, text, scale):
        raise ValueError(f"{text} could be one number or two: leave out the space")


def _unreadable(stated: Annotations, variable: Variable, scale: Decimal | None) -> ValueError:
    if variable.form == "text":
        return ValueError(_QUOTES)
    texts = [fragment.text for fragment in stated.words if fragment.role != "comment"]
    for text in texts[:1]:
        try:
            raw_of(variable, text, scale)
        except ValueError as error:
            return error
    return ValueError("has no raw value, and no measure with its unit")


def _conflict(
    stated: list[Annotation], decisive: list[Annotation], variable: Variable, scale: Decimal | None
) -> ValueError:
    first = decisive[0]
    raw = min(first.raws) if first.raws else _meant(decisive, variable, scale)
    other = next((c for c in stated if raw not in c.raws | c.means), first)
    fits = variable.lowest <= raw <= variable.highest
    meaning = variable.meaning(raw, scale) if fits else ""
    told = f"raw value {raw}" + (f" is {meaning}" if meaning else "")
    return ValueError(f"{first.text[:40]} and {other.text[:40]} disagree: {told}")
