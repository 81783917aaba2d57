import pytest

from etcs_codec.formats import read_trackside, write_report


@pytest.fixture(scope="session")
def guardo(examples):
    return read_trackside(examples / "guardo/topology.xml", examples / "guardo/elements.xml")


@pytest.fixture
def written(tmp_path):
    def write(subject):
        write_report(subject, tmp_path / "report.html")
        return tmp_path / "report.html"

    return write
