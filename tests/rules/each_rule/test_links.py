from rule_inputs import (
    balise,
    entries,
    group,
    infill,
    laid,
    link,
    linking,
    pair,
    restriction,
    set_parameters,
    straight,
    supervised,
    values,
    without,
)
from rules.each_rule.cases import plan_case, rule_tests, three


def duplicated(step):
    """Group 2 is linked with a Q_LOCACC of 5 m, and its two balises are duplicates."""
    twins = [balise(NID_BG=2, N_PIG=n, N_TOTAL=1, M_DUP=n + 1) for n in range(2)]
    return straight(laid(100, group(linking(link(500, 2, int(step > 0))))), laid(600, twins, step))


def extended_from(end):
    """Group 2 gives infill from group 3, which lies 600 m beyond group 1."""
    return three(
        *supervised(end), linking(link(300, 2), link(300, 3)), middle=[infill(3), *supervised()]
    )


CASES = {
    "LINK-OWN-GROUP": (lambda nid_bg: group(linking(link(640, nid_bg))), 2, 1),
    "UNLINKED-SENDER": (lambda given: group(*given, linking(link(9, 3)), Q_LINK=0), [infill()], []),
    "UNLINKED-TARGET": (lambda raw: group(linking(link(9, 2))) + group(NID_BG=2, Q_LINK=raw), 1, 0),
    "LINK-TARGET": (
        lambda links: three(linking(*links)),
        [link(300, 2), link(300, 3)],
        [link(300, 9)],
        [link(600, 3), link(0, 2)],
        [link(600, 3), link(9000, 2)],
    ),
    "LINK-DISTANCE": (lambda distance: pair([linking(link(distance, 2))]), 501, 502, 494, 1500),
    "LINK-ORIENTATION": (
        lambda raw: straight(
            laid(100, group(linking(link(500, 2, raw)))), laid(600, group(NID_BG=2), step=-5)
        ),
        0,
        1,
    ),
    "LINK-SKIPPED": (lambda given: three(linking(link(600, 3)), middle=given), [], [restriction()]),
    "LINK-DUPLICATE": (duplicated, 5, 6, -6),
    "LINK-COVERAGE": plan_case(
        lambda p: without(p, 5, "signal", "B2"),
        values(5, "distant", links=lambda old: old[:1]),
    ),
    "LINK-ACCURACY": plan_case(
        entries(5, "links", "signal", "B2", Q_LOCACC=4),
        entries(5, "links", "infill", "E2", D_LINK=lambda old: old + 1),
    ),
    "LINK-REACTION": plan_case(
        entries(5, "links", "infill", "E2", Q_LINKREACTION=2),
        lambda p: set_parameters(p, {"signal_link_reaction": 0}),
        lambda p: set_parameters(p, {"link_reaction": 1}),
    ),
    "INFILL-GAP": (extended_from, 600, 590),
}
test_passes, test_fails = rule_tests(CASES)
