"""The codec's properties, for every header, packet and message of every version."""

import json
import pickle

import construct
import pytest
from bitstring import Bits
from derived import corpus

import etcs_codec as etcs
from etcs_codec.language.sizes import least_bits


@pytest.fixture(scope="module", params=corpus.VERSIONS)
def layouts(request):
    return corpus.layouts(request.param) + corpus.layouts(request.param, corpus.OWN)


@pytest.fixture(scope="module")
def examples(layouts):
    """Each telegram or message, with the definitions that read it."""
    return [(whole, layout.definitions) for layout in layouts for whole in corpus.wholes(layout)]


def test_the_strategies_reach_every_branch_and_special_value(layouts):
    assert len(layouts) > 80
    missed = {layout: corpus.search(layout)[1] for layout in layouts}
    assert {layout: turns for layout, turns in missed.items() if turns} == {}


def test_objects_and_bits_come_back_unchanged(examples):
    for whole, definitions in examples:
        bits = etcs.encode(whole)
        decoded = corpus.decoder(whole, definitions)(bits)
        assert decoded == whole
        assert hash(decoded) == hash(whole)
        assert etcs.encode(decoded) == bits
        assert corpus.decoder(whole, definitions)(whole.hex()) == whole


def test_fields_spell_the_bits_and_build_the_same(examples):
    for whole, definitions in examples:
        fields = whole.fields()
        spelled = "".join(f"{field.raw % (1 << field.width):0{field.width}b}" for field in fields)
        padding = -len(spelled) % 8 if isinstance(whole, etcs.RadioMessage) else 0
        assert spelled + "0" * padding == etcs.encode(whole).bin
        pairs = [(field.name, field.raw) for field in fields]
        assert etcs.from_fields(pairs, version=whole.version, definitions=definitions) == whole


def test_json_builds_the_same(examples):
    for whole, definitions in examples:
        data = json.loads(json.dumps(whole.to_dict()))
        assert etcs.from_dict(data, definitions=definitions) == whole


def test_pickles_load_the_same(examples):
    wholes = [whole for whole, _ in examples]
    assert pickle.loads(pickle.dumps(wholes)) == wholes


def test_repr_is_the_keywords_that_build_it(layouts):
    for layout in layouts:
        names = {layout.name: corpus.record_class(layout), "Bits": Bits}
        for record in corpus.records(layout):
            assert eval(repr(record), names) == record


def test_repr_keeps_long_opaque_data():
    cls = etcs.vocabulary("2.1").ExternalData
    packet = cls(Q_DIR=1, NID_XUSER=1, OTHER_DATA=bytes(range(200)))
    assert eval(repr(packet), {"ExternalData": cls, "Bits": Bits}) == packet


def test_the_fast_path_equals_the_construct_form(examples):
    for whole, definitions in examples:
        version = whole.version if isinstance(whole, etcs.RadioMessage) else None
        form = etcs.as_construct(
            type(whole), version=version, definitions=definitions, in_bitwise=True
        )
        one_byte_a_bit = bytes(map(int, etcs.encode(whole).bin))
        assert form.build(whole) == one_byte_a_bit
        parsed, _ = construct.Sequence(form, construct.Terminated).parse(one_byte_a_bit)
        assert parsed == corpus.decoder(whole, definitions)(etcs.encode(whole))


def test_no_packet_is_below_its_least_size(layouts):
    for layout in layouts:
        if layout.kind == "packet":
            assert min(p.bit_length for p in corpus.records(layout)) >= least_bits(layout.body)


def test_a_cut_at_any_bit_is_refused_or_loses_only_padding(layouts):
    for layout in layouts:
        # The first version to have a layout cuts a rich example of it, the others their smallest.
        by_size = sorted(corpus.wholes(layout), key=lambda whole: whole.bit_length)
        rich = [whole for whole in by_size if whole.bit_length < 400] or by_size[:1]
        whole = rich[-1] if corpus.is_first_of_its_shape(layout) else by_size[0]
        bits, decode = etcs.encode(whole), corpus.decoder(whole, layout.definitions)
        fields = whole.fields()
        end = fields[-1].offset + fields[-1].width
        start = end - whole.packets[-1].bit_length - 8 if layout.kind == "packet" else 0
        for cut in range(start, end):
            with pytest.raises(etcs.DecodeError) as refusal:
                decode(bits[:cut])
            assert refusal.value.bit_offset <= cut
            assert len(refusal.value.partial) < len(fields)
        for cut in range(end, len(bits)):
            assert decode(bits[:cut]) == whole
