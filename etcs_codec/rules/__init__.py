"""Judging telegrams, logs, plans and laboratory lines by the common and the national rules."""

from etcs_codec.rules.catalogue import list_rules
from etcs_codec.rules.context.subjects import Message
from etcs_codec.rules.engine import check
from etcs_codec.rules.report import Comparison, Finding, Report, Unchecked
from etcs_codec.rules.rule import NotChecked, Problem, Rule, rule

__all__ = [
    "Comparison",
    "Finding",
    "Message",
    "NotChecked",
    "Problem",
    "Report",
    "Rule",
    "Unchecked",
    "check",
    "list_rules",
    "rule",
]
