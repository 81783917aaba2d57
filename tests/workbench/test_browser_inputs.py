"""In Chromium: what the list shows of an input, and finding one's way in it."""

from report_samples import AUTHORITY, text_packet
from workbench_steps import paste, texts, with_main_speed

import etcs_codec as etcs
from etcs_codec import v1_0

HEADER = v1_0.BaliseHeader(NID_C=357, NID_BG=0, Q_LINK=1)
IS_IN_VIEW = """([inner, outer]) => {
    const [a, b] = [inner, outer].map((s) => document.querySelector(s)?.getBoundingClientRect());
    return a && a.top >= b.top - 1 && a.bottom <= b.bottom + 1;
}"""


def group(number):
    return etcs.Telegram(HEADER.replace(NID_BG=number)).hex()


def open_file(page, name, text):
    page.set_input_files("#file", {"name": name, "mimeType": "", "buffer": text.encode()})
    page.wait_for_selector(f"#sheet header:has-text('{name}')")


def test_a_named_file_is_read_again_when_it_has_changed(visit, tmp_path):
    (path := tmp_path / "run.log").write_text(AUTHORITY)
    page = visit(path)
    path.write_text(changed := with_main_speed(40).hex())
    page.reload()
    assert page.text_content("#hex") == changed
    assert page.text_content("#alarm") == "run.log has changed on disk, and was read again."
    path.unlink()
    page.reload()
    assert "It is shown as it was" in page.text_content("#log-warnings .warning")


def test_a_second_tab_does_not_disturb_the_first(page, context):
    open_file(page, "first.log", f"{group(1)}\n{group(2)}\n")
    other = context.new_page()
    other.goto(page.url)
    other.wait_for_selector("#sheet h1")
    other.click("#read-as summary")
    other.select_option("#read-as [name=version]", "2.1")
    other.wait_for_selector("#sheet header:has-text('system version 2.1')")
    open_file(other, "second.log", group(3))

    page.bring_to_front()
    page.click("#row-1")
    for _ in range(2):
        page.wait_for_selector("#sheet header:has-text('first.log, line 2 · system version 1.0')")
        assert page.text_content("#hex") == group(2)
        page.reload()


def test_a_tab_whose_input_was_closed_shows_no_other_telegram(context, serve):
    page, address = context.new_page(), serve()
    page.goto(address)
    open_file(page, "first.log", f"{group(1)}\n{group(2)}\n")
    for _ in range(6):
        page.request.post(f"{address}logs", data=AUTHORITY)
    page.click("#row-1")
    assert page.text_content("#sheet > .error").startswith("That input is closed")
    assert page.locator("#hex").count() == 0
    page.reload()
    assert page.text_content("#alarm:visible").startswith("first.log is closed")
    page.close()


def test_a_missed_balise_is_found_and_passages_are_kept_apart(page, examples):
    lines = (examples / "guardo/run.log").read_text().splitlines(keepends=True)
    paste(page, "".join(lines[:2] + lines[3:]))
    assert "GROUP-COMPLETE" in page.text_content("#findings .warning")

    pair = HEADER.replace(N_TOTAL=1)
    balises = ((0, 7), (0, 8), (1, 8))
    log = "\n".join(etcs.Telegram(pair.replace(N_PIG=n, M_MCOUNT=c)).hex() for n, c in balises)
    open_file(page, "twice.log", log)
    assert "1 of 2 balises" in page.text_content("#axis summary")
    page.click("#row-2")
    page.wait_for_selector("#axis summary:has-text('2 of 2 balises')", state="attached")


def test_a_plan_opens_by_signal_and_case(page, plan_file):
    page.set_input_files("#file", plan_file)
    page.fill("#search", "signal stop")
    page.wait_for_selector("#sheet header:has-text('Signal'):has-text('stop')")
    assert all(each.startswith("Signal ") for each in texts(page, "#rows .detail"))
    assert "missing" not in page.text_content("#findings")


def test_time_location_and_source_are_listed_and_found(page):
    rows = [f"10:42:{at:02},{950 + at},BTM{at % 2 + 1},{group(at)}" for at in range(9)]
    open_file(page, "run.csv", "\n".join(["time,location_m,source,data", *rows]))
    assert texts(page, "#rows .detail")[7] == "10:42:07 · 957 m · BTM2"
    for search, count in (("10:42:07", 1), ("btm2", 4), ("953 m", 1), ("btm1", 5)):
        page.fill("#search", search)
        page.wait_for_selector(f"#count:text-is('{count} of 9 read')")


def test_a_network_capture_opens(page, examples):
    page.set_input_files("#file", examples / "level-2/session.pcap")
    page.fill("#search", "frame 15")
    page.wait_for_selector("h1:text-is('Message 3: Movement authority')")
    assert ":7911" in page.text_content("#rows .detail")


def test_a_column_or_a_pattern_is_stated(page):
    open_file(page, "two.csv", f"sent,read\n{group(1)},{group(2)}\n")
    page.click("#read-as summary")
    for name, text, title in (
        ("column", "read", "357/2"),
        ("pattern", r"^(?P<data>\w{9,})", "357/1"),
    ):
        page.fill(f"#read-as [name={name}]", text)
        page.keyboard.press("Enter")
        page.wait_for_selector("#count:text-is('1 read')")
        page.wait_for_selector(f"h1:has-text('{title}')")
        page.fill(f"#read-as [name={name}]", "")
        page.keyboard.press("Enter")
        page.wait_for_selector("#count:text-is('2 read')")


def test_the_chosen_row_stays_in_view_when_a_filter_is_cleared(page):
    open_file(page, "run.log", "\n".join([*map(group, range(300)), AUTHORITY[:46]]))
    page.select_option("#packet", "21")  # Only the damaged telegram has it.
    page.wait_for_selector("h1:text-is('Damaged telegram')")
    page.select_option("#packet", "")
    page.wait_for_selector("#count:text-is('301 read')")
    page.wait_for_function(IS_IN_VIEW, arg=["#row-300[aria-selected=true]", "#rows"])


def test_what_cannot_be_read_or_is_closed_is_named(page):
    drop = """text => {
        const dataTransfer = new DataTransfer();
        for (let n = 1; n <= 9; n++) dataTransfer.items.add(new File([text], `${n}.log`));
        dataTransfer.files[2].arrayBuffer = () => Promise.reject(new DOMException("a folder"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    }"""
    page.evaluate(drop, AUTHORITY)
    page.wait_for_selector("#sheet header:has-text('9.log')")
    assert page.text_content("#alarm").startswith("3.log cannot be read")
    assert page.text_content("#alarm").endswith("Closed: 1.log, 2.log.")


def test_a_late_fields_bits_come_into_view_and_the_keyboard_goes_both_ways(page):
    original = etcs.decode(AUTHORITY)
    paste(page, etcs.Telegram(original.header, [text_packet("x" * 36), *original.packets]).hex())
    page.set_viewport_size({"width": 1100, "height": 620})
    try:
        page.locator("tr:has-text('Q_LOCACC')").last.hover()
        assert page.evaluate(IS_IN_VIEW, ["#binary .lit", ".wire"])

        # The pointer rests on the tree, which scrolls under it.
        page.focus("#binary [tabindex='0']")
        for key in ("ArrowRight", "Enter"):
            page.keyboard.press(key)
        page.wait_for_timeout(200)
        assert texts(page, "tr.lit:focus .name") == ["M_VERSION"]
        page.keyboard.press("Control+b")
        assert texts(page, "#binary .lit:focus") == ["0010000"]
    finally:
        page.set_viewport_size({"width": 1400, "height": 900})
