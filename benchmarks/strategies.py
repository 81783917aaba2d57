"""How often `testing.telegrams()`, at Hypothesis's default settings, finds a planted fault.

    python benchmarks/strategies.py [--runs 20]

A toy decoder has one fault at a time, in one packet, of the kinds that hand-written decoders have.
A run is 100 examples under one seed. It finds a fault if the toy decoder misreads any of them.
The exit status is 1 if a fault is found in fewer than nine runs of ten.
"""

import argparse
import statistics
import sys
from collections import Counter
from collections.abc import Callable
from typing import NamedTuple

from hypothesis import given, seed, settings

import etcs_codec as etcs
from etcs_codec import testing
from etcs_codec.language.layout import Repeat, Slot, When
from etcs_codec.language.loading import language


class Fault(NamedTuple):
    """`misread` gives the raw value and the width that the decoder takes for the right ones."""

    packet: int
    what: str
    variable: str
    misread: Callable[[int, int], tuple[int, int]]
    from_entry: int = 0
    """It shows only from this entry of the packet's list on."""


def left_out(raw, width):
    return 0, 0


def a_bit_short(raw, width):
    return raw >> 1, width - 1


def signed(raw, width):
    return raw - (raw >> width - 1 << width), width


def always_0(raw, width):
    return 0, width


def top_value_as_0(raw, width):
    return raw % ((1 << width) - 1), width


FAULTS = [
    Fault(3, "a second country is not read", "NID_C", left_out, 1),
    Fault(5, "NID_C is not read in further links", "NID_C", left_out, 1),
    Fault(12, "the overlap's timer is a bit short", "T_OL", a_bit_short),
    Fault(21, "a further gradient is taken as signed", "G_A", signed, 1),
    Fault(27, "a further speed's categories are a bit short", "V_DIFF", a_bit_short, 1),
    Fault(41, "the national system is not read", "NID_NTC", left_out),
    Fault(42, "the telephone number is taken as signed", "NID_RADIO", signed),
    Fault(68, "D_TRACKINIT is not read", "D_TRACKINIT", left_out),
    Fault(72, "characters are taken as signed", "X_TEXT", signed),
    Fault(79, "NID_C is not read in further positions", "NID_C", left_out, 1),
    Fault(80, "an infinite length is taken for 0", "L_MAMODE", top_value_as_0),
    Fault(132, "the aspect is always stop", "Q_ASPECT", always_0),
    Fault(136, "NID_C is not read", "NID_C", left_out),
    Fault(137, "the order is always stop", "Q_SRSTOP", always_0),
]


class ToyDecoder:
    """Reads a balise telegram's raw values from a string of 0 and 1."""

    def __init__(self, bits, version, fault=None):
        self.bits, self.at, self.fault, self.raws, self.seen = bits, 0, fault, [], {}
        known, self.packet = language(version), None
        self.read(known.by_name["BaliseHeader"].body, 0)
        while self.packet != 255:
            self.packet = int(bits[self.at : self.at + 8], 2)
            self.read(known.packets("track to train", self.packet)[0].body, 0)

    def take(self, variable, entry, width=None):
        width = variable.bits if width is None else width
        raw, fault = int(self.bits[self.at : self.at + width], 2), self.fault
        is_at_fault = fault and (fault.packet, fault.variable) == (self.packet, variable.canonical)
        if is_at_fault and entry >= fault.from_entry:
            raw, width = fault.misread(raw, width)
        self.at += width
        self.raws.append(raw)
        return raw

    def read(self, body, entry):
        start, length = self.at, 0
        for node in body:
            if isinstance(node, Slot):
                self.seen[node] = self.take(node.variable, entry)
                length = self.seen[node] if node.variable.length else length
            elif isinstance(node, When):
                self.read(node.body if node.holds(self.seen[node.subject]) else (), entry)
            elif isinstance(node, Repeat):
                self.read(node.body if node.leading else (), entry)
                for index in range(self.take(node.counter, entry)):
                    self.read(node.body, entry or index + node.leading)
            elif start + length > self.at:
                self.take(node.variable, entry, start + length - self.at)


def misreads(telegram, fault):
    right = [field.raw % (1 << field.width) for field in telegram.fields()]
    try:
        return ToyDecoder(etcs.encode(telegram).bin, telegram.version, fault).raws != right
    except (ValueError, IndexError):
        return True


def examples(run):
    drawn = []

    @seed(run)
    @settings(settings.get_profile("default"), database=None)
    @given(testing.telegrams())
    def draw(telegram):
        drawn.append(telegram)

    draw()
    return drawn


def exposing(telegrams):
    """For each fault, how many of the telegrams show it."""
    assert not any(misreads(telegram, None) for telegram in telegrams)
    return {
        fault: sum(misreads(each, fault) for each in telegrams if each.packet(fault.packet))
        for fault in FAULTS
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--runs", type=int, default=20)
    runs = parser.parse_args().runs
    samples = [examples(run) for run in range(runs)]
    counts = list(map(exposing, samples))
    found = Counter(fault for count in counts for fault in FAULTS if count[fault])
    print("Packet  Found in  Examples that show it  Fault")
    for fault in FAULTS:
        mean = statistics.mean(count[fault] for count in counts)
        print(f"{fault.packet:6}  {found[fault]:2} of {runs:2}  {mean:21.1f}  {fault.what}")
    sizes = [len(telegram.packets) for sample in samples for telegram in sample]
    print(
        f"{statistics.mean(sizes):.1f} packets a telegram; {sizes.count(0) / len(sizes):.0%} empty"
    )
    sys.exit(any(found[fault] < 0.9 * runs for fault in FAULTS))


if __name__ == "__main__":
    main()
