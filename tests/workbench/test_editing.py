"""Drafts, judged without a browser."""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from report_samples import AUTHORITY, text_packet

import etcs_codec as etcs
from etcs_codec import airgap, testing, v1_0, v2_1
from etcs_codec.formats.captures.reader import read_capture
from etcs_codec.information.units import variable_in
from etcs_codec.language.layout import DOWN
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions
from etcs_codec.workbench.drafts import draft_of, new_draft, openings
from etcs_codec.workbench.editing import DraftEdit
from etcs_codec.workbench.exports import exports
from etcs_codec.workbench.forms import ListRow
from etcs_codec.workbench.typed import raw_from
from etcs_codec.workbench.views import Settings

OWN_PACKET = '''format = 1
name = "Lamp"
title = "Lamp"
media = ["balise"]
layout = """
NID_PACKET = 44
Q_DIR
L_PACKET
NID_XUSER = 300
colours: N_ITER times M_COLOUR
"""
[variables.M_COLOUR]
title = "Colour"
bits = 2
values.0 = "red"
values.1 = "green"
spare = "2-3"
'''


def exported(edit):
    return {each["name"]: each["text"] for each in exports(edit, Settings())}


def run(source):
    printed = []
    exec(source, {"print": printed.append})
    return printed


def typed_into(layout, name, typed):
    """The row of a field in a new packet or message."""
    is_packet = language("2.1").by_name[layout].kind == "packet"
    draft = new_draft("2.1", "BaliseHeader" if is_packet else layout, None)
    draft["parts"] += [{"layout": layout, "values": {}}] * is_packet
    draft["parts"][is_packet]["values"][name] = typed
    edit = DraftEdit(draft, None)
    [row] = [row for row in edit.forms[is_packet].fields if row.path == (name,)]
    assert (edit.whole is None) == bool(row.error)
    return row


@settings(max_examples=30)
@given(
    st.sampled_from(system_versions()).flatmap(
        lambda version: testing.telegrams(version=version) | testing.radio_messages(version=version)
    )
)
def test_a_draft_keeps_every_bit_and_so_does_each_export(whole):
    edit = DraftEdit(json.loads(json.dumps(draft_of(whole))), None)
    assert edit.whole == whole
    rows = [row for form in edit.forms for row in form.fields]
    assert {row.at for row in rows if row.width} <= {field.offset for field in whole.fields()}
    assert all(row.was is None for row in rows)
    texts = exported(edit)
    assert run(texts["Python"]) == [texts["Hex"]] == [whole.hex()]
    for form in ("Listing", "JSON"):
        assert [found.telegram for found in read_capture(texts[form])] == [whole]
    if texts.get("Shaped bits"):
        assert texts["Shaped bits"] == airgap.shape(whole).to_bytes().hex()


@pytest.mark.parametrize("version", system_versions())
def test_every_header_and_message_starts_with_no_spare_value(version):
    for layout in openings(language(version)):
        whole = DraftEdit(new_draft(version, layout.name, None), None).whole
        assert (type(whole.header).__name__, whole.version) == (layout.name, version)
        assert not any(field.spare for field in whole.fields())


@pytest.mark.parametrize(
    ("layout", "name", "typed", "raw"),
    [
        ("Level1MovementAuthority", "V_MAIN", {"value": "100"}, 20),
        ("Level1MovementAuthority", "V_MAIN", {"value": " 100km/h "}, 20),
        ("Level1MovementAuthority", "V_MAIN", {"raw": "100"}, 100),
        ("Level1MovementAuthority", "V_MAIN", {"raw": "0x14"}, 20),
        ("Level1MovementAuthority", "T_EMA", {"value": "Infinite"}, 1023),
        ("Level1MovementAuthority", "Q_DIR", {"raw": "3"}, 3),
        ("MovementAuthorityMessage", "NID_LRBG", {"value": "357/104"}, 357 * 2**14 + 104),
    ],
)
def test_a_value_is_physical_in_one_box_and_raw_in_the_other(layout, name, typed, raw):
    assert typed_into(layout, name, typed).raw == str(raw)


