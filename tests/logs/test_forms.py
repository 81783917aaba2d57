"""What each form has of its own, and what is said of what is not read."""

import base64
import gzip
import io
import json
import zipfile

import pytest
from capture_samples import as_compiler_file, as_workbook
from samples import AUTHORITY, EMPTY, message

import etcs_codec as etcs
from etcs_codec import airgap
from etcs_codec.formats.captures import capture, form, forms
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture

BYTES = bytes.fromhex(AUTHORITY)
STOP = message(16, (4, 1))


def read(source, **options):
    found = read_capture(source, Options(**options))
    return [each.telegram.hex() if each.telegram else str(each.error) for each in found]


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def test_a_form_is_added_by_one_module(tmp_path, monkeypatch):
    (tmp_path / "backwards.py").write_text(
        "from etcs_codec.formats.captures.form import FileForm\n"
        "FORM = FileForm(name='backwards', fits_bytes=lambda each: each.head.startswith(b'!'),\n"
        "    read=lambda each: [each.inner(each.name, [each.data().decode()[:0:-1]])])\n"
    )
    monkeypatch.setattr(forms, "__path__", [*forms.__path__, str(tmp_path)])
    monkeypatch.setattr(form, "_all_forms", form._all_forms.__wrapped__)
    assert read(f"!{EMPTY[::-1]}".encode()) == [EMPTY]


def test_the_docs_list_every_form(examples):
    page = (examples.parent / "docs" / "captures.md").read_text(encoding="utf-8")
    assert [name for name in form.form_names() if f"| `{name}` |" not in page] == []


def test_a_cut_telegram_is_not_completed_by_the_next():
    for cut in range(20, len(AUTHORITY) - 2, 2):
        for following in (EMPTY, EMPTY.ljust(208, "f")):
            damaged, sound = read(f"{AUTHORITY[:cut]}\n{following}")
            assert "needs" in damaged and sound == EMPTY
            *damaged, beside = read_capture(f"{AUTHORITY[:cut]};{following}")
            assert beside.telegram.hex() == EMPTY
            assert damaged[0].error if damaged else "--column 1 reads" in beside.warnings[0]


def test_a_lost_or_spoilt_row_is_reported():
    rows = [BYTES[at : at + 8].hex(" ") for at in range(0, len(BYTES), 8)]
    for at, row in enumerate(rows):
        for changed in ([], ["O" + row[1:]]):
            text = "\n".join(rows[:at] + changed + rows[at + 1 :])
            assert not any(each.telegram for each in read_capture(text))


def test_hexdump_prints_words_with_the_low_byte_last():
    assert read("0000000 1290 2c00 34a0 ff7f\n0000008\n") == [EMPTY]


def in_rows(write, gap="\n"):
    return gap.join(write(at, BYTES[at : at + 16]) for at in range(0, len(BYTES), 16))


def shown(row):
    return "".join(chr(byte) if 32 <= byte < 127 else "." for byte in row)


@pytest.mark.parametrize(
    "text",
    [
        f"Offset(h) {bytes(range(16)).hex(' ')}\n"
        + in_rows(lambda at, row: f"{at:08X}  {row.hex(' '):47}  {shown(row)}"),
        in_rows(lambda at, row: f"{row.hex(' '):47}  |{shown(row)}|"),
        in_rows(lambda at, row: f"12:00:01 DEBUG btm: {at:04x}: {row.hex(' ')}"),
        in_rows(lambda at, row: f"{at:3}: {row.hex(' ')}"),
        in_rows(lambda at, row: f"> {row.hex()}"),
        in_rows(lambda at, row: f'"{row.hex()}"', " +\n"),
        in_rows(lambda at, row: ", ".join(f"(byte) {byte:#04x}" for byte in row), ",\n"),
        in_rows(lambda at, row: f"/* {at} */ {', '.join(map(hex, row))}, // row"),
        ", ".join(f"16#{byte:02X}#" for byte in BYTES),
        ", ".join(f"&H{byte:02X}" for byte in BYTES),
        " ".join(f"[{byte:02X}]" for byte in BYTES),
        ",\n".join(f"  {byte}" for byte in BYTES),
        BYTES.hex("\n"),
    ],
    ids=range(13),
)
def test_further_dumps_and_arrays(text):
    assert read(text) == [AUTHORITY]


