"""The list of an input's telegrams."""

import json
from itertools import groupby
from pathlib import Path

import pytest
from report_samples import AUTHORITY

import etcs_codec as etcs
from etcs_codec import v1_0
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.files import HeldFile
from etcs_codec.workbench import logs
from etcs_codec.workbench.editing import DraftEdit
from etcs_codec.workbench.example import example_log
from etcs_codec.workbench.logs import Log
from etcs_codec.workbench.rows import Filter
from etcs_codec.workbench.views import Settings

CASES = Path(__file__).parents[1] / "cases"


def read(data, name="run.log", **options):
    log = Log(HeldFile(name, data.encode() if isinstance(data, str) else data), Options(**options))
    assert log.done.wait(60)
    return log


@pytest.mark.parametrize(
    "path", sorted([*CASES.glob("captures/*"), *CASES.glob("listings/*")]), ids=lambda p: p.name
)
def test_the_page_reads_what_decode_reads(path, command):
    printed = command("decode", path, "--format", "json")
    log = read(path.read_bytes())
    views = [log.view(index, Settings()) for index in range(len(log.rows))]
    sound = [etcs.from_dict(view["draft"]["original"]) for view in views if view.get("whole")]
    assert sound == [etcs.from_dict(json.loads(line)) for line in printed.stdout.splitlines()]
    assert bool(log.damaged or log.fault) == bool(printed.exit_code)


@pytest.mark.parametrize(
    ("wanted", "lines"),
    [
        (Filter(group="104"), [2, 3, 25]),
        (Filter(group="357/104", damaged=True), [25]),
        (Filter(group="4"), []),
        (Filter(packet=12, group="104"), [2, 25]),
        (Filter(search="d_gradient BIT"), [25]),
        (Filter(search="9012002CA0347"), [3]),
        (Filter(search="90 12 00 2C A0 34 7"), [3]),
        (Filter(search="0x90, 0x12, 0x00, 0x2c, 0xa0, 0x34"), [3]),
        (Filter(search="0x9012002ca0347"), [3]),
        (Filter(search="90:12:00:2c:a0:34"), [3]),
        (Filter(search="line 2"), [2]),
        (Filter(search="2"), [2]),
        (Filter(search="435m"), [5]),
        (Filter(search="0.435 km"), [5]),
        (Filter(search="104"), [2, 3, 25]),
    ],
)
def test_filters(examples, wanted, lines):
    log = read(f"{(examples / 'guardo/run.log').read_text().rstrip()}\n{AUTHORITY[:46]}")
    assert [row["place"] for row in log.page(wanted, 0, 50)["rows"]] == [f"line {n}" for n in lines]


def besides(*balises):
    """For each N_PIG and M_MCOUNT of an input, those of the telegrams that it is judged with."""
    header = v1_0.BaliseHeader(NID_C=1, NID_BG=2, N_TOTAL=2, Q_LINK=0)
    telegrams = (etcs.Telegram(header.replace(N_PIG=n, M_MCOUNT=count)) for n, count in balises)
    log = read("\n".join(telegram.hex() for telegram in telegrams))
    drafts = (log.view(index, Settings())["draft"] for index in range(len(balises)))
    return [[(t["header"]["N_PIG"], t["header"]["M_MCOUNT"]) for t in d["beside"]] for d in drafts]


def test_a_telegram_stands_beside_those_of_its_own_passage():
    found = besides((0, 7), (1, 7), (0, 8), (0, 8), (1, 9))
    assert found == [[(1, 7)], [(0, 7)], [(1, 9)], [(1, 9)], [(0, 8)]]


def test_passages_are_those_of_decode_groups(command):
    header = v1_0.BaliseHeader(NID_C=1, NID_BG=2, N_TOTAL=2, Q_LINK=0)
    order = [(0, 7), (1, 7), (1, 8), (2, 8), (0, 9), (2, 9), (2, 9), (1, 9)]
    text = "\n".join(etcs.Telegram(header.replace(N_PIG=n, M_MCOUNT=c)).hex() for n, c in order)
    log = read(text)
    shown = [log.view(index, Settings())["group"]["text"] for index in range(len(order))]
    printed = command("decode", "-", "--groups", stdin=text).stdout.strip().split("\n\n")
    assert [each for each, _ in groupby(shown)] == [each.partition("\n")[2] for each in printed]


def findings_in(log, rules=()):
    views = (log.view(index, Settings(rules=rules)) for index in range(len(log.rows)))
    return {(each["rule"], each["message"]) for view in views for each in view["findings"]}


def checked(command, *arguments):
    printed = command("check", *arguments, "--format", "json").stdout
    return {(each["rule"], each["message"]) for each in map(json.loads, printed.splitlines())}


@pytest.mark.parametrize("lost", [2, 3])
def test_a_logs_findings_are_those_of_check(examples, tmp_path, command, lost):
    lines = (examples / "guardo/run.log").read_text().splitlines(keepends=True)
    (path := tmp_path / "run.log").write_text("".join(lines[: lost - 1] + lines[lost:]))
    assert findings_in(read(path.read_bytes())) == checked(command, path) != set()


