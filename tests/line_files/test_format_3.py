"""Restrictions, fouling points, a group's balises, and the national values that have steps."""

import pytest

HEADINGS = "name,from_km,to_km,speed_kmh,direction,nid_tsr\n"


def test_the_new_columns_in_spanish(folder, read):
    line = read(
        folder(
            LTV="Nombre;PK inicio;Longitud;Velocidad;Vías;Sentido\nObra;12,5;300;30;2;inverso\n",
            points="from_km;from_track;to_km;to_track;speed;Piquete inicio\n9,9;1;10;2;50;42\n",
            groups="nid_bg;track;km;direction;Balizas\n7;1;5;nominal;3\n",
            line="M_NVKRINT,0: 0.9; 1200: 0.8\nM_NVKVINT,0.66\n",
        )
    )
    (row,) = line.restrictions
    assert (row.from_m, row.to_m, row.tracks, row.direction) == (12500, 12800, ("2",), "reverse")
    assert (line.points[0].from_fouling_m, line.points[0].to_fouling_m) == (42, None)
    assert line.groups[0].balises == 3
    assert [tuple(map(float, step)) for step in line.M_NVKRINT] == [(0, 0.9), (1200, 0.8)]
    assert [tuple(map(float, step)) for step in line.M_NVKVINT] == [(0, 0.66)]


@pytest.mark.parametrize(
    ("sheets", "fault"),
    [
        ({"restrictions": HEADINGS + "A,1,2,30,,127\n"}, "F2: 127 is not from 0 to 126"),
        ({"restrictions": HEADINGS + "A,1,2,30,,3\nB,3,4,30,,3\n"}, "F3: restriction A has this"),
        ({"restrictions": HEADINGS + "A,1,2,30\nA,3,4,30\n"}, "A3: an earlier restriction has"),
        ({"restrictions": HEADINGS + "A,40,41,30\n"}, "B2: lies outside the line"),
        ({"restrictions": "what,a,b,c\nA,1,2,30\n"}, "no row of headings was found"),
        ({"groups": "nid_bg,track,km,direction,balises\n7,1,5,n,9\n"}, "E2: 9 is not from 1 to 8"),
        (
            {"line": "key,value\nM_NVKRINT,0: 0.9; 400: 1.8\n"},
            "M_NVKRINT: 1.8 is not from 0 to 1.55",
        ),
    ],
)
def test_a_fault(folder, faults, sheets, fault):
    (found,) = faults(folder(**sheets))
    assert fault in found


def test_an_earlier_lines_own_sheet_of_that_name_is_passed_over_as_before(folder, warnings_of):
    path = folder(line="format,2\n", restrictions="what,who\nNo work at night,Depot\n")
    assert warnings_of(path) == [
        "restrictions.csv: has no heading name, from_km, to_km, speed_kmh, so it is not read"
    ]
