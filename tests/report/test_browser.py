"""The page in a real browser. Every test also fails on a console message or a request."""

import re
import shutil
from dataclasses import replace
from itertools import combinations

import pytest
from report_samples import AUTHORITY, revised, sample_plan, telegram, text_packet

from etcs_codec import braking, v1_0
from etcs_codec.braking.train import DEFAULT_TRAIN
from etcs_codec.formats import read_line, write_report
from etcs_codec.planning import plan
from etcs_codec.track.plan import FIXED, Balise
from etcs_codec.track.plan_trackside import plan_trackside
from etcs_codec.track.trackside import BaliseData, Trackside

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not on PATH")
MARKUP = "</script><b class=mark>\"'&amp;{{1}}<!--"


@pytest.fixture(scope="module")
def tab():
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM)
        yield browser.new_page(offline=True)
        browser.close()


@pytest.fixture(scope="module")
def las_palmas(examples, tmp_path_factory):
    planned = plan(read_line(examples / "las-palmas"), level=1)
    path = tmp_path_factory.mktemp("las-palmas") / "report.html"
    write_report(planned, path)
    return planned, path


@pytest.fixture
def visit(tab):
    """Open a report from its file, in a window of some size."""
    heard, opened = [], []
    listeners = {
        "console": lambda message: heard.append(message.text),
        "pageerror": lambda error: heard.append(error.stack),
        "request": lambda request: heard.append(request.url),
    }

    def open_report(path, width=1400, height=900):
        opened.append(path.as_uri())
        tab.set_viewport_size({"width": width, "height": height})
        tab.goto(path.as_uri())
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield open_report
    settle(tab)
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert heard == opened


def settle(page):
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")


def shown(page):
    """The first and last km in view."""
    settle(page)
    _, first, _, last = page.inner_text("#shown").split()
    return float(first), float(last)


def find(page, text):
    page.fill("#search", text)
    page.keyboard.press("Enter")
    settle(page)


def boxes(page, selector):
    script = "all => all.map(each => each.getBoundingClientRect().toJSON())"
    return page.eval_on_selector_all(selector, script)


def overlap(one, other, slack=1.5):
    """A text's box is a little taller than its letters."""
    return all(
        min(one[high], other[high]) - max(one[low], other[low]) > slack
        for low, high in (("left", "right"), ("top", "bottom"))
    )


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def test_everything_on_the_line_is_drawn(visit, written):
    page = visit(written(sample_plan()))
    expected = {
        ".rail:not(.points)": 2,
        ".rail.points": 2,
        ".mark.buffer": 2,
        ".slope": 3,
        ".band.slope": 1,
        ".band.speed": 2,
        ".balise.fixed": 4,
        ".balise.switchable": 1,
        ".plus": 2,
        **{f".signal.{kind}": 1 for kind in ("distant", "entry", "exit", "block")},
        **{f".condition.{kind}": 1 for kind in ("tunnel", "viaduct", "neutral")},
    }
    assert {each: len(boxes(page, f"#diagram {each}")) for each in expected} == expected
    labels = set(texts(page, "#diagram text"))
    assert labels >= {"E'2", "E2", "S2", "B1", "7", "8", "P1", "Túnel", "+12.5", "−4", "Level 1"}
    assert texts(page, "#figures .number") == ["3", "4", "5"]
    assert "must not be used" in page.inner_text("#alarm")


def test_a_fuller_balise_is_darker(visit, written):
    page = visit(written(sample_plan()))
    script = "all => all.map(each => getComputedStyle(each).backgroundColor.match(/\\d+/g))"
    colours = page.eval_on_selector_all("#legend .swatch", script)
    greys = [0.3 * int(red) + 0.59 * int(green) + 0.11 * int(blue) for red, green, blue in colours]
    assert len(greys) == 5
    assert all(light - dark > 30 for light, dark in combinations(greys, 2))


