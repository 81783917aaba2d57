"""A log's layout as the options that would state it, and what became of each line."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm, form_named
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.text.cleaning import COMMENT
from etcs_codec.formats.captures.text.headings import cells_of
from etcs_codec.formats.captures.text.values import LogValue

_MOST_OPTIONS = 12
_SHAPES = (
    r"[0-9A-Fa-f]+\b",
    r"[0-9A-Fa-f]{2}(?: [0-9A-Fa-f]{1,2})*\b",
    r"(?:\w*\d\w*|[A-Fa-f]+\b)",
    r"(?:\w*\d\w*|[A-Fa-f]+\b)(?:[ ,:-]+(?:\w*\d\w*|[A-Fa-f]+\b))*",
    r"[\w+/=-]{8,}",
    r"[^\s].*[^\s]",
)
"""What a value may look like, the narrowest first."""

Stated = tuple[str, str]
"""An option's name and its value."""


def option_for(value: LogValue, heading: str) -> str:
    """The option that would read this value."""
    return _written([_column(value, heading) or ("pattern", next(_patterns([value])))])


def layout_options(
    values: list[LogValue], heading: str, lines: list[tuple[int, str]], capture: Capture
) -> str:
    """Options that were tried on these lines, and read the same values."""
    options = capture.options
    if options.columns or options.patterns:
        given = [("column", each) for each in options.columns]
        return _written(given + [("pattern", each) for each in options.patterns])
    if not values:
        return "no slot holds telegrams"
    groups: dict[str, list[LogValue]] = {}
    for value in values:
        groups.setdefault(_lead(value), []).append(value)
    columns = {_column(value, heading) for value in values}
    candidates = [] if None in columns else [sorted(filter(None, columns))]
    if len(groups) <= _MOST_OPTIONS:
        choices = [list(_patterns(group)) for group in groups.values()]
        candidates += [
            [("pattern", each[min(at, len(each) - 1)]) for each in choices]
            for at in range(max(map(len, choices)))
        ]
    text = [line for _, line in lines]
    wanted = _read(text, options)
    for stated in candidates:
        columns_stated, patterns = (
            tuple(each for name, each in stated if name == kind) for kind in ("column", "pattern")
        )
        if _read(text, replace(options, columns=columns_stated, patterns=patterns)) == wanted:
            return _written(stated)
    forms = {value.place.form for value in values}
    return f"--input {options.form or (forms.pop() if len(forms) == 1 else '') or 'log'}"


def _read(lines: list[str], options: Options) -> object:
    log = form_named("log")
    assert isinstance(log, FileForm)
    quiet = replace(options, explain=None, form=options.form or "log")
    findings = (each for each in log.read(Capture("", quiet, lines)) if isinstance(each, Found))
    try:
        return [
            (
                each.line_number,
                each.digits,
                str(each.error),
                each.time,
                each.location_m,
                each.source,
            )
            for each in findings
            if not each.is_only_warnings
        ]
    except InputError:
        return None


def _column(value: LogValue, heading: str) -> Stated | None:
    place = value.place
    if not place.is_enclosed:
        return None
    if not place.column:
        return ("column", place.slot.family.label) if place.slot.family.label else None
    names = [text for _, text in cells_of(heading, place.delimiter)] if place.delimiter else []
    name = names[place.column - 1] if len(names) >= max(place.column, 2) else ""
    is_usable = name and names.count(name) == 1 and not name.isdigit()
    return "column", name if is_usable else str(place.column)


def _lead(value: LogValue) -> str:
    """A pattern for what stands between the value and its label, or the start of its line."""
    before = value.line[max(value.start - 200, 0) : value.start]
    label = value.place.slot.family.label
    found = [*re.finditer(rf"\b{re.escape(label)}\b", before)] if label else []
    lead, between = (
        (rf"\b{re.escape(label)}", before[found[-1].end() :]) if found else ("^", before)
    )
    for word, space, mark in re.findall(r"(\w+(?:[-:./]\w+)*)|(\s+)|(.)", between):
        # A quote as its code needs no care in any shell.
        sign = f"\\x{ord(mark):02x}" if mark and mark in "'\"" else re.escape(mark)
        lead += r"[\w:./-]+" if word else r"\s+" if space else sign
    return r"^\s*" if lead in ("^", r"^\s+") else lead


def _patterns(values: list[LogValue]) -> Iterator[str]:
    """The patterns that take in each of these values whole, which follow the same lead."""
    lead = _lead(values[0])
    ends = (r"\W*$", "") if not values[0].place.words and values[0].place.ends_line else ("",)
    is_any = False
    for shape in _SHAPES:
        if all(re.fullmatch(shape, value.text) for value in values):
            is_any = True
            yield from (f"{lead}(?P<data>{shape}){end}" for end in ends)
    if not is_any:
        yield f"{lead}(?P<data>.+)"


def _written(stated: list[Stated]) -> str:
    import shlex

    return " ".join(f"--{name} {shlex.quote(each)}" for name, each in stated)


def tell_lines(
    capture: Capture,
    lines: list[tuple[int, str]],
    read: list[LogValue],
    passed: list[LogValue],
    account: dict[int, list[str]],
) -> None:
    """Tell what became of each of these lines, and of any earlier one that waited for them."""
    for value in read:
        reading = value.reading
        encoding = value.place.form or (reading.encoding.name if reading else "words")
        kind = reading.complete.kind if reading and reading.complete else "not complete"
        account.setdefault(value.number, []).append(f"read {_excerpt(value)} as {encoding}: {kind}")
        for row in value.rows or ():
            account.setdefault(row.number, []).append(f"continues line {value.number}")
    for value in passed:
        reason = "its slot holds no telegrams"
        account.setdefault(value.number, []).append(f"passed over {_excerpt(value)}: {reason}")
    for number, line in lines:
        reason = "a comment" if COMMENT.match(line) else "no telegram" if line.strip() else "blank"
        account.setdefault(number, [f"passed over: {reason}"])
    for number in sorted(account):
        capture.explain(number, "; ".join(account.pop(number)))


def _excerpt(value: LogValue) -> str:
    reading = value.reading
    text = reading.text if reading and reading.encoding.bits == 4 else value.text
    return text if len(text) <= 20 else f"{text[:16]}..."
