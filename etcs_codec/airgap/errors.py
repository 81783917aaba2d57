"""The error for bits that the air gap would not carry."""

from etcs_codec.errors import EtcsError


class AirGapError(EtcsError, ValueError):
    """The bits are not a sound shaped telegram."""

    def __init__(self, cause: str, check: str) -> None:
        super().__init__(cause, check)

    @property
    def cause(self) -> str:
        """What is wrong, in words."""
        return str(self.args[0])

    @property
    def check(self) -> str:
        """The check that failed, such as "check bits" or "alphabet"."""
        return str(self.args[1])

    def __str__(self) -> str:
        return self.cause


def failed(check: str, detail: str) -> AirGapError:
    return AirGapError(f"{check}: {detail}", check)
