"""`etcs journey`, on invented logs."""

import csv
import gc
import json
import tracemalloc
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest
from network_samples import bits, bits_of
from onboard_samples import described, granting, report
from straight_track import BRAKE, authority, links, proceed, restriction, telegram

from etcs_codec import onboard
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import LogRecord
from etcs_codec.onboard.storing import placed

CASES = Path(__file__).parents[1] / "cases"
RUNS = [
    json.loads(line) for line in (CASES / "onboard/scenarios.jsonl").read_text("utf-8").splitlines()
]


def clock(seconds):
    return f"10:{int(seconds // 60):02}:{seconds % 60:06.3f}"


@pytest.fixture
def log(tmp_path):
    def write(rows, columns=("time", "location_m", "hex")):
        """Each row is seconds, metres, and a message or its hex."""
        path = tmp_path / "run.csv"
        with path.open("w", newline="") as file:
            writer = csv.DictWriter(file, columns, extrasaction="ignore")
            writer.writeheader()
            for seconds, at, sent, *source in rows:
                digits = sent if isinstance(sent, str) else sent.hex()
                row = {"time": clock(seconds), "location_m": at, "hex": digits}
                writer.writerow(row | {"source": "".join(source)})
        return path

    return write


@pytest.fixture
def journey(command):
    def follow(*arguments, status=0):
        result = command("journey", *arguments, "--format", "json")
        assert result.exit_code == status, result.stderr
        return [json.loads(line) for line in result.stdout.splitlines()], result.stderr

    return follow


def pair(seconds, at, nid_bg, *packets):
    first, second = telegram(nid_bg, 0, 2, packets), telegram(nid_bg, 1, 2)
    return [(seconds, at, first), (seconds + 0.3, at + 3, second)]


def of(events, *kinds):
    return [(e["event"], e["location_m"], e.get("clause")) for e in events if e["event"] in kinds]


SIGNAL = (*proceed(), restriction(600, 100), links((400, 2), (500, 3), reaction=BRAKE))
MISSING_2 = [*pair(10, 100, 1, *SIGNAL), *pair(100, 1000, 3)]


def test_the_laboratorys_log(journey, examples):
    events, notes = journey(examples / "guardo" / "run.log")
    assert len(of(events, "balise")) == 23
    assert of(events, "authority", "mode", "linking_error", "trip") == [
        ("authority", 30, None),
        ("mode", 30, None),
    ]
    assert "gives no times" in notes and {event["time"] for event in events} == {None}
    [state], _ = journey(examples / "guardo" / "run.log", "--at", "950m")
    assert (state["mode"], state["eoa_m"], state["ceiling_kmh"]) == ("FS", 9091, 100)


def test_a_missed_group_has_its_place_time_and_clause(journey, log):
    events, _ = journey(log(MISSING_2))
    [missed] = [event for event in events if event["event"] == "linking_error"]
    found = missed["location_m"], missed["time"], missed["nid_bg"], missed["clause"]
    assert found == (518.2, "10:00:51.818", 2, "3.16.2.3.1 b")


@pytest.mark.parametrize(
    ("at", "mode", "kmh", "brake"),
    [
        ("10:00:10", "SR", 40, None),
        ("10:00:10.3", "FS", 100, None),
        ("103m", "FS", 100, None),
        ("10:01:15", "FS", 30, "service"),
        ("0.75km", "FS", 30, "service"),
        ("1003m", "FS", 100, "service"),
    ],
)
def test_what_the_train_held(journey, log, at, mode, kmh, brake):
    [state], _ = journey(log(MISSING_2), "--at", at)
    assert (state["mode"], state["ceiling_kmh"], state["brake"]) == (mode, kmh, brake)


@pytest.mark.parametrize(
    ("columns", "at", "message"),
    [
        (("time", "location_m", "hex"), "09:00", "runs from 10:00:10.000 to 10:01:40.300"),
        (("time", "location_m", "hex"), "2000m", "runs from 100 m to 1003 m"),
        (("time", "location_m", "hex"), "soon", "write a time or a location"),
        (("time", "hex"), "500m", "gives no locations"),
        (("location_m", "hex"), "10:00:20", "gives no times"),
    ],
)
def test_what_the_log_does_not_cover_is_refused(journey, log, columns, at, message):
    answers, complaint = journey(log(MISSING_2, columns), "--at", at, status=2)
    assert not answers and message in complaint


