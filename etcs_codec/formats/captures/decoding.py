"""From the digits that were found to a telegram, a message or a packet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import layout_of_padded
from etcs_codec.airgap.recognition import user_bits_if_shaped
from etcs_codec.codec import Telegram
from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.codec.skimming import skim_integer
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures import euroradio, likeness
from etcs_codec.formats.captures.found import Found, Options
from etcs_codec.formats.captures.lone_packet import decode_packet, has_packet_length
from etcs_codec.formats.captures.outline import is_padded, opens_message, telegram_end
from etcs_codec.formats.captures.radio_session import RadioSession


def decoded(findings: Iterable[Found], options: Options) -> Iterator[Found]:
    """The same objects, each with its telegram or its error."""
    decoder = _Decoder(options)
    version, definitions = options.telegram_version, options.definitions
    decode = skim_integer if options.skim else decode_integer
    for found in findings:
        try:
            digits = found.digits
            if found.plain and (not options.radio or likeness.opens_telegram(digits)):
                found.telegram = decode(int(digits, 16), 4 * len(digits), version, definitions)
            elif digits and not (found.error or found.telegram):
                decoder.decode(found)
            if version:
                decoder.mind_version(found)
        except DecodeError as error:
            found.error = error.with_traceback(None)
        yield found


def with_warnings(findings: Iterable[Found], options: Options) -> Iterator[Found]:
    """For those who decode in batches: still undecoded, but with what decoding would warn of."""
    for found in findings:
        if not found.plain and len(found.digits) not in likeness.SHAPED_DIGITS:
            found.warnings = next(decoded([replace(found)], options)).warnings
        yield found


class _Decoder:
    """Tells what is not plainly a telegram: a shaped one, a message, a frame, or damage."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self._sessions: dict[tuple[str, str | None], RadioSession] = defaultdict(
            lambda: RadioSession(options.version, options.definitions)
        )
        self._expects_radio = options.radio
        self._files_with_frames: set[str] = set()
        self._overruled: Found | None = None
        self._has_told_of_overruling = False

    def _is_like_message(self, digits: str) -> bool:
        """Whether they are a damaged message, even if they parse as a telegram.

        Eight 1 bits in the right place are all that it takes. No real telegram starts so.
        """
        if likeness.opens_telegram(digits) or self._options.telegrams_only:
            return False
        is_expected = self._expects_radio and likeness.opens_as_message(digits)
        return is_expected or likeness.resembles_message(digits)

    def decode(self, found: Found) -> None:
        if found.is_message:
            return self._message(found, None)
        value, length = to_integer(found.digits)
        value, length = value >> found.filler, length - found.filler
        if self._options.packet:
            found.packet = decode_packet(value, length, self._options)
            _mind_the_rest(found, value, length, found.packet.bit_length, "the packet")
            return None
        digits, warnings = found.digits, found.warnings
        is_message = euroradio.has_message_length(digits) and opens_message(digits)
        start = None if is_message else euroradio.frame_start(digits)
        # A shaped telegram may state a message's length by chance; its check bits are no chance.
        if (is_message or start is not None) and not self._is_sound_shaped(value, length):
            try:
                return self._message(found, start)
            except DecodeError:
                # A telegram may start alike, and state its own length by chance.
                if not 0 < telegram_end(value, length) <= length and not likeness.opens_telegram(
                    digits
                ):
                    raise
                found.digits, found.warnings = digits, warnings
        start = 0 if digits[:2].lower() in euroradio.DATA_HEADERS else None
        if self._is_like_message(digits) and len(digits) not in likeness.SHAPED_DIGITS:
            return self._message(found, start)
        try:
            self._telegram(found, value, length)
        except DecodeError as error:
            if self._is_damaged_message(digits, error):
                return self._message(found, start)
            if has_packet_length(value, length) and not likeness.opens_telegram(digits):
                raise _hinted(
                    error, "a lone packet, as its length suggests, use --packet"
                ) from None
            raise

    def _is_sound_shaped(self, value: int, length: int) -> bool:
        try:
            return bool(layout_of_padded(length) and user_bits_if_shaped(value, length))
        except AirGapError:
            return False

    def _is_damaged_message(self, digits: str, error: DecodeError) -> bool:
        if likeness.opens_telegram(digits) or not error.path:
            return False
        if self._expects_radio:
            return likeness.opens_as_message(digits) or not likeness.resembles_telegram(digits)
        return likeness.resembles_message(digits) and not self._options.telegrams_only

    def _telegram(self, found: Found, value: int, length: int) -> None:
        version, definitions = self._options.telegram_version, self._options.definitions
        try:
            user_bits = user_bits_if_shaped(value, length, version, definitions)
        except AirGapError as error:
            raise DecodeError(str(error)) from None
        if user_bits:
            value, length = user_bits
            found.filler = -length % 8
            found.digits = (value << found.filler).to_bytes((length + 7) // 8).hex()
        found.telegram = decode_integer(value, length, version, definitions)
        _mind_the_rest(found, value, length, found.telegram.bit_length, "packet 255")

    def mind_version(self, found: Found) -> None:
        """A version that was given for the radio messages may not be meant for the balises."""
        if isinstance(found.telegram, Telegram) and not found.telegram._tells_version():
            self._overruled = self._overruled or found
        if self._overruled and self._expects_radio and not self._has_told_of_overruling:
            self._has_told_of_overruling = True
            read = f"telegrams are read as version {self._options.version} whatever they say"
            place = f"as at {self._overruled.place}"
            _warn(found, f"{read}, {place}; with --radio, the version is for messages only")

    def _message(self, found: Found, frame_start: int | None) -> None:
        if self._options.telegrams_only:
            cause = "a radio message, as its length suggests, use --radio or radio=True"
            raise _hinted(DecodeError("not a balise telegram"), cause)
        digits = found.digits
        if frame_start is not None:
            digits = euroradio.framed(digits[frame_start:])
            if frame_start:
                _warn(found, f"passed over {frame_start // 2} bytes before the Euroradio frame")
            if found.file_name not in self._files_with_frames:
                self._files_with_frames.add(found.file_name)
                _warn(found, "the MAC is not verified, in this Euroradio frame or any later one")
        found.digits = digits
        found.telegram = self._sessions[
            found.file_name if found.source else "", found.source
        ].decode(digits)
        self._expects_radio = True


def _mind_the_rest(found: Found, value: int, length: int, end: int, last: str) -> None:
    if not is_padded(value, length, end):
        rest = f"the {length - end} bits after {last}, from bit {end},"
        _warn(found, f"{rest} are not plain padding, and were not read")


def _warn(found: Found, warning: str) -> None:
    found.warnings += (f"{found.place}: {warning}",)


def _hinted(error: DecodeError, hint: str) -> DecodeError:
    cause = f"{error.cause}; if this is {hint}"
    return DecodeError(cause, error.path, error.bit_offset, error.partial)
