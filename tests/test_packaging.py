"""The package works from the checkout's folder, and every folder of it can reach the wheel."""

import subprocess
import sys
from pathlib import Path

import etcs_codec

ROOT = Path(__file__).parents[1]


def test_every_folder_of_source_is_a_package():
    folders = {path.parent for path in (ROOT / "etcs_codec").rglob("*.py")}
    assert [folder for folder in folders if not (folder / "__init__.py").exists()] == []


def test_the_checkout_finds_its_definitions_with_no_install():
    # Without `site`, no editable install's finder maps packets/ into the package.
    program = (
        f"import sys; sys.path += {sys.path!r}; import etcs_codec as etcs;"
        "print(etcs.decode('90007faca034105023a0207d0064067fff').header.NID_BG)"
    )
    command = [sys.executable, "-S", "-c", program]
    assert subprocess.check_output(command, cwd=ROOT, text=True).strip() == "104"


def test_the_command_tells_the_version(command):
    assert command("--version").stdout == f"etcs, version {etcs_codec.__version__}\n"
