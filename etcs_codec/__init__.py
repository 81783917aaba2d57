"""Read, write, check and plan ETCS telegrams, bit for bit."""

from typing import TYPE_CHECKING

from etcs_codec.codec import (
    Entry,
    Field,
    Fit,
    Header,
    Packet,
    Quantity,
    RadioMessage,
    Telegram,
    decode,
    decode_radio,
    encode,
    fit,
    kmh,
    metres,
    permille,
    seconds,
    vocabulary,
)
from etcs_codec.errors import (
    DecodeError,
    DefinitionError,
    EncodeError,
    EtcsError,
    InputError,
    UsageError,
)
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.loading import load_definitions
from etcs_codec.lazy import lazy_names

__version__ = "0.3.0"

__all__ = [
    "DecodeError",
    "DefinitionError",
    "Definitions",
    "Difference",
    "EncodeError",
    "Entry",
    "EtcsError",
    "Field",
    "Fit",
    "Header",
    "InputError",
    "LineResult",
    "Packet",
    "Quantity",
    "RadioMessage",
    "RadioStream",
    "Telegram",
    "UsageError",
    "as_construct",
    "decode",
    "decode_lines",
    "decode_packet",
    "decode_radio",
    "diff",
    "encode",
    "fit",
    "from_dict",
    "from_fields",
    "kmh",
    "load_definitions",
    "metres",
    "permille",
    "seconds",
    "to_version",
    "vocabulary",
]

if TYPE_CHECKING:
    from etcs_codec.codec import decode_packet, from_dict, from_fields
    from etcs_codec.codec.comparison import Difference, diff
    from etcs_codec.codec.constructs import as_construct
    from etcs_codec.formats.captures.logs import LineResult, decode_lines
    from etcs_codec.formats.captures.network.radio_stream import RadioStream
    from etcs_codec.information.conversion import to_version
else:
    __getattr__, __dir__ = lazy_names(
        __name__,
        as_construct="codec.constructs",
        decode_packet="codec",
        from_dict="codec",
        from_fields="codec",
        diff="codec.comparison",
        Difference="codec.comparison",
        decode_lines="formats.captures.logs",
        LineResult="formats.captures.logs",
        RadioStream="formats.captures.network.radio_stream",
        to_version="information.conversion",
    )