def test_without_locations_linking_still_shows_a_missed_group(journey, log):
    path = log(MISSING_2, ("time", "hex"))
    events, notes = journey(path)
    assert of(events, "linking_error") == [("linking_error", None, "3.16.2.3.1 b")]
    assert "gives no locations" in notes and {event["location_m"] for event in events} == {None}
    [state], _ = journey(path, "--at", "10:00:30")
    assert (state["eoa_m"], state["ceiling_kmh"], state["from_lrbg"]["eoa_m"]) == (None, None, 5000)


def test_a_timer_runs_out_between_two_records_and_the_driver_restarts(journey, log):
    timed = authority(900, T_SECTIONTIMER=30, D_SECTIONTIMERSTOPLOC=800)
    rows = [*pair(10, 100, 1, timed, *described(900)), *pair(100, 1000, 2, *proceed())]
    events, _ = journey(log(rows))
    assert of(events, "timer", "trip") == [
        ("timer", 400, "3.8.4.2.2"),
        ("trip", 400, "3.13.10.2.7"),
    ]
    assert [e["detail"][-3:-1] for e in events if e["event"] == "mode"] == ["FS", "SR", "FS"]


def test_a_balise_that_is_logged_twice_counts_once(journey, log):
    rows = [row for row in pair(10, 100, 1, *proceed()) for _ in range(2)]
    for columns in (("time", "location_m", "hex"), ("hex",)):
        events, _ = journey(log(rows, columns))
        assert [kind for kind, *_ in of(events, "authority", "message_error")] == ["authority"]


def test_a_telegram_with_no_location_among_others_is_said(journey, log):
    for missing in (0, 1):
        rows = [(t, "" if n == missing else at, sent) for n, (t, at, sent) in enumerate(MISSING_2)]
        events, notes = journey(log(rows))
        assert len(of(events, "authority", "message_error")) == 1
        assert "Some telegrams have no location" in notes


def test_a_damaged_line_or_a_falling_location_fails(journey, log):
    _, notes = journey(log([*MISSING_2, (110, 1100, MISSING_2[0][2].hex()[:30])]), status=1)
    assert "may have held more" in notes
    events, _ = journey(log([*MISSING_2, *pair(200, 50, 9)]), status=1)
    assert of(events, "assumed") == [("assumed", 50, None)]


@pytest.mark.parametrize(
    "run", [run for run in RUNS if run["name"].startswith("radio")], ids=lambda run: run["name"]
)
def test_the_radio_alone_gives_the_authority_that_the_outside_unit_held(journey, log, run):
    seen = run["observations"]
    sent = [(each["t_s"], 0, each.get("radio_in") or each.get("radio_out")) for each in seen]
    rows = [row for row in sent if row[2] and not row[2].startswith("81")]
    path = log(rows, ("time", "hex"))
    [state], notes = journey(path, "--system-version", "2.1", "--at", clock(rows[-1][0]))
    last = [each["state"] for each in seen if each["t_s"] <= rows[-1][0] and "state" in each][-1]
    reported_m = [each["at_m"] for each in seen if "radio_out" in each][-1]
    assert (state["mode"], state["level"]) == (last["mode"], "2")
    assert state["eoa_m"] - state["location_m"] == pytest.approx(last["eoa_m"] - reported_m, abs=1)
    assert "no balise telegrams" in notes


def test_a_network_capture(journey, examples):
    capture = examples / "level-2" / "session.pcap"
    events, _ = journey(capture)
    assert of(events, "trip", "difference") == [("trip", 970, "3.10.2.3")]
    [state], _ = journey(capture, "--at", "10:42:07")
    held = state["train"], state["location_m"], state["eoa_m"], state["svl_m"]
    assert held == ("engine 70123", 845, 3000, 3100)


def test_each_train_has_a_unit_of_its_own(journey, log):
    rows = [(1, 0, report(1, 10, nid=n, mode="stand by"), f"link {n}") for n in (7, 8)]
    rows += [(2, 0, granting(2, n * 1000), f"link {n}") for n in (7, 8)]
    path, version = log(rows, ("time", "source", "hex")), ("--system-version", "2.1")
    states, _ = journey(path, *version, "--at", "10:00:02")
    assert [(s["train"], s["eoa_m"]) for s in states] == [("engine 7", 7000), ("engine 8", 8000)]
    [state], _ = journey(path, *version, "--at", "10:00:02", "--source", "8")
    assert state["eoa_m"] == 8000


