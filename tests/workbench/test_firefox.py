"""The main paths of the workbench and the report in Firefox, driven by Mozilla's Marionette."""

import shutil
import socket

import pytest
from report_samples import AUTHORITY, sample_plan
from workbench_steps import SETTLED, box, with_main_speed

from etcs_codec.formats import write_report

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = pytest.mark.skipif(not FIREFOX, reason="firefox is not on PATH")
BACKSPACE, CONTROL, ENTER, ESCAPE = "\ue003", "\ue009", "\ue007", "\ue00c"  # WebDriver's codes
ERRORS = """return Services.console.getMessageArray()
    .filter((each) => each instanceof Ci.nsIScriptError && !(each.flags & each.warningFlag))
    .filter((each) => /^(http:..127|file:)/.test(each.sourceName))
    .map((each) => each.message)"""


class Tab:
    def __init__(self, driver):
        self.driver = driver

    def find(self, selector):
        return self.driver.find_element("css selector", selector)

    def until(self, selector, text=""):
        """The text of the first such element, once it has these words."""
        script = """const [selector, text, done] = arguments;
            const look = () => {
                const found = document.querySelector(selector)?.textContent;
                found?.includes(text) ? done(found) : setTimeout(look, 20);
            };
            look();"""
        return self.driver.execute_async_script(script, [selector, text], script_timeout=30_000)

    def press(self, *keys):
        """Together, as Ctrl+Z is."""
        actions = self.driver.actions.sequence("key", "keyboard")
        for key in keys:
            actions.key_down(key)
        for key in reversed(keys):
            actions.key_up(key)
        actions.perform()

    def point_at(self, selector):
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        return mouse.pointer_move(0, 0, origin=self.find(selector))


@pytest.fixture(scope="module")
def firefox(tmp_path_factory):
    marionette = pytest.importorskip("marionette_driver.marionette")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    folder = tmp_path_factory.mktemp("firefox")
    driver = marionette.Marionette(
        bin=FIREFOX, port=port, headless=True, workspace=str(folder), gecko_log=str(folder / "log")
    )
    try:
        driver.start_session()
        driver.timeout.implicit = 30
        driver.set_window_rect(width=1400, height=1000)
        yield driver
    finally:
        driver.cleanup()


@pytest.fixture
def tab(firefox):
    """An error in a page's script fails the test."""
    yield Tab(firefox)
    firefox.navigate("about:blank")
    with firefox.using_context("chrome"):
        assert firefox.execute_script(ERRORS) == []


def test_a_log_is_searched_and_a_telegram_edited_undone_and_kept(tab, serve, examples):
    tab.driver.navigate(serve(examples / "guardo/run.log"))
    tab.until("#count", "23 read")
    assert tab.until("#hex") == AUTHORITY
    tab.until("#axis", "EOA 9066 m")
    tab.find("#search").send_keys("line 3")
    tab.until("#count", "1 of 23 read")
    tab.until("#sheet header", "line 3")
    tab.find("#search").send_keys(f"{BACKSPACE}2")
    tab.until("#sheet header", "line 2")

    tab.point_at("tr[data-from='75']").perform()
    assert tab.until("#binary .lit") == "0010100"
    tab.point_at("tr[data-from='75']").click().click().perform()
    tab.until(SETTLED)
    for digit in "120":
        tab.press(digit)
    tab.until(f"{SETTLED} #hex", with_main_speed(120).hex())
    tab.press(CONTROL, "z")
    tab.until(f"{SETTLED} #hex", AUTHORITY)
    tab.driver.refresh()
    tab.until(SETTLED)
    tab.press(CONTROL, "y")
    tab.until(f"{SETTLED} #hex", with_main_speed(120).hex())
    assert tab.find(box("V_MAIN", "raw")).get_property("value") == "24"
    tab.press(CONTROL, "s")
    assert tab.until("#export[open] #export-text") == with_main_speed(120).hex()


def test_text_is_read_and_a_packet_added(tab, serve):
    tab.driver.navigate(serve())
    tab.until("#welcome:not([hidden])")
    tab.find("#pasted").send_keys("9012002ca0347fff")
    tab.press(CONTROL, ENTER)
    tab.until("#sheet h1", "357/104")
    tab.press("e")
    tab.find(f"{SETTLED} #add-packet").click()
    tab.find("#picker-search").send_keys(f"65{ENTER}")
    tab.find(box("V_TSR")).clear()
    tab.find(box("V_TSR")).send_keys("63")
    assert tab.until(".field.wrong .cause", "63") == "63 km/h is not a multiple of 5 km/h"


def test_the_report_is_drawn_zoomed_searched_and_opens_a_telegram(tab, tmp_path):
    write_report(sample_plan(), tmp_path / "report.html")
    tab.driver.navigate((tmp_path / "report.html").as_uri())
    whole_line = tab.until("#shown", "km")
    tab.point_at('[data-balise="7_0"] .target').click().perform()
    assert tab.until("#panel h2") == "Group 7 at signal E2"
    assert tab.until("#hex") == AUTHORITY
    tab.press(ESCAPE)
    tab.until("#panel[hidden]")
    tab.find("#search").send_keys(f"E2{ENTER}")
    tab.until("#panel:not([hidden]) h2", "E2")
    tab.find("#zoom-in").click()
    tab.driver.execute_async_script("requestAnimationFrame(() => setTimeout(arguments[0]))")
    assert tab.until("#shown") != whole_line
