"""The verdicts of a read-back as text and as JSON lines."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import get_args

from etcs_codec.formats.text.differences import differences
from etcs_codec.phrases import joined, phrase
from etcs_codec.readback.records import BaliseVerdict, Verdict
from etcs_codec.readback.verdicts import ReadBack
from etcs_codec.track.line import km

JSON_FORMAT = 1
_MOST_CASES_NAMED = 2


def differing_fields(balise: BaliseVerdict) -> list[str]:
    """Each field that differs, as `designed -> read`."""
    found = (differences(each.designed, each.read) for each in balise.mismatches)
    return list(dict.fromkeys(line for lines in found for line in lines))


def cases_sent(balise: BaliseVerdict) -> list[str]:
    """The cases that a balise was sending, or that its wrong telegrams are most like."""
    return list(dict.fromkeys([*(each.case for each in balise.mismatches), *balise.cases]))


def named_cases(cases: Sequence[str]) -> str:
    """A few of the cases by name: a balise may send one telegram in every case."""
    if (more := len(cases) - _MOST_CASES_NAMED) <= 0:
        return joined(cases, "; ")
    return phrase("{cases} and {n} more", cases=joined(cases[:_MOST_CASES_NAMED], "; "), n=more)


def scope(read_back: ReadBack) -> Iterator[str]:
    """What was done about the places of the balises, and what their approval leaves open."""
    metres, percent = (f"{each:g}" for each in read_back.tolerance)
    if read_back.places:
        yield phrase(
            "Balises whose track and km were checked: {n}, to {metres} m.",
            n=read_back.places,
            metres=metres,
        )
    if read_back.distances:
        yield phrase(
            "Distances between groups checked: {n}, to {metres} m + {percent} %.",
            n=read_back.distances,
            metres=metres,
            percent=percent,
        )
    elif not read_back.places:
        yield phrase("No distance was checked: that needs the locations of two groups.")
    if n := sum(balise.sent_only_its_default for balise in read_back.balises):
        yield phrase("Balises that sent only their default, as without an encoder: {n}.", n=n)


def tally(read_back: ReadBack) -> str:
    """The number of balises with each verdict."""
    counts = read_back.counts
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in get_args(Verdict))


def text_lines(read_back: ReadBack, *, partial: bool) -> Iterator[str]:
    """A line for each balise, with what is wrong below it; if `partial`, none for the unread."""
    for balise in read_back.balises:
        if partial and balise.verdict == "unread":
            continue
        cases = named_cases(cases_sent(balise))
        yield f"{balise.verdict:<10}{_name(balise)}" + (f": {cases}" if cases else "")
        yield from (f"  {line}" for line in (*balise.remarks, *differing_fields(balise)))
    yield from scope(read_back)
    yield tally(read_back)


def _name(balise: BaliseVerdict) -> str:
    (nid_c, nid_bg, n_pig), designed = balise.identity, balise.designed
    if designed is None:
        return f"NID_C {nid_c}, NID_BG {nid_bg}, N_PIG {n_pig}, read at {balise.readings[0].where}"
    parts = [f"NID_BG {designed.group.name if nid_bg is None else nid_bg}, N_PIG {n_pig}"]
    if designed.position_m is not None:
        parts.append(f"track {designed.track}, {km(designed.position_m, designed.occurrence)}")
    elif designed.track:
        parts.append(f"segment {designed.track}")
    return ", ".join([*parts, *[f"signal {designed.signal}"] * bool(designed.signal)])


def json_lines(read_back: ReadBack) -> Iterator[str]:
    """An object for each balise."""
    for balise in read_back.balises:
        designed, cases = balise.designed, cases_sent(balise)
        position_m = designed.position_m if designed else None
        measured_m, designed_m = balise.distance_m or (None, None)
        yield json.dumps(
            {
                **balise.identity._asdict(),
                "verdict": balise.verdict,
                "track": (designed and designed.track) or None,
                "km": None if position_m is None else float(position_m / 1000),
                "occurrence": designed.occurrence if designed else 0,
                "signal": (designed and designed.signal) or None,
                "case": cases[0] if cases else None,
                "cases": cases,
                "differences": differing_fields(balise),
                "earlier": bool(balise.earlier_cases),
                "measured_m": measured_m and round(measured_m, 3),
                "designed_m": designed_m and round(designed_m, 3),
                "remarks": balise.remarks,
                "readings": len(balise.readings),
                "read_at": balise.readings[0].where if balise.readings else None,
                "format": JSON_FORMAT,
            }
        )
