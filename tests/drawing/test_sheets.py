"""The A3 sheets: every label is there, inside the frame, and covers no other."""

import random
from collections import Counter
from dataclasses import replace
from itertools import combinations, pairwise
from typing import get_args

import pytest
from drawn import diagram_of, sheets_for
from network_lines import engineered, network_line
from planar_lines import planar_line
from report_samples import revised, sample_plan

from etcs_codec.formats.drawing.shapes import Box, DrawnText
from etcs_codec.formats.drawing.sheets import FRAME
from etcs_codec.planning import plan
from etcs_codec.track import Landmark, Signal
from etcs_codec.track.line import ObjectKind


def texts_on(sheet):
    """Each text, its box on the paper, and its size there."""
    for layers, x, y, scale in sheet:
        for text in (s for shapes in layers.values() for s in shapes if isinstance(s, DrawnText)):
            edges = (
                origin + scale * edge for origin, edge in zip((x, y) * 2, text.box, strict=True)
            )
            yield text.words, Box(*edges), text.size * scale


def words_on(sheets):
    return [words for sheet in sheets for words, _, _ in texts_on(sheet)]


def km(position_m):
    return f"{position_m / 1000:.3f}"


def assert_legible(sheets, least_size=1.7):
    for sheet in sheets:
        texts = sorted(texts_on(sheet), key=lambda text: text[1])
        for words, box, size in texts:
            assert FRAME.left < box.left < box.right < FRAME.right, words
            assert FRAME.top < box.top < box.bottom < FRAME.bottom, words
            assert size >= least_size, words
        for (one, a, _), (other, b, _) in combinations(texts, 2):
            assert b.left > a.right - 0.01 or min(a[3], b[3]) - max(a[1], b[1]) < 0.01, (one, other)


def assert_complete(sheets, line, groups=()):
    """A label is a name with its km on the next line."""
    words = words_on(sheets)
    wanted = [(signal.name, km(signal.position_m)) for signal in line.signals]
    wanted += [(str(group.nid_bg), km(group.balises[0].position_m)) for group in groups]
    assert not Counter(wanted) - Counter(pairwise(words))
    at_points = {(each, below) for name, below in pairwise(words) for each in name.split(" / ")}
    for points in line.points:
        assert {(points.name, km(at)) for at in (points.from_m, points.to_m)} & at_points
    names = {part for each in words for part in each.split(" · ")}
    assert {each.name for each in (*line.objects, *line.conditions)} <= names
    assert {track.name for track in line.tracks} <= {name.split(" (")[0] for name in names}


def test_the_large_station(large_station):
    sheets = sheets_for(large_station)
    assert_legible(sheets, least_size=2.3)  # 6.5 pt
    assert_complete(sheets, large_station.line, large_station.groups)
    assert {"100 km/h · tracks 1, 2", "↗ +12 · track 3"} <= set(words_on(sheets))


def test_each_sheet_has_its_title_block_and_leads_to_the_next(large_station):
    sheets = sheets_for(replace(large_station, revision=4))
    assert len(sheets) == 3
    for number, sheet in enumerate(sheets, 1):
        cells = set(pairwise(words := words_on([sheet])))
        title = "Balise plan", "Almenara Central (invented)"
        assert {title, ("Revision", "4"), ("Sheet", f"{number} of 3")} <= cells
        assert (f"goes on, sheet {number + 1} →" in words) == (number < 3)
        assert (f"← from sheet {number - 1}" in words) == (number > 1)


def test_a_plan_with_errors_says_so_on_the_sheet(junction):
    warning = "This plan has errors: it must not be used."
    assert warning in words_on(sheets_for(sample_plan()))
    assert warning not in words_on(sheets_for(junction))


def test_axes_and_their_jumps(junction):
    sheets = sheets_for(junction)
    assert_legible(sheets)
    assert_complete(sheets, junction.line, junction.groups)
    assert {"main", "coast", "chord", "22.400 = 22.650", "↘ −10 · coast"} <= set(words_on(sheets))


@pytest.mark.parametrize("seed", range(4))
def test_lines_with_triangles_slips_and_rings(seed):
    chance = random.Random(seed)
    planned = plan(engineered(network_line(chance), chance))
    sheets = sheets_for(planned)
    assert_legible(sheets)
    assert_complete(sheets, planned.line, planned.groups)


@pytest.mark.parametrize("seed", range(4))
def test_crowded_stations_with_long_names(seed):
    chance = random.Random(seed)
    line = planar_line(chance, rows=8)

    def somewhere():
        track = chance.choice(line.tracks)
        return chance.randrange(int(track.from_m) + 5, int(track.to_m), 10), track.name

    signals = [
        Signal(f"S{n}" + "W" * chance.randrange(12), "exit", *somewhere(), direction)
        for n, direction in enumerate(["nominal", "reverse"] * 20)
    ]
    objects = [
        Landmark(f"A {kind} {n}", kind, at, track=track)
        for kind in get_args(ObjectKind)
        for n, (at, track) in enumerate([somewhere(), somewhere()])
    ]
    line = replace(line, signals=signals, objects=objects)
    sheets = sheets_for(line)
    assert_legible(sheets)
    assert_complete(sheets, line)


def test_the_laboratorys_line(guardo):
    sheets = sheets_for(guardo)
    assert_legible(sheets)
    assert {each.id for each in (*guardo.signals, *guardo.points)} <= set(words_on(sheets))


def test_a_revision_marks_each_balise_of_the_work_order():
    old, new = revised()
    marks = Counter(mark.kind for mark in diagram_of(new, old).marks)
    gone = [group for group in old.groups if group.signal == "C"]
    added = [group for group in new.groups if group.signal == "D"]
    assert marks["remove"] >= sum(len(group.balises) for group in gone) > 0
    assert marks["add"] >= sum(len(group.balises) for group in added) > 0
    assert marks["move"] == 1  # The one for restrictions: the others' distances change.
    assert (
        1 + marks["move and reprogram"]
        == sum(len(g.balises) for g in new.groups if g.signal == "A")
        > 0
    )
    sheets = sheets_for(new, old)
    assert_legible(sheets)
    assert {
        "new",
        "moved",
        "moved and reprogrammed",
        "removed",
        *(str(g.nid_bg) for g in gone),
    } <= set(words_on(sheets))
    assert not {"add", "move", "remove", "reprogram"} & {m.kind for m in diagram_of(old, old).marks}
