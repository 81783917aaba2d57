"""Which rows are one telegram, where more than one reading adds up."""

import base64

import pytest
from samples import AUTHORITY, EMPTY

import etcs_codec as etcs

# Invented. Its last 16 digits are a sound header and packet 255.
ENDS_IN_A_HEADER = (
    "2004003e20005160149664e8e80e2fffe18ec2a0198ffff0017fff7fa226ad26205c00788f00003fe480017203020036"
    "d234029bfffed201040121036002fb9400de9be5008e684a5028a5a9d03760a000036015816b5e20081d8f005a401823"
    "a0383fff7ffe7fff"
)
# Message 150, whose first 16 digits are a header and packet 255
STARTS_WITH_A_HEADER = "9606896be01abfffffc00102ffffff7ffe2000011e10001d9940"


def read(lines, **options):
    return [each.telegram and each.telegram.hex() for each in etcs.decode_lines(lines, **options)]


def rows(digits, width):
    return [digits[at : at + width] for at in range(0, len(digits), width)]


@pytest.mark.parametrize("width", [16, 24, 32, 48, 64])
@pytest.mark.parametrize("source", [list, iter])
def test_a_row_that_reads_as_a_telegram_stays_part_of_its_own(width, source):
    assert read(source(rows(ENDS_IN_A_HEADER, width))) == [ENDS_IN_A_HEADER]


@pytest.mark.parametrize("width", [16, 24, 32, 48, 64])
def test_a_wrapped_telegram_of_an_unknown_version_is_one_error(width):
    lines = [EMPTY, *rows("c5" + ENDS_IN_A_HEADER[2:], width), *rows(AUTHORITY, width)]
    assert read(lines) == [EMPTY, None, AUTHORITY]


@pytest.mark.parametrize("gap", " \n")
def test_a_message_may_start_with_what_reads_as_a_telegram(gap):
    text = gap.join(rows(STARTS_WITH_A_HEADER, 16)) + "\n"
    assert read(text, radio=True, version="2.1") == [STARTS_WITH_A_HEADER]


def test_a_cut_telegram_is_not_completed_by_a_record_that_starts_as_one():
    # The second record starts as a telegram does, and holds the bits that the first one lacks.
    first, second = ENDS_IN_A_HEADER[:-16], ENDS_IN_A_HEADER[-16:]
    assert read([f"rx {EMPTY}", f"rx {first}", f"rx {second}"]) == [EMPTY, None, second]


def test_base64_ends_at_its_padding():
    lines = [base64.b64encode(bytes.fromhex(row)).decode() for row in rows(AUTHORITY, 56)]
    assert not any(read(lines))


def test_a_loop_message_or_a_train_s_telegram_may_follow_a_cut_one():
    other = "1" + AUTHORITY[1:]
    assert read([*rows(AUTHORITY[:64], 16), *rows(other, 16)]) == [None, other]


@pytest.mark.parametrize(("line", "width"), [("10:00,{}", 16), ("rx {}", 54), ("{}", 54)])
@pytest.mark.parametrize("digit", "0f")
def test_a_blank_record_is_no_padding_of_the_one_before(line, width, digit):
    lines = [line.format(EMPTY.ljust(width, "f")), line.format(digit * width)]
    assert (read(lines), read(lines[::-1])) == ([EMPTY, None], [None, EMPTY])


def test_no_row_of_a_cut_telegram_is_one_itself():
    # Invented. Its tenth and eleventh rows are a header and packet 255.
    cut = (
        "a34c2d22a01e914014900d64f00d800386aba240a75fffc903a8ca287ffe72a44165e01d"
        "900638880061ffc0ce88404c046e2e017a0000328408c03579e0000007e040238ebfff7f"
    )
    results = read([bytes.fromhex(row).hex(" ") for row in rows(cut, 8)])
    assert results and not any(results)


def test_a_telegram_of_an_unknown_version_speaks_for_its_slot():
    assert read([f"left {EMPTY}", f"right c5{AUTHORITY[2:]}"]) == [EMPTY, None]


@pytest.mark.parametrize("label", ["Telegram:", "BTM2"])
def test_a_label_may_name_the_slot_of_a_cut_telegram(label):
    assert read([f"BTM1 {EMPTY}", f"{label} {AUTHORITY[:40]}"]) == [EMPTY, None]


@pytest.mark.parametrize(
    "line",
    [
        "10:00:00 reader {}: {}",
        "10:00:00 btm[{}]: {}",
        "10:00:00 BTM-{} {}",
        "10:00:00 BTM {} rx {}",
        "10:00:00 ant={} data={}",
        "10:00:00,{},{}",
        '{{"reader": {}, "hex": "{}"}}',
    ],
)
def test_the_rows_of_readers_that_differ_by_a_number_stay_apart(line):
    sent = {1: AUTHORITY, 2: ENDS_IN_A_HEADER}
    numbered = [(at, n, row) for n in sent for at, row in enumerate(rows(sent[n], 32))]
    lines = [line.format(n, bytes.fromhex(row).hex(" ")) for _, n, row in sorted(numbered)]
    assert read(lines) == list(sent.values())


def test_the_rows_of_stated_sources_stay_apart():
    lines = [f"{n}/{row}" for row in rows(AUTHORITY, 32) for n in (71, 72)]
    assert read(lines, pattern=r"(?P<source>\d+)/(?P<data>\w+)") == [AUTHORITY] * 2


@pytest.mark.parametrize(
    ("lines", "meant"),
    [
        (["916e7f97830262a01bdf", "a12c5d7fff"], [None, None]),
        (["a01f5e7fc2a1003e", "29007f032f9fffc0"], [None, None]),
        (["data=ogdKqubtoOBAnw==", "data=kBIALKA0f/8="], [None, EMPTY]),
        (["sha=2902bdcb9e66a17a31ec8174aa362068", f"rx {EMPTY}"], [EMPTY]),
        ([f"rx {' '.join(rows('c5' + ENDS_IN_A_HEADER[2:], 16))}"], [None]),
    ],
)
def test_what_adds_up_by_chance_is_no_telegram(lines, meant):
    assert read(lines) == meant
