"""From records to packets: exactly, or rounded to the safe side."""

from etcs_codec.information.writing.packets import PacketSender, built, infill_reference, write
from etcs_codec.information.writing.raw import PacketValues

__all__ = ["PacketSender", "PacketValues", "built", "infill_reference", "write"]
