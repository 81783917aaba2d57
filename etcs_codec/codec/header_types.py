"""What a type checker knows of a decoded header, whose class is told only by the bits.

Nothing imports this when the program runs.
"""

from typing import Final

from etcs_codec.codec.records import Header


class TelegramHeader(Header):
    """The variables of a balise's header and a loop's. Each medium lacks some of the other's."""

    Q_UPDOWN: Final[int] = 0
    M_VERSION: Final[int] = 0
    Q_MEDIA: Final[int] = 0
    N_PIG: Final[int] = 0
    N_TOTAL: Final[int] = 0
    M_DUP: Final[int] = 0
    M_MCOUNT: Final[int] = 0
    NID_C: Final[int] = 0
    NID_BG: Final[int] = 0
    Q_LINK: Final[int] = 0
    NID_LOOP: Final[int] = 0


class MessageHeader(Header):
    """The variables that radio messages open with. Each direction lacks some of the other's."""

    NID_MESSAGE: Final[int] = 0
    L_MESSAGE: Final[int] = 0
    T_TRAIN: Final[int] = 0
    M_ACK: Final[int] = 0
    NID_LRBG: Final[int] = 0
    NID_ENGINE: Final[int] = 0
