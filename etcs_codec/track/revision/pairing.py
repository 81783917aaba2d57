"""Moved to `etcs_codec.codec.pairing`."""

from etcs_codec.codec.pairing import paired as paired
