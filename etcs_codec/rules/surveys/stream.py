"""Moved to `context`."""

from etcs_codec.rules.context.stream import Item as Item
from etcs_codec.rules.context.stream import stream_context

stream_survey = stream_context
