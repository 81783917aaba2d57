import json

import pytest
from samples import AUTHORITY, EMPTY, LOG, LOGGED, balise, message, packet, position_report

import etcs_codec as etcs
from etcs_codec import v1_0, v1_1, v2_1

HEX = [record["hex"].ljust(16, "f") for record in LOGGED]
LISTING = "".join(f"{name} {raw}\n" for name, raw in LOGGED[0]["fields"])
LINK = "D_LINK 9 Q_NEWCOUNTRY 0 NID_BG 7 Q_LINKORIENTATION 1 Q_LINKREACTION 2 Q_LOCACC 5\n"
SESSION = balise(*packet(42, (1, 1), (10, 357), (14, 1), (64, 0x34911234567FFFFF), (1, 0)))


def encoded(command, text, warnings=0):
    result = command("encode", "-", stdin=text)
    assert (result.exit_code, len(result.stderr.splitlines())) == (0, warnings), result.stderr
    return result.stdout.split()


@pytest.mark.parametrize("form", ["json", "fields"])
def test_what_decode_prints_encodes_back(command, form):
    odd = balise(
        *packet(44, (9, 300), (1, 0)), *packet(44, (9, 301)), *packet(222, (3, 0)), version=33
    )
    printed = command("decode", LOG, SESSION, odd, "--format", form).stdout
    result = command("encode", "-", stdin=printed.encode("utf-16"))
    assert result.stdout.split() == [*HEX, SESSION, odd]
    assert result.stderr.count("warning") == result.stderr.count("222 is a spare value") == 1


@pytest.mark.parametrize("form", ["json", "fields"])
def test_radio_messages_carry_their_version_through(command, form):
    log = [message(32, (7, 16)), message(136, *position_report(), from_train=True)]
    assert (
        encoded(
            command,
            command("decode", "-", "--radio", "--format", form, stdin="\n".join(log)).stdout,
        )
        == log
    )


def test_the_laboratorys_spelling_reads(command):
    listing = (
        "Q_UPDOWN 1b M_VERSION 10000b Q_MEDIA 0b\n"
        "N_PIG = 1, N_TOTAL: 1; M_DUP\t00b  # the second of two\n"
        "m_mcount 0 NID_C(1) 357 (Spain) NID_BG 0x68\n"
        '"Q_LINK";"linked"\nNID_PACKET 11111111b'
    )
    assert encoded(command, listing) == [EMPTY]


def test_lengths_and_counters_follow_an_edited_listing(command):
    added = LISTING.replace("NID_PACKET 255", LINK + "NID_PACKET 255")
    removed = LISTING[: LISTING.index("D_LINK 295")] + "NID_PACKET 255"
    linkings = [etcs.decode(each).packets[3] for each in encoded(command, f"{added}\n{removed}", 4)]
    assert [(len(each.links), each.L_PACKET) for each in linkings] == [(4, 186), (2, 108)]


def test_a_counter_that_an_edit_has_displaced_does_no_harm(command):
    first, second = LISTING.index("D_LINK 210"), LISTING.rindex("N_ITER")
    edits = LISTING[:first] + LISTING[second:] + LISTING[:second] + LINK + LISTING[second:]
    linkings = [etcs.decode(each).packets[3] for each in encoded(command, edits, 2)]
    groups = [[link.NID_BG for link in each.links] for each in linkings]
    assert groups == [[212, 100], [3100, 7, 212, 100]]


def test_lengths_follow_edited_json_in_any_arrangement(command):
    data = etcs.decode(AUTHORITY).to_dict()
    del data["packets"][3]["links"][0]
    data["packets"][0]["V_MAIN"] = "120 km/h"
    for text in (json.dumps(data, indent=2) + "\n" + json.dumps(data), json.dumps([data, data])):
        first, second = map(etcs.decode, encoded(command, text))
        assert first == second
        assert (first.packets[0].V_MAIN, first.packets[3].L_PACKET) == (24, 108)


@pytest.mark.parametrize("written", ['"34911234567"', "0x34911234567FFFFF", "34 911 234 567"])
def test_a_telephone_number_is_written_as_digits(command, written):
    listing = command("decode", SESSION, "--format", "fields").stdout
    assert encoded(command, listing.replace(str(0x34911234567FFFFF), written)) == [SESSION]


def test_a_bare_number_that_could_be_digits_gets_a_warning(command):
    listing = command("decode", SESSION, "--format", "fields").stdout
    result = command("encode", "-", stdin=listing.replace(str(0x34911234567FFFFF), "34911234567"))
    assert f"taken as a raw value, whose digits are {34911234567:016X}" in result.stderr
    assert 'for the digits, write "34911234567"' in result.stderr


@pytest.mark.parametrize(
    ("broken", "report"),
    [
        (LISTING.replace("V_MAIN 20", "V_MAIN 163 km/h"), "line 15: packet 12, V_MAIN: 163 km/h"),
        (LISTING.replace("V_MAIN 20", "V_MAIN"), "line 15: V_MAIN: has no value"),
        (LISTING.replace("V_MAIN 20\n", ""), "line 15: packet 12, V_MAIN: is missing"),
        (LISTING.replace("NID_PACKET 255\n", ""), "ends without packet 255"),
        ("SYSTEM_VERSION 9\n" + LISTING, "line 1: SYSTEM_VERSION: '9' is not a system version"),
    ],
)
def test_a_fault_in_a_listing_names_its_line(command, broken, report):
    result = command("encode", "-", stdin=broken + LISTING)
    assert (result.exit_code, result.stdout.split()) == (1, [AUTHORITY])
    assert report in result.stderr


