"""Time stamps as logs write them, and the seconds between them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from datetime import UTC, date, datetime, time, timedelta, timezone

from etcs_codec.formats.captures.found import Time

NO_YEAR = 1904
"""Stands for the year that syslog leaves out: a leap year that no log is of."""
_DAY = 86_400
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NUMBERS = {name: number for number, name in enumerate(_MONTHS, 1)}
_NUMBERS |= {"ene": 1, "abr": 4, "ago": 8, "dic": 12}
_MONTH = rf"(?i:(?:{'|'.join(_NUMBERS)})[a-z]{{0,7}})\.?"
_EITHER_ORDER = r"(?P<first>\d\d?)(?P<mark>[-/.])(?P<second>\d\d?)(?P=mark)(?P<year>\d{4}|\d\d)"
_DATE = (
    r"(?P<iso>\d{4}[-/.]\d\d?[-/.]\d\d?)"
    rf"|{_EITHER_ORDER}"
    rf"|(?P<named>\d\d?[-/ ]{_MONTH}[-/ ]\d{{2,4}}|{_MONTH} +\d\d?(?:,? \d{{4}})?)"
)
_CLOCK = (
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>\d\d)"
    r"(?:(?:\.|,(?=\d{3}(?:[\s\];\"]|$)|\d{1,6}(?:[;\"\t]|$))"
    r"|:(?=\d{3}\b))(?P<fraction>\d{1,9}))?)?(?![\d:][\da-fA-F])"
    r"(?: ?(?P<half>[AaPp])\.? ?[Mm]\b)?"
    r"(?P<zone>Z\b| UTC\b| GMT\b| ?[-+](?:0\d|1[0-4]):?(?:00|30|45)\b|[-+][01]\d\b(?![-.]))?"
    r"(?: (?P<late_year>(?:19|20)\d\d)\b)?"
)
_STAMP = re.compile(rf"(?<![\w:.])(?:(?:{_DATE})(?:[T_:]|[\s,;|\"]{{1,4}}|-))?{_CLOCK}")
_NUMERIC = re.compile(
    r"(?<![\w.])(?:(?P<compact>(?:19|20)\d{6})[T_-]?(?P<clock>\d{6})\.?(?P<fraction>\d{3,6})?(?P<utc>Z)?"
    r"|(?P<epoch>[12]\d{9})(?:(?:\.|,(?=\d+[;\t]))(?P<part>\d{1,9})|(?P<small>(?:\d{3}){1,3}))?)(?![\w.])"
)
_ANY_ORDER = re.compile(rf"(?<![\w:.]){_EITHER_ORDER}\W{{1,4}}\d\d?:\d\d")
_DIRECTIVES = {
    "Y": r"\d{4}",
    "f": r"\d{1,6}",
    "j": r"\d{1,3}",
    "z": r"(?:Z|[-+]\d\d:?\d\d)",
    "%": "%",
    **dict.fromkeys("aAbBpZ", r"[^\W\d]+"),
    **dict.fromkeys("dmyHIMS", r"\d\d?"),
}


class Clock:
    """Counts seconds from the first time that it is given, over any midnights."""

    def __init__(self) -> None:
        self._last: Time | None = None
        self._seconds = 0.0

    def seconds(self, now: Time) -> float:
        """The seconds at a time. With no date, a fall of more than twelve hours is a new day."""
        last, self._last = self._last, now
        if isinstance(last, datetime) and isinstance(now, datetime):
            if (last.tzinfo is None) != (now.tzinfo is None):
                last, now = last.replace(tzinfo=None), now.replace(tzinfo=None)
            step = (now - last).total_seconds()
        elif last is None:
            step = 0.0
        else:
            step = _of_the_day(now) - _of_the_day(last)
            step += _DAY * ((step < -_DAY / 2) - (step > _DAY - 3600))
        self._seconds = round(self._seconds + step, 6)
        return self._seconds


def _of_the_day(now: Time) -> float:
    return 3600 * now.hour + 60 * now.minute + now.second + now.microsecond / 1e6


def elapsed(number: str, unit: str) -> time | None:
    """The `s` or `ms` since a run's start, as a time of day counted from midnight."""
    if not re.fullmatch(r"\d{1,9}(?:[.,]\d+)?", number):
        return None
    seconds = float(number.replace(",", ".")) / (1000 if unit == "ms" else 1)
    return (datetime.min + timedelta(seconds=seconds)).time()


def format_pattern(time_format: str) -> re.Pattern[str]:
    """What finds a time of this format in a line. Raises `ValueError` for a wrong format."""
    parts = re.split("%(.?)", time_format)
    if unknown := [each for each in parts[1::2] if each not in _DIRECTIVES]:
        raise ValueError(f"%{unknown[0]} is not one of %{' %'.join(sorted(_DIRECTIVES))}")
    if len(parts) == 1:
        raise ValueError("it has no directive, as in '%d/%m/%Y %H:%M:%S'")
    if len(set(parts[1::2])) < len(parts[1::2]):
        raise ValueError("it has a directive twice")
    pieces = [
        _DIRECTIVES[part] if at % 2 else re.sub(r"(?:\\ )+", r"[\\s,;|]+", re.escape(part))
        for at, part in enumerate(parts)
    ]
    return re.compile(rf"(?<!\d){''.join(pieces)}(?:\.(?P<fraction>\d{{1,9}}))?(?!\d)")


