"""Reading packets 3 and 203."""

from __future__ import annotations

from typing import TYPE_CHECKING

from etcs_codec.information.records import KvSet, NationalBrakingValues, NationalValues
from etcs_codec.information.units import Units, units_for
from etcs_codec.information.version_1 import is_version_1

if TYPE_CHECKING:
    from etcs_codec.codec import Packet
    from etcs_codec.codec.storage import Record

DEFAULTS = NationalValues(())


def national_values(packet: Packet, units: Units) -> NationalValues:
    def number(name: str) -> float:
        return units.number(packet, name)

    is_old = is_version_1(units.version)
    return NationalValues(
        countries=tuple(packet.countries),
        start_m=units.known_distance(packet, "D_VALIDNV"),
        V_NVSHUNT=number("V_NVSHUNT"),
        V_NVSTFF=number("V_NVSTFF"),
        V_NVONSIGHT=number("V_NVONSIGHT"),
        V_NVLIMSUPERV=DEFAULTS.V_NVLIMSUPERV if is_old else number("V_NVLIMSUPERV"),
        V_NVUNFIT=number("V_NVUNFIT"),
        V_NVREL=number("V_NVREL"),
        D_NVROLL=units.distance(packet, "D_NVROLL"),
        Q_NVSBTSMPERM=bool(packet.Q_NVSBTSMPERM),
        Q_NVEMRRLS=bool(packet.Q_NVEMRRLS),
        V_NVALLOWOVTRP=number("V_NVALLOWOVTRP"),
        V_NVSUPOVTRP=number("V_NVSUPOVTRP"),
        D_NVOVTRP=units.distance(packet, "D_NVOVTRP"),
        T_NVOVTRP=number("T_NVOVTRP"),
        D_NVPOTRP=units.distance(packet, "D_NVPOTRP"),
        M_NVCONTACT=units.words(packet, "M_NVCONTACT"),
        T_NVCONTACT=number("T_NVCONTACT"),
        M_NVDERUN=bool(packet.M_NVDERUN),
        D_NVSTFF=units.distance(packet, "D_NVSTFF"),
        Q_NVDRIVER_ADHES=bool(packet.Q_NVDRIVER_ADHES),
        Q_NVLOCACC=DEFAULTS.Q_NVLOCACC if is_old else number("Q_NVLOCACC"),
        braking=braking_values_in(packet),
    )


def braking_values_in(packet: Packet) -> NationalBrakingValues | None:
    """The braking values of packet 3 or 203; None in packet 3 of version 1.x. Raises `Spare`."""
    if not hasattr(packet, "M_NVEBCL"):
        return None
    units = units_for(packet)
    return NationalBrakingValues(
        Q_NVGUIPERM=bool(packet.Q_NVGUIPERM),
        Q_NVSBFBPERM=bool(packet.Q_NVSBFBPERM),
        Q_NVINHSMICPERM=bool(packet.Q_NVINHSMICPERM),
        A_NVMAXREDADH1=units.number_or_words(packet, "A_NVMAXREDADH1"),
        A_NVMAXREDADH2=units.number_or_words(packet, "A_NVMAXREDADH2"),
        A_NVMAXREDADH3=units.number_or_words(packet, "A_NVMAXREDADH3"),
        M_NVAVADH=units.number(packet, "M_NVAVADH"),
        M_NVEBCL=units.number(packet, "M_NVEBCL"),
        kv_sets=tuple(_kv_set(entry, units) for entry in packet.kv_sets or ()),
        kr_steps=tuple(
            (units.number(step, "L_NVKRINT"), units.number(step, "M_NVKRINT"))
            for step in packet.kr_steps or ()
        ),
        M_NVKTINT=units.number(packet, "M_NVKTINT") if packet.Q_NVKINT else None,
    )


def _kv_set(entry: Record, units: Units) -> KvSet:
    trains, is_passenger = units.words(entry, "Q_NVKVINTSET"), bool(entry.Q_NVKVINTSET)
    names = ("V_NVKVINT", "M_NVKVINT", "M_NVKVINT_high")[: 2 + is_passenger]
    steps = tuple(tuple(units.number(step, name) for name in names) for step in entry.kv_steps)
    limits = [units.number(entry, name) for name in ("A_NVP12", "A_NVP23") if is_passenger]
    return KvSet(trains, steps, *limits)
