"""Each catalogue has all that the product says, and nothing else."""

import json

import pytest
import spoken

from etcs_codec.formats.wording.catalogue import FOLDER, wordings
from etcs_codec.phrases import PLACE


@pytest.fixture(params=wordings()[1:], ids=lambda say: say.lang)
def say(request):
    return request.param


def require_none(entries, advice, say):
    lines = [
        (f'msgctxt "{context}"\n' if context else "")
        + f'msgid {json.dumps(english, ensure_ascii=False)}\nmsgstr ""\n'
        for context, english in entries
    ]
    if lines:
        heading = f"etcs_codec/formats/wording/{say.lang}.po: {advice}"
        pytest.fail("\n".join([heading, *lines]), pytrace=False)


def test_every_phrase_sheet_and_column_is_translated(say):
    require_none([entry for entry in spoken.entries() if entry not in say.entries], "add", say)


def test_no_entry_is_stale(say):
    said = {*spoken.entries(), *(("term", term) for term in spoken.terms())}
    stale = [entry for entry in say.entries if entry not in said and entry[0] != "contraction"]
    require_none(stale, "delete", say)


def test_no_entry_is_given_twice_or_left_empty(say):
    text = (FOLDER / f"{say.lang}.po").read_text("utf-8")
    assert text.count("\nmsgid ") == len(say.entries) + 1  # The header is one too.


def test_a_translation_has_the_places_of_its_english(say):
    differing = [
        entry
        for entry, words in say.entries.items()
        if sorted(PLACE.findall(entry[1])) != sorted(PLACE.findall(words))
    ]
    require_none(differing, "give these the same {places} on both sides", say)
