"""What one telegram or radio message must be, whatever is sent with it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from etcs_codec.codec import Field, Header, Packet, RadioMessage, Telegram, fit, layout_of
from etcs_codec.codec.capacity import MOST_RADIO_BYTES, USER_BITS
from etcs_codec.codec.compiled.fields import SPARES
from etcs_codec.codec.compiled.visitor import visited
from etcs_codec.information.identity import UNKNOWN_GROUP
from etcs_codec.information.reading import number_of
from etcs_codec.information.records.description import NON_REVOCABLE
from etcs_codec.language.layout import UP
from etcs_codec.language.versions import version_code
from etcs_codec.phrases import phrase, term
from etcs_codec.rules.context.subjects import Context
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import listed, packet_named

_GENERAL_FROM_RIU = {44, 45, 143, 180, 245, 254}
_FIRST_RBC_IDENTITY = 127


def _is_telegram(whole: Telegram | RadioMessage) -> bool:
    return isinstance(whole, Telegram)


@rule(
    "DECODE",
    "Every telegram decodes.",
    source="Subset-026 3.16.1.1 a",
    on="input",
    when=lambda context: context.design_groups or not context.is_design,
)
def decodes(context: Context) -> Iterator[Problem]:
    for place, error in context.undecoded:
        where = f"{place.name}, case {place.case}" if place.case else place.name
        found = getattr(error, "cause", error)
        yield Problem(
            phrase("does not decode: {error}", error=error),
            found,
            phrase("the ETCS language"),
            place=where,
        )
    context.need_every_telegram()


def _has_spare(record: Packet | Header) -> bool:
    """Whether a record has a spare value. This is far quicker than asking each field."""
    return bool(visited((record,), SPARES))


def _spare_values(fields: Iterable[Field], version: str) -> Iterator[Problem]:
    for field in fields:
        if field.spare and field.name != "NID_PACKET":
            expected = phrase("a value that system version {version} defines", version=version)
            yield Problem(phrase("{path} has a spare value", path=field.path), field.raw, expected)


@rule(
    "SPARE-VALUE",
    "No variable of a packet has a spare value.",
    source="Subset-026 3.16.1.1.1",
    on="packet",
)
def spare_value(packet: Packet) -> Iterator[Problem]:
    if _has_spare(packet):
        yield from _spare_values(packet.fields(), layout_of(packet).version)


@rule(
    "SPARE-HEADER",
    "No variable of a header or of a radio message itself has a spare value.",
    source="Subset-026 3.16.1.1.1",
    on="telegram",
)
def spare_header(whole: Telegram | RadioMessage) -> Iterator[Problem]:
    if _has_spare(whole.header):
        own = (field for field in whole.fields() if not field.path.startswith("packet"))
        yield from _spare_values(own, whole.version)


@rule(
    "PACKET-UNKNOWN",
    "Every packet exists in the sender's system version. From a newer Y, only a warning.",
    source="Subset-026 7.3.3.4, 3.17.3.11",
    on="telegram",
)
def packet_unknown(whole: Telegram | RadioMessage) -> Iterator[Problem]:
    for packet in whole.packets:
        if layout_of(packet).number is None:
            is_newer = _is_telegram(whole) and version_code(whole.version) < whole.header.M_VERSION
            effect = (
                phrase("a train of that version skips it")
                if is_newer
                else phrase("its number is spare")
            )
            yield Problem(
                phrase(
                    "system version {version} has no packet {nid_packet}: {effect}",
                    version=whole.version,
                    nid_packet=packet.NID_PACKET,
                    effect=effect,
                ),
                packet_named(packet.NID_PACKET),
                phrase("a packet of version {version}", version=whole.version),
                severity="warning" if is_newer else "error",
            )


@rule(
    "HEADER-DIRECTION",
    "A telegram is marked as going from track to train.",
    source="Subset-026 8.4.2.1, 8.4.3.1",
    on="telegram",
    when=_is_telegram,
)
def header_direction(telegram: Telegram) -> Iterator[Problem]:
    if not telegram.header.Q_UPDOWN:
        yield Problem(phrase("Q_UPDOWN marks it as going from train to track"), 0, 1)


@rule(
    "HEADER-IDENTITY",
    "No group has NID_BG 16383, which means unknown.",
    source="Subset-026 7.5.1.85",
    on="telegram",
    when=lambda whole: hasattr(whole.header, "N_PIG"),
)
def header_identity(telegram: Telegram) -> Iterator[Problem]:
    if telegram.header.NID_BG == UNKNOWN_GROUP:
        yield Problem(
            phrase("NID_BG is the unknown identity of linking"), UNKNOWN_GROUP, phrase("0 to 16382")
        )


@rule(
    "TELEGRAM-SIZE",
    "A telegram fits the 830 user bits of the long format.",
    source="Subset-036 4.3.1.2",
    on="telegram",
    when=_is_telegram,
)
def telegram_size(telegram: Telegram) -> Iterator[Problem]:
    if telegram.bit_length > USER_BITS["long"]:
        size = fit(telegram)
        message = phrase("the telegram is {bits} bits too long to be sent", bits=-size.free_bits)
        yield Problem(
            message,
            phrase("{bits} bits", bits=size.bits),
            phrase("at most {capacity} bits", capacity=size.capacity),
        )


@rule(
    "PACKET-MEDIA",
    "A balise or loop sends only the packets that it may.",
    source="Subset-026 7.4.2",
    on="telegram",
    when=_is_telegram,
)
def packet_media(telegram: Telegram) -> Iterator[Problem]:
    (medium,) = layout_of(telegram.header).media
    for layout in map(layout_of, telegram.packets):
        if layout.media and medium not in layout.media:
            message = phrase(
                "{label} ({title}) may not be sent by a {medium}",
                label=layout.label,
                title=layout.title,
                medium=term(medium),
            )
            yield Problem(message, term(medium), listed(layout.media))


@rule(
    "PACKET-ORDER",
    "A virtual balise cover marker (packet 0, or 200 in version 1.1) is the first packet.",
    source="Subset-026 8.4.2.3, 6.5.1.6.4",
    on="telegram",
    packets=(0, 200),
)
def packet_order(whole: Telegram | RadioMessage) -> Iterator[Problem]:
    for before, packet in zip(whole.packets, whole.packets[1:], strict=False):
        if number_of(packet) in (0, 200):
            message = phrase(
                "packet {packet} is not the first of its telegram", packet=packet.NID_PACKET
            )
            yield Problem(
                message,
                phrase("after packet {nid_packet}", nid_packet=before.NID_PACKET),
                phrase("straight after the header"),
            )


@rule(
    "SENDER-RANGE",
    "NID_TSR and NID_LX are 0 to 126 from a balise, loop or RIU, and higher from an RBC.",
    source="Subset-026 7.5.1.99, 7.5.1.90.2",
    on="telegram",
    packets=(65, 88),
)
def sender_range(whole: Telegram | RadioMessage) -> Iterator[Problem]:
    # Message 24 can come from an RIU too, but then without these packets.
    from_rbc = "rbc" in layout_of(whole.header).media
    for packet in whole.packets:
        name = {65: "NID_TSR", 88: "NID_LX"}.get(number_of(packet) or 0)
        if name is None or (name == "NID_TSR" and packet.NID_TSR == NON_REVOCABLE):
            continue
        identity = getattr(packet, name)
        if (identity >= _FIRST_RBC_IDENTITY) != from_rbc:
            owner = phrase("balises, loops and RIUs") if from_rbc else phrase("RBCs")
            expected = phrase("127 or more") if from_rbc else phrase("0 to 126")
            yield Problem(
                phrase(
                    "{name} {identity} is reserved for {owner}",
                    name=name,
                    identity=identity,
                    owner=owner,
                ),
                identity,
                expected,
            )


@rule(
    "RADIO-PACKETS",
    "A radio message carries only its own optional packets; from a train, each but 44 once.",
    source="Subset-026 8.4.4.4, 8.4.1.5",
    on="radio",
)
def radio_packets(message: RadioMessage) -> Iterator[Problem]:
    layout = layout_of(message.header)
    known = [each for each in map(layout_of, message.packets) if each.number is not None]
    allowed, sender = set(layout.optional), layout.label
    if layout.number == 24 and any(e.number in allowed and "rbc" not in e.media for e in known):
        allowed, sender = (
            allowed & _GENERAL_FROM_RIU,
            phrase("{label} from an RIU", label=layout.label),
        )
    for each in known[len(layout.required) :]:
        if each.number not in allowed and not each.definitions.files:
            text = phrase(
                "{sender} may not carry {packet} in version {version}",
                sender=sender,
                packet=each.label,
                version=message.version,
            )
            yield Problem(
                text,
                each.label,
                phrase("optional packets: {listed}", listed=listed(sorted(allowed))),
            )
    for number, times in Counter(each.number for each in known).items():
        if layout.direction == UP and times > 1 and number != 44:
            yield Problem(
                phrase("packet {number} is sent {times} times", number=number, times=times),
                times,
                1,
            )


@rule(
    "RADIO-SIZE",
    "A radio message is at most 500 bytes long.",
    source="Subset-040 4.2.2.1",
    on="radio",
)
def radio_size(message: RadioMessage) -> Iterator[Problem]:
    size = message.header.L_MESSAGE
    if size > MOST_RADIO_BYTES:
        expected = phrase("at most {size} bytes", size=MOST_RADIO_BYTES)
        yield Problem(
            phrase("the message is too long"), phrase("{size} bytes", size=size), expected
        )


@rule(
    "RADIO-ACKNOWLEDGEMENT",
    "Message 39, which ends a session, asks for no acknowledgement. Message 18, which revokes an"
    " emergency stop, asks for one, and so does message 38 in system version 1.",
    source="Subset-026 8.4.4.6.3, 3.10.3.2, 6.5.1.2.1",
    on="radio",
    when=lambda whole: layout_of(whole.header).number in (18, 38, 39),
)
def radio_acknowledgement(message: RadioMessage) -> Iterator[Problem]:
    number, asks = message.header.NID_MESSAGE, message.header.M_ACK
    if number == 39 and asks:
        yield Problem(phrase("M_ACK asks for an acknowledgement after the session has ended"), 1, 0)
    elif not asks and (number == 18 or (number == 38 and message.version.startswith("1."))):
        yield Problem(
            phrase("message {number} must ask for an acknowledgement", number=number),
            "M_ACK 0",
            "M_ACK 1",
        )
