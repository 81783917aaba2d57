import pickle
from dataclasses import replace

import pytest
from rule_inputs import (
    area,
    authority,
    balise,
    edited,
    gradients,
    group,
    laid,
    link,
    linking,
    modes,
    pair,
    radio,
    reversing,
    speeds,
    station,
    straight,
    supervised,
    with_raw,
)

import etcs_codec as etcs
from etcs_codec import v2_1
from etcs_codec.rules import NotChecked, Problem, check, list_rules, rule
from etcs_codec.track.trackside import BaliseData

SHORT = balise(authority(), gradients(800), speeds())


def severities(subject, name, **options):
    return [f.severity for f in check(subject, **options).findings if f.rule == name]


def unchecked(subject, **options):
    return {lack.rule for lack in check(subject, **options).not_checked}


def test_a_finding_tells_what_where_and_why():
    report = check(SHORT)
    (finding,) = report.findings
    assert (finding.rule, finding.severity) == ("GRADIENT-COVERAGE", "error")
    assert finding.where == "group 1/1, nominal direction"
    assert (finding.found, finding.expected) == ("0 to 800 m", "0 to 1000 m")
    assert "3.7.2.3" in finding.source
    assert not report.ok
    assert pickle.loads(pickle.dumps(report)) == report == check(SHORT.hex())
    assert check(etcs.encode(SHORT)) == check(bytes.fromhex(SHORT.hex())) == report


def test_a_profile_may_be_in_a_balise_that_was_not_given():
    first, second = balise(authority(), N_TOTAL=1), balise(speeds(), N_PIG=1, N_TOTAL=1)
    assert check(first).findings == ()
    assert {"SPEED-COVERAGE", "GROUP-COMPLETE"} <= unchecked(first)
    assert "SPEED-COVERAGE" in check([second, first]).passed
    assert severities([first, second], "GRADIENT-COVERAGE") == ["warning"]


def test_the_balises_of_a_group_may_come_in_any_order():
    first, second, third = group(size=3)
    assert "GROUP-COMPLETE" in check([first, third, second]).passed


def test_a_missing_balise_is_an_error_only_in_a_design():
    assert severities([*group()[:1], *group(NID_BG=2)], "GROUP-COMPLETE") == ["warning"]
    assert severities(straight(laid(9, group()[:1])), "GROUP-COMPLETE") == ["error"]


def test_a_counter_that_fits_nothing_is_meant_in_a_default_telegram():
    default = balise(etcs.vocabulary("1.0").DefaultInformation(Q_DIR=2), M_MCOUNT=254)
    assert severities(default, "GROUP-COUNTER") == ["warning"]
    assert severities(straight(laid(9, [default])), "GROUP-COUNTER") == []


def test_an_unknown_packet_of_a_newer_version_is_a_warning():
    known = balise(v2_1.DefaultInformation(Q_DIR=2), v=v2_1)
    unknown = with_raw(known, "NID_PACKET", 222)
    assert severities(unknown, "PACKET-UNKNOWN") == ["error"]
    assert severities(with_raw(unknown, "M_VERSION", 47), "PACKET-UNKNOWN") == ["warning"]


def test_a_spare_value_leaves_what_depends_on_it_not_checked():
    spare = with_raw(SHORT, "Q_SCALE", 3)
    assert [finding.rule for finding in check(spare).findings] == ["SPARE-VALUE"]
    assert "GRADIENT-COVERAGE" in unchecked(spare)


def test_an_rbc_may_send_profiles_apart_but_not_too_short():
    ma = v2_1.Level2MovementAuthority(
        Q_DIR=1, Q_SCALE=2, V_EMA=0, T_EMA=1023, sections=[], L_ENDSECTION=100
    )
    message = radio(ma, gradients(999, v=v2_1), kind=v2_1.MovementAuthorityMessage)
    assert [finding.rule for finding in check(message).findings] == ["GRADIENT-COVERAGE"]
    assert "SPEED-COVERAGE" in unchecked(message)


def test_a_link_is_a_warning_within_its_accuracy_and_open_beyond_the_line():
    assert severities(pair([linking(link(505, 2))]), "LINK-DISTANCE") == ["warning"]
    assert severities(pair([linking(link(506, 2))]), "LINK-DISTANCE") == ["error"]
    beyond = pair([linking(link(6000, 9))])
    assert check(beyond).findings == ()
    assert "LINK-TARGET" in unchecked(beyond)


