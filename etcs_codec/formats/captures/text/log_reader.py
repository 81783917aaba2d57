"""Reading text line by line, and telling for each what became of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.capture import Capture, Lines
from etcs_codec.formats.captures.form import Group
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.likeness import FEWEST_DIGITS
from etcs_codec.formats.captures.outline import SHAPED, TELEGRAM, outline
from etcs_codec.formats.captures.text.cleaning import COMMENT, cleaned, hidden_lines
from etcs_codec.formats.captures.text.judging import Verdict
from etcs_codec.formats.captures.text.piece import Piece
from etcs_codec.formats.captures.text.pieces import pieces
from etcs_codec.formats.captures.text.rows import ends_line, row_of, with_padding
from etcs_codec.formats.captures.text.scanning import Scan, Scanner, hex_spelling
from etcs_codec.formats.captures.text.usual_lines import UsualLines

# Unused memory, or a line end, after a shaped telegram
_FILL = re.compile("(?i)f*+|0*+|(?:0d)?0a")
_FIRST_FIELD = re.compile("Q_UPDOWN|NID_MESSAGE")
_LISTED_TELEGRAM = re.compile(r"[\W\d]{0,40}(?:Q_UPDOWN|NID_MESSAGE)\b\W+\d")


def holds_bits(line: str, options: Options) -> bool:
    """Whether a line, taken by itself, holds a telegram or a part of one."""
    return bool(Scanner(options).scan(cleaned(line), Lines(())).counted)


def wholes_in(line: str, options: Options) -> list[Piece]:
    """The telegrams and messages that a line, taken by itself, holds beyond doubt."""
    counted = [] if options.packet else Scanner(options).scan(cleaned(line), Lines(())).counted
    return [piece for piece in counted if piece.outline and piece.is_convincing]


def found_in_bytes(digits: str, capture: Capture, number: int | None, kind: str) -> Iterator[Found]:
    """Of hex that can be nothing but telegrams, one after another."""
    for piece in pieces([Group(0, len(digits), digits)], hex_spelling(), capture.options):
        shape = None if piece.outline else outline(piece.digits, capture.options)
        end = -(-shape.bits // 8) * 2 if shape and shape.kind == SHAPED else 0
        if end and _FILL.fullmatch(piece.digits, end):
            piece = Piece(piece.spelling, [Group(0, end, piece.digits[:end])], shape)
        capture.explain(
            number, f"read as {kind}: {piece.outline.kind if piece.outline else 'not whole'}"
        )
        yield piece.found(capture.name, number)


@dataclass
class _Unpadded:
    """The last telegram, whose padding the next lines may hold."""

    found: Found
    piece: Piece
    label: str
    width: int
    last_line: int


class LogReader:
    def __init__(
        self, capture: Capture, reads_fields: Callable[[int, str], bool] = lambda *line: False
    ) -> None:
        """`reads_fields` is offered each line that names a telegram's first field."""
        self._capture, self._options, self._reads_fields = capture, capture.options, reads_fields
        self._scanner = Scanner(capture.options)
        self._usual = UsualLines()
        self._unpadded: _Unpadded | None = None
        self._listed: list[int] = []
        self._listings = 0

    def read(self) -> Iterator[Found]:
        return self._padded() if self._options.await_padding else self._found()

    def _padded(self) -> Iterator[Found]:
        # Padding is added to the last telegram until another follows.
        last = None
        for found in self._found():
            if last:
                yield last
            last = found
        if last:
            yield last

    def _found(self) -> Iterator[Found]:
        name, usual, count = self._capture.name, self._usual.read, 0
        lines = self._capture.lines
        last: Found | None = None
        last_line = ""
        passed: tuple[int, str] | None = None
        for number, line in lines:
            if short := usual(line):
                digits, start, plain = short
                if digits:
                    last = Found(name, number, None, None, (), digits, plain, 0, start)
                    last_line, passed = line, None
                    count += 1
                    yield last
                elif not line.isspace():
                    passed = number, line
                continue
            if last:
                self._resume_after(last, last_line)
                last = None
            if passed:
                # Its last few characters may be the start of what this line goes on with.
                for blank in range(number, passed[0], -1):
                    lines.put_back(blank, line if blank == number else "\n")
                (number, line), passed = passed, None
            for found in self.in_line(number, line):
                count += 1
                yield found
        if self._listings > count:
            cause = "a listing starts here, which is not read in a log of hex; use --input listing"
            yield Found(name, self._listed[0], error=DecodeError(cause))

    def in_line(self, number: int, raw: str) -> Iterator[Found]:
        """The full reading of a line, which takes the further lines that belong to it."""
        line, capture = cleaned(raw), self._capture
        if self._takes_padding(number, line):
            return
        scan = self._scanner.scan(line, capture.lines)
        counted = scan.counted
        if not counted and (hidden := hidden_lines(raw)):
            for each in hidden:
                yield from self.in_line(number, each)
            return
        names_field = _FIRST_FIELD.search(line) and not (counted or COMMENT.match(line))
        is_listed = names_field and self._reads_fields(number, line)
        if not is_listed and _LISTED_TELEGRAM.match(line):
            self._listings += 1
            self._listed = self._listed or [number]
        if self._options.explain:
            capture.explain(number, "read as a listing" if is_listed else _account(scan, line))
        last_line = self._take_further_lines(scan, number) or line
        findings = [piece.found(capture.name, number) for piece in counted]
        for piece, found in zip(counted, findings, strict=True):
            if (
                piece.outline
                and (front := len(Piece(piece.spelling, piece.in_front).digits)) >= FEWEST_DIGITS
            ):
                warning = f"passed over {front // 2} bytes in front of it"
                found.warnings = (f"{found.place}: {warning}",)
        # A row that is no telegram may lie between damage and its end.
        if counted or not scan.verdicts:
            self._scanner.judge.follows_damage = bool(counted) and not (
                counted[-1].outline or scan.further_lines
            )
        if counted:
            self._note_last(counted[-1], findings[-1], line, last_line, scan)
        if not (self._options.explain or self._options.packet or scan.further_lines or scan.form):
            if len(counted) == 1 and counted[0].outline and not findings[0].warnings:
                self._usual.learn(raw, findings[0].digits)
            elif not (counted or self._options.await_padding or self._options.form):
                self._usual.learn_empty(raw)
        yield from findings

    def _take_further_lines(self, scan: Scan, number: int) -> str | None:
        """Gives the last of them."""
        if not scan.further_lines:
            return None
        capture, count = self._capture, scan.further_lines
        last = cleaned(capture.lines.peek(count) or "")
        for further in range(1, count + 1):
            capture.explain(number + further, f"continues line {number}")
        capture.lines.skip(count)
        if scan.rest is not None and _goes_on(last, scan.rest):
            capture.lines.put_back(number + count, " " * scan.rest + last[scan.rest :])
        return last

    def _note_last(self, piece: Piece, found: Found, line: str, last_line: str, scan: Scan) -> None:
        self._unpadded = None
        if found.plain and not scan.form and ends_line(last_line, piece.end):
            row = piece.groups[-1].row
            width = sum(len(group.text) for group in piece.groups if group.row == row)
            end = (found.line_number or 0) + row
            label = line[: piece.start] if len(scan.counted) == 1 else ""
            self._unpadded = _Unpadded(found, piece, label, width, end)

    def _resume_after(self, found: Found, line: str) -> None:
        """Make up for what the short way leaves out."""
        self._unpadded, self._scanner.judge.follows_damage = None, False
        if found.plain and found.line_number:
            group = Group(found.start, len(line), found.digits)
            piece = Piece(hex_spelling(), [group], outline(found.digits, self._options))
            label = line[: found.start]
            self._unpadded = _Unpadded(found, piece, label, len(found.digits), found.line_number)

    def _takes_padding(self, number: int, line: str) -> bool:
        last = self._unpadded
        if last is None or number - last.last_line > 2:
            return False
        row = row_of(line, last.label, last.piece.spelling)
        longer = row and with_padding(last.piece, last.width, row)
        if not row or not longer:
            return False
        self._capture.explain(number, f"padding of the {TELEGRAM} in line {last.found.line_number}")
        self._unpadded = replace(last, piece=longer, last_line=number)
        if self._options.await_padding:
            padded = longer.found(last.found.file_name, None)
            last.found.digits, last.found.filler = padded.digits, padded.filler
        if _goes_on(line, longer.end):
            self._capture.lines.put_back(number, " " * longer.end + line[longer.end :])
        return True


def _goes_on(line: str, at: int) -> bool:
    return not ends_line(line.rstrip("= "), min(at, len(line.rstrip("= "))))


def _account(scan: Scan, line: str) -> str:
    if not scan.verdicts:
        reason = "a comment" if COMMENT.match(line) else "nothing like a telegram"
        return f"passed over: {reason if line.strip() else 'blank'}"
    return "; ".join(_told(piece, verdict, scan.form) for piece, verdict in scan.verdicts)


def _told(piece: Piece, verdict: Verdict, form: str | None) -> str:
    text = piece.text if piece.spelling.bits != 4 or piece.spelling.fault else piece.digits
    excerpt = text if len(text) <= 20 else f"{text[:16]}..."
    if not verdict.counts:
        return f"passed over {excerpt}: {verdict.reason}"
    read = f"read {excerpt} as {form or piece.spelling.name}"
    return (
        f"{read}: {verdict.reason}" if piece.outline else f"{read}: not whole, but {verdict.reason}"
    )
