"""Telegrams that several test files use."""

import json
from pathlib import Path

from etcs_codec import vocabulary

GUARDO = Path(__file__).parents[1] / "examples" / "guardo"
LOG = GUARDO / "run.log"
LOGGED = [json.loads(line) for line in (GUARDO / "run-fields.jsonl").read_text().splitlines()]
AUTHORITY = LOGGED[0]["hex"]
EMPTY = LOGGED[1]["hex"]


def header(version="1.0", **changes):
    return vocabulary(version).BaliseHeader(**{"NID_C": 357, "NID_BG": 104, "Q_LINK": 1, **changes})


def pairs_of(whole):
    return [[field.name, field.raw] for field in whole.fields()]


def packed(*fields, fill="1"):
    """Hex from (width, value) pairs that a test takes from the standard, not the definitions."""
    bits = "".join(f"{value % (1 << width):0{width}b}" for width, value in fields)
    bits += fill * (-len(bits) % 8)
    return int(bits, 2).to_bytes(len(bits) // 8).hex()


def balise(*fields, version=16):
    """A telegram of balise 357/104 around these fields (Subset-026 8.4.2.1)."""
    opening = [(1, 1), (7, version), (1, 0), (3, 0), (3, 0), (2, 0), (8, 255)]
    return packed(*opening, (10, 357), (14, 104), (1, 1), *fields, (8, 255))


def packet(number, *fields, direction=1):
    """A packet's fields behind its own header; `direction` is None from the train."""
    opening = [(8, number)] + ([] if direction is None else [(2, direction)])
    return [*opening, (13, sum(width for width, _ in (*opening, *fields)) + 13), *fields]


def message(number, *fields, from_train=False):
    """A radio message around these fields (8.4.4.6, 8.4.4.7)."""
    rest = [(32, 1000), *([(24, 77)] if from_train else [(1, 0), (24, 357 << 14 | 104)]), *fields]
    length = -(-(18 + sum(width for width, _ in rest)) // 8)
    return packed((8, number), (10, length), *rest, fill="0")


def position_report(mode_bits=4):
    located = [(2, 1), (24, 357 << 14 | 104), (15, 250), (2, 1), (2, 1), (15, 5), (15, 5), (2, 0)]
    return packet(0, *located, (7, 20), (2, 1), (mode_bits, 0), (3, 3), direction=None)
