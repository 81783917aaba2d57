"""Write the type stubs and docs/reference/ from the definitions in packets/ and the rules.

Usage: python tools/generate.py [FOLDER]

FOLDER takes the place of the repository's root.
"""

import sys
from pathlib import Path

from reference import pages
from rule_reference import rule_pages
from stubs import stubs


def main() -> None:
    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parents[1]
    for name, text in dict([*stubs(), *pages(), *rule_pages()]).items():
        file = root / name
        if not file.exists() or file.read_text(encoding="utf-8") != text:
            file.parent.mkdir(parents=True, exist_ok=True)
            file.write_text(text, encoding="utf-8", newline="\n")
            print(f"wrote {name}")


if __name__ == "__main__":
    main()