def test_a_text_column_that_looks_like_hex_is_not_read():
    text = f"0000  {bytes.fromhex(EMPTY).hex(' ')}  ...,.4..\n"
    assert read(text) == [EMPTY]
    digits = message(24)[:-4] + "4141"
    data = bytes.fromhex(digits)
    (found,) = read_capture(f"0000: {data[:8].hex(' ')}\n0008: {data[8:].hex(' ')}  AA\n")
    assert found.digits == digits


def test_a_wrong_binary_digit_is_reported():
    bits = etcs.encode(etcs.decode(AUTHORITY)).bin
    for at in (3, 100, len(bits) - 20):
        assert "not hex: '?'" in read(f"10:30 {bits[:at]}2{bits[at + 1 :]}")[0]
    assert "needs 8 bits, 7 left" in read(bits[:-1])[0]


@pytest.mark.parametrize("digits", [AUTHORITY + "a5c3", f"{BYTES.hex(' ')} a5 c3 17", EMPTY + "5a"])
def test_bits_after_packet_255_get_a_word(command, digits):
    result = command("decode", "-", stdin=digits)
    assert result.exit_code == 0 and "after packet 255" in result.stderr


def test_a_listing_in_a_log_of_hex_is_not_lost(command):
    for view in ("fields", "json"):
        written = command("decode", AUTHORITY, "--format", view).stdout
        assert read(f"{AUTHORITY}\n{written}" * 30) == [AUTHORITY] * 30
        assert read(f"{EMPTY}\n{written}{EMPTY}\n") == [EMPTY, AUTHORITY, EMPTY]
    listing = command("decode", AUTHORITY, "--format", "fields").stdout
    assert read(f"{listing}raw: {AUTHORITY}\n") == [AUTHORITY]
    assert read(f"{listing}\n{EMPTY}\n") == [AUTHORITY, EMPTY]
    broken = listing.replace("V_MAIN", "V_MAN")
    assert "use --input listing" in read(f"{EMPTY}\n{broken}\n{broken}")[-1]


@pytest.mark.parametrize(
    "text",
    [
        ", ".join(hex(int.from_bytes(BYTES[at : at + 2])) for at in range(0, len(BYTES), 2)),
        ", ".join(f"0x{word}UL" for word in BYTES.hex(" ", 4).split()),
        ", ".join(f"0x{byte:02x}u8" for byte in BYTES),
        " ".join(f"{byte:x}" for byte in BYTES),
        ";".join(str(int(byte)) if byte.isdigit() else byte for byte in BYTES.hex(" ").split()),
        in_rows(lambda at, row: "".join(f"16#{byte:X}#, " for byte in row)),
        in_rows(lambda at, row: f'"{row.hex()}"', " + "),
        in_rows(lambda at, row: row.hex(), "<br>"),
        in_rows(lambda at, row: row.hex(), "\\r\\n"),
        in_rows(lambda at, row: f"Bytes {at}-{at + 15}: {row.hex(' ')}"),
        "".join(f"<b>{byte:02x}</b>" for byte in BYTES),
        "".join(f"%{byte:02X}" for byte in BYTES),
        f"416'h{AUTHORITY};",
        json.dumps({"data": base64.b64encode(BYTES).decode()}).replace("/", "\\/"),
    ],
    ids=lambda text: text[:20],
)
def test_what_source_code_and_markup_do_to_digits(text):
    assert read(f"{EMPTY}\n\n{text}\n") == [EMPTY, AUTHORITY]


def test_what_is_like_a_mask_is_a_telegram_where_telegrams_stand():
    nameless = "90ffffffffff"
    assert read(f"rx {EMPTY}\nrx {nameless}\nports {nameless}\n") == [EMPTY, nameless]


@pytest.mark.parametrize(
    "line",
    [
        "speeds 6 2 142 164 21 29 29 66 195 165 37 142",
        "speeds 30 70 38 2 184 27 26 185 22 75 175 148",
        "config 20fd899be4d56bc5c4b12310a4b2dfff loaded",
        "board 21F24E4FFFE467E8 ready",
        "int kDefaultTimeoutValue;",
    ],
)
def test_chance_makes_no_telegram(line):
    assert read(f"{EMPTY}\n{line}\n") == [EMPTY]


@pytest.mark.parametrize(
    "value",
    ["kEwAYkAAAxBlAEOAAgABAAAA", bytes.fromhex("c57f7effe0001110428e4fc0000c56a180001ffffc14")],
)
def test_damage_is_not_taken_for_a_name_or_for_the_telegram_within_it(value):
    (found,) = read_capture(f"received {value}")
    assert found.error


