"""Splitting a line into its fixed text and the tokens that change from line to line."""

from __future__ import annotations

import re

from etcs_codec.formats.captures.text.cleaning import COMMENT, TRAILING_COMMENT, cleaned
from etcs_codec.formats.captures.text.escapes import unescaped

_H, _ANY = "[0-9A-Fa-f]", "[0-9A-Za-z?\ufffd]"
_END = f"(?!{_ANY})"
_BASE64 = "[A-Za-z0-9+/_-]"
_SUFFIX = "(?:[hH]|(?i:u(?:8|16|32|64|ll?)?|l))?"
# The start of a time or of a fraction is no last group.
_LAST = rf"{_END}(?![:.][0-9])"

BYTES_LITERAL = "|".join(
    rf"b{quote}(?=[^{quote}]*?\\)(?:\\x{_H}{{2}}|\\[\\'\"tnr]|(?!{quote})[ -\[\]-~])*+{quote}"
    for quote in "'\""
)
EXPONENT = r"[0-9](?:[.,][0-9]+)?[Ee]\+(?:1[4-9]|[2-9][0-9]|[0-9]{3})\b"

# 0x90, 0x12   or   \x90\x12
_PREFIXED = (
    rf"0[xX]{_ANY}{{1,20}}+(?:(?:[\s,;:|_'\"#-]+|\]\s*\[)0[xX]{_ANY}{{1,20}}+)++"
    rf"|(?:\\x{_ANY}{{1,2}}+){{2,}}+|\\x{_H}{{2}}(?: \\x{_H}{{2}})++"
)
# 1 0010000 0 001
_BITS = (
    rf"(?=[01 _.,|]{{30}})(?=.{{0,24}}[01]{{4}})"
    rf"[01]++(?:[ _.,|]+[01]++{_END}){{2,}}+(?![ ,]+(?:{_H}{{2}} {_H}|{_H}{{4}}))"
)
# 90 12 00 2c   or   -112, 18, 0, 44. Cells must be more to be bytes, and wrong characters few.
_BYTE = (
    rf"(?:{_H}{{1,3}}[hH]?|[0-9]{_ANY}|{_ANY}[0-9]"
    rf"|(?:{_H}{_ANY}|{_ANY}{_H})(?=\W{{1,2}}{_H}{{2}}\b))"
)
_BYTES = "{unnamed}(?:-?{first}{end}(?:{lists})|{first}{end}(?:{chains}))".format(
    first=rf"(?:{_H}{{2,3}}[hH]?|[0-9]{_ANY}?)",
    unnamed="(?!(?<=[A-Za-z]-)[0-9] )",  # As in BTM-1
    end=_END,
    lists="|".join(
        rf"(?:{gap}-?{_BYTE}{_LAST}){{{fewest - 1},}}+"
        rf"(?:{gap}{_ANY}{{2}}(?:{gap}{_H}{{2}}{_LAST}){{2,}}+)*+"
        for gap, fewest in (
            (" +[$#]?", 4),
            ("[\"']?[,;] +[\"'$#]?", 4),
            (r"\]\s*\[", 4),
            *((gap, 6) for gap in (r"\t", '"?,"?', '"?;"?', r" ?\| ?")),
        )
    ),
    chains="|".join(rf"(?:{gap}{_ANY}{{1,2}}{_END}){{4,}}+" for gap in (":", "-", r"\.", "_")),
)
# 9012 002c a034
_WORDS = "|".join(
    rf"{_H}{{{width}}}{_END}(?:{gap}(?=[A-Za-z]*[0-9]|{_H}+\b)(?:{_H}{{{width}}}|{spoilt}){_END})"
    rf"{{{more},}}+(?:{gap}{_H}{{1,{width}}}{_LAST})?"
    for width in range(4, 14)
    for gap, more in (
        (" +", 2 if width < 8 else 1),
        *([("(?:[-_:.]|, )", 2 if width < 8 else 1)] if width in (4, 8) else []),
    )
    for spoilt in [rf"(?={_H}*[G-Zg-z?]{_H}*\b){_ANY}{{{width}}}"]
)
_TWO_WORDS = rf"{_H}{{8,13}} {_H}{{3,7}}{_END}(?!\W+{_H}+\b)"
_NAME = (
    rf"(?:(?:(?:[A-Z]?[a-z]{{2,}}+|(?:(?!AA)[A-Z]){{2,}}(?![a-z]|[0-9]+[A-Za-z]))[0-9]{{0,9}}+"
    rf"|(?:{_H}{{11,}}+|[0-9]{{1,9}}+|[A-Za-z][0-9]{{0,3}}){_END})[-_/]?)++(?!{_BASE64})"
)
# Base64, or hex with wrong characters
_OTHER_WORD = (
    rf"(?<![+/_-])(?=(?:{_BASE64}|[?\ufffd]){{8}})(?![-_/]?{_NAME}|[-_+]{{8}}|[0-9][-0-9T/]{{7}})"
    rf"(?:{_BASE64}|[?\ufffd])++(?:={{1,2}}(?!{_BASE64}|[\"']\w))?"
)
# The first bytes of a telegram, which are too few for the patterns above
_CUT_CHAIN = rf"[9AaBb][0-3](?:[:-]{_H}{{2}}){{1,3}}+(?![\w:.-])"
_CUT_BASE64 = rf"(?:{_BASE64}{{4}}){{0,8}}{_BASE64}{{2}}(?:{_BASE64}=|==)(?=[\"']?\s*(?:$|[,;}}<]))"
_UUID = rf"{_H}{{8}}(?:-{_H}{{4}}){{3}}-{_H}{{12}}{_END}"
# A date, a time, a fraction or an address
_COMPOUND = r"[0-9]{1,10}(?:[-/.:T][0-9]{1,9})+(?:(?<=:\d\d),[0-9]{3}(?=[ \]]))?(?:Z|[a-z]{1,2})?"
# A counter is narrower than the word behind it.
_FEW_GROUPS = "(?:{})(?!{})".format(
    "|".join(rf"{_H}{{{width}}}(?:,? {_H}{{1,{width}}}{_LAST}){{1,2}}+" for width in range(2, 9)),
    rf"\W{{1,3}}(?:{_H}+\b|0x)",
)
# Where telegrams follow, A and B1 are labels.
_SHORT = (
    rf"[0-9]{_ANY}{{0,9}}+{_END}|(?=[A-Fa-f]*[0-9]){_H}{{4,10}}{_END}"
    rf"|{_H}{{1,10}}{_END}(?!.{{0,200}}?(?:{_H}{{8}}|(?:{_H}{_H}\W+){{3}}))"
)
_COUNT = r"(?i:len(?:gth)?|size)[ =:]{1,3}[0-9]{1,4}\b|0x[0-9a-f]{4,16} <[\w+]{1,40}>"

