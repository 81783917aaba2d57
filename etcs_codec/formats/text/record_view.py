"""Now in formats/captures/recorder/view.py."""

from etcs_codec.formats.captures.recorder.view import record_text

__all__ = ["record_text"]
