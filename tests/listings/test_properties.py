"""A listing in any spelling gives the same telegram or a refusal, never another telegram."""

from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from etcs_codec import testing
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.listing import read_listing

WHOLES = testing.telegrams() | testing.radio_messages()
RANDOM = st.integers(0, 2**32).map(Random)
FEW = settings(max_examples=settings().max_examples // 2)
LABELS = [
    "{name} ",
    "{name} = ",
    "{name} ({width}): ",
    "{name}({width}bits)=",
    "{name}\t",
    "{name};",
]
BESIDE = ["{meaning} [{raw}]", "{meaning}({raw})", "{raw} ({meaning})", "{raw}  # {meaning}"]
LOOSE = ["{raw} {meaning}", "{meaning} {raw}", "{raw};{meaning}", "{width} {raw}", "{meaning}"]


def raw_spelling(field, random):
    pattern = field.raw % (1 << field.width)
    bits = f"{pattern:0{field.width}b}"
    if field._variable.form == "opaque":
        return f"{bits} b"
    grouped = f"{pattern:0{field.width + (field.width - 1) // 4}_b}".replace("_", " ")
    spellings = [f"{field.raw} d", f"{pattern:02X} h", f"0x{pattern:x}", f"{bits}b", f"{grouped} b"]
    is_plain = not field._variable.flags
    return random.choice(spellings + [str(field.raw)] * 3 * is_plain)


def meaning_spelling(field, random):
    if not field.unit or field.value is None or not field.meaning.endswith(field.unit):
        return field.meaning
    number = format(Decimal(str(field.value)), random.choice(["f", ",f", ",.2f", ",.3f"]))
    if float(number.replace(",", "")) != field.value:
        return field.meaning
    marks = random.choice([",.", ".,", " ,", "'."])
    return number.translate(str.maketrans(",.", marks)) + random.choice([" ", ""]) + field.unit


def listing(whole, random, forms):
    lines, label = [f"SYSTEM_VERSION {whole.version}"], random.choice(LABELS)
    for field in whole.fields():
        is_opaque, is_text = (field._variable.form == form for form in ("opaque", "text"))
        meaning = (
            ""
            if is_opaque or (is_text and not chr(field.raw).isalnum())
            else meaning_spelling(field, random)
        )
        form = random.choice(forms) if meaning else "{raw}"
        words = {"raw": raw_spelling(field, random), "meaning": meaning, "width": field.width}
        lines.append((label + form).format(name=field.name, **words))
    return lines


def read(lines):
    (found,) = read_listing(lines, "", Options())
    return found


@FEW
@given(WHOLES, RANDOM)
def test_a_raw_value_beside_its_meaning_always_reads(whole, random):
    lines = listing(whole, random, BESIDE)
    found = read(lines)
    assert found.telegram == whole, (found.error, lines[found.line_number - 1])


@FEW
@given(WHOLES, RANDOM)
def test_any_spelling_gives_the_same_telegram_or_none(whole, random):
    plain, loose = listing(whole, random, ["{raw}"]), listing(whole, random, LOOSE)
    for at in random.choices(range(len(plain)), k=4):
        lines = [*plain[:at], loose[at], *plain[at + 1 :]]
        found = read(lines)
        # A telephone number with no quotes is a raw value, and a warning says so.
        is_told = any("for the digits, write" in warning for warning in found.warnings)
        assert found.telegram in (whole, None) or is_told, loose[at]


@pytest.mark.parametrize("number", [0, 112])
def test_a_bare_telephone_number_is_raw_with_a_warning(number):
    header = "SYSTEM_VERSION 1.0\nNID_MESSAGE 159\nT_TRAIN 0\nNID_ENGINE 0\nNID_PACKET 3\nN_ITER 1"
    found = read([*header.splitlines(), f"NID_RADIO {number}"])
    assert found.telegram.packets[0].numbers == (number,)
    assert f'for the digits, write "{number}"' in found.warnings[0]


@FEW
@given(testing.telegrams(), RANDOM)
def test_a_raw_value_that_contradicts_its_measure_is_refused(whole, random):
    lines = listing(whole, random, ["{raw}"])
    measures = [(at, f) for at, f in enumerate(whole.fields(), 1) if f.unit and f.value is not None]
    for at, field in random.sample(measures, min(len(measures), 3)):
        words = {"raw": field.raw ^ 1, "meaning": f"{field.value} {field.unit}"}
        line = f"{field.name} {random.choice(BESIDE).format(**words)}"
        found = read([*lines[:at], line, *lines[at + 1 :]])
        assert (found.telegram, found.line_number) == (None, at + 1), line
