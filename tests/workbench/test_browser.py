"""The page in Chromium, used as a person uses it."""

import pytest
from report_samples import AUTHORITY, text_packet
from workbench_steps import SETTLED, box, edit, paste, settled, texts, with_main_speed

import etcs_codec as etcs
from etcs_codec import airgap, v1_0, v2_1
from etcs_codec.language.layout import DOWN, UP
from etcs_codec.language.loading import language
from etcs_codec.language.versions import system_versions

MARKUP = "</script><b class=mark>\"'&amp;{{1}}<!--"


def test_the_laboratorys_log_is_pasted_and_a_speed_changed(page, examples):
    paste(page, (examples / "guardo/run.log").read_text())
    page.wait_for_selector("#count:text-is('23 read')")
    assert page.text_content("#hex") == AUTHORITY
    assert {"100 km/h", "EOA 9066 m", "0 ‰", "357/3100"} <= set(texts(page, "#axis text"))

    page.hover("tr:has-text('V_MAIN')")
    assert texts(page, "#binary .lit") == ["0010100"]
    page.hover("#binary [data-from='104']")
    assert texts(page, "tr.lit .name") == ["L_ENDSECTION"]

    page.dblclick("tr:has-text('V_MAIN')")
    page.wait_for_selector(SETTLED)
    page.keyboard.type("120")
    assert settled(page) == with_main_speed(120).hex()
    assert page.text_content("#shaped") == airgap.shape(with_main_speed(120)).to_bytes().hex()
    assert page.input_value(box("V_MAIN", "raw")) == "24"
    assert texts(page, ".was") == ["was 100 km/h"]
    assert texts(page, "#changes li") == [
        "packet 12 (nominal), V_MAIN: 20 (100 km/h) → 24 (120 km/h)"
    ]
    assert "120 km/h" in texts(page, "#axis .authority text")

    page.keyboard.press("Control+s")
    page.click("#export-copy")
    assert page.evaluate("navigator.clipboard.readText()") == with_main_speed(120).hex()


def test_a_wrong_value_is_explained_and_outlasts_a_reload_as_undo_does(page):
    edit(page, AUTHORITY)
    page.fill(box("V_MAIN", "raw"), "16")
    assert settled(page) == with_main_speed(80).hex()
    page.fill(box("V_MAIN"), "163")
    page.reload()
    assert settled(page, "[data-name=V_MAIN] .cause") == "163 km/h is not a multiple of 5 km/h"
    assert page.input_value(box("V_MAIN")) == "163"
    assert page.locator("#hex, #shaped, #binary").count() == 0
    page.wait_for_selector("#count:text-is('1 read')")

    for keys, kmh in (("Control+z", 80), ("Control+z", 100), ("Control+y", 80)):
        page.keyboard.press(keys)
        assert settled(page) == with_main_speed(kmh).hex()


def test_a_telegram_is_built_from_nothing_by_keyboard_and_saved(page):
    def tab_to(selector, key="Tab"):
        for _ in range(40):
            page.keyboard.press(key)
            if page.evaluate("selector => document.activeElement.matches(selector)", selector):
                return
        pytest.fail(f"{key} does not reach {selector}")

    tab_to("[data-do=new]")
    page.keyboard.press("Enter")
    page.wait_for_selector("#picker[open]")
    page.keyboard.press("Enter")
    page.wait_for_selector(SETTLED)
    tab_to("[data-name=M_VERSION] select")
    page.keyboard.type("2.1")
    tab_to(box("NID_C"))
    page.keyboard.type("357\n104")
    tab_to("#add-packet")
    page.keyboard.press("Enter")
    page.keyboard.type("65\n")
    page.wait_for_selector(box("V_TSR"))
    tab_to(box("D_TSR"))
    page.keyboard.type("1500\n300 m")
    tab_to(box("V_TSR"))
    page.keyboard.type("60")
    limit = v2_1.TemporarySpeedRestriction(
        Q_DIR=1, Q_SCALE=1, NID_TSR=0, D_TSR=1500, L_TSR=300, Q_FRONT=0, V_TSR=12
    )
    built = etcs.Telegram(v2_1.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK=0), [limit])
    assert settled(page) == built.hex()

    page.keyboard.press("Control+s")
    page.wait_for_selector("#export[open]")
    with page.expect_download() as saved:
        tab_to("#export-save")
        page.keyboard.press("Enter")
    assert saved.value.suggested_filename == "balise-357-104-0.hex"
    assert saved.value.path().read_text() == f"{built.hex()}\n"


def test_packets_and_entries_are_moved_copied_and_removed(page):
    edit(page, AUTHORITY)
    for label in ("Move packet 5 up", "Remove packet 21", "Move links[0] down"):
        page.get_by_label(label).click()
        page.wait_for_selector(SETTLED)
    page.keyboard.press("Enter")  # The focus went with the entry.
    page.get_by_label("Duplicate links[0]").click()
    packets = etcs.decode(settled(page)).packets
    assert [packet.NID_PACKET for packet in packets] == [12, 5, 27]
    assert [link.NID_BG for link in packets[1].links] == [212, 212, 100, 3100]


def test_an_overfull_telegram_says_so_and_is_not_shaped(page):
    edit(page, AUTHORITY)
    page.click("#add-packet")
    page.click("[data-layout=PlainText]")
    page.fill(box("X_TEXT"), "x" * 40)
    assert settled(page, "#bits") == "824 of 830 bits · 100 % · 6 free"
    assert page.is_visible("#shaped")
    page.type(box("X_TEXT"), "é")
    assert settled(page, "#bits") == "832 of 830 bits · 101 % · 2 too many"
    assert not page.is_visible("#shaped")
    assert "TELEGRAM-SIZE" in page.text_content("#findings .error")
    page.select_option("#format", "short")
    assert settled(page, "#bits").endswith("622 too many")


