"""Radio messages, laid out here by the standard's widths, and faults seen in other decoders."""

import pytest
from samples import message, packet, position_report

import etcs_codec as etcs
from etcs_codec import v1_0, v2_1

LINKING = packet(5, (2, 1), (15, 9), (1, 0), (14, 7), (1, 1), (2, 2), (6, 5), (5, 0))
AUTHORITY = packet(15, (2, 1), (7, 0), (10, 0), (5, 0), (15, 900), (4, 0))
SIZES = [(12, 200), (7, 32), (8, 1), (7, 3), (2, 0)]
OLD_TRAIN_DATA = packet(11, (32, 0x1234FFFF), (15, 4), *SIZES, (5, 0), (5, 0), direction=None)
NEW_TRAIN_DATA = packet(11, (4, 2), (15, 4), *SIZES, (10, 16), (5, 0), (5, 0), direction=None)
SESSION = {"Q_DIR": 1, "Q_RBC": 1, "NID_C": 1, "NID_RBC": 1, "Q_SLEEPSESSION": 0}


def meanings(whole):
    return {field.name: field.meaning for field in whole.fields()}


def test_a_built_message_has_its_length_and_is_padded_with_zeros():
    variables = v2_1.GeneralMessage(T_TRAIN=1000, M_ACK=0, NID_LRBG=(357, 104))
    link = {"D_LINK": 9, "NID_BG": 7, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 2, "Q_LOCACC": 5}
    built = etcs.RadioMessage(variables, [v2_1.Linking(Q_DIR=1, Q_SCALE=1, links=[link])])
    assert built.hex() == message(24, *LINKING)
    assert built == etcs.decode_radio(built.hex(), version="2.1")
    assert meanings(built)["NID_LRBG"] == "NID_C 357, NID_BG 104"
    assert etcs.RadioMessage(variables).hex() == message(24)


def test_packet_255_is_an_error_by_radio():
    with pytest.raises(etcs.DecodeError, match=r"packet 255 at bit 75: .* never sent by radio"):
        etcs.decode_radio(message(24, (8, 255)), version="2.1")


def test_a_number_means_another_packet_from_the_train():
    running_number = packet(5, (32, 0x4711FFFF), direction=None)
    up = message(136, *position_report(), *running_number, from_train=True)
    assert meanings(etcs.decode_radio(up, version="2.1"))["NID_OPERATIONAL"] == "4711"
    assert etcs.decode_radio(message(24, *LINKING), version="2.1").packets[0].title == "Linking"


def test_message_45_carries_an_orientation():
    assert etcs.decode_radio(message(45, (1, 1)), version="2.1").header.Q_ORIENTATION == 1


@pytest.mark.parametrize("version", ["2.0", "2.1", "3.0"])
def test_message_9_may_carry_packet_49(version):
    read = etcs.decode_radio(message(9, *AUTHORITY, *packet(49, (5, 0))), version=version)
    assert [each.NID_PACKET for each in etcs.RadioMessage(read.header, read.packets).packets] == [
        15,
        49,
    ]


@pytest.mark.parametrize(
    ("data", "right", "wrong"), [(OLD_TRAIN_DATA, "1.0", "2.1"), (NEW_TRAIN_DATA, "2.1", "1.0")]
)
def test_train_data_differs_between_versions_1_and_2(data, right, wrong):
    digits = message(129, *position_report(), *data, from_train=True)
    assert etcs.decode_radio(digits, version=right).packets[1].L_TRAIN == 200
    with pytest.raises(etcs.DecodeError, match="packet 11"):
        etcs.decode_radio(digits, version=wrong)


def test_the_shifted_reference_is_signed():
    digits = message(33, (2, 1), (16, -5), *AUTHORITY)
    read = etcs.decode_radio(digits, version="2.1")
    assert (read.header.D_REF, meanings(read)["D_REF"], read.hex()) == (-5, "-5 m", digits)


@pytest.mark.parametrize("written", ["0031205551234", "0031 20 555-1234", "0031205551234FFF"])
def test_telephone_numbers_are_written_as_digits(written):
    session = v1_0.SessionManagement(NID_RADIO=written, **SESSION)
    assert session.NID_RADIO == 0x0031205551234FFF
    assert meanings(session)["NID_RADIO"] == "0031205551234"


def test_a_plus_sign_is_no_digit():
    with pytest.raises(etcs.EncodeError, match="international prefix"):
        v1_0.SessionManagement(NID_RADIO="+31205551234", **SESSION)


def test_a_network_is_written_as_digits():
    registration = v2_1.RadioNetworkRegistration(Q_DIR=1, NID_MN="21451")
    assert (registration.NID_MN, meanings(registration)["NID_MN"]) == (0x21451F, "21451")


@pytest.mark.parametrize(
    "written", [["freight P", "passenger"], "freight P, passenger", "000 0000 0000 0101", "0b101"]
)
def test_train_categories_are_written_as_names_or_bits(written):
    digits = message(129, *position_report(), *NEW_TRAIN_DATA, from_train=True)
    data = etcs.decode_radio(digits, version="2.1").packets[1].replace(NC_TRAIN=written)
    assert (data.NC_TRAIN, meanings(data)["NC_TRAIN"]) == (5, "freight P, passenger")


@pytest.mark.parametrize(
    ("digits", "cause"),
    [
        (message(24) + "00", "L_MESSAGE at bit 8: says 10 bytes, but there are 11"),
        (message(3), "message 3 needs packet 15"),
        (message(3, *LINKING), "message 3 needs packet 15"),
        (message(41, *LINKING), "takes no packet"),
        (message(99), "version 2.1 has no message 99"),
    ],
)
def test_a_malformed_message_is_refused(digits, cause):
    with pytest.raises(etcs.DecodeError, match=cause):
        etcs.decode_radio(digits, version="2.1")


def test_without_a_version_only_readings_that_agree_are_given():
    assert etcs.decode_radio(message(24, *LINKING)).packets[0].links[0].NID_BG == 7
    condition = packet(68, (2, 1), (1, 0), (15, 0), (15, 9), (4, 1), (5, 0))
    with pytest.raises(etcs.DecodeError, match=r"readings differ: M_TRACKCOND .* in 1\.0, 1\.1;"):
        etcs.decode_radio(message(24, *condition))


def versions_in(*messages, version=None):
    results = list(etcs.decode_lines(messages, radio=True, version=version))
    assert [result.error for result in results] == [None] * len(messages)
    return [result.telegram.version for result in results]


def test_a_log_follows_message_32_until_the_next_session():
    report = message(136, *position_report(), from_train=True)
    start = message(155, from_train=True)
    log = [report, message(32, (7, 16)), report, start, report]
    assert versions_in(*log, version="2.0") == ["2.0", "1.0", "1.0", "1.0", "2.0"]


@pytest.mark.parametrize(
    ("answer", "mode_bits", "spoken"),
    [
        (packet(2, (7, 33), (5, 1), (7, 16), direction=None), 4, "2.1"),
        (packet(3, (5, 0), direction=None), 4, "2.1"),
        (packet(2, (7, 34), (5, 0), direction=None), 5, "2.2"),
        (packet(2, (7, 48), (5, 1), (7, 35), direction=None), 5, "2.3"),
    ],
)
def test_a_newer_rbc_speaks_the_trains_version(answer, mode_bits, spoken):
    established = message(159, *answer, from_train=True)
    report = message(136, *position_report(mode_bits), from_train=True)
    assert versions_in(message(32, (7, 35)), established, report) == ["2.3", spoken, spoken]