def test_a_click_on_a_balise_shows_its_telegram_for_each_case(visit, written):
    page = visit(written(sample_plan()))
    page.click('[data-balise="7_0"]')
    assert page.inner_text("#panel h2") == "Group 7 at signal E2"
    assert page.inner_text("#hex") == AUTHORITY
    assert page.inner_text("#bits") == "412 of 830 bits · 50 % · 418 free"
    assert texts(page, ".packet .number") == ["H", "12", "21", "27", "5", "255"]
    assert texts(page, ".packet .bits") == [f"{bits} bits" for bits in (50, 95, 54, 58, 147, 8)]
    page.click(".packet:has-text('movement authority') summary")
    assert page.is_visible("tr:has-text('V_MAIN')")
    assert texts(page, "tr:has-text('V_MAIN') td") == ["75", "7", "V_MAIN", "20", "100 km/h"]
    assert len(boxes(page, "#diagram .route")) == 1

    page.click("#cases button:has-text('stop')")
    settle(page)
    assert texts(page, ".packet .number") == ["H", "255"]
    assert not boxes(page, "#diagram .route")
    page.keyboard.press("n")
    assert "Túnel PK 3,2" in page.inner_text("#telegram")
    page.keyboard.press("Escape")
    assert page.is_hidden("#panel")


def test_only_what_follows_packet_136_in_its_direction_is_called_infill(visit, written):
    mark = v1_0.InfillLocationReference(Q_DIR=1, Q_NEWCOUNTRY=0, NID_BG=7)
    packets = text_packet("before"), mark, text_packet("back").replace(Q_DIR=0), text_packet("on")
    sample = sample_plan()
    group = replace(sample.groups[1], balises=[Balise(3300, "fixed", [telegram(FIXED, *packets)])])
    page = visit(written(replace(sample, groups=[group])))
    page.keyboard.press("n")
    assert texts(page, ".packet:has(.badge:text-is('infill')) small") == ["on"]


def test_wheel_drag_buttons_keys_and_overview_move_the_view(visit, written):
    page = visit(written(sample_plan()))
    assert shown(page) == (0, 5)
    [before] = boxes(page, '[data-balise="8_0"] .target')
    x, y = before["x"] + before["width"] / 2, before["y"] + before["height"] / 2
    page.mouse.move(x, y)
    page.mouse.wheel(0, -300)
    first, last = shown(page)
    assert 0 < first < 3.3 < last < 5
    assert overlap(before, *boxes(page, '[data-balise="8_0"] .target'))

    page.mouse.down()
    page.mouse.move(x + 100, y, steps=2)
    page.mouse.up()
    dragged = shown(page)
    assert dragged[0] < first
    assert page.is_hidden("#panel")

    page.keyboard.press("ArrowRight")
    assert shown(page)[0] > dragged[0]
    page.keyboard.press("0")
    assert shown(page) == (0, 5)
    page.click("#zoom-in")
    assert shown(page)[0] > 0
    page.click("#overview", position={"x": 100, "y": 20})
    assert shown(page)[0] == 0
    assert shown(page)[1] < 5

    page.click("#zoom-all")
    page.click("#to-scale")
    assert shown(page) == (0, 5)
    assert len(boxes(page, "#diagram .signal")) == 4
    [whole], [tunnel] = boxes(page, "#diagram .rail.main"), boxes(page, "#diagram .band.tunnel")
    assert tunnel["width"] / whole["width"] == pytest.approx(700 / 5000, abs=0.002)


def test_the_tables_lead_to_the_groups(visit, written):
    page = visit(written(sample_plan()))
    page.click("#groups tbody tr:has-text('relocation')")
    assert page.inner_text("#panel h2") == "Group 8 relocation"
    assert "moved by 5 m" in page.inner_text("#panel .remark")
    page.click("#groups th:has-text('Fullest') button")
    assert texts(page, "#groups tbody .link") == ["8", "7"]


def test_names_stay_text(visit, written):
    marked = sample_plan(MARKUP)
    for subject in (plan_trackside(marked), marked):
        page = visit(written(subject))
        page.fill("#search", f"E2{MARKUP}")
        assert texts(page, "#matches b") == [f"E2{MARKUP}"]
        page.click("#groups .link:text-is('7')")  # Such long names leave only bars from afar.
        page.hover('[data-balise="7_0"]')
        page.click('[data-balise="7_0"]')
        assert f"E2 to S2{MARKUP}" in texts(page, "#cases span")
        page.keyboard.press("n")
        assert MARKUP in page.inner_text("#telegram")
        assert page.locator("b.mark").count() == 0
    assert page.inner_text("h1") == f"Sample{MARKUP}"
    assert f"moved by 5 m{MARKUP}" in page.inner_text("#notes")


