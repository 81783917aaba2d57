"""Build a signal's balise group from metres and km/h, and read it back. The values are invented."""

import etcs_codec as etcs
from etcs_codec import track

signal = track.GroupId(country=357, group=104)
proceed = track.Profiles(
    signal,
    authority=track.Authority(main_kmh=160, end_m=2400.5, danger_point_m=2450.5, release=20),
    speeds=(
        track.SpeedStretch(0, 1200, kmh=160, categories=(("freight G", 100),)),
        track.SpeedStretch(1200, 2600, kmh=80, until_rear=True),
    ),
    gradients=(
        track.GradientStretch(0, 900, permille=4),
        track.GradientStretch(900, 2600, permille=-12),
    ),
    links=(track.Link(2380, track.GroupId(357, 106), "nominal", "service brake", accuracy=5),),
    restrictions=(track.Restriction(300, 450, kmh=60, nid_tsr=7),),
)

telegrams = track.build_group(signal, nominal=proceed, version="2.1", balises=2)
for telegram in telegrams:
    print(f"N_PIG {telegram.header.N_PIG}, {telegram.bit_length} bits: {telegram.hex()}")

heard = track.assemble_group(etcs.decode(telegram.hex()) for telegram in telegrams)
print("Read back equal:", track.profiles_of(heard, "nominal") == proceed)

older = etcs.to_version(heard, "1.0")
print("Equal in version 1.0:", track.profiles_of(older, "nominal") == proceed)
