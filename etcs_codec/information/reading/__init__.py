"""From packets to records. The only place that knows how the versions' packets differ in sense."""

from etcs_codec.information.reading.messages import (
    all_profiles,
    infill_of,
    packets_of,
    profiles_in,
    profiles_of,
)
from etcs_codec.information.reading.national_values import braking_values_in
from etcs_codec.information.reading.packets import number_of
from etcs_codec.information.reading.radio import radio_information

__all__ = [
    "all_profiles",
    "braking_values_in",
    "infill_of",
    "number_of",
    "packets_of",
    "profiles_in",
    "profiles_of",
    "radio_information",
]
