"""Telegrams that others made: a wrong width passes every round trip, but not these."""

import json

import pytest
from samples import LOG, LOGGED, header, pairs_of

import etcs_codec as etcs
from etcs_codec import v1_0 as v

FAULTY = {
    "Subset-076-6-3-063_v231-30": "the telegram ends without packet 255",
    "ams-utr-LRBG362_P005_2": "packet 5, L_PACKET: says 303, but there are",
    "ams-utr-LRBG400_P005": "packet 5, L_PACKET: says 1044, but there are",
}


def test_the_log_gives_the_values_that_the_laboratory_printed():
    results = list(etcs.decode_lines(LOG))
    assert [pairs_of(result.telegram) for result in results] == [r["fields"] for r in LOGGED]
    assert [result.line_number for result in results] == list(range(2, 25))


@pytest.mark.parametrize("record", LOGGED, ids=lambda record: f"{record['location_m']}m")
def test_the_printed_values_encode_to_the_logged_hex(record):
    lost_digit = "f" if record["location_m"] == 6260 else ""
    assert etcs.from_fields(record["fields"]).hex() == record["hex"] + lost_digit


def built(record):
    """The record as a telegram or message, and the fields that it then has."""
    fields = record["fields"]
    if record.get("fragment") != "packets":
        return etcs.from_fields(fields), fields
    if record["kind"] == "balise":
        fields = [*pairs_of(etcs.Telegram(header()))[:-1], *fields, ["NID_PACKET", 255]]
        return etcs.from_fields(fields), fields
    number = 3 if fields[0][1] == 15 else 24
    opening = [["NID_MESSAGE", number], ["T_TRAIN", 0], ["M_ACK", 0], ["NID_LRBG", 0]]
    return etcs.from_fields(opening + fields, version="1.0"), opening + fields


@pytest.mark.parametrize(("name", "count"), [("subset-076", 54), ("amsterdam-utrecht", 254)])
def test_published_records_build_and_decode_to_the_same(vectors, name, count):
    sound = 0
    for line in (vectors / "vectors" / f"{name}.jsonl").read_text().splitlines():
        record = json.loads(line)
        if record["id"] in FAULTY:
            with pytest.raises(etcs.EncodeError, match=FAULTY[record["id"]]):
                built(record)
            continue
        whole, fields = built(record)
        decode = etcs.decode if isinstance(whole, etcs.Telegram) else etcs.decode_radio
        read = [f for f in decode(whole.hex(), version="1.0").fields() if f.name != "L_MESSAGE"]
        assert [field.raw for field in read] == [raw for _, raw in fields], record["id"]
        for field, (given, _) in zip(read, fields, strict=True):
            assert given in (field.name, *field._variable.aliases)
        sound += 1
    assert sound == count


def zeros(cls, **given):
    """A record with 0 for each variable that it needs and is not given."""
    while True:
        try:
            return cls(**given)
        except etcs.EncodeError as error:
            assert error.cause == "is missing"
            given[error.path.replace(".", " ").split()[-1]] = 0


def authority(n):
    timer = {"T_SECTIONTIMER": 1, "D_SECTIONTIMERSTOPLOC": 1}
    options = {"T_ENDTIMER": 1, "D_DP": 1, "D_STARTOL": 1, **timer}
    sections = [{"L_SECTION": 1, **timer}] * n
    return zeros(v.Level1MovementAuthority, Q_SCALE=1, V_MAIN=1, sections=sections, **options)


def speeds(n):
    speed = zeros(v.StaticSpeedProfile.Speed, categories=[{"NC_DIFF": 0, "V_DIFF": 0}] * n)
    return v.StaticSpeedProfile(Q_DIR=1, Q_SCALE=1, speeds=[speed] * (n + 1))


def listing(cls, key, entry, n):
    return zeros(cls, Q_SCALE=1, **{key: [zeros(getattr(cls, entry))] * (n + 1)})


@pytest.mark.parametrize("n", range(7))
def test_sizes_are_the_published_ones(n):
    stm = {"M_LEVELTR": 1, "NID_STM": 0, "L_ACKLEVELTR": 0}
    levels = [stm] + [{"M_LEVELTR": 2, "L_ACKLEVELTR": 0}] * n
    sizes = [
        (zeros(v.NationalValues, Q_SCALE=1, countries=[357]), 186),
        (listing(v.Linking, "links", "Link", n), 69 + 39 * n),
        (authority(n), 192 + 41 * n),
        (listing(v.GradientProfile, "gradients", "Gradient", n), 54 + 24 * n),
        (speeds(n), 58 + 39 * n + 11 * n * n),
        (zeros(v.LevelTransitionOrder, Q_SCALE=1, levels=levels), 71 + 18 * n),
        (zeros(v.SessionManagement), 113),
        (zeros(v.TemporarySpeedRestriction, Q_SCALE=1), 71),
        (listing(v.TrackCondition, "conditions", "Condition", n), 65 + 34 * n),
        (zeros(v.PlainText, Q_SCALE=1, X_TEXT="x" * n), 92 + 8 * n),
        (listing(v.GeographicalPosition, "positions", "Position", 0), 81),
        (zeros(v.DangerForShunting), 24),
        (zeros(v.StopIfInStaffResponsible), 24),
        (zeros(v.InfillLocationReference, NID_C=1), 48),
    ]
    assert [packet.bit_length for packet, _ in sizes] == [bits for _, bits in sizes]


@pytest.mark.parametrize(("n", "bits"), list(enumerate([437, 550, 685, 842, 1021, 1222], 1)))
def test_three_iterations_fit_and_four_do_not(n, bits):
    others = (v.DangerForShunting, v.StopIfInStaffResponsible)
    packets = [authority(n), speeds(n), zeros(v.InfillLocationReference, NID_C=1)]
    size = etcs.fit(etcs.Telegram(header(), [*packets, *map(zeros, others)]))
    assert (size.bits, size.free_bits, size.fits) == (bits + 58, 772 - bits, n <= 3)
    assert size.occupancy == (bits + 58) / 830


def test_the_short_format_leaves_152_bits_for_packets():
    assert etcs.fit(etcs.Telegram(header()), format="short").free_bits == 152
    with pytest.raises(etcs.UsageError, match="'long' or 'short'"):
        etcs.fit(etcs.Telegram(header()), format="medium")
