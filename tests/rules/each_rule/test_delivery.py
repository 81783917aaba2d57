import tempfile
from pathlib import Path

from deliveries.supplier import case_line, edited, laid, rows_in, without, written
from rules.each_rule.cases import rule_tests


def delivery(edit):
    with tempfile.TemporaryDirectory() as folder:
        return laid(written(edit(rows_in()), Path(folder, "delivery.csv")), case_line())


def case(*edits):
    """The sound delivery passes, and each edit of its rows fails."""
    return delivery, list, *edits


def second_switchable(rows):
    """Group 301's fixed balise is switched, with only a default and a stop."""
    own = rows[11]
    return [*rows[:11], own | {"aspect": "default"}, own | {"aspect": "stop"}, *rows[12:]]


CASES = {
    "DELIVERY-HEADER": case(edited(13, n_pig="2"), edited(13, nid_bg="399")),
    "DELIVERY-DEFAULT": case(without(8)),
    "DELIVERY-CASES": case(without(9), second_switchable),
    "DELIVERY-END": case(
        edited(10, to_signal="A"),
        edited(11, via="P2"),
        edited(10, aspect="on sight", to_signal="S1"),
    ),
    "DELIVERY-SIGNAL": case(without(*range(8, 14))),
    "DELIVERY-ROUTE": case(without(24, 26), without(10, 11, 12)),
}
test_passes, test_fails = rule_tests(CASES)
