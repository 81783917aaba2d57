"""Decoding and encoding against plain construct and bitstring: python benchmarks/codec.py"""

import time

from baseline import TELEGRAM, distinct_telegrams, read_with_bitstring

import etcs_codec as etcs

COUNT, ROUNDS = 2000, 7


def main():
    data = [bytes.fromhex(digits) for digits in distinct_telegrams(COUNT)]
    telegrams = [etcs.decode(each) for each in data]
    containers = [TELEGRAM.parse(each) for each in data]
    assert TELEGRAM.build(containers[-1]) == data[-1] == bytes.fromhex(telegrams[-1].hex())
    assert read_with_bitstring(data[-1]) == [field.raw for field in telegrams[-1].fields()]
    jobs = {
        "decode: construct": (TELEGRAM.parse, data),
        "decode: bitstring": (read_with_bitstring, data),
        "decode: etcs.decode": (etcs.decode, data),
        "encode: construct": (TELEGRAM.build, containers),
        "encode: etcs.encode": (etcs.encode, telegrams),
    }
    best = dict.fromkeys(jobs, float("inf"))
    # The jobs take turns, so that a change in the machine's load meets them all.
    for _ in range(ROUNDS):
        for name, (job, items) in jobs.items():
            start = time.process_time()
            for item in items:
                job(item)
            best[name] = min(best[name], (time.process_time() - start) / COUNT)
    for name, seconds in best.items():
        ratio = best[f"{name.partition(':')[0]}: construct"] / seconds
        print(f"{name:22}{seconds * 1e6:8.1f} us{ratio:7.1f} times construct")


if __name__ == "__main__":
    main()
