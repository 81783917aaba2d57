"""`etcs verify`: a verdict for each balise, from what was read on site."""

import json
from random import Random

import pytest
from deliveries.supplier import CASES, rows_in, written
from mutation.lines import planned
from python_calamine import load_workbook

import etcs_codec as etcs
from etcs_codec.formats import read_line, read_plan
from etcs_codec.formats.plans.shapes import shapes_of
from etcs_codec.planning import plan
from etcs_codec.readback.records import BaliseId, BaliseReading, designed_balises
from etcs_codec.readback.verdicts import verify
from etcs_codec.track.installing import installation_of
from etcs_codec.track.laboratory.reading import try_decoding

AT_STOP = [row for row in rows_in() if row["aspect"] in ("stop", "fixed")]
ON_MAIN = [row for row in AT_STOP if row["track"] == "main"]


@pytest.fixture(scope="module")
def plans(command, tmp_path_factory):
    folder = tmp_path_factory.mktemp("plans")
    for name in ("sound", "too-fast"):
        command("convert", CASES / f"{name}.csv", "--line", CASES / "line", "--out", folder / name)
    return folder


@pytest.fixture
def verdicts(command, plans, tmp_path):
    def of(rows, *options, columns=("hex",)):
        path = written(rows, tmp_path / "site.csv", columns)
        result = command("verify", plans / "sound", path, "--format", "json", *options)
        found = [json.loads(line) for line in result.stdout.splitlines()]
        return result.exit_code, {(each["nid_bg"], each["n_pig"]): each for each in found}

    return of


def others(found):
    return {
        key: v["verdict"] for key, v in found.items() if v["verdict"] not in ("approved", "unread")
    }


def test_a_perfect_read_back(verdicts):
    status, found = verdicts(AT_STOP * 2)
    assert (status, len(found), {each["verdict"] for each in found.values()}) == (
        0,
        16,
        {"approved"},
    )
    told = [found[301, 0][key] for key in ("track", "km", "signal", "case", "readings")]
    assert told == ["main", 0.984, "A", "stop", 2]


def test_shaped_bits_and_laboratory_xml(command, plans, tmp_path):
    shapes = shapes_of(read_plan(plans / "sound" / "plan.json"))
    (log := tmp_path / "site.log").write_text("\n".join(shapes[row["hex"]] for row in AT_STOP))
    for design in (plans / "sound", plans / "sound" / "trackside.xml"):
        result = command("verify", design, log)
        assert (result.exit_code, "16 approved" in result.stdout) == (0, True)


def test_partial_excuses_only_the_unread(verdicts):
    status, found = verdicts(ON_MAIN)
    assert (status, found[304, 0]["verdict"]) == (1, "unread")
    assert verdicts(ON_MAIN, "--partial")[0] == 0
    status, found = verdicts([*ON_MAIN, {"hex": "9012002ca0347fff"}], "--partial")
    assert (status, others(found)) == (1, {(104, 1): "unknown"})
    assert verdicts([], "--partial")[0] == 1


def test_one_wrong_reading_among_right_ones_differs(verdicts, plans):
    status, found = verdicts(
        [*AT_STOP, rows_in("too-fast.csv")[8]], "--earlier", plans / "too-fast"
    )
    assert (status, others(found)) == (1, {(301, 0): "differs"})
    assert found[301, 0]["case"].startswith("proceed to E")
    (difference,) = found[301, 0]["differences"]
    assert "V_STATIC: 16 (80 km/h) -> 24 (120 km/h)" in difference
    assert [key for key, each in found.items() if each["earlier"]] == [(301, 0)]


@pytest.mark.parametrize(
    "spoil", [lambda d: d[:-8], lambda d: d + "ff7fff"], ids=["cut", "padding"]
)
def test_a_damaged_reading_is_not_approved(verdicts, spoil):
    status, found = verdicts([*AT_STOP, {"hex": spoil(AT_STOP[0]["hex"])}])
    assert (status, others(found)) == (1, {(300, 0): "differs"})


