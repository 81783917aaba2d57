"""Radio messages and times in batches, Parquet, the workbook and `--groups`."""

import datetime
import json

import openpyxl
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st
from network_samples import CASES, RESTRICTION, STOP, TELEGRAM, bits, recorded

import etcs_codec as etcs
from etcs_codec import batch, formats, v2_1
from etcs_codec.cli import decode_groups
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.tables import workbook
from etcs_codec.information.assembly import assemble_groups
from etcs_codec.testing import radio_messages

LOG = CASES / "radio-as-balise.log"


def column(folder, table, name):
    return pq.read_table(folder / f"{table}.parquet")[name].to_pylist()


def sheets(path):
    tables = {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}
    return {
        name: [dict(zip(rows[0], row, strict=True)) for row in rows[1:]]
        for name, rows in tables.items()
    }


@given(st.lists(radio_messages(), min_size=1, max_size=4))
def test_a_batch_has_each_messages_values(messages):
    result = batch.decode([TELEGRAM, *messages])
    assert not result.errors and result.headers["telegram"].tolist() == [0]
    assert result.messages["version"].tolist() == [message.version for message in messages]
    for index, message in enumerate(messages, 1):
        parts = [(result.messages, result.messages["telegram"] == index, message.header)]
        for place, packet in enumerate(message.packets):
            table = result[packet._layout.name]
            parts.append((table, (table["telegram"] == index) & (table["packet"] == place), packet))
        for table, row, part in parts:
            for slot in part._layout.offsets:
                name = slot.variable.canonical + slot.suffix
                assert table[name][row].tolist() == [getattr(part, slot.key)]


def test_a_batch_reads_the_bits_of_messages_only_when_asked_to():
    items = [TELEGRAM, RESTRICTION.hex(), "1002800078903fffffe2", "1002800078903fffff"]
    result = batch.decode(items, radio=True, version="2.0")
    assert result.headers["version"].tolist() == ["2.1"]
    assert result.messages["NID_MESSAGE"].tolist() == [24, 16]
    assert result.messages["NID_EM"].tolist() == [None, 1]
    assert result["TemporarySpeedRestriction"]["telegram"].tolist() == [0, 1]
    assert result.errors["telegram"].tolist() == [3]
    refused = batch.decode(items[:3])
    assert len(refused.headers) == 1 and not refused.messages
    assert all("radio=True" in message for message in refused.errors["message"])


def test_parquet_takes_no_radio_message_for_a_balise(command, tmp_path):
    assert command("decode", LOG, "--format", "parquet", "--out", tmp_path / "a").exit_code == 0
    formats.write_parquet(formats.read_log_hex(LOG), tmp_path / "b", version="2.1")
    for folder in (tmp_path / "a", tmp_path / "b"):
        assert column(folder, "headers", "NID_BG") == [104]
        assert column(folder, "messages", "NID_MESSAGE") == [32, 24, 41, 16]
        assert column(folder, "messages", "line") == [2, 3, 4, 5]


def test_parquet_keeps_times_connections_and_their_versions(command, tmp_path):
    capture = CASES / "two-trains.pcap"
    command("decode", capture, "--format", "parquet", "--with-time", "--out", tmp_path)
    sources, versions = (column(tmp_path, "messages", name) for name in ("log_source", "version"))
    assert len(set(zip(sources, versions, strict=True))) == len(set(sources)) == 2
    assert column(tmp_path, "messages", "time")[0] == "2026-03-02T09:00:01+00:00"
    assert column(tmp_path, "messages", "location_m") == [None] * 12


def test_write_parquet_follows_a_captures_sessions(tmp_path):
    errors, warnings = [], []
    told = {"on_error": lambda *each: errors.append(each), "on_warning": warnings.append}
    assert formats.write_parquet(CASES / "two-trains.pcap", tmp_path, **told) == 12
    assert sorted(column(tmp_path, "messages", "version")) == ["1.1"] * 6 + ["2.0"] * 6
    assert not errors and "MAC" in warnings[0]
    (tmp_path / "a.log").write_text(f"{TELEGRAM.hex()}\n{TELEGRAM.hex()[:24]}\n")
    formats.write_parquet(tmp_path / "a.log", tmp_path / "a", **told)
    assert [line for _, line, _ in errors] == [2]
    with pytest.raises(etcs.UsageError, match="give Path"):
        formats.write_parquet("a.log", tmp_path / "a")


