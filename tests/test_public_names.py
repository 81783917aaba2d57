"""Every public name has a docstring, and its module a page in the manual's reference."""

import importlib
import re
from pathlib import Path

import pytest
from releases.surface import PACKAGES

ROOT = Path(__file__).parents[1]


@pytest.mark.parametrize("name", ["etcs_codec", *(f"etcs_codec.{each}" for each in PACKAGES)])
def test_a_public_module(name):
    module = importlib.import_module(name)
    texts = {each: getattr(module, each).__doc__ for each in module.__all__}
    # A dataclass with none is given its signature.
    assert [each for each, text in texts.items() if not text or text.startswith(f"{each}(")] == []
    assert re.search(rf"^    - {name}$", (ROOT / "mkdocs.yml").read_text("utf-8"), re.M)
