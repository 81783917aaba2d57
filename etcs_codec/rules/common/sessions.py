"""Radio messages as parts of a session."""

from __future__ import annotations

from collections.abc import Iterator

from etcs_codec.codec import RadioMessage
from etcs_codec.information.identity import UNKNOWN_LRBG, lrbg_named
from etcs_codec.information.reading import number_of
from etcs_codec.phrases import phrase
from etcs_codec.rules.context.subjects import Context
from etcs_codec.rules.rule import Problem, rule
from etcs_codec.rules.wording import listed

# Authorities, linking and the description of the track: all that cannot do without a location.
_LOCATED_PACKETS = {5, 15, 21, 27, 39, 40, 51, 52, 65, 68, 69, 70, 71, 79, 80, 88, 131, 138}
_LOCATED_PACKETS |= {206, 207, 239}
_LOCATED_MESSAGES = {
    15: phrase("a stop location"),
    34: phrase("a location"),
    45: phrase("an orientation"),
}
_INFILL_AUTHORITY = 37


@rule(
    "RADIO-REFERENCE",
    "An authority, a profile or a stop location from an RBC has a known LRBG.",
    source="Subset-026 3.6.2.2.1",
    on="radio",
    when=lambda message: hasattr(message.header, "NID_LRBG"),
)
def radio_reference(message: RadioMessage) -> Iterator[Problem]:
    header = message.header
    # Radio infill counts from the group that its packet 136 names (3.6.2.3.1).
    if lrbg_named(header.NID_LRBG) != UNKNOWN_LRBG or header.NID_MESSAGE == _INFILL_AUTHORITY:
        return
    numbers = sorted(_LOCATED_PACKETS.intersection(map(number_of, message.packets)))
    if len(numbers) > 1:
        located = phrase("packets {listed}", listed=listed(numbers))
    elif numbers:
        located = phrase("packet {number}", number=numbers[0])
    elif header.NID_MESSAGE in _LOCATED_MESSAGES:
        located = _LOCATED_MESSAGES[header.NID_MESSAGE]
    else:
        return
    text = phrase("the LRBG is unknown, so a train cannot place {what}", what=located)
    yield Problem(text, phrase("NID_LRBG unknown"), phrase("a group that the train has reported"))


@rule(
    "SESSION-TIME",
    "T_TRAIN rises from message to message, and is never ahead of the train's time. If no message"
    " of the train shows that they are one session, only a warning.",
    source="Subset-026 3.16.3.2.2, 3.16.3.3",
    on="input",
    when=lambda context: "time" in context.sessions.topics,
)
def session_time(context: Context) -> Iterator[Problem]:
    return context.sessions.problems("time")


@rule(
    "SESSION-REFERENCE",
    "The RBC's LRBG is one of the last 8 that the train has reported. If the report may have come"
    " before the log starts, only a warning.",
    source="Subset-026 3.6.2.2.2",
    on="input",
    when=lambda context: "reference" in context.sessions.topics,
)
def session_reference(context: Context) -> Iterator[Problem]:
    return context.sessions.problems("reference")


@rule(
    "SESSION-ACKNOWLEDGEMENT",
    "The train acknowledges each emergency stop and each message with M_ACK 1, and every answer"
    " names a message that asked for it.",
    source="Subset-026 3.16.3.5, 3.10.1.4",
    on="input",
    severity="warning",
    when=lambda context: "acknowledgement" in context.sessions.topics,
)
def session_acknowledgement(context: Context) -> Iterator[Problem]:
    return context.sessions.problems("acknowledgement")


@rule(
    "SESSION-EMERGENCY",
    "An emergency stop is revoked before the next authority, and a revocation names a stop that"
    " was sent.",
    source="Subset-026 3.10.2.4, 3.10.3.1",
    on="input",
    severity="warning",
    when=lambda context: "emergency" in context.sessions.topics,
)
def session_emergency(context: Context) -> Iterator[Problem]:
    return context.sessions.problems("emergency")
