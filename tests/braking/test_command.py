"""`etcs curves`, on an invented group."""

import csv
import json
from pathlib import Path
from xml.etree import ElementTree

import pytest
from braking_samples import packet_3
from pytest import approx

import etcs_codec as etcs
from etcs_codec import v2_1
from etcs_codec.braking import Train, limits, release_speed

WAY = {"Q_DIR": "nominal", "Q_SCALE": 1}
TRAIN = Train(200, "passenger P", 150, speed_kmh=160)
OPTIONS = ("--length", 200, "--brake-position", "passenger P", "--brake-percentage", 150)
GRADIENTS = [(0, 4), (1500, -8), (6300, 0)]
GROUPS = [(0, 12), (4000, 5)]


def authority(**changes):
    given = {"V_MAIN": 32, "V_EMA": 0, "T_EMA": 0, "L_ENDSECTION": 6000}
    return v2_1.Level1MovementAuthority(**WAY | given | {"D_DP": 200, "V_RELEASEDP": 6} | changes)


def speeds(*steps, categories=()):
    entries = [
        {"D_STATIC": run, "V_STATIC": code, "Q_FRONT": 0, "categories": categories}
        for run, code in steps
    ]
    return v2_1.StaticSpeedProfile(**WAY, speeds=entries)


SPEEDS = speeds((0, 32), (3000, 16), (500, 24), (2800, 127))
SLOPES = v2_1.GradientProfile(
    **WAY,
    gradients=[
        {"D_GRADIENT": run, "Q_GDIR": up, "G_A": slope}
        for run, up, slope in ((0, 1, 4), (1500, 0, 8), (4800, 1, 255))
    ],
)
LINK = {"D_LINK": 4000, "NID_BG": 6, "Q_LINKORIENTATION": 1, "Q_LINKREACTION": 2, "Q_LOCACC": 5}
LINKS = v2_1.Linking(**WAY, links=[LINK])


def group(*packets, **header):
    header = v2_1.BaliseHeader(**{"NID_C": 1, "NID_BG": 5, "Q_LINK": 1} | header)
    return etcs.Telegram(header, packets or (authority(), SPEEDS, SLOPES, LINKS)).hex()


@pytest.fixture
def curves(command):
    def run(telegram, *options):
        result = command("curves", telegram, *OPTIONS, "--speed", 160, "--format", "json", *options)
        assert result.exit_code == 0, result.stderr
        return json.loads(result.stdout)

    return run


def indication(target):
    return next(
        row["I"] for row in target["by_speed"] if row["speed_kmh"] == target["approach_kmh"]
    )


def ceiling(found):
    return [(each["start_m"], each["kmh"]) for each in found["ceiling"]]


def test_each_target_has_the_limits_of_its_profiles(curves):
    found = curves(group())
    assert ceiling(found) == [(0, 160), (3000, 80), (3700, 120)]
    reduction, stop = found["targets"]
    line = {"gradients": GRADIENTS, "groups": GROUPS}
    expected = limits(TRAIN, 160, 3000, target_speed_kmh=80, **line).I
    assert indication(reduction) == approx(expected, abs=0.001)
    expected = limits(TRAIN, 120, 6000, supervised_m=6200, **line).I
    assert indication(stop) == approx(expected, abs=0.001)


def test_a_stop_just_beyond_a_reduction_is_met_at_the_higher_speed(curves):
    found = curves(group(authority(L_ENDSECTION=3100), SPEEDS))
    assert [target["approach_kmh"] for target in found["targets"]] == [160, 160]


def test_the_options_reach_the_calculation(curves):
    options = ("--exact-position", "--slippery", "--edition", "3.3.0", "--service-brake")
    found = curves(group(), *options, "--set", "m_nvkvint=0.9", "--rotating-mass", 9)
    expected = limits(
        Train(200, "passenger P", 150, 9, True),
        120,
        6000,
        supervised_m=6200,
        gradients=GRADIENTS,
        reduced_adhesion=True,
        edition="3.3.0",
        national_values={"M_NVKVINT": 0.9},
    )
    assert indication(found["targets"][1]) == approx(expected.I, abs=0.001)


