import pytest
from rule_inputs import (
    METRES,
    area,
    authority,
    infill,
    link,
    linking,
    modes,
    text,
)
from rules.each_rule.cases import either, external, rule_tests, suitability

from etcs_codec import v1_0, v2_1, v3_0
from etcs_codec.rules import check

SECTION = v1_0.Level1MovementAuthority.Section(L_SECTION=100)


def with_categories(*numbers):
    entry = v1_0.StaticSpeedProfile.Speed
    listed = [entry.Category(NC_DIFF=each, V_DIFF=10 + n) for n, each in enumerate(numbers)]
    step = entry(D_STATIC=0, V_STATIC=20, Q_FRONT=0, categories=listed)
    return v1_0.StaticSpeedProfile(**METRES, speeds=[step])


CASES = {
    "ITERATION-LIMIT": either(
        lambda: [
            authority(sections=[SECTION] * 5),
            linking(*[link(9, 2)] * 30),
            modes(*[area()] * 3),
        ],
        lambda: authority(sections=[SECTION] * 6),
        lambda: linking(*[link(9, 2)] * 31),
        lambda: modes(*[area()] * 4),
    ),
    "EXTERNAL-DATA-SIZE": (external, 222, 223),
    "UNKNOWN-GROUP": (infill, 16382, 16383),
    "STOP-SECTIONS": (lambda raw: authority(V_MAIN=raw, sections=[SECTION]), 1, 0),
    "SECTION-TIMER": (lambda at: authority(T_SECTIONTIMER=9, D_SECTIONTIMERSTOPLOC=at), 1000, 1001),
    "MODE-OVERLAP": (lambda start: modes(area(length=500), area(start=start)), 500, 499),
    "SPEED-CATEGORY": (lambda second: with_categories(9, second), 10, 9),
    "SUITABILITY-GAUGE": (suitability, 1, 0),
    "TEXT-END": (lambda length: text(start=32767, length=length), 32767, 100),
    "LAST-KNOWN-RBC": (
        lambda raw: v1_0.RbcTransitionOrder(
            **METRES, D_RBCTR=0, NID_C=1, NID_RBC=raw, NID_RADIO="1", Q_SLEEPSESSION=0
        ),
        16382,
        16383,
    ),
}
test_passes, test_fails = rule_tests(CASES)


@pytest.mark.parametrize(("v", "is_allowed"), [(v2_1, False), (v3_0, True)])
def test_from_version_3_each_axle_load_category_may_have_its_own_speed(v, is_allowed):
    entry = v.AxleLoadSpeedProfile.Restriction
    loads = [entry.Load(M_AXLELOADCAT=n, V_AXLELOAD=20 - n) for n in range(13)]
    restriction = entry(D_AXLELOAD=0, L_AXLELOAD=100, Q_FRONT=0, loads=loads)
    packet = v.AxleLoadSpeedProfile(Q_DIR=1, Q_SCALE=1, Q_TRACKINIT=0, restrictions=[restriction])
    assert ("ITERATION-LIMIT" in check(packet).passed) == is_allowed
