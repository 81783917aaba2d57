"""XML as a tree with its comments and line numbers, read safely and written plainly."""

from __future__ import annotations

import io
import re
from typing import Any
from xml.etree.ElementTree import Comment, Element, ProcessingInstruction, TreeBuilder, tostring
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler, LexicalHandler, property_lexical_handler

from defusedxml import DefusedXmlException
from defusedxml.expatreader import DefusedExpatParser

from etcs_codec.errors import InputError
from etcs_codec.formats.files import text_stream
from etcs_codec.formats.plain import printable

_DEEPEST = 40
MOST_ELEMENTS = 1_000_000
_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*\?>")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']((?!utf)[\w.-]+)""", re.I)
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


class _TreeBuilder(ContentHandler, LexicalHandler):
    """Keeps names as they are written, so that namespaces come back unchanged."""

    def __init__(self, name: str, parser: Any) -> None:
        super().__init__()
        self.tree = TreeBuilder(insert_comments=True, insert_pis=True)
        self.lines: dict[Element, int] = {}
        self.outer_comments: list[Element] = []
        self._name, self._parser, self._depth = name, parser, 0

    def startElement(self, name: str, attrs: Any) -> None:
        line = self._parser.getLineNumber()
        self._depth += 1
        if self._depth > _DEEPEST:
            raise InputError(f"{self._name}, line {line}: nested over {_DEEPEST} elements deep")
        if len(self.lines) >= MOST_ELEMENTS:
            raise InputError(f"{self._name}: more than the limit of {MOST_ELEMENTS:,} elements")
        self.lines[self.tree.start(name, dict(attrs))] = line

    def endElement(self, name: str) -> None:
        self._depth -= 1
        self.tree.end(name)

    def characters(self, content: str) -> None:
        self.tree.data(content)

    def comment(self, content: str) -> None:
        if self._depth:
            self.tree.comment(content)
        else:
            self.outer_comments.append(Comment(content))  # type: ignore[arg-type]

    def processingInstruction(self, target: str, data: str) -> None:
        if self._depth:
            self.tree.pi(target, data)
        else:
            self.outer_comments.append(ProcessingInstruction(target, data))  # type: ignore[arg-type]


def xml_text(data: bytes, name: str) -> str:
    """The text of an XML file, in the encoding that it declares, with its line ends untouched."""
    declared = _DECLARED_ENCODING.match(data)
    encoding = declared[1].decode() if declared else None
    try:
        stream = text_stream(io.BytesIO(data), encoding)
        assert isinstance(stream, io.TextIOWrapper)
        stream.reconfigure(newline="")
        return stream.read()
    except (InputError, UnicodeError):
        raise InputError(f"{name}: cannot be read in the encoding {encoding}") from None


def parse_xml(text: str, name: str) -> tuple[Element, dict[Element, int]]:
    """The root, and the line of each element. Comments around the root move inside it."""
    if declaration := _DECLARATION.match(text):
        text = "\n" * declaration[0].count("\n") + text[declaration.end() :]
    parser = DefusedExpatParser(forbid_dtd=True)
    builder = _TreeBuilder(name, parser)
    parser.setContentHandler(builder)
    parser.setProperty(property_lexical_handler, builder)
    try:
        parser.feed(text.rstrip("\x1a\x00 \t\r\n").encode(errors="replace"))
        parser.close()
    except SAXParseException as error:
        where = f"{name}, line {error.getLineNumber()}"
        raise InputError(f"{where}: not well-formed XML: {error.getMessage()}") from None
    except DefusedXmlException:
        raise InputError(f"{name}: a DOCTYPE is refused, as it can define entities") from None
    root = builder.tree.close()
    root[:0] = builder.outer_comments
    return root, builder.lines


def is_comment(element: Element) -> bool:
    """Whether an element is a comment or a processing instruction, which is kept alike."""
    return not isinstance(element.tag, str)


def xml_of(element: Element) -> str:
    """An element as text, with no carriage return and no character that XML forbids."""
    text = tostring(element, encoding="unicode", short_empty_elements=False)
    text = re.sub("\r\n?", "\n", text)
    return _NOT_XML.sub(lambda found: printable(ascii(found[0])[1:-1]), text)
