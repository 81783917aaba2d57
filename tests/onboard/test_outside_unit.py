"""The unit beside that of cesarBLG/ETCS, on the 62 runs in cases/onboard."""

import json
from contextlib import suppress
from pathlib import Path

import pytest

import etcs_codec as etcs
from etcs_codec import braking, onboard

FILE = Path(__file__).parents[1] / "cases" / "onboard" / "scenarios.jsonl"
RUNS = {run["name"]: run for run in map(json.loads, FILE.read_text("utf-8").splitlines())}
LATE_M = 2
"""The other unit looks once a metre, so this one may have acted this much earlier or later."""
BY_CLAUSE = {
    # 4.8.4 accepts linking in Staff Responsible, though it is not checked there.
    "infill-in-staff-responsible": [(100, "links", [], [[3, 510]])],
    # A group whose message is rejected does not become the LRBG (A.3.3.4 of edition 4.0.0).
    "linking-wrong-way": [(510, "lrbg", 2, 1)],
}
"""Details in which the units differ: where, what, the other unit's value, and this one's."""


def held(state):
    return {
        "mode": state.mode,
        "level": state.level,
        "eoa_m": state.eoa_m,
        "svl_m": state.svl_m,
        "loa": state.loa and list(state.loa),
        "ma_end_m": state.authority_end_m,
        "ceiling_kmh": state.ceiling_kmh,
        "service_brake": state.brake == "service",
    }


def in_detail(state):
    ahead = [each for each in state.restrictions if each.end_m > state.location_m]
    return {
        "release_kmh": state.release_kmh or 0,
        "tsrs": [[each.nid_tsr, each.start_m, each.end_m, each.kmh] for each in ahead],
        "links": [[link.group.group, link.distance_m] for link in state.links],
        "lrbg": state.lrbg and state.lrbg.group,
    }


def replayed(run):
    """Each observation, with the unit as it then stands."""
    unit = onboard.Unit(braking.Train(**run["train"]), version=run["system_version"])
    at = time = 0
    for seen in run["observations"]:
        arrival = time + (seen["at_m"] - at) / run["run_kmh"] * 3.6
        at, time = seen["at_m"], seen["t_s"]
        unit.move(at, min(arrival, time))
        unit.move(at, time)
        if "balise" in seen:
            unit.receive(etcs.decode(seen["balise"]))
        if digits := seen.get("radio_in"):
            unit.receive(etcs.decode_radio(digits, version=run["system_version"]))
        if digits := seen.get("radio_out"):
            with suppress(etcs.DecodeError):  # Its message 129 has a packet that 8.6.1 forbids.
                unit.receive(etcs.decode_radio(digits, version=run["system_version"]))
        yield seen, unit


def differences(run):
    observations, found = run["observations"], []
    for index, (seen, unit) in enumerate(replayed(run)):
        following = observations[index + 1] if index + 1 < len(observations) else {}
        # The other unit acts on a group's first balise; this one waits for the whole group.
        is_first = "balise" in seen and "balise" in following
        is_first = is_first and following["at_m"] - seen["at_m"] <= 12
        if "state" not in seen or is_first:
            continue
        theirs, onward = seen["state"], unit.copy()
        onward.move(seen["at_m"] + LATE_M)
        states = [held(unit.state), held(onward.state)]
        if seen.get("end"):
            states[0] |= in_detail(unit.state)
            theirs = theirs | {"tsrs": [tsr for tsr in theirs["tsrs"] if tsr[2] > seen["at_m"]]}
        found += [
            (seen["at_m"], name, theirs[name], ours)
            for name, ours in states[0].items()
            if theirs[name] not in (ours, states[1].get(name, ours))
        ]
    return found


def test_there_are_62_runs():
    assert len(RUNS) == 62


@pytest.mark.parametrize("name", [name for name in RUNS if name != "linking-early"])
def test_both_units_hold_the_same(name):
    assert differences(RUNS[name]) == BY_CLAUSE.get(name, [])


def test_a_group_found_before_its_window_is_rejected_though_the_other_unit_takes_it():
    # 3.16.2.3.1.1, which is 3.4.4.4.3.2 in edition 4.0.0.
    *_, (seen, unit) = replayed(RUNS["linking-early"])
    assert (seen["state"]["eoa_m"], seen["state"]["service_brake"]) == (2480, True)
    assert (unit.state.eoa_m, unit.state.brake) == (1510, "service")