class TimeReader:
    """Reads the time stamps of one file."""

    def __init__(self, time_format: str | None, warn: Callable[[str], None]) -> None:
        self._format, self._warn = time_format, warn
        self._pattern = format_pattern(time_format) if time_format else None
        self.is_day_first: bool | None = None
        self._year, self._month = NO_YEAR, 0

    def learn_order(self, lines: Iterable[str]) -> None:
        """Learn the order of day and month, from a number above 12 in any line."""
        for found in filter(None, map(_ANY_ORDER.search, lines)):
            if max(int(found["first"]), int(found["second"])) > 12:
                self.is_day_first = int(found["first"]) > 12
                return

    def find(self, text: str, *, is_named: bool = False) -> Time | None:
        """The first time in a text. A plain number is one only at its start, or if so named."""
        try:
            if self._pattern:
                return self._as_stated(text)
            number = _NUMERIC.search(text)
            if number and not (is_named or not re.search(r"\w", text[: number.start()])):
                number = number if number["compact"] else None
            stamp = _STAMP.search(text)
            if number and not (stamp and stamp.start() < number.start()):
                try:
                    return _of_number(number)
                except ValueError:
                    pass  # It is a counter.
            return self._of_stamp(stamp) if stamp else None
        except ValueError:
            self._warn("a time stamp is no real time, and is left out")
            return None

    def _as_stated(self, text: str) -> Time | None:
        assert self._pattern and self._format
        if not (found := self._pattern.search(text)):
            self._warn(f"no time of the format {self._format!r} stands here")
            return None
        written = (
            text[found.start() : found.start("fraction") - 1] if found["fraction"] else found[0]
        )
        written, stated = (re.sub(r"[\s,;|]+", " ", each) for each in (written, self._format))
        has_day = re.search("%[dj]", stated)
        if has_day and not re.search("%[Yy]", stated):
            written, stated = f"{NO_YEAR} {written}", f"%Y {stated}"
        moment = datetime.strptime(written, stated)
        moment += timedelta(microseconds=_microseconds(found["fraction"]))
        if not re.search("%[HI]", stated) and (clock := _STAMP.search(text, found.end())):
            return datetime.combine(moment, _time_of_day(clock))
        return moment if has_day else moment.timetz()

    def _of_stamp(self, stamp: re.Match[str]) -> Time:
        clock = _time_of_day(stamp)
        if stamp["iso"]:
            return datetime.combine(date(*map(int, re.split(r"\D", stamp["iso"]))), clock)
        if stamp["named"]:
            return datetime.combine(self._named(stamp["named"], stamp["late_year"]), clock)
        if not stamp["year"]:
            return clock
        day, month = int(stamp["first"]), int(stamp["second"])
        if self.is_day_first is None and day != month:
            self._warn(
                "day and month cannot be told apart, and the day is taken to come first; "
                "--time-format settles it"
            )
        if self.is_day_first is False:
            day, month = month, day
        return datetime.combine(date(_year(stamp["year"]), month, day), clock)

    def _named(self, text: str, late_year: str | None) -> date:
        month = _NUMBERS[re.sub(r"[\W\d]", "", text)[:3].lower()]
        day, *year = re.findall(r"\d+", text)
        if year or late_year:
            return date(_year(year[0] if year else late_year or ""), month, int(day))
        self._warn(f"the time stamps have no year, and {NO_YEAR} stands for it")
        self._year += month < self._month - 6
        self._month = month
        return date(self._year, month, int(day))


def _time_of_day(stamp: re.Match[str]) -> time:
    hour, zone = int(stamp["hour"]), None
    if stamp["half"]:
        hour = hour % 12 + 12 * (stamp["half"] in "Pp")
    if written := stamp["zone"]:
        digits = re.sub(r"\D", "", written).ljust(4, "0")
        offset = timedelta(hours=int(digits[:2]), minutes=int(digits[2:]))
        zone = timezone(-offset if "-" in written else offset)
    # A leap second counts as the one before it.
    seconds = int(stamp["seconds"] or 0) - (stamp["seconds"] == "60")
    return time(hour, int(stamp["minute"]), seconds, _microseconds(stamp["fraction"]), zone)


def _of_number(number: re.Match[str]) -> datetime:
    if number["compact"]:
        moment = datetime.fromisoformat(f"{number['compact']}T{number['clock']}")
        fraction = _microseconds(number["fraction"])
        return moment.replace(microsecond=fraction, tzinfo=UTC if number["utc"] else None)
    fraction = _microseconds(number["part"] or number["small"])
    return datetime.fromtimestamp(int(number["epoch"]), UTC).replace(microsecond=fraction)


def _microseconds(fraction: str | None) -> int:
    return int((fraction or "")[:6].ljust(6, "0"))


def _year(digits: str) -> int:
    return int(digits) + 2000 * (len(digits) == 2)
