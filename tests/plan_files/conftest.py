import pytest

from etcs_codec import planning
from etcs_codec.formats import read_line, write_plan


@pytest.fixture(scope="session")
def station(examples):
    return planning.plan(read_line(examples / "small-station"))


@pytest.fixture(scope="session")
def written(station, tmp_path_factory):
    """The folder that holds the small station's plan."""
    folder = tmp_path_factory.mktemp("plan")
    write_plan(station, folder)
    return folder
