"""A verdict for each balise of a design, and for each other one that was read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from etcs_codec.codec import Telegram
from etcs_codec.phrases import phrase
from etcs_codec.readback.distances import Tolerance, check_distances, check_places
from etcs_codec.readback.records import (
    BaliseId,
    BaliseReading,
    BaliseVerdict,
    DesignedBalise,
    Mismatch,
    Verdict,
)


@dataclass(frozen=True)
class ReadBack:
    """The design's balises in its order, then the unknown ones.

    So many `distances` between groups were checked, and so many balises' noted `places`.
    """

    balises: tuple[BaliseVerdict, ...]
    distances: int
    tolerance: Tolerance
    places: int

    @property
    def counts(self) -> Counter[Verdict]:
        """How many balises have each verdict."""
        return Counter(balise.verdict for balise in self.balises)

    def is_accepted(self, *, partial: bool) -> bool:
        """Whether all are approved; if `partial`, all that were read, and at least one."""
        counts = self.counts
        excused = counts["unread"] if partial else 0
        return 0 < counts["approved"] == len(self.balises) - excused


def verify(
    designed: Iterable[DesignedBalise],
    readings: Iterable[BaliseReading],
    earlier: Iterable[DesignedBalise] = (),
    tolerance: Tolerance = Tolerance(),  # noqa: B008
) -> ReadBack:
    """The verdicts. A balise is approved if every reading is, bit for bit, one of its telegrams."""
    verdicts = [BaliseVerdict(balise.identity, balise) for balise in designed]
    named: dict[BaliseId, list[BaliseVerdict]] = {}
    for verdict in verdicts:
        named.setdefault(verdict.identity, []).append(verdict)
    judged = []
    for reading in readings:
        sender = reading.sender
        if not (candidates := named.get(sender) or named.get(sender._replace(nid_c=None))):
            verdicts += (candidates := named.setdefault(sender, [BaliseVerdict(sender, None)]))
        verdict = _likeliest(candidates, reading)
        verdict.readings.append(reading)
        judged.append((reading, verdict))
    held_before = {telegram: cases for old in earlier for telegram, cases in old.cases.items()}
    for verdict in verdicts:
        _judge(verdict, held_before)
    places = check_places(verdicts, tolerance)
    distances = check_distances(judged, verdicts, tolerance)
    return ReadBack(tuple(verdicts), distances, tolerance, places)


def _likeliest(candidates: Sequence[BaliseVerdict], reading: BaliseReading) -> BaliseVerdict:
    """The balise that a reading is of. Unlinked groups may share an identity."""
    return min(
        candidates,
        key=lambda each: (
            not (each.designed and reading.telegram in each.designed.cases),
            len(each.readings),
        ),
    )


def _judge(verdict: BaliseVerdict, held_before: dict[Telegram, list[str]]) -> None:
    cases = verdict.designed.cases if verdict.designed else {}
    for reading in verdict.readings:
        if reading.fault:
            verdict.differs = True
            verdict.remarks.append(
                phrase("{place} is damaged: {cause}", place=reading.where, cause=reading.fault)
            )
    for telegram in dict.fromkeys(each.telegram for each in verdict.readings if each.telegram):
        if telegram in cases:
            verdict.cases += cases[telegram]
            continue
        verdict.differs = True
        verdict.earlier_cases += held_before.get(telegram, ())
        if cases:
            verdict.mismatches.append(_most_alike(telegram, cases))
    if verdict.earlier_cases and verdict.designed:
        verdict.remarks.append(phrase("it still holds the earlier revision"))
    elif verdict.earlier_cases:
        verdict.remarks.append(phrase("it is a balise of the earlier revision"))
    if verdict.designed and verdict.readings and not cases:
        verdict.remarks.append(phrase("the design has no telegram for it"))


def _most_alike(read: Telegram, cases: dict[Telegram, list[str]]) -> Mismatch:
    def values(telegram: Telegram) -> set[tuple[str, int]]:
        return {(field.path, field.raw) for field in telegram.fields()}

    found = values(read)
    designed = min(cases, key=lambda telegram: len(values(telegram) ^ found))
    return Mismatch(read, designed, cases[designed][0])
