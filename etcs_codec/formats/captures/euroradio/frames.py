"""The frames around a radio message: Euroradio's (Subset-037 6.2.5) and the adaptation layer's.

The adaptation layer's header (Subset-098's ALE) is laid out as other programs write it.
"""

from __future__ import annotations

from binascii import crc_hqx
from enum import Enum

from etcs_codec.errors import DecodeError

ALE_HEADER_BYTES = 10
"""Length (2 bytes), version, application type, sequence number (2), N/R flag, type, CRC (2)."""
DATA_HEADERS = b"\x0a\x0b"
"""The data frame's type 0101, with either direction flag."""
MAC_BYTES = 8
FEWEST_MESSAGE_BYTES = 7
MOST_FRAME_BYTES = ALE_HEADER_BYTES + 1 + 1023 + MAC_BYTES
MAC_WARNING = "the MAC is not verified, in this Euroradio frame or any later one"

# By the ALE packet's type, the bytes between its header and the Euroradio frame: a connection
# request names both ends and a class of service, and the response names the responder.
_ALE_ADDRESS_BYTES = {1: 9, 2: 4, 3: 0, 4: 0}
_ALE_TYPE_AT, _ALE_DISCONNECT = 7, 4
# Tables 8 to 11 and 13, by the first byte's type and direction: AU1, AU2, AU3, AR and DI.
_CONTROL_BYTES = {0x02: 13, 0x05: 21, 0x06: 9, 0x13: 9, 0x10: 3, 0x11: 3}
_NAMING_THEIR_SENDER = (0x02, 0x05)
_ENGINE = 2
"""The last type of sender in use, after the radio infill unit and the RBC."""
_SAFETY_FEATURE_AT = 4


class Framing(Enum):
    """What stands around each message of a stream."""

    BARE = "bare radio messages"
    EURORADIO = "Euroradio frames"
    ALE = "Euroradio frames, each behind the adaptation layer's header"


def message_bytes(data: bytes, at: int = 0) -> int:
    """L_MESSAGE, the 10 bits after the first byte, of the message that starts there."""
    return int.from_bytes(data[at + 1 : at + 3]) >> 6


def ale_bytes(data: bytes, at: int = 0) -> int:
    """The size of the ALE packet that starts there; 0 if no header with a right CRC does."""
    header = data[at : at + ALE_HEADER_BYTES]
    if len(header) < ALE_HEADER_BYTES or crc_hqx(header, 0xFFFF):
        return 0
    size = 2 + int.from_bytes(header[:2])
    return size if ALE_HEADER_BYTES <= size <= MOST_FRAME_BYTES else 0


def has_ale_type(data: bytes, at: int) -> bool:
    """Whether the header that starts there is of a known type of packet."""
    return data[at + _ALE_TYPE_AT] in _ALE_ADDRESS_BYTES


def control_bytes(data: bytes) -> int:
    """The size of the set-up or disconnect frame that the data opens with; 0 if it is none."""
    sender, kind = divmod(data[0], 0x20)
    if kind in _NAMING_THEIR_SENDER and sender <= _ENGINE:
        has_known_feature = data[_SAFETY_FEATURE_AT : _SAFETY_FEATURE_AT + 1] in (b"", b"\1")
        return _CONTROL_BYTES[kind] * has_known_feature
    return _CONTROL_BYTES.get(data[0], 0)


def is_data_frame(data: bytes) -> bool:
    """Whether the data is one whole data frame, as its message's length tells."""
    stated = message_bytes(data, 1)
    is_whole = stated >= FEWEST_MESSAGE_BYTES and len(data) == 1 + stated + MAC_BYTES
    return is_whole and data[0] in DATA_HEADERS


def message_in_frame(frame: bytes) -> bytes | None:
    """The message in a Euroradio frame; None for a set-up or disconnect frame."""
    if frame and frame[0] in DATA_HEADERS and len(frame) > 1 + MAC_BYTES:
        return frame[1:-MAC_BYTES]
    if frame and control_bytes(frame) == len(frame):
        return None
    opening = f" and starts with {frame[0]:#04x}" if frame else ""
    raise DecodeError(f"no Euroradio frame has {len(frame)} bytes{opening}")


def message_in_ale(packet: bytes) -> bytes | None:
    """The message in an ALE packet; None if the packet only serves the connection."""
    kind, body = packet[_ALE_TYPE_AT], packet[ALE_HEADER_BYTES:]
    if not body and (kind == _ALE_DISCONNECT or kind not in _ALE_ADDRESS_BYTES):
        return None
    if kind not in _ALE_ADDRESS_BYTES:
        raise DecodeError(f"the adaptation layer's packet type {kind} is not known")
    return message_in_frame(body[_ALE_ADDRESS_BYTES[kind] :])