@pytest.mark.parametrize(
    ("layout", "name", "typed", "cause"),
    [
        ("Level1MovementAuthority", "V_MAIN", {"value": "163"}, "not a multiple of 5 km/h"),
        ("Level1MovementAuthority", "V_MAIN", {"value": "100 m"}, "km/h"),
        ("Level1MovementAuthority", "V_MAIN", {"value": ""}, "needs a value"),
        ("Level1MovementAuthority", "V_MAIN", {"raw": "100 km/h"}, "a whole number"),
        ("Level1MovementAuthority", "V_MAIN", {"raw": "128"}, "does not fit 7 bits"),
        ("Level1MovementAuthority", "L_ENDSECTION", {"value": "12.5"}, "not a multiple of 1 m"),
        ("TemporarySpeedRestriction", "D_TSR", {"value": "20 ch"}, "20 chains is 402.336 m"),
        ("TemporarySpeedRestriction", "D_TSR", {"value": "0x14"}, "go in the raw box"),
        ("TemporarySpeedRestriction", "NID_TSR", {"value": "11 b"}, "go in the raw box"),
        ("Level1MovementAuthority", "T_EMA", {"value": "1 h"}, "write an amount in s"),
        ("Level1MovementAuthority", "V_MAIN", {"value": "700"}, "600 km/h is the most"),
        ("PlainText", "X_TEXT", {"value": "5 €"}, "Latin-1"),
        ("PlainText", "X_TEXT", {"value": "x" * 256}, "255 is the most"),
        ("ExternalData", "OTHER_DATA", {"value": "12"}, "0b0110"),
        ("UnknownPacket", "NID_PACKET", {"raw": "12"}, "knows packet 12"),
    ],
)
def test_a_wrong_value_is_refused_at_its_field(layout, name, typed, cause):
    assert cause in typed_into(layout, name, typed).error


def test_a_new_scale_keeps_the_distances_or_names_those_that_it_cannot_hold():
    draft = draft_of(etcs.decode(AUTHORITY))
    authority = draft["parts"][1]["values"]
    authority["Q_SCALE"] = {"value": "10 m"}
    assert DraftEdit(draft, None).faults == [
        "packet 12, L_ENDSECTION: 9066 m is not a multiple of 10 m; choose a smaller Q_SCALE"
    ]
    authority["L_ENDSECTION"] = {"value": "9060"}
    packet = DraftEdit(draft, None).whole.packets[0]
    assert (packet.Q_SCALE, packet.L_ENDSECTION, packet.D_DP) == (2, 906, 1)


def test_a_value_that_a_qualifier_leaves_out_comes_back_with_it():
    draft = draft_of(etcs.decode(AUTHORITY))
    draft["parts"][1]["values"]["Q_DANGERPOINT"] = {"value": "no"}
    assert DraftEdit(draft, None).whole.packets[0].D_DP is None
    draft["parts"][1]["values"]["Q_DANGERPOINT"] = {"value": "yes"}
    assert DraftEdit(draft, None).whole.hex() == AUTHORITY


def test_the_layouts_follow_m_version():
    draft = draft_of(etcs.Telegram(etcs.decode(AUTHORITY).header, [text_packet("a\n\\x41")]))
    draft["parts"][0]["values"]["M_VERSION"] = {"value": "3.0"}
    whole = DraftEdit(draft, None).whole
    [text] = whole.packets
    assert (whole.version, text.NID_PACKET, text.X_TEXT) == ("3.0", 73, "a\n\\x41")

    draft["parts"].append({"layout": "VirtualBaliseCoverMarker", "values": {}})
    draft["parts"][0]["values"]["M_VERSION"] = {"value": "1.0"}
    edit = DraftEdit(draft, None)
    assert (edit.whole, draft["version"]) == (None, "3.0")
    assert edit.forms[2].errors == ["version 1.0 has no VirtualBaliseCoverMarker"]


@settings(max_examples=30)
@given(testing.radio_messages(version="2.1"), st.sampled_from(system_versions()))
def test_a_change_of_version_is_to_versions_or_marks_what_it_refuses(message, version):
    edit = DraftEdit(draft_of(message) | {"wanted": version}, None)
    try:
        assert edit.whole == etcs.to_version(message, version)
    except etcs.EncodeError:
        assert edit.whole is None
        assert any(form.errors or any(row.error for row in form.fields) for form in edit.forms)


