"""Moved to `context`."""

from etcs_codec.rules.context.design import design_context

design_survey = design_context
