"""The same meaning in another system version, by Subset-026 chapter 6."""

from etcs_codec.information.conversion.messages import (
    completing_packets,
    packets_in_version,
    to_version,
)

__all__ = ["completing_packets", "packets_in_version", "to_version"]