def test_a_laboratory_line_opens_with_its_faults(visit, written, guardo):
    cut = replace(guardo.balises[0], telegrams=(BaliseData("255", AUTHORITY[:28]),))
    page = visit(written(replace(guardo, balises=(cut, *guardo.balises[1:]))))
    find(page, "104")
    assert page.inner_text("#hex") == AUTHORITY
    find(page, "103")
    assert "does not decode: packet 12" in page.inner_text("#telegram")
    find(page, "105")
    assert "Not programmed" in page.inner_text("#telegram")


def test_a_line_with_no_track_still_shows_its_telegrams(visit, written, guardo):
    assert texts(visit(written(Trackside())), "#figures .number") == ["0", "0", "0"]
    page = visit(written(Trackside(balises=guardo.balises)))
    page.click("#groups .link:text-is('104')")
    assert page.inner_text("#hex") == AUTHORITY


@pytest.mark.parametrize("width", [1600, 420])
def test_no_label_covers_another_or_a_symbol_at_any_zoom(visit, las_palmas, width):
    page = visit(las_palmas[1], width)
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert shown(page) == (0, 57.517)
    for _ in range(5):
        settle(page)
        labels = boxes(page, "#diagram text")
        symbols = boxes(page, "#diagram :is(.balise, .bar, .signal g > :last-child)")
        in_view = [box for box in symbols if box["left"] > 110]
        assert len(labels) > 6
        assert not any(overlap(*pair) for pair in combinations(labels, 2))
        assert not any(overlap(label, symbol) for label in labels for symbol in in_view)
        page.keyboard.type("++")


def test_search_tells_signals_of_one_name_apart(visit, las_palmas):
    planned, path = las_palmas
    page = visit(path)
    assert not boxes(page, "#diagram .balise")
    assert len(boxes(page, "#diagram .bar")) == len(planned.groups)
    namesakes = [signal for signal in planned.line.signals if signal.name == "S2/3"]
    page.fill("#search", "s2/3")
    assert len(texts(page, "#matches [role=option]")) == len(namesakes) > 1
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    first, last = shown(page)
    assert first < namesakes[1].position_m / 1000 < last < first + 4
    assert page.inner_text("#panel h2").endswith("at signal S2/3")
    find(page, "km 40+500")
    assert shown(page)[0] < 40.5 < shown(page)[1]


@pytest.fixture(scope="module")
def large_station(examples, tmp_path_factory):
    path = tmp_path_factory.mktemp("large-station") / "report.html"
    write_report(plan(read_line(examples / "large-station")), path)
    return path


def test_a_large_station_fits_the_window_and_has_its_km_from_near(visit, large_station):
    page = visit(large_station, 1600, 1000)
    assert max(box["bottom"] for box in boxes(page, "#diagram .rail")) < 1000
    assert {"A22", "A14 / A16", "S2/8"} <= set(texts(page, "#diagram text"))
    find(page, "M1/12")
    assert 0 < boxes(page, "#diagram .halo")[0]["bottom"] < 1000
    page.set_viewport_size({"width": 1900, "height": 1000})
    find(page, "S2/4")
    kms = texts(page, "#diagram .km")
    assert [kms.count(km) for km in ("6.045", "6.330", "6.350", "6.580")] == [8, 8, 8, 2]


def test_printing_gives_a3_sheets_whose_labels_cover_no_other(visit, large_station):
    page = visit(large_station, 1588, 1123)
    sizes = re.findall(rb"/MediaBox \[0 0 (\d+)\S* (\d+)", page.pdf(prefer_css_page_size=True))
    assert {(round(int(w) * 25.4 / 72), round(int(h) * 25.4 / 72)) for w, h in sizes} == {
        (420, 297)
    }
    page.emulate_media(media="print")
    labels = boxes(page, ".sheet:nth-child(2) text")
    page.emulate_media(media="null")
    assert len(labels) > 300
    assert all(box["width"] for box in labels)
    assert not any(overlap(*pair, slack=2) for pair in combinations(labels, 2))


