"""The laboratory's TrackSide XML: `read_trackside` and `write_trackside`."""

from etcs_codec.formats.trackside_reader import looks_like_xml, read_trackside
from etcs_codec.formats.trackside_writer import trackside_xml, write_trackside

__all__ = ["looks_like_xml", "read_trackside", "trackside_xml", "write_trackside"]
