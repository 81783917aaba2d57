"""A set of definitions: the standard's, with or without a user's own."""

from dataclasses import dataclass


@dataclass(frozen=True, repr=False)
class Definitions:
    """Definitions as `load_definitions` gives them.

    They hold the files' text, so they pickle whole.
    """

    files: tuple[tuple[str, str], ...] = ()

    def __repr__(self) -> str:
        return f"<Definitions: the standard and {len(self.files)} files>"


STANDARD = Definitions()
