"""What the page shows of a telegram or message, whether it was read or is being edited."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from etcs_codec.airgap import shape
from etcs_codec.codec import Packet, Telegram, decode_radio, fit
from etcs_codec.codec.capacity import Format
from etcs_codec.errors import DecodeError, EncodeError, EtcsError
from etcs_codec.formats.web.telegrams import TelegramCatalogue, family
from etcs_codec.information.groups import GroupMessage
from etcs_codec.information.identity import identity_of
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.layout import Layout
from etcs_codec.language.versions import system_versions
from etcs_codec.workbench.axis import group_view
from etcs_codec.workbench.drafts import Whole

_NO_VERSION = "the system version is not known"


@dataclass(frozen=True)
class Settings:
    """The air gap format that a telegram must fit, and the national rule set, if any."""

    format: Format = "long"
    rules: tuple[str, ...] = ()


def whole_view(whole: Whole, message: GroupMessage | None, settings: Settings) -> dict[str, Any]:
    """The view of a telegram or radio message.

    `message` is a telegram's group's, which is drawn.
    """
    catalogue = TelegramCatalogue()
    catalogue.add_decoded(whole.hex(), whole)
    shown: dict[str, Any] = {
        "title": title_of(whole),
        "kind": "Telegram" if isinstance(whole, Telegram) else "Message",
        "version": whole.version,
        "catalogue": catalogue.tables(),
        "group": message and group_view(message),
    }
    if isinstance(whole, Telegram):
        shown["capacity"] = fit(whole, settings.format).capacity
        try:
            shown["shaped"] = {"hex": shaped_hex(whole, settings)}
        except EncodeError as error:
            shown["shaped"] = {"error": str(error)}
    return shown


def packet_view(packet: Packet, digits: str) -> dict[str, Any]:
    """A lone packet. One from a listing has no `digits`, and is padded with 0 bits."""
    catalogue = TelegramCatalogue()
    catalogue.add_decoded(digits or packet.hex(), packet)
    title = f"Packet {packet.NID_PACKET}: {packet.title}"
    shown = {"title": title, "kind": "Packet", "version": packet.version}
    return shown | {"catalogue": catalogue.tables()}


def damaged_view(digits: str, error: EtcsError, definitions: Definitions | None) -> dict[str, Any]:
    """What was read, and where it stopped. A listing or JSON that is wrong has no bits to show."""
    if lacks_version(error) and (versions := list(_versions_that_read(digits, definitions))):
        return {"title": "Radio message: which system version?", "versions": versions}
    if not (digits and isinstance(error, DecodeError)):
        return {"title": "Not read", "error": str(error)}
    catalogue = TelegramCatalogue()
    catalogue.add_damaged(digits, error)
    return {"title": "Damaged telegram", "catalogue": catalogue.tables()}


def lacks_version(error: EtcsError) -> bool:
    """Whether the error is of a radio message that the system versions read differently."""
    return isinstance(error, DecodeError) and error.cause.startswith(_NO_VERSION)


def _versions_that_read(digits: str, definitions: Definitions | None) -> Iterator[str]:
    for version in system_versions():
        with suppress(DecodeError):
            yield decode_radio(digits, version=version, definitions=definitions).version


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
