"""What a person does on the workbench's page, and the telegram that it gives."""

from report_samples import AUTHORITY

import etcs_codec as etcs

SETTLED = "#editor[aria-busy=false]"


def paste(page, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")
    page.wait_for_selector("#sheet h1")


def settled(page, selector="#hex"):
    page.wait_for_selector(SETTLED)
    return page.text_content(selector)


def edit(page, digits):
    paste(page, digits)
    page.keyboard.press("e")
    assert settled(page) == digits


def box(name, kind="value"):
    return f"[data-name={name}] [data-box={kind}]"


def texts(page, selector):
    return page.locator(selector).all_text_contents()


def with_main_speed(kmh):
    original = etcs.decode(AUTHORITY)
    first, *others = original.packets
    return etcs.Telegram(original.header, [first.replace(V_MAIN=etcs.kmh(kmh)), *others])