def located(rows, moved=None, scale=1.0):
    def location(row):
        key = int(row["nid_bg"]), int(row["n_pig"])
        shift = (moved or {}).get(key, (moved or {}).get(key[0], 0))
        return round((float(row["km"]) * 1000 + shift) * scale + 9000, 1)

    return sorted(
        (row | {"location_m": location(row)} for row in rows), key=lambda r: r["location_m"]
    )


@pytest.mark.parametrize("scale", [1, 1.015, -1])
@pytest.mark.parametrize(
    ("moved", "misplaced"),
    [
        ({}, []),
        ({303: 40}, [(303, 0), (303, 1)]),
        ({302: -25}, [(302, 0), (302, 1)]),
        ({300: 30}, [(300, 0), (300, 1)]),
        ({307: 30}, [(307, 0), (307, 1)]),
        ({305: -1200}, [(305, 0), (305, 1)]),
        ({302: 370, 303: -370}, [(302, 0), (302, 1), (303, 0), (303, 1)]),
        ({(303, 1): 20}, [(303, 1)]),
        ({(303, 0): 6, (303, 1): -6}, [(303, 0), (303, 1)]),
    ],
)
def test_distances(verdicts, moved, misplaced, scale):
    rows = located(ON_MAIN * (1 if scale == 1 else 2), moved, scale)
    status, found = verdicts(rows, "--partial", columns=("location_m", "hex"))
    assert (status, others(found)) == (bool(misplaced), dict.fromkeys(misplaced, "misplaced"))


def test_a_second_run_starts_its_locations_again(verdicts):
    loop = [row for row in AT_STOP if row["nid_bg"] in ("303", "304", "306")]
    rows = located(ON_MAIN) + located(loop, dict.fromkeys((303, 304, 306), -2000))
    status, found = verdicts(rows, columns=("location_m", "hex"))
    assert (status, found[304, 0]["measured_m"], found[304, 0]["designed_m"]) == (0, 630, 630)


def test_a_group_of_the_next_track_is_not_approved(verdicts):
    rows = located(row for row in AT_STOP if row["nid_bg"] not in ("304", "307"))
    status, found = verdicts(rows, "--partial", columns=("location_m", "hex"))
    assert (status, {nid_bg for nid_bg, _ in others(found)}) == (1, {305, 306})


def test_a_walk_through_a_large_station_is_approved(examples):
    design = plan(read_line(examples / "large-station"))
    sent = [
        (b.position_m, etcs.decode(b.telegrams[0].hex)) for g in design.groups for b in g.balises
    ]
    sent.sort(key=lambda pair: pair[0])
    readings = (BaliseReading(BaliseId.of(t), "", t, location_m=float(at)) for at, t in sent)
    designed = designed_balises(installation_of(design), try_decoding)
    assert verify(designed, readings).is_accepted(partial=False)


def test_a_walk_along_both_tracks_and_a_shunting_move_are_approved(verdicts):
    columns = "location_m", "hex"
    assert verdicts(located(AT_STOP), columns=columns)[0] == 0
    # The train reverses at km 4.100, and comes back through the loop.
    back = [row | {"km": 8.2 - float(row["km"])} for row in AT_STOP if row["track"] == "loop"]
    assert verdicts(located([*ON_MAIN, *back]), columns=columns)[0] == 0


@pytest.mark.parametrize(
    ("cells", "status", "misplaced"),
    [
        ({}, 0, {}),
        ({"km": "3+684"}, 0, {}),
        ({"km": "3.720"}, 1, {(307, 1): "misplaced"}),
        ({"km": "3.720", "nid_bg": "0x133"}, 1, {(307, 1): "misplaced"}),
        ({"track": "loop"}, 1, {(307, 1): "misplaced"}),
        ({"km": "by the hut"}, 1, {}),
    ],
)
def test_the_track_and_km_that_a_reader_noted(verdicts, cells, status, misplaced):
    rows = [*AT_STOP[:-1], AT_STOP[-1] | cells]
    found = verdicts(rows, columns=("operator", "nid_bg", "track", "km", "hex"))
    assert (found[0], others(found[1])) == (status, misplaced)


