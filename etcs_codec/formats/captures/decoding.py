"""From the digits that were found to a telegram, a message or a packet."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from etcs_codec.airgap.errors import AirGapError
from etcs_codec.airgap.layout import SHORT, layout_of_padded
from etcs_codec.airgap.recognition import user_bits_if_shaped
from etcs_codec.codec import RadioMessage, Telegram
from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.decoding import decode_integer
from etcs_codec.codec.lone_packet import first_packet, has_packet_length
from etcs_codec.codec.skimming import skim_integer
from etcs_codec.errors import DecodeError
from etcs_codec.formats.captures.completeness import (
    SHAPED_DIGITS,
    TELEGRAM_OPENINGS,
    has_known_packets,
    has_message_length,
    is_padded,
    is_short_thrice,
    message_digits,
    opens_as_message,
    opens_soundly,
    telegram_end,
)
from etcs_codec.formats.captures.euroradio.envelopes import Envelopes
from etcs_codec.formats.captures.found import Found, Options

NOT_A_TELEGRAM = (
    "not a balise telegram; if this is a radio message, as its length suggests, "
    "use --radio or radio=True"
)


def decoded(findings: Iterable[Found], options: Options) -> Iterator[Found]:
    """The same objects, each with its telegram or its error; for a frame, what it holds."""
    decoder = _Decoder(options)
    version, definitions = options.telegram_version, options.definitions
    decode = skim_integer if options.skim else decode_integer
    for found in unwrapped(findings, options, decoder.envelopes):
        try:
            if found.telegram:
                decoder.expects_radio |= not found.plain and isinstance(
                    found.telegram, RadioMessage
                )
            elif found.plain and (not options.radio or found.digits[:2] in TELEGRAM_OPENINGS):
                digits = found.digits
                found.telegram = decode(int(digits, 16), 4 * len(digits), version, definitions)
            elif found.digits and not found.error:
                decoder.decode(found)
            if version:
                decoder.mind_version(found)
        except DecodeError as error:
            found.error = error.with_traceback(None)
        yield found


def unwrapped(
    findings: Iterable[Found], options: Options, envelopes: Envelopes | None = None
) -> Iterator[Found]:
    """The findings, with what each frame or recorder message holds in its place."""
    envelopes = envelopes or Envelopes(options)
    for found in findings:
        is_done = found.plain or found.error or found.telegram or not found.digits
        if is_done or options.packet or _is_shaped(found.digits):
            yield found
        elif envelopes.takes(found):
            yield from envelopes.unwrap(found)
        else:
            yield from envelopes.interrupt(found)
            yield found
    yield from envelopes.close()


def _is_shaped(digits: str) -> bool:
    """Whether the digits are a shaped telegram, which may state a message's length by chance."""
    try:
        value, length = to_integer(digits) if len(digits) in SHAPED_DIGITS else (0, 0)
        return bool(layout_of_padded(length) and user_bits_if_shaped(value, length))
    except (AirGapError, DecodeError):
        return False


class _Decoder:
    """Tells what is not plainly a telegram: a shaped one, a message, or damage."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.envelopes = Envelopes(options)
        self.expects_radio = options.radio
        self._overruled: Found | None = None
        self._has_told_of_overruling = False

    def decode(self, found: Found) -> None:
        if found.is_message:
            return self._message(found)
        options, digits = self._options, found.digits
        value, length = to_integer(digits)
        value, length = value >> found.filler, length - found.filler
        if options.packet:
            found.packet = first_packet(value, length, options.version, options.definitions)
            return _mind_the_rest(found, value, length, found.packet.bit_length, "the packet")
        if is_short_thrice(digits):
            value, length = value >> length - SHORT.length, SHORT.length
        elif self._is_message(digits):
            try:
                return self._message(found)
            except DecodeError:
                # A telegram may start alike, and state its own length by chance.
                if not has_known_packets(digits, options):
                    raise
        try:
            return self._telegram(found, value, length)
        except DecodeError as error:
            if digits[:2] in TELEGRAM_OPENINGS or not error.path:
                raise
            if self.expects_radio and (
                message_digits(digits) or not telegram_end(value, max(length, 9))
            ):
                return self._message(found)
            if has_packet_length(value, length):
                raise _hinted(
                    error, "a lone packet, as its length suggests, use --packet"
                ) from None
            raise

    def _is_message(self, digits: str) -> bool:
        """Whether the digits are a message, sound or damaged, even if they parse as a telegram.

        Eight 1 bits in the right place are all that it takes. No real telegram starts so.
        """
        if digits[:2] in TELEGRAM_OPENINGS or not message_digits(digits) or _is_shaped(digits):
            return False
        if has_message_length(digits):
            return True
        is_near = abs(message_digits(digits) - len(digits)) <= 2
        is_likely = is_near or (self.expects_radio and opens_as_message(digits))
        return is_likely and len(digits) not in SHAPED_DIGITS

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
        telegram = decode_integer(value, length, version, definitions)
        is_likely = opens_soundly(found.digits) or any(each.is_known for each in telegram.packets)
        if not (is_likely or user_bits or is_padded(value, length, telegram.bit_length)):
            cause = "what follows packet 255 is not padding, so this is taken for damage"
            raise DecodeError(cause, "packet 255", telegram.bit_length, telegram.fields())
        found.telegram = telegram
        _mind_the_rest(found, value, length, telegram.bit_length, "packet 255")

    def mind_version(self, found: Found) -> None:
        """Warn where a version that was given for radio messages may not be meant for balises."""
        if isinstance(found.telegram, Telegram) and not found.telegram._tells_version():
            self._overruled = self._overruled or found
        if self._overruled and self.expects_radio and not self._has_told_of_overruling:
            self._has_told_of_overruling = True
            read = f"telegrams are read as version {self._options.version} whatever they say"
            place = f"as at {self._overruled.place}"
            _warn(found, f"{read}, {place}; with --radio, the version is for messages only")

    def _message(self, found: Found) -> None:
        if self._options.telegrams_only:
            raise DecodeError(NOT_A_TELEGRAM)
        found.telegram = self.envelopes.session(found).decode(found.digits)
        self.envelopes.mind_version(found)
        self.expects_radio = True


def _mind_the_rest(found: Found, value: int, length: int, end: int, last: str) -> None:
    if not is_padded(value, length, end):
        rest = f"the {length - end} bits after {last}, from bit {end},"
        _warn(found, f"{rest} are not plain padding, and were not read")


def _warn(found: Found, warning: str) -> None:
    found.warnings += (f"{found.place}: {warning}",)


def _hinted(error: DecodeError, hint: str) -> DecodeError:
    cause = f"{error.cause}; if this is {hint}"
    return DecodeError(cause, error.path, error.bit_offset, error.partial)
