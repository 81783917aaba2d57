"""The time, the location and the source of a log's telegrams."""

import json
from datetime import UTC, datetime, time, timedelta, timezone

import pytest
from capture_samples import as_workbook
from samples import EMPTY, LOG

import etcs_codec as etcs
from etcs_codec.formats.captures.times import Clock

THEN = datetime(2024, 11, 19, 14, 19, 5)
FRACTION = THEN.replace(microsecond=250_000)


def stamps(source, **options):
    return [(e.time, e.location_m, e.source) for e in etcs.decode_lines(source, **options)]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("2024-11-19T14:19:05Z", THEN.replace(tzinfo=UTC)),
        ("2024-11-19T14:19:05.25+01:00", FRACTION.replace(tzinfo=timezone(timedelta(hours=1)))),
        ("2024-11-19 14:19:05,250", FRACTION),
        ("[2024/11/19 14:19:05]", THEN),
        ("19/11/2024 14:19:05", THEN),
        ("19.11.24 14:19:05.250", FRACTION),
        ("11/19/2024 2:19:05 PM", THEN),
        ("19/Nov/2024:14:19:05", THEN),
        ("Tue Nov 19 14:19:05 2024", THEN),
        ("Nov 19 14:19:05 host btm[12]:", THEN.replace(year=1904)),
        ("20241119141905", THEN),
        ("1732025945", THEN.replace(tzinfo=UTC)),
        ("1732025945.25", FRACTION.replace(tzinfo=UTC)),
        ("1732025945250", FRACTION.replace(tzinfo=UTC)),
        ("14:19:05.250", FRACTION.time()),
        ("17", None),
    ],
)
@pytest.mark.parametrize("line", ["{} rx {}", "{};{};OK"])
def test_time_stamps(written, meant, line):
    for digits in (EMPTY, bytes.fromhex(EMPTY).hex(" ")):
        (found,) = etcs.decode_lines([line.format(written, digits)])
        assert (found.telegram.hex(), found.time) == (EMPTY, meant)


def test_an_ambiguous_day_is_said_unless_a_line_or_the_user_settles_it():
    line = f"05/03/2024 10:00:00 {EMPTY}"
    (found,) = etcs.decode_lines([line])
    assert found.time == datetime(2024, 3, 5, 10) and "--time-format" in found.warnings[0]
    found, _ = etcs.decode_lines([line, f"05/13/2024 10:00:00 {EMPTY}"])
    assert (found.time, found.warnings) == (datetime(2024, 5, 3, 10), ())
    (found,) = etcs.decode_lines([line], time_format="%m/%d/%Y %H:%M:%S")
    assert (found.time, found.warnings) == (datetime(2024, 5, 3, 10), ())


def test_a_wrong_time_is_said_and_left_out():
    (found,) = etcs.decode_lines([f"2024-02-30 10:00:00 {EMPTY}"])
    assert found.time is None and "no real time" in found.warnings[0]


def test_seconds_are_counted_across_midnight():
    clock = Clock()
    times = [each[0] for each in stamps([f"23:59:58 {EMPTY}", f"00:00:03.5 {EMPTY}"])]
    assert times == [time(23, 59, 58), time(0, 0, 3, 500_000)]
    assert [clock.seconds(each) for each in times] == [0, 5.5]


@pytest.mark.parametrize(
    "log",
    [
        f"sent,Timestamp,Location (km),reader,hex\n10:00,2024-11-19 14:19:05,1.2505,A,{EMPTY}",
        f"Fecha;Hora;hex;location_m;source\n;[s];;[m];\n19/11/2024;14:19:05;{EMPTY};1250,5;A",
        f'{{"hex":"{EMPTY}","time":"2024-11-19T14:19:05","location_m":1250.5,"source":"A"}}',
        f'{{\n "time": "2024-11-19T14:19:05",\n "odo": 1250.5,\n'
        f' "reader": "A",\n "x": "{EMPTY}"\n}}',
        f'<Rx time="2024-11-19T14:19:05" reader="A" location="1250.5 m">{EMPTY}</Rx>',
        as_workbook([["time", "location_m", "source", "hex"], [THEN, 1250.5, "A", EMPTY]]),
    ],
    ids=range(6),
)
def test_headings_and_keys_name_their_slots(log):
    assert stamps(log) == [(THEN, 1250.5, "A")]


def test_the_laboratory_log_gives_its_locations():
    assert stamps(LOG)[:3] == [(None, 25, None), (None, 30, None), (None, 235, None)]


