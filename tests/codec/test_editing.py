"""Finding, replacing and comparing the parts of a telegram, and the metres that must not change."""

import copy
import dataclasses
import pickle
import pydoc
from decimal import Decimal

import pandas
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import AUTHORITY

import etcs_codec as etcs
from etcs_codec import airgap, metres, testing, v1_0, v2_1

TELEGRAM = etcs.decode(AUTHORITY)
HEADER = v2_1.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK=0)
TSR = v2_1.TemporarySpeedRestriction(
    Q_DIR=1, NID_TSR=1, D_TSR=metres(500), L_TSR=metres(200), Q_FRONT=0, V_TSR=12
)
GENERAL = v2_1.GeneralMessage(T_TRAIN=1, M_ACK=0, NID_LRBG=(357, 104))
LINK = {"NID_BG": 7, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 2, "Q_LOCACC": 5}


def linking(*distances):
    return v2_1.Linking(Q_DIR=1, links=({"D_LINK": metres(d), **LINK} for d in distances))


def distances(packet):
    return {f.path: f.value for f in packet.fields() if f._variable.scaled_by}


def link_metres(packet):
    return list(distances(packet).values())


def test_a_packet_is_found_by_number_or_class():
    assert TELEGRAM.packet(5) is TELEGRAM.packet(v1_0.Linking) is TELEGRAM.packets[3]
    assert TELEGRAM.packet(65) is TELEGRAM.packet(v1_0.TsrRevocation) is None
    with pytest.raises(etcs.UsageError, match=r"its Linking is of version 1\.0"):
        TELEGRAM.packet(v2_1.Linking)
    with pytest.raises(etcs.UsageError, match="number or class"):
        TELEGRAM.packet("5")


def test_a_field_is_found_by_name_or_path():
    authority, links = TELEGRAM.packet(12), TELEGRAM.packet(5)
    speed = authority.field("V_MAIN")
    assert (speed.value, speed.unit, speed.meaning) == (100, "km/h", "100 km/h")
    assert authority.field("V_EMA").name == "V_LOA"
    assert authority.field("T_OL") is links.field("links[9].D_LINK") is None
    assert links.field("NID_BG").raw == 3100
    assert links.field("links[2].D_LINK").value == links.links[2].field("D_LINK").value == 295
    assert links.links[2].field("NID_BG").offset == 16
    assert TELEGRAM.field("NID_BG") == TELEGRAM.header.field("NID_BG")
    assert TELEGRAM.field("packet 5, links[1].NID_BG").raw == 212
    assert GENERAL.field("NID_LRBG").value == (357, 104)
    for part in (authority, TELEGRAM):
        with pytest.raises(etcs.UsageError, match="did you mean V_MAIN"):
            part.field("V_MIAN")


def test_a_variable_that_is_not_sent_is_not_taken_from_a_list():
    section = {"L_SECTION": 5, "T_SECTIONTIMER": 9, "D_SECTIONTIMERSTOPLOC": 1}
    authority = TELEGRAM.packet(12).replace(sections=[section])
    assert authority.field("T_SECTIONTIMER") is None
    assert authority.field("sections[0].T_SECTIONTIMER").value == 9


def test_parts_are_replaced_and_lengths_follow():
    shorter = TELEGRAM.replace(packets=TELEGRAM.packets[:1])
    assert shorter == etcs.Telegram(TELEGRAM.header, TELEGRAM.packets[:1])
    assert shorter.replace(header=shorter.header.replace(NID_BG=9)).header.NID_BG == 9
    assert TELEGRAM.replace(packets=[]).packets == ()
    message = etcs.RadioMessage(GENERAL)
    assert (message.header.L_MESSAGE, message.replace(packets=[TSR]).header.L_MESSAGE) == (10, 19)
    with pytest.raises(etcs.EncodeError, match="to_version"):
        TELEGRAM.replace(header=TELEGRAM.header.replace(M_VERSION="2.1"))
    with pytest.raises(etcs.EncodeError, match="may not carry it"):
        message.replace(packets=[v2_1.DangerForShunting(Q_DIR=1, Q_ASPECT=0)])


def test_a_telegram_that_was_read_as_another_version_can_be_edited():
    read = etcs.decode(etcs.Telegram(HEADER).hex(), version="2.0")
    assert read.replace(header=read.header.replace(NID_BG=9)).header.M_VERSION == 33


