import openpyxl
import pytest

from etcs_codec.errors import InputError
from etcs_codec.formats import read_line

_SMALLEST_LINE = {
    "tracks": "name,from_km,to_km,speed_kmh\n1,0,30,160\n2,10,20,100\n",
    "signals": "name,kind,km,track,direction\nS1,exit,17.228,1,nominal\n",
}


@pytest.fixture
def folder(tmp_path):
    """Write the smallest line as CSV files, with these sheets added, replaced or (None) removed."""

    def write(**sheets):
        for name, content in (_SMALLEST_LINE | sheets).items():
            if content is not None:
                data = content.encode() if isinstance(content, str) else content
                (tmp_path / (name if "." in name else f"{name}.csv")).write_bytes(data)
        return tmp_path

    return write


@pytest.fixture
def workbook(tmp_path):
    """The same as a workbook, from lists of rows. `change` may alter it before it is saved."""

    def write(change=None, **sheets):
        book = openpyxl.Workbook()
        smallest = {
            name: [row.split(",") for row in text.splitlines()]
            for name, text in _SMALLEST_LINE.items()
        }
        for name, rows in (smallest | sheets).items():
            sheet = book.create_sheet(name)
            for row in rows:
                sheet.append(row)
        if change:
            change(book)
        book.save(tmp_path / "line.xlsx")
        return tmp_path / "line.xlsx"

    return write


@pytest.fixture
def read():
    """Read a line that must give no warning."""
    return lambda path: read_line(path, warn=pytest.fail)


@pytest.fixture
def warnings_of():
    def run(path):
        warnings = []
        read_line(path, warn=warnings.append)
        return warnings

    return run


@pytest.fixture
def faults():
    def run(path):
        with pytest.raises(InputError) as caught:
            read_line(path, warn=lambda message: None)
        return list(caught.value.faults)

    return run
