"""What the template says, and the small invented line that it holds."""

from __future__ import annotations

from etcs_codec.formats.spreadsheet import Value
from etcs_codec.formats.wording.catalogue import Wording

INSTRUCTIONS = (
    "Replace the example rows on every sheet with your own line. The example is invented.",
    "Only tracks and signals are needed. Empty the other sheets if you have nothing for them.",
    "Columns with a pale heading may be empty. Select a cell to see what its column holds.",
    "Type a km as 17.228, 17,228 or 17+228. Nominal is the direction of rising km.",
    "A km that a jump makes exist twice must say which it is: 2.830 (1), 2.830 (2) or 2.830 bis.",
    "A row, column or sheet whose name starts with # is yours, and is not read; nor are notes.",
    "Save the workbook, then run:  etcs plan THIS-FILE.xlsx --out plan",
)


def example(say: Wording) -> dict[str, list[tuple[Value, ...]]]:
    """The invented line's rows by sheet, with their codes in English."""
    return {
        "tracks": [("1", 0, 6, 120, "both", "yes", 1), ("2", 2.56, 3.44, 60, "both", "no", 2)],
        "points": [("P1", 2.5, "1", 2.56, "2", 50), ("P2", 3.44, "2", 3.5, "1", 50)],
        "signals": [
            ("B2", "block", 0.5, "1", "nominal"),
            ("E'2", "distant", 1.1, "1", "nominal"),
            ("E2", "entry", 2.3, "1", "nominal"),
            ("S1/1", "exit", 2.75, "1", "reverse"),
            ("S1/2", "exit", 2.75, "2", "reverse"),
            ("S2/1", "exit", 3.25, "1", "nominal"),
            ("S2/2", "exit", 3.25, "2", "nominal"),
            ("E1", "entry", 3.7, "1", "reverse"),
            ("E'1", "distant", 4.9, "1", "reverse"),
            ("B1", "block", 5.5, "1", "reverse"),
        ],
        "gradients": [(0, 2.2, 7.5), (2.2, 3.8, 0), (3.8, 6, -4)],
        "speeds": [(2.2, 3.8, 100)],
        "conditions": [(say("Example tunnel"), "tunnel", 3.9, 4.3)],
    }


def example_keys(say: Wording) -> dict[str, Value]:
    return {"name": say("Example line"), "nid_c": 352, "first_nid_bg": 1, "rbc_id": 1}
