"""What a log tells beside its telegrams: times, locations, and who heard them."""

import json
from datetime import datetime

from rule_inputs import authority, balise, gradients, group, speeds, supervised
from rules.radio_inputs import general, report

from etcs_codec import LineResult
from etcs_codec.formats.text import findings
from etcs_codec.rules import check

NOON = datetime(2024, 5, 6, 12, 0, 7)
SHORT = balise(authority(), gradients(800), speeds())


def logged(*rows):
    """Each row is a telegram or a message, and its source."""
    return [
        LineResult(
            line_number=n, telegram=item, error=None, time=NOON, location_m=n * 10.5, source=source
        )
        for n, (item, source) in enumerate(rows, 1)
    ]


def test_a_finding_has_the_time_location_and_source_of_its_first_line():
    judged = check(logged((balise(NID_BG=9), "BTM1"), (SHORT, "BTM1"), (SHORT, "BTM1")))
    (error,) = judged.errors
    assert (error.time, error.location_m, error.log_source) == (NOON, 21, "BTM1")
    assert "  logged: 2024-05-06T12:00:07, 21 m, BTM1" in findings.finding_lines(
        judged, everything=False
    )
    rows = list(findings.finding_rows(judged, everything=True))
    first = json.loads(next(findings.json_lines(rows)))
    assert (first["time"], first["location_m"]) == ("2024-05-06T12:00:07", "21")
    assert len({tuple(row) for row in rows}) == 1


def test_without_them_the_rows_keep_their_columns():
    (row,) = findings.finding_rows(check(SHORT), everything=False)
    assert list(row) == ["rule", "severity", "where", "message", "found", "expected", "source"]


def test_each_connection_is_a_session_of_its_own():
    first = [report(100), general(101), general(102)]
    second = [report(9000, engine=8), general(9002), general(9001)]
    rows = [row for pair in zip(first, second, strict=True) for row in zip(pair, "AB", strict=True)]
    judged = check(logged(*rows))
    assert [(f.rule, f.place, f.log_source) for f in judged.findings] == [
        ("SESSION-TIME", "line 6, message 24", "B")
    ]
    mixed = check([item for item, _ in rows])
    assert not mixed.findings
    assert "SESSION-TIME" in {lack.rule for lack in mixed.not_checked}


def test_two_readers_that_take_turns_each_hear_whole_groups():
    one, other = group(*supervised()), group(*supervised(), NID_BG=2)
    rows = [(one[0], "BTM1"), (other[0], "BTM2"), (one[1], "BTM1"), (other[1], "BTM2")]
    assert "GROUP-COMPLETE" in check(logged(*rows)).passed