def test_parquet_tells_of_the_recorder_messages_that_it_leaves_out(command, tmp_path):
    result = command("decode", CASES / "recorder.jru", "--format", "parquet", "--out", tmp_path)
    assert result.exit_code == 0 and "with no telegram, left out: 2" in result.stderr


def test_parquet_keeps_locations(command, examples, tmp_path):
    log = examples / "guardo" / "run.log"
    command("decode", log, "--format", "parquet", "--with-time", "--out", tmp_path)
    assert column(tmp_path, "headers", "location_m")[:3] == [25, 30, 235]


def test_the_workbook_is_in_physical_values(command, examples, tmp_path):
    capture = examples / "level-2" / "session.pcap"
    for name in ("a.xlsx", "b.XLSX"):
        assert command("decode", capture, "--out", tmp_path / name).exit_code == 0
    assert (tmp_path / "a.xlsx").read_bytes() == (tmp_path / "b.XLSX").read_bytes()
    book = sheets(tmp_path / "a.xlsx")
    assert len(book["Telegrams"]) == 15
    assert book["Telegrams"][12]["time"] == datetime.datetime(2026, 5, 14, 10, 42, 12)
    speeds = book["27 StaticSpeedProfile"]
    assert [(row["entry"], row["speeds.D_STATIC (m)"]) for row in speeds] == [
        ("speeds[0]", 0),
        ("speeds[1]", 3200),
    ]
    assert (speeds[0]["speeds.V_STATIC (km/h)"], speeds[0]["Q_DIR"]) == (120, "nominal")
    assert isinstance(speeds[1]["speeds.V_STATIC (km/h)"], str)
    assert book["0 PositionReport"][-1]["M_MODE"] == "trip"


def test_the_workbook_has_errors_records_and_text_as_text(command, tmp_path):
    (text,) = etcs.decode(TELEGRAM).replace(packets=[plain_text("=1+1")]).hex().split()
    (tmp_path / "a.log").write_text(f"{text}\n{TELEGRAM.hex()[:24]}\n")
    result = command(
        "decode", tmp_path / "a.log", CASES / "recorder.jru", "--out", tmp_path / "a.xlsx"
    )
    book = sheets(tmp_path / "a.xlsx")
    assert result.exit_code == 1 and [row["line"] for row in book["Errors"]] == [2]
    assert book["72 PlainText"][0]["X_TEXT"] == "=1+1"
    cells = openpyxl.load_workbook(tmp_path / "a.xlsx")["72 PlainText"][2]
    assert "f" not in {cell.data_type for cell in cells}
    assert [row["telegram"] for row in book["Recorder"]] == [None, 2, 3, 4, None]
    assert book["Recorder"][-1]["brake"] == "emergency, commanded"


def test_the_workbook_names_the_faulty_group_and_the_side(command, tmp_path):
    message = recorded(12, bits((71, 10), (313, 14), (0, 8)), side=0)
    command("decode", message.hex(), "--out", tmp_path / "a.xlsx")
    (row,) = sheets(tmp_path / "a.xlsx")["Recorder"]
    assert (row["NID_BG"], row["side"], row["error in"]) == (312, "reverse", "group 71/313")


def plain_text(text):
    names = "D_TEXTDISPLAY L_TEXTDISPLAY T_TEXTDISPLAY Q_TEXTCLASS Q_TEXTDISPLAY Q_TEXTCONFIRM"
    anywhere = {"M_MODETEXTDISPLAY": 15, "M_LEVELTEXTDISPLAY": 5}
    anywhere |= {f"{name}_end": value for name, value in anywhere.items()}
    values = dict.fromkeys(names.split(), 0) | anywhere
    return v2_1.PlainText(Q_DIR=1, Q_SCALE=1, X_TEXT=text, **values)