@given(testing.packets(direction=None, spare=True))
def test_a_lone_packet_comes_back_from_its_hex(packet):
    assert bytes(packet).hex() == packet.hex()
    if packet.is_known:
        assert etcs.decode_packet(packet.hex(), version=packet.version) == packet


def test_only_padding_may_follow_a_lone_packet():
    assert bytes(TELEGRAM) == bytes.fromhex(TELEGRAM.hex())
    assert etcs.decode_packet(TSR.hex() + "0000", version="2.1") == TSR
    with pytest.raises(etcs.DecodeError, match="73 bits that are not padding"):
        etcs.decode_packet(TSR.hex() * 2, version="2.1")


def test_differences_are_data():
    old = etcs.Telegram(HEADER, [TSR, linking(500)])
    assert etcs.diff(old, etcs.decode(old.hex())) == []
    (faster,) = etcs.diff(old, old.replace(packets=[TSR.replace(V_TSR=16), linking(500)]))
    assert (faster.path, faster.old.value, faster.new.value) == ("packet 65, V_TSR", 60, 80)
    removed = etcs.diff(old, old.replace(packets=[linking(500)]))
    assert [(each.path, each.new) for each in removed] == [(f.path, None) for f in TSR.fields()]
    (order,) = etcs.diff(old, old.replace(packets=old.packets[::-1]))
    assert (order.path, order.old.raw, order.new.raw) == ("order of packets", 65, 5)
    rescaled = etcs.diff(TSR, TSR.replace(Q_SCALE=2))
    assert [each.new.name for each in rescaled] == ["Q_SCALE", "D_TSR", "L_TSR"]


def test_entries_keep_their_metres_in_another_packet():
    a, b = linking(500), etcs.decode_packet(linking(250.5).hex(), version="2.1")
    assert link_metres(a.replace(links=a.links + b.links)) == [500, 250.5]
    assert link_metres(b.replace(links=linking(30_000).links)) == [30_000]
    assert link_metres(v2_1.Linking(Q_DIR=1, links=a.links + b.links)) == [500, 250.5]
    assert link_metres(v2_1.Linking(Q_DIR=1, Q_SCALE=2, links=a.links)) == [500]
    (link,) = b.links
    for moved in (link.replace(NID_BG=9), copy.copy(link), pickle.loads(pickle.dumps(link))):
        assert (moved.D_LINK, link_metres(a.replace(links=[moved]))) == (2505, [250.5])
    with pytest.raises(etcs.EncodeError, match=r"250\.5 m is not a multiple of 1 m"):
        a.replace(links=linking(30_000).links + b.links)


def test_a_measure_leaves_the_other_distances_alone():
    for changes in ({}, {"Q_SCALE": "10 cm"}):
        assert link_metres(TSR.replace(D_TSR=metres(12.5), **changes)) == [12.5, 200]
    assert link_metres(TSR.replace(D_TSR="12.5 m", L_TSR=300)) == [12.5, 300]
    assert TSR.replace(Q_SCALE=0).replace(D_TSR=metres(10)).Q_SCALE == 0