def test_a_plan_lists_each_telegram_once_with_its_case_and_the_findings_of_check(
    plan_file, command
):
    log = read(plan_file.read_bytes())
    groups = json.loads(plan_file.read_text())["groups"]
    planned = [t["hex"] for group in groups for b in group["balises"] for t in b["telegrams"]]
    assert sorted(row.digits for row in log.rows) == sorted(planned)
    printed = command("decode", plan_file, "--groups").stdout
    for index in range(0, len(log.rows), 5):
        shown = log.view(index, Settings())
        assert shown["group"]["text"] in printed
        assert "missing" not in shown["group"]["text"]
    by_british_rules = findings_in(log, ("gb",))
    assert set() < by_british_rules <= checked(command, plan_file, "--rules", "gb")


def test_a_plans_workbook_lists_the_telegrams_and_groups_of_the_plan(plan_file, command):
    def shown(log):
        views = (log.view(index, Settings()) for index in range(0, len(log.rows), 9))
        return [row.digits for row in log.rows], [view["group"]["text"] for view in views]

    workbook = plan_file.with_name("plan.xlsx")
    log = read(workbook.read_bytes(), workbook.name)
    assert shown(log) == shown(read(plan_file.read_bytes()))
    assert log.rows[0].detail == "Signal B2 · default"
    assert "missing" not in command("decode", workbook, "--groups").stdout


def test_a_delivery_is_listed_by_case_and_a_missing_row_is_found(examples):
    lines = (examples / "delivery" / "issue-a.csv").read_text().splitlines(keepends=True)
    whole = read("".join(lines), "issue.csv")
    assert len(whole.rows) == len(lines) - 1
    assert not any(whole.view(at, Settings())["findings"] for at in range(8))
    fixed = next(row for row in whole.rows if row.title == "0/300, balise 2 of 2")
    lines.remove(next(line for line in lines if fixed.digits in line.lower()))
    [finding] = read("".join(lines), "issue.csv").view(0, Settings())["findings"]
    assert finding["rule"] == "GROUP-COMPLETE"


def test_a_designs_findings_that_no_telegram_shows_are_counted(plan_file, tmp_path, command):
    record = json.loads(plan_file.read_text())
    del record["groups"][0]
    (path := tmp_path / "plan.json").write_text(json.dumps(record))
    printed = command("check", path, "--rules", "es", "--format", "json").stdout
    wheres = [each["where"] for each in map(json.loads, printed.splitlines())]
    at_signals = [each for each in wheres if each.startswith(f"{path}, signal ")]
    log = read(path.read_bytes())
    assert log.view(0, Settings(rules=("es",)))["at_no_group"] == len(at_signals) > 0
    assert "was edited" in log.summary()["warnings"][0]


def test_a_recorders_messages_are_listed_with_or_without_a_telegram():
    log = read((CASES / "network/recorder.jru").read_bytes())
    [row] = log.page(Filter(search="09:30:05"), 0, 9)["rows"]
    assert (row["place"], row["title"]) == ("record 5", "Recorded: Emergency brake command state")
    assert "M_BRAKE_COMMAND_STATE" in log.view(row["index"], Settings())["text"]
    assert "92 km/h, FS, level 2" in log.view(1, Settings())["detail"]


def test_the_example_is_sound_and_its_lanes_are_in_metres_from_the_group():
    shown = read(example_log()).view(1, Settings())
    [chart] = shown["group"]["charts"]
    authority, speed, gradient, links = chart["lanes"]
    assert shown["findings"] == []
    assert authority.marks == [(2400, "EOA 2400 m"), (2550, "danger point 2550 m")]
    assert [(s.start, s.end, s.level) for s in speed.spans][1] == (900, 1600, 100)
    assert [span.label for span in gradient.spans] == ["+6 ‰", "−4 ‰", "+2 ‰"]
    assert links.marks == [(1100, "352/102"), (2380, "352/103")]


def test_a_lone_packet_is_shown_and_can_be_put_in_a_telegram():
    log = read((CASES / "captures/lone-packet.hex").read_bytes(), packet=True, version="2.1")
    shown = log.view(0, Settings())
    assert shown["title"].startswith("Packet ")
    assert DraftEdit(shown["draft"], None).whole.packets == (log.rows[0].found.packet,)


def test_a_log_beyond_the_limit_says_where_the_list_ends(monkeypatch):
    monkeypatch.setattr(logs, "MOST_TELEGRAMS", 2)
    log = read(f"{AUTHORITY}\n" * 3)
    assert len(log.rows) == 2
    assert log.fault.startswith("run.log, line 3: only the first 2 telegrams are listed")


def test_a_damaged_telegram_whose_fields_were_not_kept_shows_the_same(monkeypatch):
    monkeypatch.setattr(logs, "_MOST_TRACES", 1)
    log = read(f"{AUTHORITY[:46]}\n" * 2)
    assert [bool(row.found.error.partial) for row in log.rows] == [True, False]
    kept, again = (log.view(index, Settings())["catalogue"] for index in range(2))
    assert kept == again
    assert len(again.parts) == 3


def test_an_input_is_read_again_in_another_version(client):
    key = client.post("/token/logs", data="1002800000fa0b280d02").json["key"]
    assert client.get(f"/token/logs/{key}/0?kind=radio&version=1.1").json["version"] == "1.1"
    assert client.get(f"/token/logs/{key}/0").json["version"] == "3.0"
