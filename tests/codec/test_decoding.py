import copy
import pickle

import pytest
from bitstring import Bits
from samples import AUTHORITY, EMPTY, balise, packed, packet

import etcs_codec as etcs


def field(whole, name):
    return next(each for each in whole.fields() if each.name == name)


def test_a_telegram_has_the_standards_names_and_raw_values():
    telegram = etcs.decode(AUTHORITY)
    assert (telegram.header.NID_BG, telegram.packets[0].L_ENDSECTION) == (104, 9066)
    assert [packet.NID_PACKET for packet in telegram.packets] == [12, 21, 27, 5]
    assert [link.NID_BG for link in telegram.packets[3].links] == [3100, 212, 100]
    assert telegram.packets[0].T_ENDTIMER is None
    assert (telegram.bit_length, telegram.version) == (412, "1.0")
    assert etcs.encode(telegram) == Bits(f"0x{AUTHORITY}")[:412]


@pytest.mark.parametrize(
    "data",
    [
        EMPTY.upper(),
        f"0x{EMPTY}",
        EMPTY[:-1],
        bytes.fromhex(EMPTY).hex(" "),
        "0x" + bytes.fromhex(EMPTY).hex(" ").replace(" ", " 0x"),
        bytes.fromhex(EMPTY),
        bytearray.fromhex(EMPTY),
        Bits(f"0x{EMPTY}")[:58],
        EMPTY + "0123456789",
    ],
)
def test_every_spelling_of_the_bits_reads_the_same(data):
    assert etcs.decode(data).hex() == EMPTY


def test_fields_have_places_values_and_meanings():
    speed = field(etcs.decode(AUTHORITY), "V_MAIN")
    assert (speed.raw, speed.offset, speed.width) == (20, 75, 7)
    assert (speed.value, speed.unit, speed.meaning) == (100, "km/h", "100 km/h")


@pytest.mark.parametrize(("scale", "metres"), [(0, 12.3), (1, 123), (2, 1230), (3, None)])
def test_distances_follow_q_scale(scale, metres):
    restriction = packet(65, (2, scale), (8, 1), (15, 123), (15, 1), (1, 0), (7, 6))
    assert field(etcs.decode(balise(*restriction)), "D_TSR").value == metres


def test_a_special_value_has_its_name_and_no_measure():
    profile = packet(21, (2, 1), (15, 0), (1, 0), (8, 255), (5, 0))
    gradient = field(etcs.decode(balise(*profile)), "G_A")
    assert (gradient.value, gradient.spare) == (None, False)
    assert "end" in gradient.meaning


def test_spare_values_and_unknown_packets_are_marked_and_kept():
    digits = balise(*packet(132, (1, 0), direction=3), *packet(222, (11, 0b00101100101)))
    telegram = etcs.decode(digits)
    assert [f.name for f in telegram.fields() if f.spare] == ["Q_DIR", "NID_PACKET"]
    assert Bits("0b00101100101") == telegram.packets[1].OTHER_DATA
    assert str(telegram).count("SPARE") == 2
    for again in (
        telegram,
        etcs.from_dict(telegram.to_dict()),
        etcs.from_fields(telegram.fields()),
    ):
        assert again.hex() == digits


def test_a_loop_message_has_a_header_of_33_bits():
    telegram = etcs.decode(packed((1, 1), (7, 33), (1, 1), (10, 357), (14, 9), (8, 255)))
    assert (telegram.header.NID_LOOP, telegram.bit_length, telegram.version) == (9, 41, "2.1")


def test_the_cover_marker_has_no_direction_or_length():
    assert etcs.decode(balise((8, 0), (6, 5), version=32)).packets[0].NID_VBCMK == 5


def test_a_newer_y_reads_as_the_newest_known_and_keeps_its_bits():
    digits = balise(version=39)
    assert (etcs.decode(digits).version, etcs.decode(digits).hex()) == ("2.3", digits)


@pytest.mark.parametrize("code", [0, 15, 64, 127])
def test_an_unknown_x_needs_a_version(code):
    digits = balise(version=code)
    with pytest.raises(etcs.DecodeError, match="not known") as refused:
        etcs.decode(digits)
    assert (refused.value.path, refused.value.bit_offset) == ("header, M_VERSION", 1)
    assert etcs.from_dict(etcs.decode(digits, version="2.1").to_dict()).hex() == digits


def test_an_error_gives_the_path_the_bit_and_what_was_read():
    with pytest.raises(etcs.DecodeError) as refused:
        etcs.decode(Bits(f"0x{AUTHORITY}")[:345])
    error = refused.value
    assert str(error) == "packet 5, links[1].NID_BG at bit 342: needs 14 bits, 3 left"
    assert error.partial == tuple(f for f in etcs.decode(AUTHORITY).fields() if f.offset < 342)
    assert pickle.loads(pickle.dumps(error)) == error


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (balise((8, 132), (2, 1), (13, 25), (1, 0), (1, 0)), "says 25 bits, but .* take 24"),
        (balise((8, 222), (2, 1), (13, 5)), "says 5 bits, but .* take 23"),
        (balise((8, 222), (2, 1), (13, 900)), "needs 877 bits"),
        (EMPTY[:13], "ends without packet 255"),
        ("", "Q_UPDOWN at bit 0"),
        ("90z2", "not hex: 'z'"),
        ("90" * 10_000, "beyond the limit"),
    ],
)
def test_wrong_structure_is_refused_with_its_cause(data, cause):
    with pytest.raises(etcs.DecodeError, match=cause):
        etcs.decode(data)


def test_objects_compare_by_value_and_cannot_change():
    telegram = etcs.decode(AUTHORITY)
    assert {telegram, etcs.decode(AUTHORITY), copy.deepcopy(telegram)} == {telegram}
    assert telegram != etcs.decode(EMPTY)
    targets = [(telegram, "header"), (telegram.header, "NID_BG"), (telegram.packets[0], "other")]
    for target, name in [*targets, (telegram.fields()[0], "raw")]:
        with pytest.raises(AttributeError):
            setattr(target, name, 1)
