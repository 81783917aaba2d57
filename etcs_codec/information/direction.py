"""The two ways of passing a balise group, which are also those of running along a line."""

from typing import Literal

Direction = Literal["nominal", "reverse"]