def test_the_ceiling_takes_every_restriction(curves):
    categories = [{"Q_DIFF": 2, "NC_DIFF": kind, "V_DIFF": 18 + 4 * kind} for kind in (0, 2)]
    works = v2_1.TemporarySpeedRestriction(
        **WAY, NID_TSR=1, D_TSR=2000, L_TSR=100, Q_FRONT=0, V_TSR=8
    )
    profile = speeds((0, 40), categories=categories)
    found = curves(group(authority(V_EMA=10), profile, works))
    assert ceiling(found) == [(0, 130), (2000, 40), (2300, 130)]
    kinds = [(target["kind"], target["kmh"]) for target in found["targets"]]
    assert kinds == [("speed reduction", 40), ("limit of authority", 50)]
    assert ceiling(curves(group(authority(V_MAIN=12), profile))) == [(0, 60)]
    assert ceiling(curves(group(works.replace(Q_FRONT=1)))) == [(0, 160), (2000, 40), (2100, 160)]


def test_release_speeds(curves):
    def release(code, profile=SPEEDS):
        near = v2_1.Linking(**WAY, links=[LINK | {"D_LINK": 5700}])
        return curves(group(authority(V_RELEASEDP=code), profile, SLOPES, near))["release"]["kmh"]

    on_board = release_speed(TRAIN, 6000, 6200, gradients=GRADIENTS, groups=[(5700, 5)])
    assert 0 < on_board < 40
    assert [release(code) for code in (6, 127, 126)] == [30, 40, on_board]
    assert release(6, speeds((0, 32), (5900, 4))) == 20


def national_values(**changes):
    return packet_3(**{"D_VALIDNV": 0} | changes)


def test_national_values_from_the_message_or_from_another(curves):
    def stop(*packets, options=()):
        return indication(curves(group(authority(), *packets), *options)["targets"][0])

    own = stop(national_values())
    assert own == approx(
        limits(
            TRAIN, 160, 6000, supervised_m=6200, groups=[(0, 5)], national_values=national_values()
        ).I,
        abs=0.001,
    )
    assert stop(options=("--national-values", group(national_values()))) == own != stop()
    assert stop(national_values(countries=[2])) == stop(national_values(D_VALIDNV=900)) == stop()


def test_packet_71_reduces_adhesion(curves):
    slippery = v2_1.AdhesionFactor(**WAY, D_ADHESION=5000, L_ADHESION=800, M_ADHESION=0)
    wet, dry = curves(group(authority(), slippery)), curves(group(authority()))
    assert wet["reduced_adhesion"] == [[5000, 5800]]
    assert indication(wet["targets"][0]) > indication(dry["targets"][0])


def test_infill_and_the_reverse_direction_are_found(curves):
    reference = v2_1.InfillLocationReference(Q_DIR="reverse", NID_BG=9)
    found = curves(group(reference, authority(Q_DIR="reverse")))
    assert found["title"] == "Group 1/5, reverse"
    assert "This is infill: places count from group 1/9." in found["notes"]


def test_what_is_assumed_is_said(command):
    printed = command("curves", group(authority(L_ENDSECTION=500, D_DP=50))).stdout
    for words in (
        "default train: 400 m",
        "No gradient is given at 0 m",
        "No line speed is given at 0 m",
        "m before the group",
        "Tripped at the end above 11.3 km/h",
        "the message has no packet 3",
    ):
        assert words in printed


def test_csv_has_a_row_for_every_speed(command, curves):
    printed = command("curves", group(), *OPTIONS, "--format", "csv", "--all").stdout
    rows = [row for row in csv.DictReader(printed.splitlines()) if row["target_m"] == "6000.0"]
    assert [int(row["speed_kmh"]) for row in rows] == list(range(120, -1, -5))
    assert float(rows[0]["I"]) == approx(indication(curves(group())["targets"][1]), abs=0.06)


def test_the_chart_draws_the_permitted_speed_to_scale(command, curves, tmp_path):
    assert command("curves", group(), *OPTIONS, "--out", tmp_path / "a.svg").exit_code == 0
    svg = ElementTree.parse(tmp_path / "a.svg").getroot()
    marks = {c[0].text: (float(c.get("cx")), float(c.get("cy"))) for c in svg.findall("{*}circle")}
    (x80, y80), (x0, y0) = marks["80 at 3000 m"], marks["EOA at 6000 m"]
    line = next(each for each in svg.findall("{*}polyline") if each[0].text == "Permitted")
    drawn = [map(float, point.split(",")) for point in line.get("points").split()]
    points = [(6000 - 3000 * (x0 - x) / (x0 - x80), 80 * (y0 - y) / (y0 - y80)) for x, y in drawn]
    assert (*points[0], *points[-1]) == approx((0, 160, 6000, 0), abs=1)
    for row in curves(group())["targets"][1]["by_speed"][8:-1]:
        _, kmh = min(points, key=lambda point: abs(point[0] - 6000 + row["P"]))
        assert kmh == approx(row["speed_kmh"], abs=1)