def test_the_workbook_refuses_too_much_and_other_views(command, tmp_path, monkeypatch):
    out = tmp_path / "a.xlsx"
    assert command("decode", LOG, "--format", "csv", "--out", out).exit_code == 2
    monkeypatch.setattr(workbook, "MOST_CELLS", 30)
    result = command("decode", LOG, "--out", out)
    assert result.exit_code == 2 and "at most 30 values" in result.stderr and not out.exists()


def test_groups_among_radio_messages(command):
    log = "\n".join(["9002002ca06a7fff", STOP.hex(), "9012002ca06a7fff", RESTRICTION.hex()])
    options = ("decode", "-", "--groups", "--system-version", "2.1", "--radio")
    result = command(*options, stdin=log)
    headings = [line for line in result.stdout.splitlines() if line[:1].isupper()]
    assert result.exit_code == 0 and "restriction 800 to 1000 m: 60 km/h" in result.stdout
    assert [heading[:28] for heading in headings] == [
        "Group 357/212: 2 of 2 balise",
        "Radio message 16 (Unconditio",
        "Radio message 24 (General me",
    ]
    shown = command(*options, "--format", "json", stdin=log).stdout.splitlines()
    assert [json.loads(line)["medium"] for line in shown] == ["balise", "radio", "radio"]
    result = command("decode", LOG, "--groups", "--format", "json")
    assert len(result.stdout.splitlines()) == 1 and "left out: 4" in result.stderr


@pytest.mark.parametrize("between", [0, 1100])
def test_groups_are_assembled_for_each_source(command, between):
    rows = ["BTM1 9002002ca06a7fff", "BTM2 9002002ca0347fff", *[f"RBC {STOP.hex()}"] * between]
    rows += ["BTM1 9012002ca06a7fff", "BTM2 9012002ca0347fff"]
    result = command("decode", "-", "--groups", "--radio", stdin="\n".join(rows))
    headings = [line[:27] for line in result.stdout.splitlines() if line.startswith("Group")]
    assert headings == ["Group 357/212: 2 of 2 balis", "Group 357/104: 2 of 2 balis"]
    assert result.stdout.count("Radio message 16") == between


@given(st.lists(st.sampled_from(["9004002ca06a7fff", "9014002ca06a7fff", "9024002ca06a7fff"])))
def test_one_sources_passages_are_those_of_assemble_groups(sent):
    findings = [Found("log", 1, etcs.decode(digits)) for digits in sent]
    expected = assemble_groups(found.telegram for found in findings)
    assert [group for _, group in decode_groups._in_order(findings)] == list(expected)


def test_a_group_has_the_time_of_its_first_telegram(command):
    sent = ["9002002ca06a7fff", "9002002ca06a7fff", "9012002ca06a7fff", STOP.hex(), TELEGRAM.hex()]
    log = "".join(f"10:00:0{second} {digits}\n" for second, digits in enumerate(sent))
    options = ("decode", "-", "--groups", "--radio", "--with-time")
    shown = command(*options, "--format", "json", stdin=log).stdout.splitlines()
    assert [json.loads(line)["time"] for line in shown] == ["10:00:00", "10:00:03", "10:00:04"]
    assert command(*options, stdin=log).stdout.splitlines()[0].endswith(", time 10:00:00")


@pytest.fixture(scope="module")
def folder(command, examples, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plan")
    command("plan", examples / "small-station", "--out", folder)
    return folder


@pytest.mark.parametrize("name", ["", "plan.json", "trackside.xml"])
def test_groups_of_a_design_are_by_signal_and_case(command, folder, name):
    plan = formats.read_plan(folder / "plan.json")
    result = command("decode", folder / name, "--groups", "--format", "json")
    shown = [json.loads(line) for line in result.stdout.splitlines()]
    assert result.exit_code == 0 and not any(group["faults"] for group in shown)
    assert sorted((group["nid_bg"], group["case"]) for group in shown) == sorted(
        (group.nid_bg, case.name) for group in plan.groups for case in group.cases
    )
    assert any(group["signal"] for group in shown)