def test_the_chart_is_that_of_the_case_on_show(visit, written):
    page = visit(written(revised()[0]))
    find(page, "A")
    for signal, end_m in (("B", 2020), ("C", 4020)):
        page.click(f"#cases button:has-text('proceed to {signal}')", timeout=3000)
        assert f"EOA {end_m} m" in texts(page, "#curves text")
        assert "NaN" not in page.inner_html("#curves")
    permitted = page.evaluate(
        "envelope(line.curves.charts[panel.balise.group.cases[panel.wantedCase].chart], 1)"
    )
    starts_m = max(place for place, kmh in permitted if kmh == 120)
    # The position error and the danger point make the difference.
    assert end_m - starts_m == pytest.approx(braking.limits(DEFAULT_TRAIN, 120).P, rel=0.1)
    page.click("#cases button:has-text('stop') >> nth=0")
    assert page.locator("#curves").count() == 0


def test_a_revisions_changes_are_marked_and_listed(visit, tmp_path):
    old, new = revised()
    write_report(new, tmp_path / "report.html", earlier=old)
    page = visit(tmp_path / "report.html")
    listed = texts(page, "#changes tbody td:nth-child(2)")
    words = {"add": "new", "move": "moved", "reprogram": "reprogrammed", "remove": "removed"}
    words["move-and-reprogram"] = "moved and reprogrammed"
    for action, word in words.items():
        assert len(boxes(page, f"#diagram .mark.{action}")) == listed.count(word) > 0
    page.click("#changes tr:has(td:text-is('moved')) button >> nth=0")
    assert page.inner_text("#panel h2 span") == "at signal A"


def test_a_change_opens_its_own_balise_and_says_what_changed(visit, tmp_path):
    old, new = revised()
    write_report(new, tmp_path / "report.html", earlier=old)
    page = visit(tmp_path / "report.html")
    rows = page.locator("#changes tbody tr:not(:has(td:text-is('removed')))").all()
    assert len(rows) > 10
    for row in rows:
        name, action, _, _, reason = (
            text.strip() for text in row.locator("td").all_text_contents()
        )
        row.locator("button").dispatch_event("click")
        assert page.inner_text("#balises [aria-pressed=true] > b") == name
        assert page.inner_text("#changed") == f"{action}: {reason}"


def test_the_fullest_are_sorted_by_their_bits(visit, las_palmas):
    planned, path = las_palmas
    page = visit(path)
    page.click("#groups th:has-text('Fullest') button")
    bits = {
        str(g.nid_bg): max(t.bits for b in g.balises for t in b.telegrams) for g in planned.groups
    }
    assert [bits[name] for name in texts(page, "#groups tbody .link")] == sorted(bits.values())


def test_search_finds_a_balise_a_group_with_its_country_and_a_station(visit, las_palmas):
    planned, path = las_palmas
    page, group = visit(path), planned.groups[20].nid_bg
    find(page, f"{group}_1")
    assert page.inner_text("#balises [aria-pressed=true] > b") == f"{group}_1"
    find(page, f"{planned.line.nid_c}/{group + 1}")
    assert page.inner_text("#panel h2").startswith(f"Group {group + 1} ")
    find(page, "telde")
    assert shown(page)[0] < 17.229 < shown(page)[1]


def test_a_chosen_route_is_brought_into_view(visit, las_palmas):
    page = visit(las_palmas[1])
    find(page, "E2")
    assert shown(page)[1] < 5
    longest = max(texts(page, "#cases span"), key=lambda name: re.findall(r"km ([\d.]+)", name))
    page.click(f"#cases button:has-text('{longest}')")
    first, last = shown(page)
    assert first < 3.01 < float(re.search(r"km ([\d.]+)", longest)[1]) < last


def test_a_shunting_routes_chart_has_the_modes_speed_and_its_remarks(visit, large_station):
    page = visit(large_station)
    find(page, "M2/10")
    page.click("#cases button:has-text('shunt to S2/8') >> nth=0")
    assert re.search(r"Shunting begins at \d+ m, with 30 km/h", page.inner_text("#curves"))
