"""Inner lengths, fallback layouts and lists of fixed length, wherever definitions are used."""

import json
from pathlib import Path

import construct
import pytest
from hypothesis import given

import etcs_codec as etcs
from etcs_codec import batch, testing
from etcs_codec.codec.tree import tree

FOLDER = Path(__file__).parent / "applications"
CASES = Path(__file__).parents[1] / "cases" / "library"
OWN = etcs.load_definitions(FOLDER)
V = etcs.vocabulary("2.1", definitions=OWN)
HEADER = V.BaliseHeader(NID_C=71, NID_BG=311, Q_LINK=0)
DOORS = V.Doors(
    Q_DIR=1,
    label="A12",
    doors=[{"Q_OPEN": 1, "D_TSR": "2.5 m", "speeds": [1, 2]}, {"Q_OPEN": 0, "speeds": [3, 4]}],
    Q_FRONT=1,
)
ZONES = V.Zones(Q_DIR=1, zones=["411 m", "933 m"])
OTHER = V.AnyApplication(Q_DIR=1, NID_APP=3, OTHER_DATA="0b101010101")
TELEGRAM = etcs.Telegram(HEADER, [DOORS, ZONES, OTHER])


def test_the_bits_are_those_worked_out_by_hand():
    opening = "00101100 01 {:013b} 100110111 "
    doors = "10 00001100 00 01000001 00110001 00110010 "
    doors += "1 000000000011001 0000001 0000010 0 0000011 0000100 1"
    zones = "01 0101100 01 00010 000000110011011 000001110100101"
    other = "11 00000010 101010101"
    expected = [opening.format(n) + own for n, own in ((114, doors), (78, zones), (51, other))]
    assert etcs.encode(TELEGRAM).bin[50:-8] == "".join(expected).replace(" ", "")


def assert_read_alike(telegram):
    assert etcs.decode(telegram.hex(), definitions=OWN) == telegram
    form = etcs.as_construct(etcs.Telegram, definitions=OWN)
    assert form.build(telegram) == bytes(telegram)
    assert form.parse(bytes(telegram)) == telegram
    assert etcs.from_dict(telegram.to_dict(), definitions=OWN) == telegram
    assert etcs.from_fields(telegram.fields(), definitions=OWN) == telegram
    assert str(telegram) == tree(telegram.fields())


@given(testing.telegrams(packets=44, version="2.1", min_packets=1, definitions=OWN))
def test_every_reader_and_writer_agrees(telegram):
    assert_read_alike(telegram)


@given(testing.radio_messages(messages=77, definitions=OWN))
def test_a_message_has_them_too(message):
    assert message.header.L_APP == 21
    assert etcs.decode_radio(message.hex(), version=message.version, definitions=OWN) == message
    form = etcs.as_construct(etcs.RadioMessage, version=message.version, definitions=OWN)
    assert form.parse(form.build(message)) == message


def test_every_reader_refuses_a_wrong_inner_length(command):
    assert_read_alike(TELEGRAM)
    wrong = etcs.encode(TELEGRAM, override={"packet 44, L_APP": 45}).to_bytes()
    with pytest.raises(etcs.DecodeError, match=r"L_APP at bit 198: says 45 bits, but there are 44"):
        etcs.decode(wrong, definitions=OWN)
    with pytest.raises(construct.ConstructError):
        etcs.as_construct(etcs.Telegram, definitions=OWN).parse(wrong)
    assert command("decode", wrong.hex(), "--definitions", FOLDER, "--format", "summary").exit_code
    assert len(batch.decode([TELEGRAM.hex(), wrong.hex()], definitions=OWN).errors) == 1


def test_tables_hold_the_entries_of_a_list_of_fixed_length():
    tables = batch.decode([TELEGRAM.hex()] * 2, definitions=OWN)
    assert list(tables["Doors.doors"]["Q_OPEN"]) == [1, 0, 1, 0]
    assert list(tables["Doors.doors.speeds"]["V_TSR"]) == [1, 2, 3, 4] * 2


@pytest.mark.parametrize("form", ["fields", "json"])
def test_a_view_encodes_again(command, form):
    shown = command("decode", TELEGRAM.hex(), "--definitions", FOLDER, "--format", form).stdout
    assert command("encode", "-", "--definitions", FOLDER, stdin=shown).stdout.split() == [
        TELEGRAM.hex()
    ]