_TOKEN = re.compile(
    rf"(?<!{_ANY})(?=[\w+/\\-])(?:"
    rf"({_H}{{14,}}+(?![\w+/?\ufffd])(?! [01]+ [01]))"
    rf"|(?![G-Zg-z][a-z]*+[ :=,](?![0-9]))(?:({_UUID}|{_COUNT})"
    rf"|(?=[-\\0-9A-Fa-f])({_PREFIXED}|{_BITS}|{_BYTES}|{_CUT_CHAIN}"
    rf"|(?={_H}{{4}})(?:{_WORDS}|{_TWO_WORDS}))"
    rf"|({BYTES_LITERAL}|{EXPONENT}|(?:0[xXbB])?(?![0-9]+\.[0-9]){_H}{{11,}}+{_SUFFIX}{_END}(?![+/]\w*[G-Zg-z/])"
    rf"|(?!{_COMPOUND}{_END}|{_H}{{8,10}}{_END}(?![+/])){_OTHER_WORD}|{_CUT_BASE64})"
    rf"|({_COMPOUND}{_END}|{_FEW_GROUPS}|{_SHORT})))"
)
split = _TOKEN.split
"""Gives the fixed text, and then five places for a token, of which one is filled; and so on."""
STRIDE = 6
HEX_WORD, NO_VALUE, GROUPS, OTHER_WORD, SHORT = range(1, STRIDE)

is_unusual = re.compile(r"""[^\t\n -"$(-*,-.0-;=-\[\]-~]|\(.{4,13}\) ?[-0]""").search
"""Whether a line has a character that `prepared` may have to deal with."""
# A remark or a cast may stand between the bytes of an array.
_ASIDE = re.compile(r"(?<![^,{\s])/\*.{0,80}?\*/|\((?:s?byte|u?int8_t|(?:unsigned )?char)\)")
_CELL_BORDERS = (r";\S", r",\S", r"\t", r"\|")


def prepared(line: str) -> str:
    """The line without escapes, casts and comments; nothing if it is all a comment."""
    line = cleaned(line)
    if COMMENT.match(line):
        return ""
    line = unescaped(line)
    if "\\x" not in line:
        line = _ASIDE.sub(lambda found: " " * len(found[0]), line)
    if comment := TRAILING_COMMENT.search(line):
        before, after = line[: comment.start()], line[comment.start() :]
        is_in_a_cell = any(
            re.search(each, before.strip()) and re.search(each, after) for each in _CELL_BORDERS
        )
        literals = re.finditer(BYTES_LITERAL, line)
        is_in_a_literal = any(each.start() < comment.start() < each.end() for each in literals)
        if re.search(rf"{_H}{{8}}|{_H}\W+(?:0x)?{_H}+\W+$", before) and not (
            is_in_a_cell or is_in_a_literal or re.match(rf"#{_H}{{2}}\b", after)
        ):
            return before
    return line
