"""What a type checker knows of a decoded header, whose class is told only by the bits.

Nothing imports this when the program runs. As frozen dataclasses, their variables are read-only.
"""

from dataclasses import dataclass

from etcs_codec.codec.records import Header


@dataclass(frozen=True, init=False)
class TelegramHeader(Header):
    """The variables of a balise's header and a loop's. Each medium lacks some of the other's."""

    Q_UPDOWN: int
    M_VERSION: int
    Q_MEDIA: int
    N_PIG: int
    N_TOTAL: int
    M_DUP: int
    M_MCOUNT: int
    NID_C: int
    NID_BG: int
    Q_LINK: int
    NID_LOOP: int


@dataclass(frozen=True, init=False)
class MessageHeader(Header):
    """The variables that radio messages open with. Each direction lacks some of the other's."""

    NID_MESSAGE: int
    T_TRAIN: int
    M_ACK: int
    NID_LRBG: int
    NID_ENGINE: int