@pytest.mark.parametrize("gap", ";,\t")
def test_a_comment_hides_no_later_cell(gap):
    assert read(gap.join(["B1", EMPTY, "# 3", AUTHORITY])) == [EMPTY, AUTHORITY]
    assert read(f"B1{gap}{EMPTY} # was {AUTHORITY}") == [EMPTY]


def test_a_formula_without_a_result_is_reported_where_telegrams_stand():
    workbook = as_workbook([["// first", EMPTY, "=LEN(B1)"], ["second", "=B1"]])
    spoilt, sound = read_capture(workbook)
    assert (spoilt.cell, sound.telegram.hex()) == ("B2", EMPTY)
    assert "no stored result" in str(spoilt.error)


@pytest.mark.parametrize("at", [0, 5, 100])
def test_a_damaged_shaped_telegram_is_no_padding_of_the_one_before_it(at):
    data = bytearray(airgap.shape(etcs.decode(EMPTY)).to_bytes())
    data[at] ^= 0x10
    sound, damaged = read_capture(BYTES + data)
    assert sound.telegram.hex() == AUTHORITY and damaged.error


def test_records_are_held_to_their_checksums():
    intel, motorola = ":080000009012002CA0347FFFD8\n:00000001FF\n", "S10B00009012002CA0347FFFD4\n"
    assert read(intel) == read(motorola) == [EMPTY]
    with pytest.raises(etcs.InputError, match="line 3: not an Intel HEX"):
        read(intel + intel.replace("2C", "2D"))


def test_a_shaped_telegram_may_lie_in_unused_memory_but_not_right_aligned():
    bits = airgap.shape(etcs.decode(EMPTY))
    for fill in (b"\xff" * 128, b"\0" * 128, b"\r\n"):
        assert read(bits.to_bytes() + fill) == [EMPTY]
    assert "right-aligned" in read(f"{int(bits.bin, 2):0256x}")[0]


@pytest.mark.parametrize(
    "log",
    ["NID_MESSAGE=16 data={}", "10:00:01 NID_MESSAGE: 16\n10:00:01 {}", "NID_PACKET 255\nRX {}"],
)
def test_a_log_that_names_some_fields_is_no_listing(log):
    assert read(log.format(STOP)) == [STOP]


def test_the_frames_that_set_up_a_connection_are_no_damage():
    frames = ["4201020301" + "c7" * 8, "2504050601" + "d9" * 16, "06" + "e1" * 8, "13" + "e1" * 8]
    lines = [f"RX {each}" for each in (f"0a{STOP}{'5c' * 8}", *frames)]
    assert read(lines, radio=True) == [STOP]


def test_a_compiler_file_must_hold_what_it_announces():
    data = as_compiler_file([BYTES]).replace(b"NROFTGMS 1", b"NROFTGMS 2")
    assert read(data) == [AUTHORITY, ".NROFTGMS announces 2 telegrams, but the file holds 1"]


def test_a_workbook_names_the_cell():
    rows = [
        ["Balise", "Telegram"],
        ["B0", f"{AUTHORITY[:64]}\n{AUTHORITY[64:]}"],
        ["B1", AUTHORITY[:60]],
        ["B2", 1.0028e19],
        [None, None, *BYTES.hex(" ").split()],
    ]
    found = list(read_capture(as_workbook(rows), name="a.xlsx"))
    assert [each.place for each in found] == [
        f"a.xlsx, Sheet!{cell}" for cell in ("B2", "B3", "B4", "C5")
    ]
    assert [bool(each.telegram) for each in found] == [True, False, False, True]


def test_a_member_that_cannot_be_read_costs_the_others_nothing():
    found = list(read_capture(zipped(a=b"%PDF-1.7", b=EMPTY), name="run.zip"))
    assert [each.place for each in found] == ["run.zip/a", "run.zip/b, line 1"]
    assert "a PDF" in str(found[0].error) and found[1].telegram


def test_what_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(capture, "MOST_UNPACKED_BYTES", 10_000)
    for data in (gzip.compress(b"\n" * 10_001), zipped(a="\n" * 6000, b="\n" * 6000)):
        with pytest.raises(etcs.InputError, match="unpacks to over the limit of 10,000 bytes"):
            read(data)
    nested = EMPTY.encode()
    for _ in range(4):
        nested = gzip.compress(nested)
    with pytest.raises(etcs.InputError, match="more than 3 deep"):
        read(nested)


def test_telegrams_with_no_gap_may_be_wrapped_anywhere():
    digits = AUTHORITY * 3
    assert (
        read("\n".join(digits[at : at + 60] for at in range(0, len(digits), 60))) == [AUTHORITY] * 3
    )
