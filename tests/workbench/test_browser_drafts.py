"""In Chromium: a draft never changes its meaning, and no work is lost."""

from report_samples import AUTHORITY, text_packet
from workbench_steps import SETTLED, box, edit, paste, settled, texts, with_main_speed

import etcs_codec as etcs
from etcs_codec import v2_1

HEADER = v2_1.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK=1)


def test_a_change_of_version_keeps_the_meaning_or_marks_the_field(page):
    speed = v2_1.StaticSpeedProfile.Speed
    tilting = speed.Category(Q_DIFF=0, NC_CDDIFF="150 mm", V_DIFF="140 km/h")
    speeds = [speed(D_STATIC="0 m", V_STATIC="120 km/h", Q_FRONT=0, categories=[tilting])]
    profile = v2_1.StaticSpeedProfile(Q_DIR=1, speeds=speeds)
    traction = v2_1.TractionChange(Q_DIR=1, D_TRACTION="50 m", M_VOLTAGE=1, NID_CTRACTION=0)
    original = etcs.Telegram(HEADER, [profile, traction])
    edit(page, original.hex())
    page.select_option("[data-name=M_VERSION] select", label="1.0")
    assert "AC 25 kV" in settled(page, ".field.wrong .cause")
    assert page.locator("#hex").count() == 0

    page.get_by_label("Remove packet 39").click()
    assert settled(page) == etcs.to_version(etcs.Telegram(HEADER, [profile]), "1.0").hex()
    assert "150 mm" in page.text_content("[data-name=NC_DIFF] option:checked")
    for _ in range(2):
        page.click("[data-do=undo]")
        page.wait_for_selector(SETTLED)
    assert settled(page) == original.hex()


def test_chains_are_not_hex_and_too_long_a_distance_names_the_way_out(page):
    edit(page, AUTHORITY)
    page.fill(box("L_ENDSECTION"), "20 ch")
    assert settled(page, ".field.wrong .cause").endswith("20 chains is 402.336 m")
    page.fill(box("L_ENDSECTION"), "40000")
    assert settled(page, ".field.wrong .cause") == (
        "40000 m is too large: 32767 m is the most while Q_SCALE is 1 m; choose a larger Q_SCALE"
    )


def test_a_draft_that_is_open_in_two_tabs_takes_all_that_is_typed(page, context):
    edit(page, AUTHORITY)
    other = context.new_page()
    other.goto(page.url)
    other.click("[data-do=draft]")
    other.wait_for_selector(SETTLED)
    page.bring_to_front()
    page.fill(box("L_ENDSECTION"), "")
    page.keyboard.type("12500", delay=60)
    digits = settled(page)
    assert etcs.decode(digits).packets[0].L_ENDSECTION == 12500
    other.wait_for_selector(f"#hex:has-text('{digits}')")
    page.reload()
    assert settled(page) == digits


def test_editing_what_is_whole_says_what_was_left_out(page):
    paste(page, AUTHORITY[:-10])
    page.click("[data-do=edit]")
    assert settled(page, "#telegram .warning").startswith("Packet 5, with all after it, was left")
    assert "No change" not in page.text_content("#changes")


def test_every_undone_step_returns_and_is_not_discarded_unasked(page):
    edit(page, AUTHORITY)
    steps = """(selector) => {
        const control = document.querySelector(selector);
        for (let raw = 1; raw <= 52; raw++) {
            control.value = raw;
            for (const name of ["input", "focusout"])
                control.dispatchEvent(new Event(name, { bubbles: true }));
        }
    }"""
    page.evaluate(steps, box("V_MAIN", "raw"))
    assert settled(page) == with_main_speed(260).hex()
    press = "key => { for (let n = 0; n < 52; n++) document.body.dispatchEvent("
    press += "new KeyboardEvent('keydown', { key, ctrlKey: true, bubbles: true })); }"
    page.evaluate(press, "z")
    assert settled(page) == AUTHORITY

    asked = []
    page.once("dialog", lambda dialog: (asked.append(dialog.message), dialog.dismiss()))
    page.click("[data-do=discard]")
    assert len(asked) == 1
    page.reload()
    page.wait_for_selector(SETTLED)
    page.evaluate(press, "y")
    assert settled(page) == with_main_speed(260).hex()


def test_a_double_click_removes_one_packet(page):
    edit(page, AUTHORITY)
    page.get_by_label("Remove packet 12").dblclick(delay=150)
    assert [each.NID_PACKET for each in etcs.decode(settled(page)).packets] == [21, 27, 5]


def test_drafts_of_one_telegram_are_told_apart(page):
    paste(page, AUTHORITY)
    for kmh in ("60", "70", "80"):
        page.click("#row-0")
        page.click("[data-do=edit]")
        page.fill(box("V_MAIN"), kmh)
        page.wait_for_selector(SETTLED)
    assert texts(page, "#drafts small") == ["Draft 1", "Draft 2", "Draft 3"]
    assert page.text_content("#sheet header p").startswith("Draft 3")


def test_a_radio_message_that_versions_read_differently_asks_for_one(page):
    header = v2_1.GeneralMessage(T_TRAIN=0, M_ACK=0, NID_LRBG=0)
    text = etcs.to_version(text_packet("Stop"), "2.1")
    paste(page, etcs.RadioMessage(header, [text]).hex())
    assert "which system version" in page.text_content("#sheet h1")
    page.click("[data-version='2.1']")
    page.wait_for_selector("#sheet header:has-text('system version 2.1')")
    assert "Stop" in page.text_content("#telegram")
