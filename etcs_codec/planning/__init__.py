"""From a line to every balise's telegrams: place groups, fill packets, pack them into balises."""

from etcs_codec.planning.planner import plan
from etcs_codec.planning.rule_book import RuleSet, rule_set

__all__ = ["RuleSet", "plan", "rule_set"]
