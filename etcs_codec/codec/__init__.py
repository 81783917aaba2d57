"""Bits to objects and back, driven by the definitions alone."""

from typing import TYPE_CHECKING

from etcs_codec.codec.capacity import Fit, fit
from etcs_codec.codec.decoding import decode
from etcs_codec.codec.field import Field
from etcs_codec.codec.quantity import Quantity, kmh, metres, permille, seconds
from etcs_codec.codec.radio import decode_radio
from etcs_codec.codec.records import Entry, Header, Packet, layout_of
from etcs_codec.codec.telegram import RadioMessage, Telegram, encode
from etcs_codec.codec.vocabulary import vocabulary
from etcs_codec.lazy import lazy_names

__all__ = [
    "Entry",
    "Field",
    "Fit",
    "Header",
    "Packet",
    "Quantity",
    "RadioMessage",
    "Telegram",
    "decode",
    "decode_packet",
    "decode_radio",
    "encode",
    "fit",
    "from_dict",
    "from_fields",
    "kmh",
    "layout_of",
    "metres",
    "permille",
    "seconds",
    "vocabulary",
]

if TYPE_CHECKING:
    from etcs_codec.codec.dicts import from_dict
    from etcs_codec.codec.lone_packet import decode_packet
    from etcs_codec.codec.pairs import from_fields
else:
    __getattr__, __dir__ = lazy_names(
        __name__, decode_packet="lone_packet", from_dict="dicts", from_fields="pairs"
    )
