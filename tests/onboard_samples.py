"""A unit on an invented straight track, and what an RBC may send it."""

from straight_track import NOMINAL, gradient, proceed, speeds, telegram, transition

import etcs_codec as etcs
from etcs_codec import onboard
from etcs_codec import v2_1 as v

NOW = 32767


def passing(unit, nid_bg, at, *packets, time=None, **header):
    """The events up to and at a group of two balises, whose location reference is at `at`."""
    events = unit.move(at, time)
    events += unit.receive(telegram(nid_bg, 0, 2, packets, **header))
    events += unit.move(at + 3)
    return events + unit.receive(telegram(nid_bg, 1, 2, **header))


def unit_after(*packets, **options):
    """A unit with a true odometer, 3 m past group 1, which lay at 100 m and was passed at 10 s."""
    unit = onboard.Unit(odometry=onboard.Odometry(0, 0), **options)
    passing(unit, 1, 100, *packets, time=10)
    return unit


def radio_authority(length, **more):
    return v.Level2MovementAuthority(**NOMINAL, V_EMA=0, T_EMA=1023, L_ENDSECTION=length, **more)


def described(length):
    return [speeds((0, 160), (length, None)), gradient(length)]


def from_rbc(kind, second, *packets, group=1, **values):
    header = kind(T_TRAIN=round(100 * second), M_ACK=0, NID_LRBG=(1, group), **values)
    return etcs.RadioMessage(header, packets)


def granting(second, length, *packets, **more):
    sent = radio_authority(length), *described(length + 100), *packets
    return from_rbc(v.MovementAuthorityMessage, second, *sent, **more)


def stop_at(second, distance, nid_em=1):
    place = {"Q_SCALE": 1, "D_REF": 0, "Q_DIR": 1, "D_EMERGENCYSTOP": distance}
    return from_rbc(v.ConditionalEmergencyStopMessage, second, NID_EM=nid_em, **place)


def in_level_2(*packets, **options):
    """With the level 1 authority to 5100 m that it came with."""
    return unit_after(*proceed(), transition(NOW, 3), *packets, **options)


def report(second, distance, kmh=60, *, group=1, mode="full supervision", level="level 2", nid=7):
    position = v.PositionReport(
        Q_SCALE=1,
        NID_LRBG=(1, group),
        D_LRBG=distance,
        Q_DIRLRBG="nominal",
        Q_DLRBG="nominal",
        L_DOUBTOVER=5,
        L_DOUBTUNDER=5,
        Q_LENGTH=0,
        V_TRAIN=etcs.kmh(kmh),
        Q_DIRTRAIN="nominal",
        M_MODE=mode,
        M_LEVEL=level,
    )
    header = v.PositionReportMessage(T_TRAIN=100 * second, NID_ENGINE=nid)
    return etcs.RadioMessage(header, [position])


def told(events, *kinds):
    return [(e.kind, round(e.location_m, 1), e.time_s, e.clause) for e in events if e.kind in kinds]
