"""The vectors that were asked for, as plain data."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from etcs_codec.codec import Field
from etcs_codec.errors import UsageError
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.language import Language
from etcs_codec.language.layout import Layout
from etcs_codec.language.loading import language
from etcs_codec.language.read_layout import MEDIA
from etcs_codec.language.source import did_you_mean
from etcs_codec.language.versions import system_versions
from etcs_codec.vectors.carriers import Carrier, best_for, carriers_in
from etcs_codec.vectors.chance import Chance
from etcs_codec.vectors.coverage import Coverage, Example
from etcs_codec.vectors.damage import damages

FORMAT = 1
_EXACT_AS_DOUBLE = 53


@dataclass(frozen=True, kw_only=True)
class Request:
    """Which vectors to make.

    An empty sequence means all. `packets` and `messages` hold numbers or classes' names.
    """

    seed: int = 0
    versions: Sequence[str] = ()
    media: Sequence[str] = ()
    packets: Sequence[str] = ()
    messages: Sequence[str] = ()
    extra: int = 0
    damaged: bool = False
    definitions: Definitions | None = None

    def names(self) -> list[tuple[str, str]]:
        return [("packet", n) for n in self.packets] + [("message", n) for n in self.messages]


def vectors(request: Request) -> Iterator[dict[str, Any]]:
    """The test vectors.

    A layout's vectors depend on the seed and the media, not on what else is asked for.

    Raises `UsageError` at once for a name that gives no vector.
    """
    subjects = []
    for version in system_versions():
        if version in (request.versions or [version]):
            subjects += _subjects(language(version, request.definitions), request.media or MEDIA)
    for kind, name in request.names():
        if not any(_is_named(layout, kind, name) for layout, _ in subjects):
            hint = did_you_mean(
                name, [layout.name for layout, _ in subjects if layout.kind == kind]
            )
            raise UsageError(f"these versions and media have no {kind} {name} to generate{hint}")
    return (
        vector
        for layout, carriers in subjects
        if not request.names() or any(_is_named(layout, *named) for named in request.names())
        for vector in _vectors_of(layout, carriers, request)
    )


def _subjects(known: Language, media: Sequence[str]) -> list[tuple[Layout, list[Carrier]]]:
    carriers = list(carriers_in(known, media))
    found = ((layout, best_for(layout, carriers)) for layout in known.by_name.values())
    return [(layout, best) for layout, best in found if best]


def _is_named(layout: Layout, kind: str, name: str) -> bool:
    return layout.kind == kind and name.lower() in (layout.name.lower(), str(layout.number))


def _vectors_of(
    layout: Layout, carriers: list[Carrier], request: Request
) -> Iterator[dict[str, Any]]:
    stem = f"{layout.version}/{layout.name}"
    coverage = Coverage(layout, carriers, Chance(request.seed, stem))
    examples = list({each.transmission: each for each in coverage.examples(request.extra)}.values())
    if not examples:
        raise UsageError(f"{layout.label} ({layout.name}) is too long for its media")
    for number, example in enumerate(examples, 1):
        fields = example.transmission.fields()
        yield _opening(f"{stem}/{number}", example) | {
            "bits": example.transmission.bit_length,
            "hex": example.transmission.hex(),
            "fields": [[field.name, _raw(field)] for field in fields],
            "widths": [field.width for field in fields],
        }
    if request.damaged:
        for at, damage in damages(examples, layout.label, Chance(request.seed, stem, "damage")):
            told = damage._asdict()
            yield _opening(f"{stem}/{damage.kind}", examples[at]) | {
                "hex": told.pop("hex"),
                "damage": told | {"of": f"{stem}/{at + 1}"},
            }


def _opening(identity: str, example: Example) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "id": identity,
        "version": example.transmission.version,
        "medium": example.carrier.medium,
        "direction": example.carrier.opening.direction,
    }


def _raw(field: Field) -> int | str:
    """A field's raw value: as text where a reader of doubles would spoil it, or lose its length."""
    if field._variable.form == "opaque":
        return f"0b{field.value}"
    if field.width > _EXACT_AS_DOUBLE:
        return f"{field.raw:#0{2 + (field.width + 3) // 4}x}"
    return field.raw
