"""The line that stands for a packet while it is folded, such as `120, 50, 60 km/h`."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator

from etcs_codec.codec.records import Packet
from etcs_codec.formats.plain import printable
from etcs_codec.formats.web.words import WORDS
from etcs_codec.formats.wording.catalogue import Wording
from etcs_codec.information.profiles import Profiles
from etcs_codec.information.reading.messages import profiles_in

# Variables that are told as their row tells them, so that each language has the words.
_NAMING = {"M_LEVELTR", "M_MAMODE", "M_TRACKCOND", "Q_ASPECT", "Q_RBC", "Q_SRSTOP"}
_IDENTITIES = ("NID_BG", "NID_RBC")
_MOST_LISTED = 10
_TRIP = "trip order"


def gist_of(packet: Packet, say: Wording) -> str:
    """A packet's direction unless that is nominal, what it names, and its main amounts."""
    fields = packet.fields()
    directions = [field.meaning for field in fields if field.name == "Q_DIR"]
    phrases = [say(WORDS[each]) for each in directions if each in ("reverse", "both")]
    phrases.append(_listed(say.term(field.meaning) for field in fields if field.name in _NAMING))
    for name in _IDENTITIES:
        named = (say.term(f.meaning) or str(f.raw) for f in fields if f.name == name)
        if listed := _listed(named):
            phrases.append(f"{name} {listed}")
    phrases += _amounts(profiles_in([packet]), say)
    return " · ".join(filter(None, phrases))


def _amounts(profiles: Profiles, say: Wording) -> Iterator[str]:
    if authority := profiles.authority:
        yield _measures([authority.main_kmh], "km/h") if authority.main_kmh else say.term(_TRIP)
        yield _measures([authority.end_m], "m")
    yield _measures((each.kmh for each in profiles.speeds), "km/h")
    yield _measures((each.permille for each in profiles.gradients), "‰", sign="+")
    for restriction in profiles.restrictions:
        yield _measures([restriction.end_m - restriction.start_m], "m")
        yield _measures([restriction.kmh], "km/h")
    if order := profiles.level_order:
        yield _measures([order.border_m], "m")
    yield _measures((each.chainage for each in profiles.positions), "m")
    if text := profiles.text:
        yield printable(str(text.text))


def _measures(amounts: Iterable[float | None], unit: str, sign: str = "") -> str:
    known = (each for each in amounts if each is not None and math.isfinite(each))
    listed = _listed(f"{each:{sign}.10g}".replace("-", "−") if each else "0" for each in known)
    return listed and f"{listed} {unit}"


def _listed(words: Iterable[str]) -> str:
    every = list(words)
    return ", ".join(every[:_MOST_LISTED] + ["…"] * (len(every) > _MOST_LISTED))
