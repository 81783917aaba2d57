"""The `text` and `csv` views of `etcs decode`, which are for people and are not read back."""

from __future__ import annotations

import re
from typing import NoReturn

from etcs_codec.errors import InputError
from etcs_codec.formats.captures.capture import Capture
from etcs_codec.formats.captures.form import FileForm
from etcs_codec.formats.text.views import CSV_HEADINGS, STAMP_HEADINGS

_OPENING = re.compile(
    rf"(?:{STAMP_HEADINGS})?{CSV_HEADINGS}| +0 +\d  (?:Q_UPDOWN|NID_MESSAGE|NID_PACKET)  "
)


def _refuse(capture: Capture) -> NoReturn:
    cause = "text and csv are not read back; write it with --format fields or json"
    raise InputError(f"{capture.name}: {cause}")


FORM = FileForm(
    name="view",
    rank=40,
    is_read=False,
    read=_refuse,
    fits_line=lambda line, capture: bool(_OPENING.match(line)),
)
