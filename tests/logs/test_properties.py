"""Generated telegrams, in every form and among noise: none is lost, and none invented."""

import gzip
import os
import random
from functools import cache

import pytest
from bitstring import Bits
from capture_samples import TEXT_FORMS, as_compiler_file, as_workbook, as_zip, noise, stamp

import etcs_codec as etcs
from etcs_codec import airgap
from etcs_codec.formats.captures.completeness import opens_soundly
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.captures.reader import read_capture

ROUNDS = 200 if os.environ.get("HYPOTHESIS_PROFILE") == "thorough" else 8
OPTIONS = Options()


@cache
def shaped(telegram):
    return airgap.shape(telegram).to_bytes()


def bytes_of(whole, chance):
    """Bare, padded or shaped; a message bare or in Euroradio's frame."""
    bare = bytes.fromhex(whole.hex())
    if isinstance(whole, etcs.RadioMessage):
        return chance.choice([bare, b"\x0b" + bare + chance.randbytes(8)])
    bits = etcs.encode(whole)
    padded = (bits + Bits.from_ones(830 - len(bits))).to_bytes()
    return chance.choice([bare, bare, padded, shaped(whole)])


def among_noise(texts, chance):
    lines = []
    for text in texts:
        lines += [noise(chance) for _ in range(chance.randrange(3))] + [text]
    return "\n".join([*lines, noise(chance)]) + "\n"


def read(source, options=OPTIONS):
    return [found.telegram or found.error for found in read_capture(source, options)]


def damaged(data, chance):
    """Cut within its packets or its shaped words, or with the first packet's length spoilt."""
    if len(data) == 128:
        at = chance.randrange(128)
        flipped = data[:at] + bytes([data[at] ^ 0x10]) + data[at + 1 :]
        return chance.choice([flipped, data[: chance.randrange(24, 126)]])
    content = len(data.rstrip(b"\xfc").rstrip(b"\xff"))
    return chance.choice([data[: chance.randrange(10, content)], b"\xc5" + data[1:]])


def long_enough_to_tell(telegrams):
    real = [each for each in telegrams if opens_soundly(each.hex())]
    return [each for each in real if len(bytes.fromhex(each.hex()).rstrip(b"\xff")) > 20]


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_telegrams_come_back_exactly(telegrams, form):
    for seed in range(ROUNDS):
        chance = random.Random(f"{form}{seed}")
        sent = chance.sample(telegrams, 4)
        text = among_noise(
            [TEXT_FORMS[form](bytes_of(each, chance), chance) for each in sent], chance
        )
        assert read(text) == sent, text


@pytest.mark.parametrize("form", TEXT_FORMS)
def test_a_damaged_one_is_reported_and_the_others_come_back(telegrams, form):
    for seed in range(ROUNDS):
        chance = random.Random(f"{form}{seed}")
        sent, at = chance.sample(telegrams, 3), chance.randrange(4)
        values = [bytes_of(each, chance) for each in sent]
        victim = chance.choice(long_enough_to_tell(telegrams))
        values.insert(at, damaged(bytes_of(victim, chance), chance))
        text = among_noise([TEXT_FORMS[form](data, chance) for data in values], chance)
        results = read(text)
        assert [each for each in results if not isinstance(each, etcs.DecodeError)] == sent, text
        assert any(isinstance(each, etcs.DecodeError) for each in results[at : at + 1]), text


def test_forms_and_kinds_may_be_mixed_in_one_log(telegrams, messages):
    wholes = [each for each in telegrams if each.version == "2.1"]
    wholes += [each for each in messages if each.header.NID_MESSAGE not in (32, 159)]
    for seed in range(4 * ROUNDS):
        chance = random.Random(seed)
        sent = chance.sample(wholes, 5)
        writers = chance.choices(list(TEXT_FORMS.values()), k=5)
        texts = [
            write(bytes_of(each, chance), chance) for write, each in zip(writers, sent, strict=True)
        ]
        text = among_noise(texts, chance)
        assert read(text, Options(version="2.1")) == sent, text


def in_cells(values, chance):
    return as_workbook([[stamp(chance), data.hex(), noise(chance)] for data in values])


def in_a_log(values, chance):
    return among_noise([TEXT_FORMS["log"](data, chance) for data in values], chance)


FILE_FORMS = {
    "raw": lambda values, chance: b"".join(values),
    "compiler": lambda values, chance: as_compiler_file(values),
    "workbook": in_cells,
    "gzip": lambda values, chance: gzip.compress(in_a_log(values, chance).encode()),
    "zip": lambda values, chance: as_zip(in_a_log(values, chance)),
}


@pytest.mark.parametrize("form", FILE_FORMS)
def test_telegrams_come_back_from_each_kind_of_file(telegrams, form):
    for seed in range(ROUNDS):
        chance = random.Random(f"{form}{seed}")
        sent = chance.sample(telegrams, 3)
        values = [bytes_of(each, chance) for each in sent]
        assert read(FILE_FORMS[form](values, chance)) == sent, [data.hex() for data in values]
        values.append(
            damaged(bytes_of(chance.choice(long_enough_to_tell(telegrams)), chance), chance)
        )
        *sound, last = read(FILE_FORMS[form](values, chance))
        assert sound == sent and isinstance(last, etcs.DecodeError), [data.hex() for data in values]


def test_noise_alone_holds_nothing():
    chance = random.Random(0)
    assert list(etcs.decode_lines([noise(chance) for _ in range(100 * ROUNDS)])) == []


def test_the_account_names_every_line_and_changes_no_result(telegrams):
    for seed in range(ROUNDS):
        chance, account = random.Random(seed), []
        writers = chance.choices(list(TEXT_FORMS.values()), k=3) * 3
        text = among_noise(
            [w(bytes_of(chance.choice(telegrams), chance), chance) for w in writers], chance
        )
        assert read(text, Options(explain=account.append)) == read(text)
        told = {int(line.split(":")[0].removeprefix("text, line ")) for line in account[1:]}
        assert told == set(range(1, text.count("\n") + 1))
