"""A listing's line as assignments: each a variable's name, and all that is written about it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from etcs_codec.codec.numbers import unit_named
from etcs_codec.language.language import Language

Role = Literal[
    "value",
    "label",
    "bracket",
    "comment",
    "width",
    "bits",
    "unit",
    "meaning",
    "raw",
    "dec",
    "hex",
    "bin",
]
"""Where a text stands: a label is a bracket between name and value. From `width` on, a column."""

NAME = re.compile(r"[A-Za-z]+_[A-Za-z]\w*")
LONGEST_ASSIGNMENT = 20_000

QUOTED = r'"(?:[^"]|"")*+"'
_INNER = r"(?:[^()\[\]]|\([^()\[\]]*+\)|\[[^()\[\]]*+\])*+"
BRACKET = rf"\({_INNER}\)|\[{_INNER}\]"
_TOKEN = re.compile(
    rf"""(?P<quoted>{QUOTED}|(?<!\w)'[^']'(?!\w))|(?P<comment>\#.*|//.*|/\*(?:(?!\*/).)*+\*/\s*$|--\s.*)|(?P<bracket>{BRACKET})
    |(?P<gap>\s*(?:[-=]>|\.{{3,}}+|[\t;|│=:])\s*|\s{{2,}}+|,\s+|,$|\s[-–—]\s(?!\d)|(?<=\d)\.\s)
    |(?P<word>\w+|.)""",
    re.VERBOSE,
)
_BEFORE_A_VALUE = re.compile(rf'"?(?:\s*(?:{BRACKET}))*+(?P<gap>[\s,;|=:]*+)"?')


class Fragment(NamedTuple):
    """A run of words, a bracket, a comment or a cell, beside a variable's name."""

    role: Role
    text: str


@dataclass
class Assignment:
    """A variable's name, and what follows it: `text` as written, or a table's `columns`."""

    line_number: int
    name: str
    text: str = ""
    columns: list[Fragment] = field(default_factory=list)
    fault: str | None = None
    all_quoted: bool = False
    is_row: bool = False
    """Whether it stands under headings."""

    def fragments(self) -> list[Fragment]:
        # A comma straight after the name is that of a CSV file, and so no decimal mark.
        is_csv = re.match(rf"(?:\s*(?:{BRACKET}))*+,", self.text)
        return [*fragments_of(self.text, labelled=True, commas_part=bool(is_csv)), *self.columns]


def fragments_of(
    text: str, *, labelled: bool = False, commas_part: bool = False
) -> Iterator[Fragment]:
    """The brackets, the comment, and the runs of words between them and the separators."""
    run = ""
    for token in _TOKEN.finditer(text):
        kind, word = token.lastgroup, token[0]
        if kind == "word" and not (commas_part and word == ","):
            run += word
            labelled &= word.isspace()
            continue
        if kind == "bracket" and re.search(rf"(?:{NAME.pattern})$", run[-40:]):
            continue  # The index of a variable that the words refer to.
        if word == "(s)" and run[-1:].isalpha():
            continue
        if run.strip():
            yield Fragment("value", " ".join(run.split()))
        run = ""
        if kind == "bracket":
            yield Fragment("label" if labelled else "bracket", word[1:-1].strip())
        elif kind == "comment":
            yield Fragment("comment", re.sub(r"^(?:[#/*]+|--)|\*/\s*$", "", word).strip())
        elif kind == "quoted":
            yield Fragment("value", word)
        labelled &= kind == "bracket" or word.isspace()
    if run.strip():
        yield Fragment("value", " ".join(run.split()))


def unquoted(text: str) -> str:
    return text[1:-1].replace('""', '"') if re.fullmatch(QUOTED, text) else text


def assignments_in(line: str, number: int, known: Language) -> tuple[list[Assignment], str]:
    """The line's assignments, and the words in front of them."""
    assignments: list[Assignment] = []
    names: list[re.Match[str]] = []
    end_of_words = 0
    for token in _TOKEN.finditer(line):
        word = unquoted(token[0])
        is_name = bool(NAME.fullmatch(word) or (word.isalpha() and known.variable(word)))
        if is_name and names and (last := known.variable(unquoted(names[-1][0]).upper())):
            is_name = word not in dict(last.parts)
        if is_name and (not names or _has_value(line, token.end(), word, known)):
            names.append(token)
        elif not names and token.lastgroup != "comment":
            end_of_words = token.end()
    for at, token in enumerate(names, 1):
        text = line[token.end() : names[at].start() if at < len(names) else None].rstrip()
        name = unquoted(token[0])
        assignments.append(Assignment(number, name.upper(), text, all_quoted=name != token[0]))
    words = line[:end_of_words]
    return assignments, words.strip() if re.search(r"\w", words) else ""


def _has_value(line: str, start: int, name: str, known: Language) -> bool:
    """Whether a name within a line opens an assignment, unlike that in `no NID_C follows [0]`."""
    before = _BEFORE_A_VALUE.match(line, start)
    assert before
    rest = line[before.end() : before.end() + 100].lower()
    if re.search("[=:]", before["gap"]) or re.match(r"[-−+.]?\d|[\da-f]+ ?h\b", rest):
        return True
    variable = known.variable(name.upper())
    if variable is None or not rest:
        return False
    words = (*variable.values.values(), *variable.flags.values())
    return variable.form == "text" or rest.startswith(tuple(word.lower() for word in words))


def continues_a_value(line: str) -> bool:
    """Whether a line holds only what was wrapped off the one before: `[12]`, `km/h` or `h`."""
    text = line.strip()
    if re.fullmatch(BRACKET, text):
        text = text[1:-1].strip()
        if re.match(r"-?\d", text):
            return True
    return text in ("h", "b", "d", "hex", "bin") or unit_named(text) is not None
