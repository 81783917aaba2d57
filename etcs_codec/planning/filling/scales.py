"""Until messages.py imports it from its home."""

from etcs_codec.information.writing.scales import TooFar

__all__ = ["TooFar"]
