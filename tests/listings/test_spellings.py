"""Nothing beside a value is dropped: it settles the value, agrees with it, or is a fault."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import etcs_codec as etcs
from etcs_codec.codec.values import raw_of
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.listing import opens_listing, read_listing
from etcs_codec.formats.captures.listings.assignments import assignments_in
from etcs_codec.formats.captures.listings.values import value_of
from etcs_codec.formats.captures.telegram_json import read_json
from etcs_codec.language.loading import language

CASES = Path(__file__).parents[1] / "cases" / "listings"
REFERENCE = (CASES / "reference.txt").read_text()
HEX = "a1007f89a002d05023a062ee0096067fff"
OTHER_HEX = "90007faca034105023a0207d0064067fff"
WIDTHS = [field.width for field in etcs.decode(HEX).fields() if field.name != "L_PACKET"]
ROWS = [(*line.split(), width) for line, width in zip(REFERENCE.splitlines(), WIDTHS, strict=True)]


def read(text, **keywords):
    (found,) = read_listing(text.splitlines(), "f", Options(), **keywords)
    return found


def with_line(line):
    name = line[:5].upper()
    return "\n".join(line if old.startswith(name) else old for old in REFERENCE.splitlines())


@pytest.mark.parametrize(
    ("name", "digits"),
    [
        ("reference", HEX),
        ("raw-in-brackets-no-unit", HEX),
        ("raw-in-brackets-thousands", HEX),
        ("meaning-then-raw", HEX),
        ("meaning-raw-parentheses", HEX),
        ("radix-suffix", HEX),
        ("width-column", OTHER_HEX),
        ("decimal-comma", OTHER_HEX),
    ],
)
def test_cases_that_read(command, name, digits):
    result = command("encode", CASES / f"{name}.txt")
    assert (result.exit_code, result.stdout, result.stderr) == (0, f"{digits}\n", "")
    assert command("diff", CASES / f"{name}.txt", digits).exit_code == 0


@pytest.mark.parametrize(
    ("name", "report"),
    [
        ("remark-contradicts", "line 19: packet 65, V_TSR: 60 and 60 km/h disagree"),
        ("raw-in-brackets-conflict", "line 18: packet 65, V_TSR: 8 and 60 km/h disagree"),
        ("thousands", "line 16: packet 65, D_TSR: 1.000 m could be 1 m or 1000 m"),
        ("km", "line 16: packet 65, D_TSR: 1 could be raw or in km"),
        ("lone-packet", "give --packet"),
    ],
)
def test_cases_that_are_refused(command, name, report):
    result = command("encode", CASES / f"{name}.txt")
    assert (result.exit_code, result.stdout) == (1, "")
    assert report in result.stderr


@pytest.mark.parametrize(
    "line", ["# NID_PACKET 65 follows", "12:00:01 NID_MESSAGE=3", f"7 NID_MESSAGE=3 {HEX}"]
)
def test_a_logs_own_words_open_no_listing(line):
    assert not opens_listing(line)


def test_fields_in_json_may_state_their_version():
    message = etcs.decode_radio("1002800000fa0b280d02", version="2.1")
    data = {"version": "2.1", "fields": [[field.name, field.raw] for field in message.fields()]}
    assert next(read_json([json.dumps(data)], "", Options())).telegram == message


def test_a_lone_packet_reads_from_a_listing_and_from_json():
    packet = read((CASES / "lone-packet.txt").read_text(), packet=True).telegram
    assert (packet.bit_length, packet.D_TSR, packet.V_TSR) == (71, 3000, 12)
    data = json.dumps(etcs.decode(HEX).to_dict()["packets"][0])
    assert [each.telegram for each in read_json([data], "", Options(), packet=True)] == [packet]
    assert "--packet" in str(next(read_json([data], "", Options())).error)


@pytest.mark.parametrize(
    "line",
    [
        *("V_TSR 12 (60)", "V_TSR 12 [60 km/h]", "V_TSR = 60 kph", "V_TSR 12 60 km/h"),
        *("V_TSR: 60 (km/h) [12]", "V_TSR (km/h): 60 (raw: 12)", "V_TSR 12 (hex: 0C)"),
        *("V_TSR (hex) = 0C", "V_TSR 0C (hex)", "V_TSR 1100 (bin)", "V_TSR 0Ch", "V_TSR 12 (0C)"),
        *("V_TSR 12 (7 bits)", "V_TSR(k) 12", "V_TSR 12 - the limit", "V_TSR 12 # was 80 km/h"),
        *("V_TSR;12;0x0C;000 1100 b;60 km/h", "V_TSR 0001100 (60 km/h)", "V_TSR: 60\n[12]"),
        *("V_TSR C (H)", "V_TSR 0C (hex.)", "V_TSR => 12", "V_TSR.....12", "V_TSR 12 -- 60 km/h"),
        *("V_TSR 12 /* 60 km/h */", "V_TSR 12 # speed in km/h", "<V_TSR>12</V_TSR>"),
        *("V_TSR 60\n km/h", "V_TSR 12 (at most 60 km/h)", "V_TSR 12 -> 60 km/h"),
        *("NID_C 4D (value in hex)", "NID_BG 101 (base 2)", "V_TSR \x1b[32m12\x1b[0m\u200b"),
        *("D_TSR 3 km", "D_TSR 3 000 m", "D_TSR 3,000.0 m", "D_TSR 3\u202f000,0\xa0metros"),
        *("D_TSR (km): 3 [3000]", 'D_TSR,"3.000,00 m [3000]"', "D_TSR 3.000 [3000]"),
        *("Q_DIR 1 nominal", "Q_DIR: same way, no NID_C follows [1]", "Q_SCALE 1 m scale"),
        *("N_TOTAL: 1 balise(s) in the group [0]", "M_VERSION 2.1", "M_VERSION: Class 2 [33]"),
    ],
)
def test_what_agrees_is_read(line):
    found = read(with_line(line))
    assert (found.error, found.warnings) == (None, ())
    assert found.telegram.hex() == HEX


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("V_TSR 12 [13]", "disagree"),
        ("V_TSR 12 (0x0D)", "disagree"),
        ("V_TSR 60 (code 12)", "disagree"),
        ("V_TSR 60 # 60 km/h", "disagree"),
        ("V_TSR 60; code 12", "could be raw or in km/h"),
        ("V_TSR 60 # a limit of 60 km/h", "could be raw or in km/h"),
        ("V_TSR 60 (speed in km/h)", "could be raw or in km/h"),
        ("V_TSR (mph) 60 [12]", "disagree"),
        ("V_TSR 40 mph", "convert it: 40 mph is 64.3738 km/h"),
        ("V_TSR 60 // speed in km/h", "could be raw or in km/h"),
        ("V_TSR 60 (km/u)", "could be raw or in km/u"),
        ("V_TSR 60 (kilometres per hour)", "could be raw or in"),
        ("D_TSR 3000 (x10 m)", "disagree"),
        ("V_TSR 60 knots", "its unit is km/h"),
        ("V_TSR (12) 60", "neither an index nor its width"),
        ("V_TSR 12 (8 bits)", "has 7 bits"),
        ("V_TSR 12 (bin)", "is not binary"),
        ("V_TSR 0C", "its unit is km/h"),
        ("D_TSR 3,000", "needs its unit"),
        ("D_TSR 15 300 m", "one number or two"),
        ("D_TSR,3,000", "disagree"),
        ("Q_DIR 1 (reverse)", "disagree"),
        ("N_TOTAL 1 beacon", "cannot read"),
        ("NID_BG 12 hex: 0C", "disagree"),
        ("NID_BG 5 (octal)", "not a radix that is read"),
        ("NID_BG" + " 5" * 3000, "more than 20 values"),
        ("NID_BG 5 " + "x" * 30_000, "longer than the limit"),
    ],
    ids=lambda text: text[:30],
)
def test_what_does_not_is_refused_on_its_line(line, cause):
    text = with_line(line)
    found = read(text)
    assert cause in str(found.error)
    assert text.splitlines()[found.line_number - 1] == line


@pytest.mark.parametrize(
    ("headings", "row"),
    [
        ("", "{name} {width} {raw}"),
        ("", "{name};{raw};{width}"),
        ("", "{name}\t{width}\t{raw:b} b\tas in step 4"),
        ("Variable Length Value Comment", "{name} {width} {raw:X} h as agreed"),
        ("Nº;Campo;Longitud;Valor (hex)", "7;{name};{width};{raw:02X}"),
        ("Variable;Wert (hex)", "{name};{raw:X}"),
        ("", "{name}\t{raw:0{width}b}"),
        ("Offset,Field,Bits,Dec,Hex", "50,{name},{raw:0{width}b},{raw},0x{raw:x}"),
        ("Name      Bits   Raw   Description", "{name}   {width}   {raw}   steps of 7 m"),
        ("| Variable | Value | Length |\n|---|---|---|", "| {name} | {raw} | {width} |"),
        ('"Variable";"Value";"Comment"', '"{name}";"{raw}";"if Q_DIR = 1; or not"'),
    ],
)
def test_tables(headings, row):
    rows = [row.format(name=name, raw=int(raw), width=width) for name, raw, width in ROWS]
    found = read("\n".join([headings, *rows]))
    assert (found.error, found.warnings) == (None, ())
    assert found.telegram.hex() == HEX
    assert opens_listing(rows[0])


@pytest.mark.parametrize(
    "row", ["10:00:01 {} = {}", "│  ├─ {}: {}", "  .{} = {},", "<{0}>{1}</{0}>"]
)
def test_every_command_tells_a_listing_whatever_stands_before_its_names(command, row):
    text = "\n".join(row.format(name, raw) for name, raw, _ in ROWS)
    assert command("diff", "-", HEX, stdin=text).exit_code == 0


def test_a_table_may_have_a_telegram_in_each_row(command):
    names, raws, _ = zip(*ROWS, strict=True)
    empty = (*raws[:10], *[""] * 8, "255")
    text = "\n".join(map(";".join, [names, raws, empty]))
    assert command("encode", "-", stdin=text).stdout.split() == [HEX, "a1007f89a002ffff"]
    assert command("decode", "-", "--format", "summary", stdin=text).stdout.count("\n") == 2


def test_a_hex_digit_is_no_unit():
    rows = "".join(f"{name};{int(raw):X}\n" for name, raw, _ in ROWS).replace("TSR;C", "TSR;A")
    assert read(f"Variable;Hex\n{rows}").telegram.packets[0].V_TSR == 10


def test_a_table_has_its_units_read_and_its_other_columns_named():
    rows = "".join(f"{name};{raw};;0\n" for name, raw, _ in ROWS).replace("12;;", "60;km/h;")
    found = read(f"Variable;Value;Unit;Default\n{rows}")
    assert found.telegram.hex() == HEX
    assert found.warnings == ("f, line 1: the column 'Default' is not read",)


def test_a_width_is_never_taken_for_a_missing_value():
    rows = "".join(f"{name}\t{width}\t{raw}\n" for name, raw, width in ROWS)
    for headings in ("", "Variable\tLength\tValue\n"):
        assert "has no value" in str(read(headings + rows.replace("7\t12", "7\t")).error)


def test_a_counter_that_contradicts_itself_is_not_recomputed():
    text = "NID_PACKET 21 Q_DIR 1 Q_SCALE 1 D_GRADIENT 0 Q_GDIR 0 G_A 0\nN_ITER 0 [3]"
    assert "disagree" in str(read(text, packet=True).error)


def test_hex_that_does_not_fill_its_field_is_refused():
    text = "NID_PACKET 44 Q_DIR 1 L_PACKET 45 NID_XUSER 3\nOTHER_DATA "
    assert "L_PACKET leaves 13" in str(read(f"{text} 0x0005", packet=True).error)
    assert read(f"{text} (13): 0x0005", packet=True).telegram.OTHER_DATA.bin == "0000000000101"


@pytest.mark.parametrize(
    ("given", "raw"), [("3 km", 3000), ("3.000,0 m", 3000), ("BB8 h", 3000), ("3.000 m", None)]
)
def test_json_reads_numbers_as_listings_do(given, raw):
    data = etcs.decode(HEX).to_dict()
    data["packets"][0]["D_TSR"] = given
    (found,) = read_json([json.dumps(data)], "", Options())
    assert (found.telegram and found.telegram.packets[0].D_TSR) == raw


@pytest.mark.parametrize("form", ["{meaning}", "{meaning} [{raw}]", "{raw} d ({meaning})"])
def test_every_named_value_reads(form):
    known = language("2.1")
    for variable in filter(None, map(known.variable, known.variable_names())):
        for raw in [*variable.values, *([3] if len(variable.flags) > 1 else [])]:
            line = f"{variable.name} " + form.format(meaning=variable.meaning(raw), raw=raw)
            (entry,), _ = assignments_in(line, 1, known)
            assert raw_of(variable, value_of(entry, variable, 0), Decimal(1)) == raw, line