def test_vectors_reach_them(command):
    names = ("--packet", "Doors", "--packet", "Zones", "--packet", "AnyApplication")
    options = ("--definitions", FOLDER, "--system-version", "2.1", "--medium", "balise")
    lines = command("generate", *names, *options, "--damaged").stdout.splitlines()
    vectors = list(map(json.loads, lines))
    assert {each["id"].split("/")[1] for each in vectors} == set(names[1::2])
    for vector in vectors:
        if "damage" not in vector:
            packet = etcs.decode(vector["hex"], definitions=OWN).packet(44)
            assert type(packet).__name__ == vector["id"].split("/")[1]


def test_they_are_described(command):
    doors = command("describe", "Doors", "--definitions", FOLDER).stdout
    assert "doors: 2 times Door" in doors
    assert "L_APP counts from L_APP" in command("describe", "Zones", "--definitions", FOLDER).stdout


@pytest.mark.parametrize(
    ("build", "refusal"),
    [
        (lambda: DOORS.replace(doors=DOORS.doors[:1]), "has 1 entries, and needs exactly 2"),
        (lambda: DOORS.replace(label="A1"), "has 2 characters, and needs exactly 3"),
        (lambda: ZONES.replace(zones=[1] * 8), "L_APP: would be 134; 127 is the most"),
        (lambda: ZONES.replace(L_APP=44), "is computed"),
        (lambda: OTHER.replace(NID_APP=1), "would be read as Zones"),
    ],
)
def test_what_could_not_be_read_back_is_refused(build, refusal):
    with pytest.raises(etcs.EncodeError, match=refusal):
        build()


@pytest.mark.parametrize(
    ("lines", "refusal"),
    [
        ("V_TSR counts what follows", "can count"),
        ("L_APP counts from NID_XUSR", "did you mean NID_XUSER"),
        ("a: N_ITER times V_TSR\nL_APP counts what follows", "above any condition or list"),
        ("a: 0 times V_TSR", "from 1 to 1024"),
        ("a: 40 times Thing\n  b: 40 times V_TSR", "from 1 to 1024"),
    ],
)
def test_mistakes_in_a_definition_are_refused(tmp_path, lines, refusal):
    layout = f"NID_PACKET = 44\nQ_DIR\nL_PACKET\nNID_XUSER = 5\n{lines}"
    text = f'format = 1\nname = "App"\ntitle = "App"\nlayout = """\n{layout}\n"""'
    (tmp_path / "app.toml").write_text(text)
    with pytest.raises(etcs.DefinitionError, match=refusal):
        etcs.load_definitions(tmp_path, FOLDER / "variables.toml")


def test_an_inner_length_counts_all_after_l_packet_unless_it_says_otherwise(command):
    folder = CASES / "inner-length"
    result = command("encode", CASES / "inner-length.txt", "--definitions", folder)
    assert (result.exit_code, result.stderr) == (0, "")
    packet = etcs.decode(result.stdout, definitions=etcs.load_definitions(folder)).packet(44)
    assert (packet.L_PACKET, packet.L_APP, packet.replace(zones=[]).L_APP) == (80, 57, 27)


def test_a_plain_inner_length_decodes_whatever_it_counts_and_is_never_changed(command):
    folder = CASES / "inner-length"
    own = etcs.load_definitions(folder)
    sound = etcs.decode("a1007f88e09b8b10284dc072203360e97fff", definitions=own)
    data = (etcs.encode(sound, override={"packet 44, L_APP": 35}) + "0b111111").to_bytes()
    odd = etcs.decode(data, definitions=own)
    form = etcs.as_construct(etcs.Telegram, definitions=own)
    assert (odd.packet(44).L_APP, bytes(odd), form.build(form.parse(data))) == (35, data, data)
    assert not len(batch.decode([data.hex()], definitions=own).errors)
    assert "L_APP" not in sound.to_dict()["packets"][0]
    shown = command("decode", data.hex(), "--definitions", folder, "--format", "json").stdout
    for copy in (
        lambda: odd.packet(44).replace(Q_DIR=0),
        lambda: etcs.from_dict(odd.to_dict(), definitions=own),
        lambda: etcs.from_dict(json.loads(shown), definitions=own),
        lambda: etcs.to_version(odd, "3.0"),
    ):
        with pytest.raises(etcs.EncodeError, match=r"L_APP: .* write `counts from NAME`"):
            copy()


@pytest.mark.parametrize(("number", "name"), [(1, "Uk1"), (15, "Uk15"), (0, "UkAny"), (7, "UkAny")])
def test_the_layout_with_no_fixed_value_takes_every_other(number, name):
    data = f"0b{number:08b}{12:07b}"
    packet = V.ExternalData(Q_DIR=1, NID_XUSER=9, OTHER_DATA=data)
    own = etcs.load_definitions(CASES / "fallback")
    assert type(etcs.decode_packet(packet.hex(), definitions=own)).__name__ == name