def test_a_damaged_telegram_shows_what_was_read_and_where_it_stopped(page):
    paste(page, f"{AUTHORITY}\n{AUTHORITY[:46]}\n")
    page.check("#damaged")
    page.wait_for_selector("#telegram > .error")
    page.wait_for_selector("#count:text-is('1 of 2 read')")
    assert "packet 21, gradients[0].D_GRADIENT at bit 170" in page.text_content(
        "#telegram > .error"
    )
    assert texts(page, ".packet .number") == ["H", "12", "21"]
    assert texts(page, "#binary .fault") == ["0" * 14]
    page.click("[data-do=edit]")
    assert etcs.decode(settled(page)).packets == etcs.decode(AUTHORITY).packets[:1]


def test_advice_names_the_pages_own_control_and_opens_it(page):
    paste(page, "41408e818bb8025818")
    assert page.text_content("#telegram > .error").endswith("use “Read as… lone packets”")
    page.select_option("#read-as [name=kind]", "packet")
    page.wait_for_selector("h1:has-text('Packet 65')")


def test_a_radio_message_is_edited_by_its_flags_and_its_version(page):
    page.click("#top [data-do=new]")
    page.click("[data-layout=ValidatedTrainDataMessage]")
    page.select_option("#draft-version", "2.1")
    page.wait_for_selector("#sheet header:has-text('system version 2.1')")
    page.get_by_label("passenger").check()
    page.fill(box("NID_LRBG"), "357/104")
    report, train = etcs.decode_radio(settled(page), version="2.1").packets
    assert (report.NID_LRBG, train.NC_TRAIN) == (357 * 2**14 + 104, 0b100)


def test_a_long_log_is_dropped_and_drawn_a_screen_at_a_time(page):
    header = v1_0.BaliseHeader(NID_C=357, NID_BG=0, Q_LINK=0)
    log = "\n".join(etcs.Telegram(header.replace(NID_BG=at)).hex() for at in range(1000))
    drop = """text => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "run.log"));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
    }"""
    page.evaluate(drop, log)
    page.wait_for_selector("#count:text-is('1,000 read')")
    page.press("#rows", "End")
    page.wait_for_selector("h1:has-text('357/999')")
    assert page.locator("#rows [role=option]").count() < 100
    page.fill("#group", "77")
    page.wait_for_selector("h1:has-text('357/77,')")
    page.reload()
    page.wait_for_selector("#sheet header:has-text('run.log, line 78')")
    page.wait_for_selector("#count:text-is('1 of 1,000 read')")


def test_users_text_stays_text_and_a_narrow_window_holds_the_page(page):
    telegram = etcs.Telegram(etcs.decode(AUTHORITY).header, [text_packet(MARKUP)])
    file = {"name": "<b class=mark>.log", "mimeType": "", "buffer": telegram.hex().encode()}
    page.set_input_files("#file", file)
    assert MARKUP in page.text_content("#telegram")
    assert texts(page, "#logs option") == [file["name"]]
    page.click("[data-do=edit]")
    page.fill(box("NID_C"), MARKUP[9:23])
    assert MARKUP[9:23] in settled(page, "#faults")
    assert page.locator(".mark").count() == 0
    page.set_viewport_size({"width": 380, "height": 700})
    width = page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size({"width": 1400, "height": 900})
    assert width <= 380


# The page's own buttons, clicked from within: a round trip for each would take minutes.
BUILD = """async ({ version, opening, lastPartGoes, packets }) => {
    const until = async (selector) => {
        while (!document.querySelector(selector)) await new Promise((go) => setTimeout(go, 5));
        return document.querySelector(selector);
    };
    const click = async (selector) => (await until(selector)).click();
    document.querySelector("#hex")?.remove();
    document.querySelector("#picker-versions select").value = version;
    await click("#top [data-do=new]");
    await click(`#picker[open] [data-layout=${opening}]`);
    await until("#hex");
    if (lastPartGoes) await click(".packet:last-child > summary [data-do=remove]");
    await click("#add-packet");
    for (const packet of packets) {
        const event = new MouseEvent("click", { shiftKey: packet !== packets.at(-1) });
        (await until(`#picker[open] [data-layout=${packet}]`)).dispatchEvent(event);
    }
    await until("#editor[aria-busy=false]");
    return document.querySelector("#hex, #faults").textContent;
}"""


@pytest.mark.parametrize("version", system_versions())
def test_every_packet_can_be_added_and_encoded(page, version):
    def build(opening, layouts, last_part_goes=False):
        asked = {"version": version, "opening": opening, "lastPartGoes": last_part_goes}
        return page.evaluate(BUILD, asked | {"packets": [each.name for each in layouts]})

    def names(whole):
        return {type(packet).__name__ for packet in whole.packets}

    known = language(version)
    left = set(known.all_packets(UP))
    messages = [each for each in known.all_messages() if each.direction == UP]
    for message in sorted(messages, key=lambda each: -len(each.optional)):
        last = message.required[-1] if message.required else ()
        for wanted in [*([each] for each in left if each.number in last), []]:
            if added := wanted + [each for each in left if each.number in message.optional]:
                digits = build(message.name, added, last_part_goes=bool(wanted))
                sent = names(etcs.decode_radio(digits, version=version))
                left = {each for each in left if each.name not in sent}
    assert not left

    down = [each for each in known.all_packets(DOWN) if each.number != 255]
    down.append(known.unknown_packet(DOWN))
    assert names(etcs.decode(build("BaliseHeader", down))) == {each.name for each in down}
