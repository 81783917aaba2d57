"""Setting the verdicts of several national rule sets side by side.

Rules are about the same subject where their ids differ only in the country: ES-ON-SIGHT and
BE-ON-SIGHT.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from etcs_codec.rules.catalogue import ALLOWED, NATIONAL_SETS
from etcs_codec.rules.report import Comparison, Finding, Unchecked
from etcs_codec.rules.rule import Rule


def compared_rules(chosen: Mapping[str, Sequence[Rule]]) -> set[str]:
    """The ids of the national rules, if several countries are chosen."""
    countries = [name for name in chosen if name in NATIONAL_SETS]
    return {rule.id for name in countries for rule in chosen[name] if len(countries) > 1}


def side_by_side(
    chosen: Mapping[str, Sequence[Rule]],
    judged: Mapping[str, Iterable[str]],
    findings: Sequence[Finding],
    waived: Sequence[Finding],
    unchecked: Sequence[Unchecked],
) -> Iterator[Comparison]:
    """Each set's verdicts, by subject. `judged` has the places where each rule had a subject."""
    countries = [name for name in chosen if name in NATIONAL_SETS]
    if not (national := compared_rules(chosen)):
        return
    # Later entries are the graver ones, and replace earlier ones.
    verdicts = {(rule, place): "pass" for rule in national for place in judged.get(rule, ())}
    verdicts |= {(lack.rule, place): "not checked" for lack in unchecked for place in lack.places}
    verdicts |= {(finding.rule, finding.place): "waived" for finding in waived}
    for severity in ("warning", "error"):
        verdicts |= {(f.rule, f.place): severity for f in findings if f.severity == severity}

    def verdict(rule: str, place: str) -> str:
        if rule in national:
            return verdicts.get((rule, place), "not applicable")
        return "allowed" if rule in ALLOWED else "no rule"

    rows = ((f.rule.partition("-")[2], f.place) for f in findings if f.rule in national)
    for subject, place in dict.fromkeys(rows):
        cells = ((name, verdict(f"{name.upper()}-{subject}", place)) for name in countries)
        yield Comparison(subject, place, tuple(cells))
