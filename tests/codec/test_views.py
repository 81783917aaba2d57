"""The compiled views, against the plain trace of the fields written out in the plain way."""

import csv
import io
import json
from decimal import Decimal
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import AUTHORITY

import etcs_codec as etcs
from etcs_codec import testing
from etcs_codec.codec.bits import to_integer
from etcs_codec.codec.meanings import ordinary_of
from etcs_codec.codec.trace import Tracer
from etcs_codec.codec.tree import raw_text, tree
from etcs_codec.formats.plain import csv_text, printable
from etcs_codec.formats.text.views import CSV_HEADINGS, VIEWS
from etcs_codec.language.loading import language

HERE = Path(__file__).parent
ODD = etcs.load_definitions(HERE / "odd_definitions", HERE.parent / "derived" / "own_definitions")


def traced(whole):
    tracer = Tracer(*to_integer(etcs.encode(whole)))
    for part in whole._parts():
        tracer.read(part._layout)
    return tuple(tracer.fields)


def plain_summary(whole):
    header = whole.header
    if isinstance(whole, etcs.RadioMessage):
        sender = f"message {header.NID_MESSAGE} ({header.title})"
    elif header.Q_MEDIA:
        sender = f"loop Id({header.NID_C},{header.NID_LOOP})"
    else:
        position = f"{header.N_PIG + 1} of {header.N_TOTAL + 1}"
        sender = f"balise Id({header.NID_C},{header.NID_BG}), {position}"
    packets = " ".join(str(packet.NID_PACKET) for packet in whole.packets)
    counter = f", counter={header.M_MCOUNT}" if hasattr(header, "M_MCOUNT") else ""
    bits = len(etcs.encode(whole))
    return f"{sender}, p({packets}){counter}, version {whole.version}, {bits} bits"


def plain_rows(fields, origin):
    def cell(value):
        value = ", ".join(map(str, value)) if isinstance(value, tuple) else value
        return csv_text(value) if isinstance(value, str) else value

    rows = io.StringIO()
    csv.writer(rows, lineterminator="\n").writerows(
        (
            *(cell(origin.file_name), origin.line_number, 1, each.offset, each.width, each.path),
            *(each.name, raw_text(each), cell(each.value), cell(each.unit), cell(each.meaning)),
        )
        for each in fields
    )
    return f"{CSV_HEADINGS}\n{rows.getvalue()[:-1]}"


def assert_views_are_plain(whole, source="run.log", line_number=7):
    origin = SimpleNamespace(file_name=source, line_number=line_number, place=f"{source}, line 7")
    fields = traced(whole)
    assert whole.fields() == fields
    assert whole._spare_fields() == tuple(field for field in fields if field.spare)
    assert str(whole) == tree(fields)
    data = whole.to_dict()
    heading = f"{origin.place}: " * bool(line_number) + plain_summary(whole)
    listing = [f"SYSTEM_VERSION {whole.version}"] * ("version" in data)
    expected = {
        "text": f"{heading}\n{tree(fields)}",
        "fields": "\n".join(listing + [f"{field.name} {raw_text(field)}" for field in fields]),
        "summary": heading,
        "json": json.dumps(data),
        "csv": plain_rows(fields, origin),
    }
    shown = {form: "".join(view([(origin, whole)])) for form, view in VIEWS.items()}
    assert shown == {form: printable(text) + "\n" for form, text in expected.items()}


@given(testing.telegrams(medium=None, spare=True), st.text(max_size=6), st.none() | st.just(7))
def test_telegrams(telegram, source, line_number):
    assert_views_are_plain(telegram, source, line_number)
    assert_views_are_plain(etcs.decode(telegram.hex()), source, line_number)


@given(testing.radio_messages(spare=True, definitions=ODD))
def test_radio_messages(message):
    assert_views_are_plain(message)


@pytest.mark.parametrize("name", ["Awkward", "Ragged", "PlatformDoors"])
@given(data=st.data())
def test_a_users_packet_whose_text_stays_text(name, data):
    options = {"version": "2.1", "min_packets": 1, "max_packets": 2, "spare": True}
    assert_views_are_plain(data.draw(testing.telegrams(packets=name, definitions=ODD, **options)))


def test_a_telegram_read_as_another_version_names_it():
    assert_views_are_plain(etcs.decode(AUTHORITY, version="1.1"))


def test_views_of_several_telegrams_are_set_apart():
    origin = SimpleNamespace(file_name="a", line_number=None, place="a")

    def shown(form, times):
        return "".join(VIEWS[form]([(origin, etcs.decode(AUTHORITY))] * times))

    for form, gap in {"text": "\n", "fields": "\n", "summary": "", "json": ""}.items():
        assert shown(form, 2) == shown(form, 1) + gap + shown(form, 1)
    rows = shown("csv", 1).removeprefix(f"{CSV_HEADINGS}\n")
    assert shown("csv", 2) == shown("csv", 1) + rows.replace("a,,1,", "a,,2,")


def test_a_packets_fields_count_from_its_start():
    telegram = etcs.decode(AUTHORITY)
    fields = telegram.packets[0].fields()
    within = [field for field in traced(telegram) if field.path.startswith("packet 12,")]
    assert [(f.path, f.offset + 50, f.meaning) for f in fields] == [
        (f.path, f.offset, f.meaning) for f in within
    ]


def test_ordinary_values_mean_what_their_variable_says():
    languages = [language(version, ODD) for version in ("1.0", "2.1", "3.0")]
    variables = {known.variable(name) for known in languages for name in known.variable_names()}
    assert ordinary_of(languages[1].variable("D_SR"), Decimal("0.1")) == (32767, 1, 10, "m")
    for variable in variables - {None}:
        for scale in [Decimal("0.1"), Decimal(10), None] if variable.scaled_by else [None]:
            stop, times, by, unit = ordinary_of(variable, scale)
            for raw in {*range(stop)[:12], *range(stop)[-12:]}:
                value = raw * times / by if raw * times % by else raw * times // by
                assert repr(variable.value(raw, scale)) == repr(value)
                assert variable.meaning(raw, scale) == (f"{value} {unit}" if unit else "")
                assert not variable.is_spare(raw)
