"""The manual names every rule. tests/derived holds the generated page to the declarations."""

import re
from pathlib import Path

from etcs_codec.rules import list_rules

DOCS = Path(__file__).parents[2] / "docs"


def named_in(page):
    return set(re.findall(r"`([A-Z][A-Z0-9-]*[A-Z])`", (DOCS / page).read_text(encoding="utf-8")))


def test_the_reference_lists_every_rule():
    page = (DOCS / "reference" / "rules.md").read_text(encoding="utf-8")
    assert all(f"| `{rule.id}` | {rule.severity} |" in page for rule in list_rules())


def test_the_clauses_name_every_rule_of_the_standards():
    standard = {rule.id for rule in list_rules("common") if rule.source.startswith("Subset")}
    assert standard <= named_in("clauses.md")


def test_the_pages_name_no_other_rule():
    for page in ("checks.md", "clauses.md", "rules.md"):
        assert named_in(page) <= {rule.id for rule in list_rules()}, page
