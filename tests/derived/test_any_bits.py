"""Whatever the bits, both readers give the same object, or both refuse in their own way."""

import random

import construct
import pytest
from derived import corpus
from hypothesis import given
from hypothesis import strategies as st

import etcs_codec as etcs
from etcs_codec import testing


def assert_readers_agree(data, kind, version, definitions=None):
    decode = etcs.decode if kind is etcs.Telegram else etcs.decode_radio
    form = etcs.as_construct(kind, version=version, definitions=definitions)
    if kind is etcs.RadioMessage:
        form = construct.FocusedSeq("message", "message" / form, construct.Terminated)
    try:
        whole = decode(data, version=version, definitions=definitions)
    except etcs.DecodeError as refusal:
        assert 0 <= refusal.bit_offset <= len(data) * 8
        with pytest.raises(construct.ConstructError):
            form.parse(data)
        return None
    assert form.parse(data) == whole
    fields = whole.fields()
    used = fields[-1].offset + fields[-1].width
    assert etcs.encode(whole).bin[:used] == "".join(f"{byte:08b}" for byte in data)[:used]
    assert etcs.from_dict(whole.to_dict(), definitions=definitions) == whole
    assert etcs.from_fields(fields, version=whole.version, definitions=definitions) == whole
    return whole


@pytest.mark.parametrize("version", corpus.VERSIONS)
def test_every_layout_with_a_wrong_bit(version):
    chance, outcomes = random.Random(version), set()
    for layout in corpus.layouts(version) + corpus.layouts(version, corpus.OWN):
        for whole in corpus.wholes(layout)[-2:]:
            data = bytearray.fromhex(whole.hex())
            own_bits = whole.packets[-1].bit_length if layout.kind == "packet" else len(data) * 8
            at = chance.randrange(max(whole.bit_length - own_bits - 8, 0), whole.bit_length)
            data[at // 8] ^= 0x80 >> at % 8
            told = None if isinstance(whole, etcs.Telegram) else version
            read = assert_readers_agree(bytes(data), type(whole), told, layout.definitions)
            outcomes.add(read is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("version", corpus.VERSIONS)
def test_every_packet_and_message_number_before_random_bytes(version):
    chance = random.Random(version)
    header = etcs.vocabulary(version).BaliseHeader(NID_C=1, NID_BG=2, Q_LINK=0)
    opening = etcs.encode(etcs.Telegram(header))[:-8]
    for number in range(256):
        size = chance.randrange(3, 60)
        noise = bytes([number]) + chance.randbytes(size - 1)
        assert_readers_agree((opening + noise).to_bytes(), etcs.Telegram, None)
        # With the right L_MESSAGE, so that reading goes on into the packets.
        message = bytes([number, size >> 2, (size & 3) << 6 | noise[2] & 63]) + noise[3:]
        assert_readers_agree(message, etcs.RadioMessage, version)


@given(st.binary(max_size=120), st.sampled_from(corpus.VERSIONS))
def test_any_bytes(data, version):
    assert_readers_agree(data, etcs.Telegram, None)
    assert_readers_agree(data, etcs.Telegram, version)
    assert_readers_agree(data, etcs.RadioMessage, version)


@given(testing.telegrams(medium=None, spare=True, definitions=corpus.OWN))
def test_telegrams_with_spare_values(telegram):
    data = bytes.fromhex(telegram.hex())
    assert assert_readers_agree(data, etcs.Telegram, None, corpus.OWN) == telegram
    assert etcs.as_construct(etcs.Telegram).build(telegram) == data


@given(testing.radio_messages(spare=True, definitions=corpus.OWN))
def test_messages_with_spare_values(message):
    data = bytes.fromhex(message.hex())
    assert assert_readers_agree(data, etcs.RadioMessage, message.version, corpus.OWN) == message
    assert etcs.as_construct(etcs.RadioMessage, version=message.version).build(message) == data


def test_a_fixed_value_is_not_looked_for_in_the_next_packet():
    v = etcs.vocabulary("2.1", definitions=corpus.OWN)
    telegram = etcs.Telegram(
        v.BaliseHeader(NID_C=1, NID_BG=1, Q_LINK=0),
        [v.ExternalData(Q_DIR=1, NID_XUSER=0), v.UnknownPacket(NID_PACKET=165, Q_DIR=1)],
    )
    data = bytes.fromhex(telegram.hex())
    assert assert_readers_agree(data, etcs.Telegram, None, corpus.OWN) == telegram