@pytest.mark.parametrize(
    ("broken", "report"),
    [
        ('{"header": {"NID_C" 1}}', "line 2: not JSON: Expecting ':' delimiter at column 21"),
        ('{"header": {"NID_C": 1, "NID_C": 2}}', "line 2: not usable JSON: NID_C stands twice"),
        ('{"header": {}, "packets": []}', "line 2: header, M_VERSION: is missing"),
        ('{"header": ' + "[" * 100_000 + "}", "line 2: not usable JSON"),
    ],
    ids=["syntax", "twice", "missing", "deep"],
)
def test_a_fault_in_json_names_its_line(command, broken, report):
    sound = json.dumps(etcs.decode(EMPTY).to_dict())
    result = command("encode", "-", stdin=f"{sound}\n{broken}\n{sound}\n")
    assert (result.exit_code, result.stdout.split()) == (1, [EMPTY, EMPTY])
    assert report in result.stderr


def test_an_overfull_telegram_fails_and_writes_no_file(command, tmp_path):
    overfull = LISTING.replace("NID_PACKET 255", LINK * 11 + "NID_PACKET 255")
    result = command("encode", "-", "--out", tmp_path / "out.hex", stdin=overfull)
    assert (result.exit_code, list(tmp_path.iterdir())) == (1, [])
    assert "841 bits do not fit the 830 user bits" in result.stderr
    result = command("fit", "-", stdin=overfull)
    assert result.exit_code == 1
    assert "DOES NOT FIT, 11 bits too many" in result.stdout


def test_fit_shows_each_packet_and_explains_the_capacity(command):
    result = command("fit", AUTHORITY)
    assert [line.split()[0] for line in result.stdout.splitlines()[1:8]] == [
        *("50", "95", "54", "58", "147", "8", "412")
    ]
    assert "418 bits free" in result.stdout
    assert "1023 bits on air, which carry 830" in result.stdout
    assert (result.exit_code, command("fit", AUTHORITY, "--format", "short").exit_code) == (0, 1)


def listed(version, *balises):
    """A listing of group 357/104, with these packets in each balise."""
    v = etcs.vocabulary(version)
    header = v.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK=1, N_TOTAL=len(balises) - 1)
    telegrams = [etcs.Telegram(header.replace(N_PIG=at), own) for at, own in enumerate(balises)]
    return "".join(f"{field.name} {field.raw}\n" for each in telegrams for field in each.fields())


def condition(cls, name, key="M_TRACKCOND"):
    area = {"D_TRACKCOND": 100, "L_TRACKCOND": 50, key: name}
    return cls(Q_DIR=1, Q_SCALE=1, conditions=[area])


def test_to_version_keeps_the_meaning(command):
    text = listed("1.0", [condition(v1_0.TrackCondition, "non-stopping bridge")])
    result = command("encode", "-", "--to-version", "2.1", stdin=text)
    converted = etcs.decode(result.stdout)
    assert (result.exit_code, converted.version) == (0, "2.1")
    assert converted.field("M_TRACKCOND").meaning == "non-stopping area"
    assert command("encode", "-", "--to-version", "2.1", "--as-written", stdin=text).exit_code == 2


def test_to_version_lists_what_has_no_meaning_and_goes_on(command):
    text = listed("2.1", [condition(v2_1.TrackCondition, "sound horn")]) + listed("2.1", [])
    result = command("encode", "-", "--to-version", "1.0", stdin=text)
    assert (result.exit_code, etcs.decode(result.stdout).version) == (1, "1.0")
    assert "line 1: packet 68" in result.stderr and "sound horn" in result.stderr


def test_to_version_converts_a_groups_balises_together(command):
    old = condition(v1_1.TrackCondition, "non-stopping area")
    text = listed(
        "1.1", [old], [condition(v1_1.ExtendedTrackCondition, "sound horn", "M_TRACKCONDBC")]
    )
    result = command("encode", "-", "--to-version", "2.1", stdin=text)
    first, second = map(etcs.decode, result.stdout.split())
    assert (first.packets, second.field("M_TRACKCOND").meaning) == ((), "sound horn")


def test_a_telegram_is_not_converted_apart_from_the_balise_that_completes_it(command):
    def balise(n_pig, kind, **condition):
        entry = {"D_TRACKCOND": 10, "L_TRACKCOND": 20, **condition}
        packet = kind(Q_DIR=1, Q_SCALE=1, Q_TRACKINIT=0, conditions=[entry])
        header = v1_1.BaliseHeader(NID_C=1, NID_BG=2, N_PIG=n_pig, N_TOTAL=1, Q_LINK=1)
        return json.dumps(etcs.Telegram(header, [packet]).to_dict()) + "\n"

    switched = balise(0, v1_1.TrackCondition, M_TRACKCOND="radio hole")
    fixed = balise(1, v1_1.ExtendedTrackCondition, M_TRACKCONDBC="sound horn")
    apart = command("encode", "-", "--to-version", "2.1", stdin=switched * 2 + fixed)
    assert apart.exit_code == 1
    assert "line 1: packet 206 of N_PIG 1 may belong to this telegram" in apart.stderr
    assert (
        command("encode", "-", "--to-version", "2.1", stdin=(switched + fixed) * 2).exit_code == 0
    )
