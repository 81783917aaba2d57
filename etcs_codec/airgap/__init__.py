"""The air gap of Subset-036: user bits to the 1023 or 341 bits that a balise sends, and back."""

from importlib import import_module
from typing import TYPE_CHECKING

from etcs_codec.airgap.errors import AirGapError

__all__ = [
    "AirGapError",
    "BitErrorRate",
    "Candidate",
    "Reception",
    "bit_error_rate",
    "candidates",
    "receive",
    "shape",
    "shape_many",
    "unshape",
    "unshape_many",
    "violations",
]

if TYPE_CHECKING:
    from etcs_codec.airgap.receiver import BitErrorRate, Reception, bit_error_rate, receive
    from etcs_codec.airgap.shaping import (
        Candidate,
        candidates,
        shape,
        shape_many,
        unshape,
        unshape_many,
        violations,
    )
else:
    # Every log reader imports this package to recognise shaped telegrams, and must not wait for
    # NumPy.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        shaping = import_module(f"{__name__}.shaping")
        module = shaping if hasattr(shaping, name) else import_module(f"{__name__}.receiver")
        globals()[name] = getattr(module, name)
        return globals()[name]

    def __dir__():
        return __all__
