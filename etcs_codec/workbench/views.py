"""What the page shows of a telegram or message, whether it was read or is being edited."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from bitstring import Bits

from etcs_codec.airgap import shape
from etcs_codec.codec import Field, Packet, Telegram, fit
from etcs_codec.codec.capacity import Format
from etcs_codec.errors import DecodeError, EncodeError, EtcsError
from etcs_codec.formats.web.telegrams import TelegramCatalogue, family
from etcs_codec.information.assembly import assemble_group
from etcs_codec.information.identity import identity_of, position_of
from etcs_codec.language.layout import Layout
from etcs_codec.rules import check
from etcs_codec.rules.packets import layout_of
from etcs_codec.workbench.axis import group_view
from etcs_codec.workbench.drafts import Whole


@dataclass(frozen=True)
class Settings:
    """The air gap format that a telegram must fit, and the national rule set, if any."""

    format: Format = "long"
    rules: tuple[str, ...] = ()


def whole_view(
    whole: Whole, beside: Sequence[Telegram], settings: Settings, fields: Sequence[Field]
) -> dict[str, Any]:
    """`beside` are the other telegrams of its group, with which it is judged and drawn."""
    catalogue = TelegramCatalogue()
    catalogue.add_fields(whole.hex(), fields)
    shown: dict[str, Any] = {
        "title": title_of(whole),
        "kind": "Telegram" if isinstance(whole, Telegram) else "Message",
        "version": whole.version,
        "catalogue": catalogue.tables(),
    }
    if not isinstance(whole, Telegram):
        return shown | _findings([whole], settings)
    group = sorted([whole, *beside], key=position_of)
    shown["capacity"] = fit(whole, settings.format).capacity
    shown["group"] = group_view(assemble_group(group))
    try:
        shown["shaped"] = {"hex": shaped_hex(whole, settings)}
    except EncodeError as error:
        shown["shaped"] = {"error": str(error)}
    return shown | _findings(group, settings)


def packet_view(packet: Packet, digits: str, settings: Settings) -> dict[str, Any]:
    """A lone packet. One from a listing has no `digits`, and is padded with 0 bits."""
    fields, catalogue = packet.fields(), TelegramCatalogue()
    bits = "".join(f"{each.raw % (1 << each.width):0{each.width}b}" for each in fields)
    catalogue.add_fields(digits or Bits.from_string(f"0b{bits}").to_bytes().hex(), fields)
    title = f"Packet {packet.NID_PACKET}: {packet.title}"
    shown = {"title": title, "kind": "Packet", "version": layout_of(packet).version}
    return shown | {"catalogue": catalogue.tables()} | _findings([packet], settings)


def damaged_view(digits: str, error: EtcsError) -> dict[str, Any]:
    """What was read, and where it stopped. A listing or JSON that is wrong has no bits to show."""
    if not (digits and isinstance(error, DecodeError)):
        return {"title": "Not read", "error": str(error)}
    catalogue = TelegramCatalogue()
    catalogue.add_damaged(digits, error)
    return {"title": "Damaged telegram", "catalogue": catalogue.tables()}


def title_of(whole: Whole) -> str:
    header = whole.header
    if not isinstance(whole, Telegram):
        return f"Message {header.NID_MESSAGE}: {header.title}"
    if hasattr(header, "NID_LOOP"):
        return f"Loop {identity_of(whole)}"
    return f"{identity_of(whole)}, balise {header.N_PIG + 1} of {header.N_TOTAL + 1}"


def shaped_hex(telegram: Telegram, settings: Settings) -> str:
    return shape(telegram, format=settings.format).to_bytes().hex()


def choice_of(layout: Layout, opening: Layout | None = None) -> dict[str, Any]:
    """A layout in a list to pick from. A packet that its `opening` should not carry says so."""
    is_packet = layout.kind == "packet"
    note: str = layout.direction if layout.kind == "message" else ""
    if opening and layout.media and set(layout.media).isdisjoint(opening.media):
        note = f"only by {', '.join(layout.media)}"
    return {
        "layout": layout.name,
        "number": "?" if is_packet and layout.number is None else layout.number,
        "title": layout.title,
        "family": family(layout.number if is_packet else None),
        "note": note,
    }


def _findings(wholes: Sequence[Whole | Packet], settings: Settings) -> dict[str, Any]:
    report = check(wholes, rules=settings.rules)
    return {
        "findings": [
            {
                "severity": each.severity,
                "rule": each.rule,
                "message": each.message,
                # The check counts its subjects as items, which mean nothing on the page.
                "place": each.where.partition(", ")[2] if each.where[:5] == "item " else each.where,
                "source": each.source,
            }
            for each in report.findings
        ],
        "unchecked": [{"rule": each.rule, "reason": each.reason} for each in report.not_checked],
        "passed": len(report.passed),
    }
