"""A juridical recorder's messages (Subset-027), of Baseline 3 and 4."""

from etcs_codec.formats.captures.recorder.message import RecorderMessage

__all__ = ["RecorderMessage"]
