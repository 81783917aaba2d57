"""Reading TrackSide XML. What the model has no field for is kept, to be written back."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Iterator
from typing import Any
from xml.etree.ElementTree import Element

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.files import StrPath, open_bytes, read_bytes, text_stream
from etcs_codec.formats.laboratory.xml_tree import is_comment, parse_xml, xml_of, xml_text
from etcs_codec.phrases import phrase
from etcs_codec.track.trackside import (
    BaliseData,
    BaliseElement,
    Connection,
    Direction,
    End,
    Point,
    Segment,
    SegmentOffset,
    SignalElement,
    Trackside,
    TracksideFault,
)

SIZE_LIMIT = 64_000_000
SECTIONS = {
    "Topology": ("End", "Segment", "Connection", "Point"),
    "TrackElements": ("Signal", "Balise"),
}
_ORDER = [tag for tags in SECTIONS.values() for tag in tags]
_NUMBER = re.compile(r"[+-]?(\d{1,9}(\.\d*)?|\.\d+)", re.ASCII)
_MOST_FAULTS = 50


def looks_like_xml(path: StrPath) -> bool:
    """Whether a file begins as XML does, whatever its name."""
    with open_bytes(path) as stream:
        start = text_stream(io.BytesIO(stream.read(4096))).read()
    return re.match(r"\s*<(\?xml|!|TrackSide)", start) is not None


def read_trackside(*paths: StrPath) -> Trackside:
    """Read a laboratory line from one file or several, in any order and with any line ends.

    What the simulator would refuse but can be understood is read, and left to `faults_of`.
    Raises `InputError` for the rest, with the file and line of each cause.
    """
    if not paths:
        raise UsageError("name at least one TrackSide file")
    reading = _TracksideReading()
    for path in paths:
        reading.add(str(path), xml_text(read_bytes(path, limit=SIZE_LIMIT), str(path)))
    if reading.errors:
        raise InputError(*reading.errors)
    if not any(reading.found.values()):
        names = ", ".join(map(str, paths))
        raise InputError(f"{names}: there is none of the elements {', '.join(_ORDER)}")
    ends, segments, connections, points, signals, balises = map(tuple, reading.found.values())
    return Trackside(
        *(ends, segments, connections, points, signals, balises),
        kept=_kept([reading.rest]),
        file_faults=tuple(reading.faults),
    )


class _Children:
    """Takes the known children out of an element, so that what is left can be kept."""

    def __init__(self, element: Element, source: str, label: str = "") -> None:
        self.element, self.source = element, source
        name = (element.findtext("Id") or "").strip()
        self._label = label or f"{element.tag} {name}".strip()

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.source}: {self._label}: {cause}")

    def _only(self, tag: str) -> Element | None:
        children = self.element.findall(tag)
        if len(children) > 1:
            raise self.error(f"has {len(children)} of {tag}, and may have one")
        return children[0] if children else None

    def _release(self, child: Element) -> None:
        if _is_empty(child):
            self.element.remove(child)

    def optional(self, tag: str) -> str:
        child = self._only(tag)
        if child is None:
            return ""
        text = (child.text or "") + "".join(inner.tail or "" for inner in child)
        child.text = None
        for inner in child:
            inner.tail = None
        self._release(child)
        return re.sub("\r\n?", "\n", text).strip()

    def text(self, tag: str) -> str:
        if text := self.optional(tag):
            return text
        raise self.error(f"has no {tag}")

    def number(self, tag: str) -> float:
        text = self.text(tag)
        if not _NUMBER.fullmatch(text):
            raise self.error(f"{tag} is {text[:40]!r}; write metres, as 97625 or 97625.5")
        return float(text)

    def row(self) -> int:
        text = self.text("LineId")
        if not re.fullmatch(r"[+-]?[0-9]{1,9}", text):
            raise self.error(f"LineId is {text[:40]!r}; write a whole number")
        return int(text)

    def direction(self) -> Direction:
        text = self.text("Direction")
        if text.lower() not in ("nominal", "reverse"):
            raise self.error(f"Direction is {text[:40]!r}; write Nominal or Reverse")
        return "nominal" if text.lower() == "nominal" else "reverse"

    def place(self) -> SegmentOffset:
        position = self._only("Position")
        if position is None:
            raise self.error("has no Position")
        fields = _Children(position, self.source, self._label)
        place = SegmentOffset(fields.text("SegmentId"), fields.number("Offset"))
        self._release(position)
        return place

    def telegrams(self) -> Iterator[BaliseData]:
        for child in self.element.findall("BaliseData"):
            fields = _Children(child, self.source, f"{self._label}, BaliseData")
            name, coded = fields.text("Id"), fields.optional("CodedBaliseData")
            description = fields.optional("CodedBaliseDescription")
            yield BaliseData(name, "".join(coded.split()), description, kept=_kept([child]))
        self.element[:] = [child for child in self.element if child.tag != "BaliseData"]


def _part(connections: int) -> Callable[[_Children], tuple[Any, ...]]:
    return lambda f: (f.row(), tuple(f.text(f"Connection{n + 1}") for n in range(connections)))


def _connection(f: _Children) -> tuple[Any, ...]:
    parts = f.text("TrackPartId1"), f.text("TrackPartId2")
    return f.row(), parts, (f.number("Kp1"), f.number("Kp2"))


def _signal(f: _Children) -> tuple[Any, ...]:
    return f.direction(), f.place(), f.optional("Description")


def _balise(f: _Children) -> tuple[Any, ...]:
    return f.direction(), f.place(), tuple(f.telegrams()), f.optional("DefaultTelegramId")


_KINDS: dict[str, tuple[type, Callable[[_Children], tuple[Any, ...]]]] = {
    "End": (End, _part(1)),
    "Segment": (Segment, _part(2)),
    "Connection": (Connection, _connection),
    "Point": (Point, _part(3)),
    "Signal": (SignalElement, _signal),
    "Balise": (BaliseElement, _balise),
}


def _is_empty(element: Element) -> bool:
    return not (len(element) or element.attrib or (element.text or "").strip())


def _kept(elements: list[Element]) -> str:
    """What is left of an element, after the comments that stood before it."""
    if len(elements) == 1 and _is_empty(elements[0]):
        return ""
    wrapper = Element("Kept")
    wrapper.extend(elements)
    for element in wrapper.iter():
        if len(element) and not (element.text or "").strip():
            element.text = None
        if not (element.tail or "").strip():
            element.tail = None
    if _is_empty(elements[-1]):
        elements[-1].text = None
    return xml_of(wrapper)


class _TracksideReading:
    """The elements of the files so far, and the `rest` that is none of them."""

    def __init__(self) -> None:
        self.found: dict[str, list[Any]] = {tag: [] for tag in _ORDER}
        self.rest = Element("TrackSide")
        self.faults: list[TracksideFault] = []
        self.errors: list[str] = []

    def add(self, name: str, text: str) -> None:
        root, lines = parse_xml(text, name)
        if root.tag != "TrackSide":
            raise InputError(
                f"{name}: not a laboratory file: its root is {root.tag}, not TrackSide"
            )
        if "\r" in text:
            line = text.count("\n", 0, text.index("\r")) + 1
            message = phrase("has carriage returns, which the simulator refuses")
            source = f"{name}, line {line}"
            self.faults.append(
                TracksideFault("carriage return", name, message, "CR", "LF alone", source)
            )
        self.rest.attrib.update(root.attrib)
        latest = _ORDER[0]
        reported: set[tuple[str, str]] = set()
        for section, comments, element in self._known(root):
            source = f"{name}, line {lines[element]}"
            label = f"{element.tag} {(element.findtext('Id') or '').strip()}"
            if misplaced := _misplaced(element.tag, section, latest):
                if (element.tag, misplaced[0]) not in reported:
                    reported.add((element.tag, misplaced[0]))
                    message = phrase(
                        "is out of order: it stands {found}, not {right}",
                        found=misplaced[0],
                        right=misplaced[1],
                    )
                    self.faults.append(TracksideFault("order", label, message, *misplaced, source))
            else:
                latest = element.tag
            self._read(element, comments, source)

    def _known(self, parent: Element) -> Iterator[tuple[str, list[Element], Element]]:
        """Each element of the model, with its section and comments. All else goes to `rest`."""
        comments: list[Element] = []
        others: list[Element] = []
        for child in parent:
            if is_comment(child):
                comments.append(child)
            elif child.tag in _KINDS:
                yield parent.tag, comments, child
                comments = []
            elif child.tag in SECTIONS and parent.tag == "TrackSide":
                yield from self._known(child)
            else:
                others += [*comments, child]
                comments = []
        if parent.tag == "TrackSide":
            self.rest.extend(others + comments)
        elif others or comments or parent.attrib:
            if (section := self.rest.find(parent.tag)) is None:
                self.rest.insert(0, section := Element(parent.tag))
            section.attrib.update(parent.attrib)
            section.extend(others + comments)

    def _read(self, element: Element, comments: list[Element], source: str) -> None:
        kind, read = _KINDS[element.tag]
        fields = _Children(element, source)
        try:
            values = fields.text("Id"), *read(fields)
        except InputError as error:
            self.errors += error.faults
            if len(self.errors) >= _MOST_FAULTS:
                raise InputError(*self.errors, "reading stopped here") from None
        else:
            kept = _kept([*comments, element])
            self.found[element.tag].append(kind(*values, kept=kept, source=source))


def _misplaced(tag: str, section: str, latest: str) -> tuple[str, str] | None:
    """Where an element stands and where it should, if those differ."""
    if tag not in SECTIONS.get(section, ()):
        right = next(each for each, tags in SECTIONS.items() if tag in tags)
        return phrase("in {section}", section=section), phrase("in {section}", section=right)
    if _ORDER.index(tag) < _ORDER.index(latest):
        return phrase("after a {kind}", kind=latest), phrase("before every {kind}", kind=latest)
    return None
