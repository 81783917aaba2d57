"""Write session.pcap: an invented level 2 run between one train and its RBC.

The train opens a session, starts its mission behind group 71/310 and gets an authority to 3,000 m.
At 90 km/h the RBC orders an emergency stop. The MACs are zeros, and the addresses are of the range
that is kept for documentation.
"""

import struct
import sys
from binascii import crc_hqx
from datetime import UTC, datetime
from pathlib import Path

import dpkt

import etcs_codec as etcs
from etcs_codec import v2_1 as v

START = datetime(2026, 5, 14, 10, 41, tzinfo=UTC).timestamp()
ENGINE, RBC, GROUP = 70123, 71 << 14 | 12, (71, 310)
TRAIN_END, RBC_END = (bytes([192, 0, 2, 10]), 40000), (bytes([192, 0, 2, 1]), 7911)
CONNECT, CONFIRM, DATA, DISCONNECT = 1, 2, 3, 4
MAC = RANDOM = bytes(8)


def report(metres, kmh, mode):
    return v.PositionReport(
        Q_SCALE=1,
        NID_LRBG=GROUP,
        D_LRBG=metres,
        Q_DIRLRBG="nominal",
        Q_DLRBG="nominal",
        L_DOUBTOVER=5 + metres // 50,
        L_DOUBTUNDER=5 + metres // 50,
        Q_LENGTH=0,
        V_TRAIN=etcs.kmh(kmh),
        Q_DIRTRAIN="nominal",
        M_MODE=mode,
        M_LEVEL="level 2",
    )


def from_train(second, kind, *packets, **values):
    header = kind(T_TRAIN=100 * second, NID_ENGINE=ENGINE, **values)
    return second, True, DATA, b"\x0a" + bytes(etcs.RadioMessage(header, packets)) + MAC


def from_rbc(second, kind, *packets, lrbg=GROUP, **values):
    header = kind(T_TRAIN=100 * second, M_ACK=0, NID_LRBG=lrbg, **values)
    return second, False, DATA, b"\x0b" + bytes(etcs.RadioMessage(header, packets)) + MAC


def story():
    """The second, whether the train sends, the adaptation layer's packet type, and its content."""
    engine, rbc = ENGINE.to_bytes(3), RBC.to_bytes(3)
    yield 0, True, CONNECT, b"\2" + engine + b"\1" + rbc + b"\3\x42" + engine + b"\1" + RANDOM
    yield 0, False, CONFIRM, b"\1" + rbc + b"\x25" + rbc + b"\1" + RANDOM + MAC
    yield 0, True, DATA, b"\x06" + MAC
    yield 0, False, DATA, b"\x13" + MAC

    standing = report(50, 0, "stand by")
    train = v.ValidatedTrainData(
        NC_CDTRAIN=2,
        NC_TRAIN=4,
        L_TRAIN=200,
        V_MAXTRAIN=etcs.kmh(160),
        M_LOADINGGAUGE=1,
        M_AXLELOADCAT=0,
        M_AIRTIGHT=0,
        N_AXLE=32,
        tractions=[],
        national_systems=[],
    )
    yield from_train(1, v.SessionInitiationMessage)
    yield from_rbc(2, v.SystemVersionMessage, lrbg="unknown", M_VERSION="2.1")
    yield from_train(3, v.SessionEstablishedMessage, v.SupportedVersions(versions=["2.1"]))
    yield from_train(4, v.SomPositionReportMessage, standing, Q_STATUS=1)
    yield from_train(5, v.ValidatedTrainDataMessage, standing, train)
    yield from_rbc(6, v.TrainDataAcknowledgementMessage, T_TRAIN_acknowledged=500)
    yield from_train(8, v.MaRequestMessage, standing, Q_MARQSTREASON=1)
    yield from_rbc(9, v.MovementAuthorityMessage, *authority())

    for second, metres, kmh in ((30, 150, 35), (50, 450, 70), (60, 670, 90), (70, 920, 90)):
        yield from_train(second, v.PositionReportMessage, report(metres, kmh, "full supervision"))
    yield from_rbc(72, v.UnconditionalEmergencyStopMessage, NID_EM=1)
    answer = {"NID_EM": 1, "Q_EMERGENCYSTOP": 2}
    yield from_train(73, v.EmergencyStopAcknowledgementMessage, report(995, 90, "trip"), **answer)
    yield from_train(100, v.PositionReportMessage, report(1340, 0, "trip"))
    yield 110, True, DISCONNECT, b"\x10\0\0"


def authority():
    speed, gradient = v.StaticSpeedProfile.Speed, v.GradientProfile.Gradient
    nominal = {"Q_DIR": "nominal", "Q_SCALE": 1}
    yield v.Level2MovementAuthority(
        **nominal, V_LOA=0, T_LOA=1023, sections=[], L_ENDSECTION=3000, D_DP=100, V_RELEASEDP=4
    )
    yield v.GradientProfile(
        **nominal,
        gradients=[
            gradient(D_GRADIENT=0, Q_GDIR=1, G_A=2),
            gradient(D_GRADIENT=3200, Q_GDIR=1, G_A=255),
        ],
    )
    yield v.StaticSpeedProfile(
        **nominal,
        speeds=[
            speed(D_STATIC=0, V_STATIC=etcs.kmh(120), Q_FRONT=0, categories=[]),
            speed(D_STATIC=3200, V_STATIC=127, Q_FRONT=0, categories=[]),
        ],
    )


def write(path):
    sent = {True: 1000, False: 5000}
    counts = {True: 0, False: 0}
    with open(path, "wb") as file:
        writer = dpkt.pcap.Writer(file, linktype=dpkt.pcap.DLT_EN10MB)

        def send(second, is_train, data=b"", flags=dpkt.tcp.TH_ACK | dpkt.tcp.TH_PUSH):
            (src, sport), (dst, dport) = (TRAIN_END, RBC_END)[:: 1 if is_train else -1]
            ack = sent[not is_train] if flags & dpkt.tcp.TH_ACK else 0
            segment = dpkt.tcp.TCP(
                sport=sport, dport=dport, seq=sent[is_train], ack=ack, flags=flags, data=data
            )
            packet = dpkt.ip.IP(src=src, dst=dst, p=dpkt.ip.IP_PROTO_TCP, data=segment)
            frame = dpkt.ethernet.Ethernet(src=b"\2\0" + src, dst=b"\2\0" + dst, data=packet)
            writer.writepkt(frame, START + second)
            sent[is_train] += len(data) + (flags & dpkt.tcp.TH_SYN > 0)

        send(0, True, flags=dpkt.tcp.TH_SYN)
        send(0, False, flags=dpkt.tcp.TH_SYN | dpkt.tcp.TH_ACK)
        for second, is_train, kind, content in story():
            header = struct.pack(">HBBHBB", 8 + len(content), 1, 16, counts[is_train], 1, kind)
            counts[is_train] += 1
            packet = header + crc_hqx(header, 0xFFFF).to_bytes(2) + content
            # The long authority arrives in two segments.
            for start in range(0, len(packet), 56):
                send(second, is_train, packet[start : start + 56])


if __name__ == "__main__":
    write(sys.argv[1] if len(sys.argv) > 1 else Path(__file__).with_name("session.pcap"))
