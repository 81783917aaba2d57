"""Moved to `context`."""

from etcs_codec.rules.context.subjects import Context

Survey = Context
