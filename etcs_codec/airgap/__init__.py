"""The air gap of Subset-036: user bits to the 1023 or 341 bits that a balise sends, and back."""

from etcs_codec.airgap.errors import AirGapError

__all__ = ["AirGapError"]