GAMMA = """
name = "<b>&unit"
length_m = 200
brake_position = "passenger P"
a_brake_emergency = [[0, 1.0], [100, 0.5]]
a_brake_service = 0.8
t_brake_emergency_s = 3
t_brake_service_s = 5
kwet_rst = 1
kdry_rst = { "99.9999999" = 0.5 }
"""


def test_a_gamma_train_from_a_file(command, tmp_path):
    train, page = tmp_path / "unit.toml", tmp_path / "a.html"
    train.write_text(GAMMA, encoding="utf-16")
    result = command("curves", group(authority()), "--train", train, "--speed", 72, "--out", page)
    assert result.exit_code == 0
    text = page.read_text(encoding="utf-8")
    assert '<td class="n">250</td><td class="n">200</td></tr>' in text
    assert "&lt;b&gt;&amp;unit" in text and "<b>" not in text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("length_m = ", "not TOML"),
        ('{"length_m": 5,}', "not JSON"),
        ("format = 2", "format 2 is unknown"),
        ("lenght_m = 5", "unknown key lenght_m; did you mean length_m?"),
        ("length_m = 5", "brake_position is missing"),
        (GAMMA.replace('"99.9999999"', "high"), "kdry_rst: 'high' is not a number"),
    ],
)
def test_a_bad_train_file(command, tmp_path, text, message):
    (tmp_path / "train").write_text(text)
    result = command("curves", group(), "--train", tmp_path / "train")
    assert result.exit_code == 2 and message in result.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((group(), "--length", 200), "also needs --brake-position and --brake-percentage"),
        ((group(), *OPTIONS, "--speed", 250), "outside the conversion model"),
        ((group(), "--set", "M_NVKVINT"), "write NAME=VALUE"),
        ((group(), "--set", "M_NVKVINT=0.02"), "cannot slow the train"),
        ((group(), "--out", "a.pdf"), "name it .txt"),
        ((group(), "--direction", "reverse"), "reverse: there is no authority"),
        ((group(), "--national-values", group()), "0 sets of values"),
        ((group(), group(NID_BG=7)), "--group: the input holds 1/5, 1/7"),
        ((group(), group(authority())), "1/5 sends 2 different messages"),
        ((group(authority(V_MAIN=0)),), "V_MAIN is 0"),
    ],
)
def test_refusals(command, arguments, message):
    result = command("curves", *arguments)
    assert (result.exit_code, result.stdout) == (2, "") and message in result.stderr


def test_a_message_that_a_train_would_reject_fails(command):
    result = command("curves", group(N_TOTAL=1))
    assert result.exit_code == 1 and "N_PIG 1 is missing" in result.stderr


def test_an_input_is_not_overwritten(command, tmp_path):
    path = tmp_path / "group.txt"
    path.write_text(group())
    assert command("curves", path, "--out", path).exit_code == 2
    assert path.read_text() == group()


CASES = Path(__file__).parents[1] / "cases" / "onboard"


def test_a_reduction_before_the_supervised_location_lowers_the_release_speed(command):
    result = command(
        "curves", CASES / "release-with-reduction.hex", "--train", CASES / "train.toml"
    )
    assert "The release speed is 22.1 km/h, calculated on board." in result.stdout


def test_no_indication_is_claimed_for_a_speed_that_the_train_cannot_have_yet(command):
    result = command("curves", CASES / "short-rise.hex", "--train", CASES / "train.toml")
    assert "speed reduction" in result.stdout and "before the group" not in result.stdout


def test_a_key_that_a_train_file_repeats_is_a_fault(command):
    result = command("curves", group(), "--train", CASES / "repeated-key.json")
    assert result.exit_code == 2 and "brake_percentage is given 2 times" in result.stderr


def test_the_ceiling_has_the_speed_of_a_mode_profile(curves):
    area = {"D_MAMODE": 500, "M_MAMODE": 0, "V_MAMODE": 127, "L_MAMODE": 300}
    profile = v2_1.ModeProfile(**WAY, profiles=[area | {"L_ACKMAMODE": 0, "Q_MAMODE": 0}])
    assert ceiling(curves(group(authority(), profile))) == [(0, 160), (500, 30), (800, 160)]
    assert ceiling(curves(group(authority(), profile), "--set", "V_NVONSIGHT=20"))[1] == (500, 20)
