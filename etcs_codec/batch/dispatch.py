"""Which layouts a header or a packet number may have, as arrays to look many up at once."""

from __future__ import annotations

from collections.abc import Hashable
from functools import cache

import numpy as np

from etcs_codec.codec.framing import NUMBER_BITS, first_header, version_slot
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import DOWN, Layout, Node, Repeat, Slot, When, walk
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions, version_for

Choices = tuple[Layout, ...]
"""Layouts to choose from: the first whose marks match applies."""
UNKNOWN_VERSION = -1
_NUMBERS = 1 << NUMBER_BITS


class Dispatch:
    """Packet layouts by kind, an index into `choices`. Versions that agree share one kind."""

    def __init__(self, definitions: Definitions | None) -> None:
        versions = system_versions()
        languages = [language(version, definitions) for version in versions]
        self.choices: list[Choices] = []
        self._kinds: dict[Hashable, int] = {}
        self._alike: dict[Hashable, Layout] = {}

        codes = range(version_slot(first_header()).variable.highest + 1)
        told = map(version_for, codes)
        indices = [versions.index(version) if version else UNKNOWN_VERSION for version in told]
        self.version_of_code = np.array(indices, np.int16)
        self.header_kinds = np.array([self._kind(known.headers()) for known in languages], np.int16)
        self.packet_kinds = np.empty((len(versions), _NUMBERS), np.int16)
        for kinds, known in zip(self.packet_kinds, languages, strict=True):
            for number in range(_NUMBERS):
                layouts = known.packets(DOWN, number)
                if not layouts or len(layouts[-1].marks) > 1:
                    layouts += (known.unknown_packet(DOWN),)
                kinds[number] = self._kind(layouts)

        self.fixed_bits = np.array([_fixed_bits(choices[0]) for choices in self.choices], np.int16)
        """For each kind, the size of a packet that does not state its length; otherwise 0."""
        usual = languages[0].unknown_packet(DOWN)
        assert usual.length is not None
        self.length_offset = usual.offsets[usual.length]
        self.length_bits = usual.length.variable.bits

    def _kind(self, layouts: Choices) -> int:
        choices = tuple(self._alike.setdefault(_shape(layout), layout) for layout in layouts)
        if choices not in self._kinds:
            self._kinds[choices] = len(self.choices)
            self.choices.append(choices)
        return self._kinds[choices]


dispatch_for = cache(Dispatch)


def _fixed_bits(layout: Layout) -> int:
    if layout.length:
        return 0
    assert len(layout.offsets) == len(layout.body), "a packet without a length has one size"
    return sum(slot.variable.bits for slot in layout.offsets)


@cache
def _shape(layout: Layout) -> Hashable:
    """All that decides how a layout is read, and into which columns."""
    nodes = list(walk(layout.body))

    def shape(node: Node) -> Hashable:
        if isinstance(node, Slot):
            variable = node.variable
            return variable.canonical, node.suffix, variable.bits, variable.signed, node.fixed
        if isinstance(node, When):
            return nodes.index(node.subject), node.values, node.negated, len(node.body)
        if isinstance(node, Repeat):
            return node.key, node.counter_bits, node.fewest, node.is_text, len(node.body)
        return node.variable.canonical

    return layout.name, tuple(layout.checked_lengths.values()), *map(shape, nodes)
