"""A fault-injection suite: spoil one sound telegram in several ways, and see each one rejected.

    python examples/fault_injection.py

Put your own receiver, or a call to your test bench, in `accepts`. The telegram is invented.
"""

import etcs_codec as etcs
from etcs_codec import kmh, metres, v2_1

SOUND = etcs.Telegram(
    v2_1.BaliseHeader(NID_C=357, NID_BG=104, Q_LINK="linked"),
    [
        v2_1.StaticSpeedProfile(
            Q_DIR="nominal",
            speeds=[
                {"D_STATIC": metres(0), "V_STATIC": kmh(120), "Q_FRONT": 0},
                {"D_STATIC": metres(1500), "V_STATIC": "end of profile", "Q_FRONT": 0},
            ],
        )
    ],
)
LENGTH = SOUND.packets[0].bit_length
FAULTS = {
    "length one too long": {"packet 27, L_PACKET": LENGTH + 1},
    "length one too short": {"packet 27, L_PACKET": LENGTH - 1},
    "an entry too many counted": {"packet 27, speeds.N_ITER": 2},
    "spare scale": {"packet 27, Q_SCALE": 3},
    "spare speed": {"packet 27, speeds[0].V_STATIC": 121},
    "unknown system version": {"header, M_VERSION": 0b111_0000},
    "no end of information": {"packet 255, NID_PACKET": 254},
}


def accepts(bits):
    """The receiver under test."""
    try:
        return not any(field.spare for field in etcs.decode(bits).fields())
    except etcs.DecodeError:
        return False


def main():
    if not accepts(etcs.encode(SOUND)):
        raise SystemExit("the sound telegram was rejected")
    rejected = 0
    for name, override in FAULTS.items():
        bits = etcs.encode(SOUND, override=override)
        is_rejected = not accepts(bits)
        rejected += is_rejected
        print(f"{'rejected' if is_rejected else 'ACCEPTED'}  {bits.to_bytes().hex()}  {name}")
    print(f"{rejected} of {len(FAULTS)} faults were rejected")
    if rejected < len(FAULTS):
        raise SystemExit(1)


if __name__ == "__main__":
    main()
