"""MkDocs hooks for the manual: the examples as pages, and an entry for every public name."""

import importlib
import os
import posixpath
import re
from pathlib import Path

from mkdocs.exceptions import PluginError
from mkdocs.structure.files import File

ROOT = Path(__file__).parents[1]
LIBRARY = "reference/library"
_LINK = re.compile(r"\]\((?!\w+:|#)([^)#\s]+)")
_NAMED_BLOCK = re.compile(r"<!-- file: (\S+) -->\n(```\w+)")


def on_files(files, config):
    """Adds what the manual links to in examples/."""
    for path in sorted((ROOT / "examples").rglob("*")):
        if path.name == "README.md" or path.suffix == ".py":
            name = path.relative_to(ROOT).as_posix()
            files.append(File.generated(config, name, abs_src_path=str(path)))
    return files


def on_page_markdown(markdown, page, config, files):
    """Links are written for the checkout, where examples/ lies beside docs/ and not within it.

    A block that stands for a file gets the file's name as its title.
    """
    folder = Path(page.file.abs_src_path).parent

    def on_the_site(link):
        target = Path(os.path.normpath(folder / link[1])).relative_to(ROOT).as_posix()
        target = "index.md" if target == "README.md" else target.removeprefix("docs/")
        return "](" + posixpath.relpath(target, posixpath.dirname(page.file.src_uri) or ".")

    return _NAMED_BLOCK.sub(r'\2 title="\1"', _LINK.sub(on_the_site, markdown))


def on_post_build(config):
    """Refuses a site on which a public name has no entry."""
    pages = (Path(config.site_dir) / LIBRARY).rglob("*.html")
    html = "".join(page.read_text("utf-8") for page in pages)
    anchors = set(re.findall(r'<h\d id="([\w.]+)"', html))
    # A function that shares its module's name has its entry under that module.
    namesakes = {anchor.split(".")[-1] for anchor in anchors if re.search(r"(\.\w+)\1$", anchor)}
    missing = [
        f"{module}.{name}"
        for module in config.extra["public_modules"]
        for name in importlib.import_module(module).__all__
        if f"{module}.{name}" not in anchors and name not in namesakes
    ]
    if missing:
        raise PluginError(f"no entry in docs/{LIBRARY}: {', '.join(missing)}")
