"""How many bits a telegram and its packets take."""

from __future__ import annotations

from etcs_codec.codec import Fit, RadioMessage, Telegram
from etcs_codec.codec.capacity import AIR_BITS, MOST_RADIO_BYTES, USER_BITS
from etcs_codec.codec.comparison import parts_of


def sizes(telegram: Telegram | RadioMessage, result: Fit) -> str:
    """Each packet's bits, the total, and the room left."""
    rows = []
    for part in parts_of(telegram):
        name = part.label if part.label == "header" else f"{part.label}: {part.title}"
        rows.append((name, sum(field.width for field in part.fields)))
    if padding := result.bits - sum(bits for _, bits in rows):
        rows.append(("padding", padding))
    verdict = (
        f"fits, {result.free_bits} bits free"
        if result.fits
        else f"DOES NOT FIT, {-result.free_bits} bits too many"
    )
    total = f"of {result.capacity} user bits ({result.occupancy * 100:.1f} %): {verdict}"
    return "\n".join(f"{bits:6}  {name}" for name, bits in (*rows, (total, result.bits)))


def capacity_note(format: str) -> str:
    if format == "radio":
        return f"A radio message has at most {MOST_RADIO_BYTES} bytes (Subset-040 4.2.2.1)."
    air, user = AIR_BITS[format], USER_BITS[format]
    return (
        f"A {format} telegram has {air} bits on air, which carry {user} of the user's;\n"
        f"the other {air - user} go to shaping and checking (Subset-036 4.3.1.2)."
    )