def test_of_two_packets_only_the_one_with_no_meaning_is_marked():
    change = v2_1.TractionChange(Q_DIR=1, D_TRACTION="50 m", M_VOLTAGE=0)
    header = v2_1.BaliseHeader(NID_C=1, NID_BG=2, Q_LINK=1)
    draft = draft_of(etcs.Telegram(header, [change, change.replace(M_VOLTAGE=1, NID_CTRACTION=0)]))
    draft["parts"][0]["values"]["M_VERSION"] = {"value": "1.0"}
    marked = [
        [row.name for row in form.fields if row.error] for form in DraftEdit(draft, None).forms
    ]
    assert marked == [[], [], ["NID_CTRACTION"]]


def test_a_list_of_fixed_length_starts_full_and_has_no_counter():
    definitions = etcs.load_definitions(Path(__file__).parents[1] / "derived/applications")
    draft = new_draft("2.1", "BaliseHeader", definitions)
    own = [
        each for each in language("2.1", definitions).all_packets(DOWN) if each.definitions.files
    ]
    draft["parts"] += [{"layout": each.name, "values": {}} for each in own]
    rows = [row for form in DraftEdit(draft, definitions).forms for row in form.rows]
    fixed = [row for row in rows if isinstance(row, ListRow) and row.counter is None]
    assert fixed
    assert all(len(row.entries) == row.least == row.most for row in fixed)


def test_a_spare_value_is_sent_marked_and_found():
    draft = draft_of(etcs.decode(AUTHORITY))
    draft["parts"][1]["values"]["V_MAIN"] = {"raw": "125"}
    edit = DraftEdit(draft, None)
    assert [row.name for row in edit.forms[1].fields if row.spare] == ["V_MAIN"]
    assert any("V_MAIN" in each["message"] for each in edit.view(Settings())["findings"])
    assert run(exported(edit)["Python"]) == [edit.whole.hex()]


def test_a_draft_is_judged_with_the_rest_of_its_group():
    def errors(draft):
        findings = DraftEdit(draft, None).view(Settings())["findings"]
        return [each["message"] for each in findings if "M_MCOUNT" in each["message"]]

    header = v1_0.BaliseHeader(NID_C=1, NID_BG=2, N_TOTAL=1, M_MCOUNT=7, Q_LINK=0)
    draft = draft_of(etcs.Telegram(header), [etcs.Telegram(header.replace(N_PIG=1))])
    assert not errors(draft)
    draft["parts"][0]["values"]["M_MCOUNT"] = {"raw": "8"}
    assert errors(draft)


def test_the_python_is_written_in_the_fields_own_units():
    source = exported(DraftEdit(draft_of(etcs.decode(AUTHORITY)), None))["Python"]
    assert 'v1_0.Level1MovementAuthority(\n            Q_DIR="nominal",' in source
    assert 'V_MAIN="100 km/h"' in source


def test_users_own_packets_get_their_forms(tmp_path, client_with):
    (tmp_path / "lamp.toml").write_text(OWN_PACKET)
    definitions = etcs.load_definitions(tmp_path)
    client = client_with(definitions=definitions)
    draft = client.get("/token/new/2.1/BaliseHeader").json
    assert "Lamp" in [
        each["layout"] for each in client.post("/token/edit", json=draft).json["addable"]
    ]
    colours = [{"M_COLOUR": {"value": "green"}}, {}]
    draft["parts"].append({"layout": "Lamp", "values": {"colours": colours}})
    lamp = etcs.vocabulary("2.1", definitions=definitions).Lamp(Q_DIR=1, colours=[1, 0])
    built = etcs.Telegram(v2_1.BaliseHeader(NID_C=0, NID_BG=0, Q_LINK=0), [lamp])
    assert run(client.post("/token/export", json=draft).json[-1]["text"]) == [built.hex()]
    assert DraftEdit(draft_of(built), definitions).whole == built


@pytest.mark.parametrize(("text", "is_helped"), [("12.5", True), ("12.55", False), ("-5", False)])
def test_a_distance_between_two_steps_names_the_scale_if_that_helps(text, is_helped):
    variable = variable_in("2.1", "D_TSR")
    with pytest.raises(ValueError, match=text) as refusal:
        raw_from({"value": text}, variable, Decimal(1))
    assert ("choose a smaller Q_SCALE" in str(refusal.value)) == is_helped