def recording(rows):
    """Baseline 3 messages, each of a second, an LRBG and its distance, M_MODE and any telegram."""
    for second, lrbg, distance, mode, sent in rows:
        rest = bits((26, 7), (5, 4), (14, 5), (10, 5), (second // 60, 6), (second % 60, 6), (0, 5))
        position = ((1, 10), (lrbg, 14), (distance, 15), (1, 2), (1, 2))
        unknown = ((2**24 - 1, 24), (32767, 15), (2, 2), (2, 2))
        rest += bits((1, 2), *(position if lrbg else unknown), (9, 15), (9, 15))
        rest += bits((36, 10), (0, 128), (7, 24), (33, 7), (2, 3), (mode, 4))
        rest += bits_of(bytes(sent)) if sent else ""
        size = (19 + len(rest) + 7) // 8
        whole = bits((6 if sent else 1, 8), (size, 11)) + rest
        yield int(whole.ljust(8 * size, "0"), 2).to_bytes(size)


FS, OS, SR, SH, SB = 0, 1, 2, 3, 6


@pytest.mark.parametrize(
    ("last_mode", "told"),
    [
        (FS, []),
        (OS, ["the recorded mode is OS, where the unit has FS"]),
        (SH, ["the recorded mode is SH, where the unit has FS; the unit follows the record"]),
    ],
)
def test_a_recorders_file(command, journey, tmp_path, last_mode, told):
    first, second, third, fourth = (
        sent for n in (1, 2) for *_, sent in pair(0, 0, n, *proceed(), links((400, n + 1)))
    )
    rows = [(0, None, 0, SB, None), (5, None, 0, SR, None), (9, None, 0, SR, first)]
    rows += [(9, None, 0, SR, second), (10, 1, 10, SR, None), (11, 1, 20, FS, None)]
    rows += [(49, 1, 402, FS, third), (49, 2, 3, FS, fourth), (60, 2, 110, last_mode, None)]
    (path := tmp_path / "run.jru").write_bytes(b"".join(recording(rows)))
    events, _ = journey(path)
    assert [event["detail"] for event in events if event["event"] == "difference"] == told
    assert not of(events, "linking_error", "message_error", "ignored")
    [state], _ = journey(path, "--at", "10:00:49")
    assert (state["location_m"], state["eoa_m"], state["lrbg"]) == (405, 5402, "1/2")
    command("journey", path, "--out", tmp_path / "run.html")
    assert "Recorded speed" in (tmp_path / "run.html").read_text("utf-8")


def test_the_files_hold_the_same_events(command, journey, log, tmp_path):
    path = log([(*row, "=<b>") for row in MISSING_2], ("time", "location_m", "source", "hex"))
    details = [event["detail"] for event in journey(path)[0]]
    for name in ("out.csv", "out.xlsx", "out.html"):
        assert command("journey", path, "--out", tmp_path / name).exit_code == 0
    with (tmp_path / "out.csv").open(encoding="utf-8-sig") as file:
        rows = list(csv.DictReader(file))
    assert [row["detail"] for row in rows] == details and rows[0]["train"] == "'=<b>"
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[5] for row in book["events"].values][1:] == details
    limits = [(row[1], row[3]) for row in book["held"].values][1:]
    assert limits == [(100, 40), (103, 100), (700, 30), (800, 100)]
    page = (tmp_path / "out.html").read_text("utf-8")
    chart = ElementTree.fromstring(page[page.index("<svg") : page.index("</svg>") + 6])
    assert "at 103 m: to 5100 m" in "".join(chart.itertext()) and "=<b>" not in page


def test_memory_does_not_grow_with_the_log():
    follower = Follower("", onboard.Unit(), lambda entry: None)
    sent = [pair(0, 0, n + 1, *proceed(), restriction(10, 10, 255)) for n in (0, 1)]

    def memory_after(first, last):
        for n in range(first, last):
            for seconds, at, each in sent[n % 2]:
                follower.add(LogRecord(each, n * 10 + seconds, n * 100 + at))
        placed.cache_clear()
        gc.collect()
        return tracemalloc.get_traced_memory()[0]

    tracemalloc.start()
    try:
        full, later = memory_after(0, 50), memory_after(50, 400)
    finally:
        tracemalloc.stop()
    assert later - full < 10_000
