"""`etcs.decode` against a reader written with bitstring, on a 412-bit telegram with random values.

    python benchmarks/against_bitstring.py [--rounds 9]

The bitstring reader is told every field's width beforehand, so it has no condition to test and
no length to check. It reads a field at a time, or all of them in one call. Times are CPU time.
"""

import argparse
from functools import partial

import baseline
from bitstring import Bits, Dtype, Reader
from decoding import compare, each

import etcs_codec as etcs


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--rounds", type=int, default=9)
    sample = list(map(bytes.fromhex, baseline.varied_telegrams(2000)))
    fields = etcs.decode(sample[0]).fields()
    types = [Dtype("u", field.width) for field in fields]

    def in_one_call(data):
        return Reader(Bits.from_bytes(data)).read_list(types)

    raws = [field.raw for field in fields]
    assert baseline.read_with_bitstring(sample[0]) == in_one_call(sample[0]) == raws
    contenders = {
        "bitstring, a field at a time": partial(each, baseline.read_with_bitstring, sample),
        "bitstring, in one call": partial(each, in_one_call, sample),
        "etcs.decode": partial(each, etcs.decode, sample),
    }
    compare("Decoding", contenders, parser.parse_args().rounds)


if __name__ == "__main__":
    main()