def test_both_directions_have_one_source():
    lines = [f"RBC1 -> OBU7 {EMPTY}", f"OBU7 -> RBC1 {EMPTY}"]
    assert [each[2] for each in stamps(lines)] == ["OBU7 - RBC1"] * 2


@pytest.mark.parametrize(
    ("view", "shown"),
    [
        ("text", "58 bits, time 2024-11-19T14:19:05, location 25 m, source BTM1\n"),
        ("summary", "58 bits, time 2024-11-19T14:19:05, location 25 m, source BTM1\n"),
        ("fields", "# time 2024-11-19T14:19:05, location 25 m, source BTM1\n"),
        ("json", '"time": "2024-11-19T14:19:05", "location_m": 25, "source": "BTM1"}'),
        ("csv", "\n2024-11-19T14:19:05,25,BTM1,standard input,1,"),
    ],
)
def test_every_view_shows_them_only_when_asked(command, view, shown):
    line = f"2024-11-19 14:19:05 BTM1 location=25 data={EMPTY}"
    assert shown in command("decode", "-", "--format", view, "--with-time", stdin=line).stdout
    assert "2024" not in command("decode", "-", "--format", view, stdin=line).stdout


def test_json_with_them_is_read_back(command):
    line = f"14:19:05 BTM1 location=25 data={EMPTY}"
    written = command("decode", "-", "--format", "json", "--with-time", stdin=line).stdout
    assert stamps(written) == [(time(14, 19, 5), 25, "BTM1")]
    assert command("encode", "-", stdin=written).stdout == f"{EMPTY}\n"
    (found,) = etcs.decode_lines(json.dumps({**json.loads(written), "time": 5}))
    assert "time: must be ISO 8601" in str(found.error)


@pytest.mark.parametrize(
    "log",
    [
        '<l><e time="10:00:00"><hex>{0}</hex></e><e time="10:00:05"><hex>{0}</hex></e></l>',
        '<l><e hex="{0}" time="10:00:00"/><e hex="{0}" time="10:00:05"/></l>',
        '[{{\n"hex": "{0}",\n"time": "10:00:00"\n}},\n{{\n"hex": "{0}",\n"time": "10:00:05"\n}}\n]',
        "<e>\n<x>{0}</x>\n<t>10:00:00</t>\n</e>\n<e>\n<x>{0}</x>\n<t>10:00:05</t>\n</e>",
        "time [ms],hex\n36000000,{0}\n36005000,{0}",
    ],
)
def test_each_record_has_its_own_time(log):
    assert [each[0] for each in stamps(log.format(EMPTY))] == [time(10), time(10, 0, 5)]


def test_a_date_cell_at_midnight_is_a_time():
    midnight = datetime(2024, 11, 20)
    assert stamps(as_workbook([["time", "hex"], [midnight, EMPTY]])) == [(midnight, None, None)]


def test_a_decimal_comma_may_stand_in_a_time():
    assert stamps(f"14:19:05,25;{EMPTY}") == [(FRACTION.time(), None, None)]


@pytest.mark.parametrize(("written", "meant"), [("12,5 m", 12.5), ("1,200 m", None)])
def test_a_comma_in_a_location_is_decimal_unless_it_may_group_thousands(written, meant):
    (found,) = etcs.decode_lines([f"Location: {written} rx {EMPTY}"])
    assert (found.location_m, bool(found.warnings)) == (meant, meant is None)


@pytest.mark.parametrize("log", ["{0} rx {2}\n{1} rx {2}", "source,hex\n{0},{2}\n{1},{2}"])
def test_two_trains_are_two_sources_but_a_train_and_its_rbc_are_not(log):
    assert [each[2] for each in stamps(log.format("OBU1", "OBU2", EMPTY))] == ["OBU1", "OBU2"]
    assert [each[2] for each in stamps(log.format("OBU1", "RBC1", EMPTY))] == [None, None]


@pytest.mark.parametrize(
    ("gap", "written", "meant"),
    [
        (",", "1,235.5", 1235.5),
        (",", "1,235", 1235),
        (";", "1.235,5", 1235.5),
        (";", "1 235,5", 1235.5),
        (";", "1.000.235", 1_000_235),
        (";", "1,235", 1.235),
    ],
)
def test_a_spreadsheet_may_group_the_thousands_of_a_location(gap, written, meant):
    assert stamps(f'hex{gap}location_m\n{EMPTY}{gap}"{written}"') == [(None, meant, None)]