def test_a_link_to_the_other_track_is_off_the_route():
    planned = station()
    one, two = (
        next(g.nid_bg for g in planned.groups if (g.role, g.signal) == ("infill", name))
        for name in ("S2/1", "S2/2")
    )

    def swap(packet):
        links = [each for each in packet.links if one == each.NID_BG]
        return packet.replace(links=[links[0].replace(NID_BG=two, D_LINK=665)]) if links else packet

    findings = check(edited(planned, 5, swap, "signal", "E2")).findings
    assert any(f.rule == "LINK-TARGET" and "not on the route" in f.message for f in findings)


def test_each_case_of_a_laboratory_balise_is_judged():
    sound, (first, *others) = group(authority(), gradients(), speeds())[0], pair([]).balises
    cases = {"1": sound, "2": group(authority(), gradients(800), speeds())[0], "255": group()[0]}
    first = replace(first, telegrams=tuple(BaliseData(k, t.hex()) for k, t in cases.items()))
    (finding,) = check(replace(pair([]), balises=(first, *others))).findings
    assert finding.where == "group 1, nominal direction, case 2"


def test_what_repeats_is_told_once():
    (finding,) = check([SHORT, balise(NID_BG=2)] * 50).findings
    assert finding.where == "item 0, group 1/1, nominal direction, 50 times"


def test_countries_side_by_side():
    telegrams = [balise(modes(area(notice=300, speed=6))), balise(reversing(), NID_BG=2)]
    rows = check(telegrams, rules=["es", "be", "gb"]).side_by_side
    assert {row.subject: dict(row.verdicts) for row in rows} == {
        "ON-SIGHT": {"es": "pass", "be": "error", "gb": "pass"},
        "REVERSING": {"es": "error", "be": "error", "gb": "allowed"},
    }
    national_speed = check(balise(modes(area())), rules=["gb", "es"]).side_by_side
    assert [row.verdicts for row in national_speed] == [(("gb", "not checked"), ("es", "error"))]
    assert check(telegrams, rules="es").side_by_side == ()


def test_waiving_keeps_the_finding_apart_and_never_passes_the_rule():
    twelve = balise(*SHORT.packets, NID_BG=12)
    report = check([SHORT, twelve], waive="gradient-coverage")
    assert (report.ok, len(report.waived)) == (True, 2)
    assert "GRADIENT-COVERAGE" not in report.passed
    report = check([SHORT, twelve], waive=["GRADIENT-COVERAGE@group 1/1"])
    assert [finding.place for finding in report.findings] == ["item 1, group 1/12"]


@rule("OUR-SPEED", "V_MAIN is at most 80 km/h.", source="Our own", packets=[12])
def our_speed(message):
    for packet in message.packets(12):
        if packet.V_MAIN > 16:
            yield Problem("too fast", packet.V_MAIN, 16)
    raise NotChecked("needs the timetable")


def test_an_own_rule_holds_only_where_it_is_given():
    report = check(SHORT, rules=["es", our_speed])
    assert [(f.found, f.source) for f in report.findings if f.rule == "OUR-SPEED"] == [
        ("20", "Our own")
    ]
    assert "OUR-SPEED" in {lack.rule for lack in report.not_checked}
    assert "OUR-SPEED" in check(balise(), rules=our_speed).not_applicable
    assert check(SHORT, rules=our_speed, waive="OUR-SPEED").waived
    assert severities(SHORT, "OUR-SPEED") == []
    assert our_speed not in list_rules()


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: check(SHORT, rules="fr"), "common, es, be, gb"),
        (lambda: check(SHORT, waive="SPARE-VALU"), "did you mean SPARE-VALUE"),
        (lambda: check(SHORT, rules=replace(our_speed, id="DECODE")), "two rules have the id"),
        (lambda: check([]), "nothing to check"),
        (lambda: check(5), "cannot check"),
        (lambda: check([station()]), "one Plan"),
        (lambda: replace(our_speed, id="my rule"), "MY-RULE"),
        (lambda: replace(our_speed, on="group"), "'message'"),
        (lambda: check(SHORT, rules=replace(our_speed, judge=lambda m: ["bad"])), "not a Problem"),
    ],
)
def test_wrong_use_is_explained(call, words):
    with pytest.raises(etcs.UsageError, match=words):
        call()


def test_a_message_gives_its_site_where_the_input_places_it():
    @rule("OUR-SITE", "Tells where a group lies.", source="Project rule", packets=[12])
    def site(message):
        installation, sender = message.need_site()
        assert message.survey is message.context
        yield Problem("the site", (sender.name, sender.length), len(installation.groups))

    placed = check(pair(supervised()), rules=site)
    assert [(f.found, f.expected) for f in placed.findings if f.rule == "OUR-SITE"] == [
        ("('1', 5.0)", "2")
    ]
    loose = check(group(*supervised()), rules=site)
    assert "OUR-SITE" in {lack.rule for lack in loose.not_checked}