def test_what_an_approval_leaves_open_is_said(command, plans, tmp_path):
    rows = [row for row in rows_in() if row["aspect"] in ("default", "fixed")]
    result = command("verify", plans / "sound", written(rows, tmp_path / "site.csv", ("km", "hex")))
    assert result.exit_code == 0
    assert "only their default, as without an encoder: 8." in result.stdout
    assert "the places that it gives are not checked" in result.stderr


def test_the_tolerance_can_be_stated(verdicts):
    rows, columns = located(ON_MAIN, {303: 8}), ("location_m", "hex")
    assert verdicts(rows, "--partial", columns=columns)[0] == 0
    assert verdicts(rows, "--partial", "--tolerance", "2+0", columns=columns)[0] == 1


def test_the_guardo_line_and_the_laboratorys_log(command, examples):
    files = [examples / "guardo" / name for name in ("topology.xml", "elements.xml", "run.log")]
    result = command("verify", *files, "--partial")
    assert result.exit_code == 0
    assert "Distances between groups checked: 16," in result.stdout
    assert result.stdout.endswith("23 approved, 0 differs, 0 misplaced, 0 unknown, 16 unread\n")
    # Its published place is 5 m from where the laboratory's train read it.
    strict = command("verify", *files, "--partial", "--tolerance", "1")
    assert "misplaced NID_BG 104, N_PIG 0" in strict.stdout
    assert "21 approved" in strict.stdout


@pytest.mark.parametrize(("rows", "outcome"), [(AT_STOP, "Accepted: "), (ON_MAIN, "Not accepted")])
def test_the_workbook_to_sign(command, plans, tmp_path, rows, outcome):
    site, out = written(rows, tmp_path / "site.csv", ("hex",)), tmp_path / "read-back.xlsx"
    command("verify", plans / "sound", site, "--out", out)
    summary, balises = (load_workbook(out).get_sheet_by_index(n).to_python() for n in (0, 1))
    assert summary[5][0].startswith(outcome)
    assert [row[0] for row in summary[-3:]] == ["Read by", "Checked by", "Approved by"]
    assert balises[3][:7] == [301, 0, "main", 0.984, "A", "approved", "stop"]


def test_no_verdicts_without_every_capture(command, plans, tmp_path):
    site = written(AT_STOP, tmp_path / "site.csv", ("hex",))
    result = command("verify", plans / "sound", site, tmp_path / "missing.log")
    assert (result.exit_code, result.stdout) == (2, "")
    assert (
        command("verify", plans / "sound", site, "--out", plans / "sound/plan.xlsx").exit_code == 2
    )


@pytest.mark.parametrize("seed", [2, 3])
def test_any_one_case_of_each_balise_is_approved(seed):
    random, design = Random(seed), planned(seed)
    sent = [etcs.decode(random.choice(b.telegrams).hex) for g in design.groups for b in g.balises]
    random.shuffle(sent)
    designed = designed_balises(installation_of(design), try_decoding)
    assert verify(designed, (BaliseReading(BaliseId.of(t), "", t) for t in sent)).is_accepted(
        partial=False
    )


def test_no_changed_bit_is_approved(command, plans):
    """Through the command, since a changed bit may change how the capture is read."""
    rest = [row["hex"] for row in AT_STOP[:1] + AT_STOP[2:]]
    digits = AT_STOP[1]["hex"]
    for bit in range(etcs.decode(digits).bit_length):
        changed = f"{int(digits, 16) ^ 1 << 4 * len(digits) - 1 - bit:0{len(digits)}x}"
        log = "\n".join([changed, *rest[:2]])
        assert command("verify", plans / "sound", "-", "--partial", stdin=log).exit_code == 1, bit
