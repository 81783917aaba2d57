"""The telegrams and radio messages of a capture's UDP datagrams."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import LAYOUTS
from etcs_codec.airgap.recognition import user_bits_if_shaped
from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.found import Found
from etcs_codec.formats.captures.network import frames
from etcs_codec.formats.captures.network.envelopes import Envelopes, is_envelope
from etcs_codec.formats.captures.network.layers import Endpoint, Segment
from etcs_codec.formats.captures.network.reporter import Reporter, connection_name
from etcs_codec.formats.captures.network.splitting import is_message, is_message_number

MOST_WITHHELD = 4096
"""So many datagrams wait to see whether their port turns out to get telegrams."""
_FILLER_BITS = {-(-each.user_length // 8): -each.user_length % 8 for each in LAYOUTS}
_TRACK_TO_TRAIN_VERSIONS = range(0x90, 0xC0)
"""A telegram's first byte: Q_UPDOWN = 1, and M_VERSION from 1.0 to 3.x."""


class Datagrams:
    """A port that gets one complete telegram or message gets nothing else: the rest is damage."""

    def __init__(self, reporter: Reporter) -> None:
        self._reporter, self._options = reporter, reporter.options
        self._envelopes = Envelopes(self._options)
        self._ports: set[Endpoint] = set()
        self._withheld: dict[int, Segment] = {}

    def add(self, datagram: Segment) -> Iterator[Found]:
        """What the datagram holds, after any earlier ones that it shows to be damaged."""
        if not datagram.data:
            return
        port = datagram.receiver
        if port not in self._ports:
            if datagram.uncaptured or not self._is_complete(datagram.data):
                self._withheld[datagram.frame] = datagram
                if len(self._withheld) > MOST_WITHHELD:
                    self._pass_over(self._withheld.pop(next(iter(self._withheld))))
                return
            self._ports.add(port)
            self._reporter.explain(datagram, f"UDP to {port}", "telegrams or radio messages")
            for earlier in [each for each in self._withheld.values() if each.receiver == port]:
                yield from self._read(self._withheld.pop(earlier.frame))
        yield from self._read(datagram)

    def close(self) -> Iterator[Found]:
        """What still waits at the end of the capture."""
        for datagram in self._withheld.values():
            self._pass_over(datagram)
        return self._envelopes.close()

    def _pass_over(self, datagram: Segment) -> None:
        self._reporter.pass_over("UDP datagram", "with no telegram or message", datagram.frame)

    def _is_complete(self, data: bytes) -> bool:
        definitions = self._options.definitions
        if frames.is_data_frame(data):
            return is_message(data[1 : -frames.MAC_BYTES], definitions)
        if is_message(data, definitions) or is_envelope(data.hex()):
            return True
        try:
            return self._telegram(data)[1]
        except DecodeError:
            return False

    def _read(self, datagram: Segment) -> Iterator[Found]:
        data, source = datagram.data, connection_name(datagram)
        found = self._reporter.found(datagram, source)
        found.digits = data.hex()
        if datagram.uncaptured:
            found.error = DecodeError(f"the capture lacks the last {datagram.uncaptured} bytes")
        elif self._envelopes.takes(found):
            yield from self._envelopes.unwrap(found)
            return
        else:
            try:
                whole = self._whole(data, found)
                found.telegram, found.digits = whole, whole.hex()
            except DecodeError as error:
                found.error = error.with_traceback(None)
        yield found

    def _whole(self, data: bytes, found: Found) -> Telegram | RadioMessage:
        definitions = self._options.definitions
        if not is_message(data, definitions):
            try:
                telegram, is_padded = self._telegram(data)
            except DecodeError:
                is_like_message = is_message_number(data[0], definitions) and (
                    data[0] not in _TRACK_TO_TRAIN_VERSIONS
                    or frames.message_bytes(data) == len(data)
                )
                if not is_like_message:
                    raise
            else:
                if not is_padded:
                    rest = "the bits after packet 255 are not plain padding, and were not read"
                    found.warnings = (f"{found.place}: {rest}",)
                return telegram
        return self._envelopes.session(found).decode(data.hex())

    def _telegram(self, data: bytes) -> tuple[Telegram, bool]:
        """The telegram, shaped or not, and whether only plain padding follows it."""
        value, length = int.from_bytes(data), 8 * len(data)
        version, definitions = self._options.telegram_version, self._options.definitions
        try:
            user_bits = user_bits_if_shaped(value, length, version, definitions)
        except AirGapError as error:
            raise DecodeError(str(error)) from None
        if user_bits:
            return decode_integer(*user_bits, version, definitions), True
        if data[0] not in _TRACK_TO_TRAIN_VERSIONS:
            raise DecodeError(f"no telegram or radio message starts with {data[0]:#04x}")
        telegram = decode_integer(value, length, version, definitions)
        rest = length - telegram.bit_length
        # Full user bits are no whole bytes, and either bit may fill the last one.
        filler = min(_FILLER_BITS.get(len(data), 0), rest)
        ones = (1 << rest - filler) - 1
        return telegram, value >> filler & ones in (0, ones)
