"""Packets and groups on one invented straight track, and a train to drive over them."""

import etcs_codec as etcs
from etcs_codec import replay
from etcs_codec import v2_1 as v
from etcs_codec.track import trackside as model

NOMINAL = {"Q_DIR": 1, "Q_SCALE": 1}
TRIP, BRAKE, NOTHING = 0, 1, 2
FS, SR = "Full Supervision (FS)", "Staff Responsible (SR)"


def authority(length, kmh=100, **more):
    return v.Level1MovementAuthority(
        **NOMINAL, V_MAIN=kmh // 5, V_EMA=0, T_EMA=1023, L_ENDSECTION=length, **more
    )


def speeds(*rows):
    entry = v.StaticSpeedProfile.Speed
    entries = [entry(D_STATIC=d, V_STATIC=127 if k is None else k // 5, Q_FRONT=1) for d, k in rows]
    return v.StaticSpeedProfile(**NOMINAL, speeds=entries)


def gradient(length):
    entry = v.GradientProfile.Gradient
    entries = [entry(D_GRADIENT=0, Q_GDIR=1, G_A=0), entry(D_GRADIENT=length, Q_GDIR=1, G_A=255)]
    return v.GradientProfile(**NOMINAL, gradients=entries)


def proceed(length=5000):
    return [authority(length), speeds((0, 160), (length, None)), gradient(length)]


def links(*rows, reaction=NOTHING, way=1):
    same = {"Q_LINKORIENTATION": way, "Q_LINKREACTION": reaction, "Q_LOCACC": 2}
    entries = [v.Linking.Link(D_LINK=distance, NID_BG=nid, **same) for distance, nid in rows]
    return v.Linking(**NOMINAL, links=entries)


def infill(nid_bg):
    return v.InfillLocationReference(Q_DIR=1, NID_BG=nid_bg)


def transition(distance, *levels):
    entries = [v.LevelTransitionOrder.Level(M_LEVELTR=n, L_ACKLEVELTR=0) for n in levels]
    return v.LevelTransitionOrder(**NOMINAL, D_LEVELTR=distance, levels=entries)


def conditional(*levels):
    packet = v.ConditionalLevelTransitionOrder
    return packet(Q_DIR=1, levels=[packet.Level(M_LEVELTR=level) for level in levels])


def restriction(start, length, nid_tsr=3):
    return v.TemporarySpeedRestriction(
        **NOMINAL, NID_TSR=nid_tsr, D_TSR=start, L_TSR=length, Q_FRONT=1, V_TSR=6
    )


def conditions(distance):
    entry = v.TrackCondition.Condition(D_TRACKCOND=distance, L_TRACKCOND=50, M_TRACKCOND=0)
    return v.TrackCondition(**NOMINAL, Q_TRACKINIT=0, conditions=[entry])


def mode_profile(start, length, mode):
    entry = v.ModeProfile.Profile(
        D_MAMODE=start, M_MAMODE=mode, V_MAMODE=4, L_MAMODE=length, L_ACKMAMODE=0, Q_MAMODE=0
    )
    return v.ModeProfile(**NOMINAL, profiles=[entry])


def balise(name, offset, *hexes):
    data = tuple(model.BaliseData(str(n), digits) for n, digits in enumerate(hexes, 1))
    return model.BaliseElement(name, "nominal", model.SegmentOffset("S", offset), data, "1")


def telegram(nid_bg, n_pig, size, packets=(), **header):
    values = {"NID_C": 1, "NID_BG": nid_bg, "N_PIG": n_pig, "N_TOTAL": size - 1, "Q_LINK": 1}
    return etcs.Telegram(v.BaliseHeader(**values | header), packets)


def group(nid_bg, at, *packets, size=2, step=5, **header):
    """Balise 0, at `at`, carries the packets."""
    telegrams = [telegram(nid_bg, n, size, () if n else packets, **header) for n in range(size)]
    return [balise(f"{nid_bg}_{n}", at + n * step, t.hex()) for n, t in enumerate(telegrams)]


def pair(nid_bg, at, *packets):
    """Two balises that duplicate each other."""
    telegrams = [telegram(nid_bg, n, 2, packets, M_DUP=n + 1) for n in (0, 1)]
    return [balise(f"{nid_bg}_{n}", at + n * 3, t.hex()) for n, t in enumerate(telegrams)]


def straight_line(*groups):
    return model.Trackside(
        ends=(model.End("A", 0, ("a",)), model.End("B", 0, ("b",))),
        segments=(model.Segment("S", 0, ("a", "b")),),
        connections=(
            model.Connection("a", 0, ("A", "S"), (0, 0)),
            model.Connection("b", 0, ("S", "B"), (3000, 3000)),
        ),
        balises=tuple(each for balises in groups for each in balises),
    )


def route_over(*groups, send=None):
    return replay.set_route(straight_line(*groups), start="S:0", to="S:3000", send=send)


def drive(*groups, odometry=(0, 0), send=None, **options):
    route = route_over(*groups, send=send)
    return replay.run(route, odometry=replay.Odometry(*odometry), **options)


def seen(run, *kinds):
    return [(round(event.location_m, 1), event.detail) for event in run.of(*kinds)]


def ending(run):
    return run.outcome.kind, round(run.outcome.location_m, 1)


def clauses(run):
    return [error.clause for error in run.errors]


ARRIVAL = ("arrival", 3000)