def test_raw_edits_stay_raw():
    assert link_metres(TSR.replace(Q_SCALE="10 cm")) == [50, 20]
    packet = linking(500)
    by_hand = [link.replace(D_LINK=link.D_LINK // 10) for link in packet.links]
    assert link_metres(packet.replace(Q_SCALE=2, links=by_hand)) == [500]
    assert link_metres(packet.replace(Q_SCALE=2)) == [5000]
    with pytest.raises(etcs.EncodeError, match="does not fit 15 bits"):
        TSR.replace(D_TSR=metres(10), L_TSR=40_000)


WITH_DISTANCES = [3, 5, 12, 15, 21, 27, 41, 51, 65, 68, 70, 72, 79, 80, 88]


@given(testing.packets(packets=WITH_DISTANCES), st.data())
def test_no_replace_with_measures_changes_a_distance_that_it_was_not_given(packet, data):
    before = distances(packet)
    if not before:
        return
    path = data.draw(st.sampled_from(sorted(before)))
    amount = data.draw(st.integers(0, 3000)) * data.draw(st.sampled_from([Decimal("0.1"), 1, 100]))
    scale = data.draw(st.sampled_from([{}, {}, {"Q_SCALE": 0}, {"Q_SCALE": 1}, {"Q_SCALE": 2}]))

    def changes(record, steps):
        key, _, index = steps[0].rstrip("]").partition("[")
        if not index:
            return {key: metres(amount)}
        entries = list(getattr(record, key))
        entries[int(index)] = entries[int(index)].replace(**changes(entries[int(index)], steps[1:]))
        return {key: entries}

    wanted = before | {path: float(amount)}
    try:
        changed = packet.replace(**changes(packet, path.split(", ")[1].split(".")), **scale)
    except etcs.EncodeError:
        # Refused only if no step that is allowed holds every distance.
        steps = [(1, 10, 100)[raw] for raw in scale.values() or range(3)]
        tenths = [round(10 * each) for each in wanted.values() if each is not None]
        assert not any(all(n % step == 0 and n < 32766 * step for n in tenths) for step in steps)
    else:
        assert distances(changed) == wanted


@pytest.mark.parametrize(
    ("amount", "meant"),
    [((12.345 - 11.2) * 1000, "1145"), (0.1 + 0.2, "0.3"), ((912.3451 - 912.345) * 1000, "0.1")],
)
def test_a_floats_last_digits_are_no_fraction(amount, meant):
    assert str(metres(amount)) == f"{meant} m"


def test_a_true_fraction_is_still_refused():
    with pytest.raises(etcs.EncodeError, match="not a multiple"):
        TSR.replace(D_TSR=metres(12.0001))


def test_an_error_lists_every_missing_keyword():
    with pytest.raises(etcs.EncodeError) as caught:
        v2_1.Linking(links=[{"D_LINK": "5 m", "Q_LOCACC": 1, "NID_BG": 1}])
    assert str(pickle.loads(pickle.dumps(caught.value))) == (
        "packet 5, Q_DIR: is missing; "
        "also missing: links[0].Q_LINKORIENTATION, links[0].Q_LINKREACTION"
    )


def test_help_shows_keywords_and_units():
    shown = pydoc.render_doc(v2_1.Level1MovementAuthority, renderer=pydoc.plaintext)
    for text in ("V_MAIN: ", "[km/h, in steps of 5 km/h]", "(if Q_OVERLAP is 1)", "L_SECTION: "):
        assert text in shown


def test_fields_make_a_table_of_their_public_attributes():
    table = pandas.DataFrame(TELEGRAM.fields())
    names = ["path", "name", "raw", "value", "unit", "meaning", "spare", "offset", "width"]
    assert list(table.columns) == names
    assert list(table.iloc[14][1:5]) == ["V_MAIN", 20, 100, "km/h"]
    assert dataclasses.replace(TELEGRAM.field("V_MAIN"), raw=8).value == 40


@pytest.mark.parametrize("form", ["long", "short"])
def test_shaped_bits_get_a_hint_and_unshape_takes_what_decode_takes(form):
    telegram = etcs.Telegram(HEADER, [TSR])
    shaped = airgap.shape(telegram, format=form)
    for given_as in (shaped, shaped.to_bytes(), shaped.to_bytes().hex(" ")):
        with pytest.raises(etcs.DecodeError, match=r"airgap\.unshape"):
            etcs.decode(given_as)
        assert etcs.decode(airgap.unshape(given_as, strict=True)) == telegram
    with pytest.raises(airgap.AirGapError, match="136 bits given"):
        airgap.unshape(telegram.hex())


def test_a_radio_message_is_measured_against_500_bytes(command):
    message = etcs.RadioMessage(GENERAL, [TSR] * 68)
    size = etcs.fit(message)
    assert (size.bits, size.capacity, size.fits) == (8 * 613, 4000, False)
    assert etcs.fit(message.replace(packets=[TSR] * 55)).fits
    result = command("fit", message.hex(), "--system-version", "2.1")
    assert (result.exit_code, "904 bits too many" in result.stdout) == (1, True)


def test_every_public_name_has_a_docstring():
    for module in (etcs, airgap, testing):
        for name in module.__all__:
            thing = getattr(module, name)
            assert thing.__doc__ and not thing.__doc__.startswith(f"{name}("), name
            for base in thing.__mro__ if isinstance(thing, type) else ():
                for key, member in vars(base).items() if "etcs" in base.__module__ else ():
                    if key[0] != "_" and (callable(member) or isinstance(member, property)):
                        assert member.__doc__, f"{name}.{key}"
