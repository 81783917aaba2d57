"""The examples plan to each release's telegrams, but for the corrections made since."""

import lzma
from decimal import Decimal
from pathlib import Path

import pytest

import etcs_codec as etcs
from etcs_codec import formats, planning

RELEASES = Path(__file__).parent

# a6d740d gave 30 km/h at every signal, which is too fast to stop before these signals' points.
LOWERED_KMH = {
    ("S2/1", 400): 25,
    ("S2/3", 400): 15,
    ("E3", 4220): 25,
    ("E4", 12350): 10,
    ("E2", 12350): 20,
    ("E1", 13420): 10,
    ("E3", 13420): 20,
    ("E4", 16730): 10,
    ("E2", 16730): 20,
    ("E1", 17791): 10,
    ("E3", 17791): 20,
    ("E4", 23210): 10,
    ("E2", 23210): 20,
    ("E1", 24383): 10,
    ("E3", 24383): 20,
    ("E4", 31550): 25,
    ("E2", 31550): 15,
    ("E4", 35720): 10,
    ("E2", 35720): 20,
    ("E5", 36830): 20,
    ("E1", 36900): 10,
    ("E3", 36900): 20,
    ("S1/1", 51636): 10,
    ("S1/2", 51636): 10,
    ("S1/1", 57117): 25,
    ("S1/3", 57117): 15,
}
# Both releases measured the room to the toe of these signals' trailing points, and not to their
# fouling point: 50 m for 110, 70 m for 120 or 130, and 150 m for 210.
BEFORE_FOULING_KMH = {
    ("S2/1", 400): 15,
    ("E1", 4220): 25,
    ("E2", 12350): 10,
    ("E3", 13420): 10,
    ("E2", 16730): 10,
    ("E3", 17791): 10,
    ("E2", 23210): 10,
    ("E3", 24383): 10,
    ("E4", 31550): 15,
    ("E2", 35720): 10,
    ("E3", 36900): 10,
    ("S1/1", 57117): 15,
}
RELEASE_SPEEDS = {"a6d740d": LOWERED_KMH | BEFORE_FOULING_KMH, "cc768d8": BEFORE_FOULING_KMH}


def released(path):
    rows = lzma.decompress(path.read_bytes()).decode().splitlines()
    return {
        (int(nid_bg), int(n_pig), Decimal(position), case): digits
        for nid_bg, n_pig, position, case, digits in (row.split("\t") for row in rows)
    }


def corrections(release, line, group, balise, case):
    if balise.tsr and release == "a6d740d":
        # With each aspect's counter, one balise at its default would void the stop telegram.
        return {"M_MCOUNT": 255}
    guarded = next((each.signals[0] for each in group.cases if each.signals), None)
    end = case.end_signal if case.aspect == "proceed" else guarded
    signal = None if end is None else line.signals[end]
    speed = signal and RELEASE_SPEEDS[release].get((signal.name, signal.position_m))
    return {"V_RELEASEDP": speed // 5} if speed else {}


def corrected(digits, values):
    if not values:
        return digits
    fields = etcs.decode(digits).fields()
    return etcs.from_fields([(f.name, values.get(f.name, f.raw)) for f in fields]).hex()


@pytest.mark.parametrize("level", [1, 2])
@pytest.mark.parametrize("example", ["small-station", "junction", "las-palmas"])
def test_an_example_plans_to_the_same_hex(examples, example, level):
    line = formats.read_line(examples / example)
    today = {
        (group.nid_bg, n_pig, balise.position_m, telegram.case.name): (group, balise, telegram)
        for group in planning.plan(line, level=level).groups
        for n_pig, balise in enumerate(group.balises)
        for telegram in balise.telegrams
    }
    paths = list(RELEASES.glob(f"*/hex/{example}-{level}.tsv.xz"))
    assert paths
    for path in paths:
        old, release = released(path), path.parts[-3]
        assert list(today) == list(old)
        fixed = {
            key: corrected(old[key], corrections(release, line, group, balise, telegram.case))
            for key, (group, balise, telegram) in today.items()
        }
        assert [key for key, (*_, telegram) in today.items() if telegram.hex != fixed[key]] == []
