"""Many telegrams at once, as NumPy tables."""

from etcs_codec.batch.decoding import decode
from etcs_codec.batch.result import Batch
from etcs_codec.batch.table import Table

__all__ = ["Batch", "Table", "decode"]
