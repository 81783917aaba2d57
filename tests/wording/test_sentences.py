"""Notes, case names and reasons are translated whole, and users' names in it are left alone."""

import json
import pickle
from random import Random

import pytest
from network_lines import engineered, network_line

from etcs_codec import formats, planning
from etcs_codec.formats.wording.catalogue import wording, wordings
from etcs_codec.formats.wording.stored_english import as_phrase
from etcs_codec.phrases import Phrase, phrase
from etcs_codec.track.revision.order import work_order

ENGLISH_WORDS = {"the", "of", "is", "and", "at", "to", "it", "via", "group", "signal", "track"}


@pytest.mark.parametrize(
    ("english", "spanish"),
    [
        ("stop", "parada"),
        (
            "the group of signal S1 at km 5.790 is left out: there is no room for it on the line",
            "se omite el grupo de la señal S1 (km 5.790): no hay sitio en la línea",
        ),
        (
            "proceed to stop (km 2.830 (2), track signal)",
            "vía libre hasta stop (km 2.830 (2), vía signal)",
        ),
        (
            "on sight to the buffer stop (km 3.000, track 2) via P1 on the way back, P2,"
            " P3 on the way back #2",
            "marcha a la vista hasta la topera (km 3.000, vía 2) por P1 a la vuelta, P2,"
            " P3 a la vuelta n.º 2",
        ),
        (
            "the infill group of signal {n} at km 1.000 reaches beyond the signal",
            "el grupo infill de la señal {n} (km 1.000) se extiende más allá de la señal",
        ),
        (
            "the release speed of signal E1 at km 2.300 is lowered to 0 km/h: points lie 4 m beyond"
            " it, and 30 km/h needs 95 m and 5 km/h needs a lesser descent",
            "la velocidad de liberación de la señal E1 (km 2.300) se reduce a 0 km/h: hay un desvío"
            " 4 m después de ella, y a 30 km/h hacen falta 95 m y a 5 km/h hace falta menos"
            " pendiente",
        ),
        (
            "the text for tunnel at km 4.000 also reaches trains that do not run into it",
            "el texto para el túnel del km 4.000 llega también a trenes que no pasan por allí",
        ),
    ],
)
def test_what_an_earlier_plan_stored_in_english(english, spanish):
    assert wording("es").sentence(as_phrase(english)) == spanish
    assert wording("en").sentence(english) == english


def test_a_sentence_with_an_unknown_part_stays_english_as_a_whole():
    english = "a thing of a later release reaches beyond the signal"
    assert wording("es").sentence(as_phrase(english)) == english


def test_a_users_name_is_copied_whatever_it_says():
    link = phrase("{role} group {n} of {signal}", role=phrase("infill"), n=1, signal="stop")
    reason = pickle.loads(pickle.dumps(phrase("new link to {group}", group=link)))
    assert reason == "new link to infill group 1 of stop"
    assert wording("es").sentence(reason) == "nuevo enlace al grupo 1 (infill, stop)"


def test_an_article_merges_with_the_word_before_it_but_a_name_does_not():
    route = phrase("the route from {signal} to {end}", signal="S1", end="S2")
    for what, words in ((route, "del itinerario desde S1"), ("el Prat", "de el Prat")):
        note = phrase("the {column} of {what} is not used: {why}", column="c", what=what, why="")
        assert words in wording("es").sentence(note)


def test_a_stored_plan_keeps_its_phrases_and_an_edited_message(examples, tmp_path):
    plan = planned(examples / "junction")
    formats.write_plan(plan, tmp_path)
    stored = json.loads((tmp_path / "plan.json").read_text("utf-8"))
    stored["notes"][0]["message"] = "checked on site"
    (tmp_path / "plan.json").write_text(json.dumps(stored), "utf-8")
    edited, *others = sentences_of(formats.read_plan(tmp_path / "plan.json"))
    assert wording("es").sentence(edited) == "checked on site"
    assert [*map(wording("es").sentence, others)] == [
        *map(wording("es").sentence, sentences_of(plan))
    ][1:]


def sentences_of(plan):
    yield from (note.message for note in plan.notes)
    yield from (case.name for group in plan.groups for case in group.cases)


def require_translated(sentences):
    sentences = sorted(set(sentences))
    assert sentences
    for say in wordings()[1:]:
        left = [
            f"{english}\n  -> {say.sentence(english)}"
            for english in sentences
            if not isinstance(english, Phrase) or ENGLISH_WORDS & {*say.sentence(english).split()}
        ]
        if left:
            advice = f"etcs_codec/formats/wording/{say.lang}.po: these are not translated whole"
            pytest.fail("\n".join([advice, *left[:20]]), pytrace=False)


def planned(folder, **options):
    return planning.plan(formats.read_line(folder, warn=lambda message: None), **options)


@pytest.mark.parametrize(("name", "level"), [("small-station", 2), ("junction", 1)])
def test_the_notes_and_cases_of_the_examples(examples, name, level):
    require_translated(sentences_of(planned(examples / name, level=level)))


def test_those_of_the_sample_lines_and_the_reasons_of_the_work_between_them(examples):
    samples = examples.parent / "tests/cases/lines"
    plans = {path.parent.name: planned(path.parent) for path in samples.glob("*/tracks.csv")}
    works = [work for plan in plans.values() for work in work_order(plans["base"], plan)]
    require_translated(text for plan in plans.values() for text in sentences_of(plan))
    require_translated(reason for work in works for reason in work.reasons)


@pytest.mark.parametrize("seed", range(3))
def test_those_of_generated_lines(seed):
    random = Random(seed)
    require_translated(sentences_of(planning.plan(engineered(network_line(random), random))))
