import gc
import importlib
import json
import os
import pkgutil
from contextlib import suppress
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, settings

import etcs_codec
from etcs_codec import cli

settings.register_profile(
    "quick",
    max_examples=50,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "thorough", settings.get_profile("quick"), max_examples=2000, derandomize=False
)
settings.register_profile(
    "unshrunk", settings.get_profile("quick"), phases=[Phase.explicit, Phase.generate]
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


def pytest_collection_finish():
    # Hypothesis draws on the constants of loaded modules. With all of them loaded, a seeded test
    # sees the same examples whichever tests ran before it.
    for module in pkgutil.walk_packages(etcs_codec.__path__, "etcs_codec."):
        if module.name != "etcs_codec.__main__":
            importlib.import_module(module.name)
    gc.freeze()  # Spares the collector everything imported so far.


@pytest.fixture(scope="session")
def examples():
    return Path(__file__).parents[1] / "examples"


@pytest.fixture(scope="session")
def vectors():
    """The folder of outside test data that the project may not copy."""
    folder = os.environ.get("ETCS_VECTORS")
    if not folder:
        pytest.skip("ETCS_VECTORS does not name the folder of outside test data")
    return Path(folder)


@pytest.fixture(scope="session")
def outside_telegrams(vectors):
    """The whole telegrams and radio messages among the outside vectors."""
    found = []
    for name in ("amsterdam-utrecht.jsonl", "subset-076.jsonl"):
        for line in (vectors / "vectors" / name).read_text(encoding="utf-8").splitlines():
            with suppress(etcs_codec.EtcsError):
                found.append(etcs_codec.from_fields(json.loads(line)["fields"]))
    return found


@pytest.fixture(scope="session")
def command():
    """Run `etcs` with these arguments; the result has exit_code, stdout and stderr."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(
            cli.etcs, [str(a) for a in arguments], input=stdin, catch_exceptions=False
        )

    return run
