"""Moved to `codec`."""

from etcs_codec.codec import layout_of as layout_of
