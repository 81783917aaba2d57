"""The system version of a radio session, as its messages tell it."""

from __future__ import annotations

from etcs_codec.codec import RadioMessage, decode_radio
from etcs_codec.language.definitions import Definitions
from etcs_codec.language.versions import system_versions, version_code, version_for

_SYSTEM_VERSION, _INITIATION, _ESTABLISHED = (f"{number:x}" for number in (32, 155, 159))
_SUPPORTED_VERSIONS = 2
# These speak the train's highest version where that is lower (6.5.2.3.3 to 6.5.2.3.8).
_ADAPTING_VERSIONS = ("2.2", "2.3")
_OLDEST_ADAPTED_TO = "2.1"


class RadioSession:
    """Decodes one session's messages in order. `version` holds until a message 32 tells another."""

    def __init__(self, version: str | None, definitions: Definitions | None) -> None:
        self._given = self._version = version
        self.definitions = definitions

    @property
    def version(self) -> str | None:
        """The version that the next message is read in; None while nothing has told it."""
        return self._version

    def decode(self, digits: str, usual: str | None = None) -> RadioMessage:
        """The next message, from its hex. `usual` is its version while the session has none."""
        number = "".join(digits.lower().split()).removeprefix("0x")[:2]
        if self._version in _ADAPTING_VERSIONS and number == _ESTABLISHED:
            # An older train answers in its own version, which this message is about to tell.
            self._adapt(self._read(digits, _OLDEST_ADAPTED_TO))
        version = self._version or usual
        if number in (_INITIATION, _SYSTEM_VERSION):
            # A new session, so the last one's version is over even if this message is damaged.
            self._version = self._given
        if number == _SYSTEM_VERSION:
            message = self._read(digits, system_versions()[-1])  # It is alike in every version.
            self._version = version_for(message.header.M_VERSION)
            return self._read(digits, self._version or message.version)
        return self._read(digits, version)

    def _read(self, digits: str, version: str | None) -> RadioMessage:
        return decode_radio(digits, version=version, definitions=self.definitions)

    def _adapt(self, established: RadioMessage) -> None:
        assert self._version is not None
        packet = established.packets[0]
        highest = max(packet.versions) if packet.NID_PACKET == _SUPPORTED_VERSIONS else 0
        if highest < version_code(self._version):
            self._version = version_for(max(highest, version_code(_OLDEST_ADAPTED_TO)))
