"""The words that a column of codes may hold, folded: each language's, and others in use."""

from __future__ import annotations

from etcs_codec.formats.lines.columns import folded, spellings
from etcs_codec.formats.wording.catalogue import wordings
from etcs_codec.track.line import CATEGORIES


def words_for(code: str, others: str) -> tuple[str, ...]:
    return (*(folded(say(code)) for say in wordings()), *spellings(others))


def _codes(words: dict[str, str]) -> dict[str, object]:
    return {word: code for code, others in words.items() for word in words_for(code, others)}


WAYS = _codes(
    {
        "nominal": "n,rising,increasing,creciente,ascendente,directo,directa",
        "reverse": "r,falling,decreasing,decreciente,descendente,inverso,inversa,reverso,reversa",
    }
)
ONE_OR_BOTH_WAYS = WAYS | _codes(
    {"both": "bidirectional,ambos,ambas,ambos sentidos,bidireccional,banalizada"}
)
YES_OR_NO: dict[str, object] = {
    **dict.fromkeys(words_for("yes", "y,true,1,x,s,verdadero"), True),
    **dict.fromkeys(words_for("no", "n,false,0,falso"), False),
}
ENDINGS = _codes(
    {
        "buffer": "buffer stop,topera,tope",
        "open": "open end,abierto,abierta,continúa",
    }
)
SIGNAL_KINDS = _codes(
    {
        "distant": "SA,avanzada,señal avanzada",
        "entry": "SE,home,entrada,señal de entrada",
        "exit": "SS,starter,salida,señal de salida",
        "block": "SB,bloqueo,señal de bloqueo",
        "shunting": "shunt,shunting signal,maniobra,maniobras,señal de maniobra,retroceso",
        "marker": "marker board,pantalla,cartelón,pantalla ETCS",
    }
)
CONDITION_KINDS = _codes(
    {
        "tunnel": "túnel",
        "viaduct": "bridge,viaducto,puente",
        "neutral": "neutral section,neutra,neutro,zona neutra,sección neutra",
    }
)
MODES = _codes(
    {
        "full": "FS,full supervision,completa,supervisión completa,supervisión total",
        "on sight": "OS,marcha a la vista,a la vista",
        "shunting": "SH,shunt,maniobra,maniobras",
    }
)
ROLES = _codes(
    {
        "signal": "señal,pie de señal",
        "infill": "previa,previo",
        "distant": "avanzada",
        "shunting": "maniobra,maniobras",
        "marker": "marker board,pantalla,cartelón",
        "relocation": "relocalización",
        "approach": "aproximación",
        "handover": "traspaso,cambio de RBC",
        "start": "start of mission,inicio,inicio de misión",
        "connection": "conexión",
        "announcement": "anuncio",
        "transition": "transición",
    }
)
BRAKE_POSITIONS = _codes(
    {
        "passenger P": "passenger,viajeros P,viajeros",
        "freight P": "mercancías P",
        "freight G": "G,mercancías G",
    }
)
OBJECT_KINDS = _codes(
    {
        "station": "estación,apeadero",
        "platform": "andén",
        "building": "edificio,edificio técnico,caseta",
        "mast": "radio mast,mástil,antena,torre",
        "substation": "subestación",
        "level crossing": "paso a nivel,PN",
        "ASFA beacon": "ASFA,baliza ASFA",
        "detection limit": "límite de detección,junta,contador de ejes",
    }
)


def _category_names(category: str) -> str:
    if category.endswith(" mm"):
        mm = category.split()[-2]
        names = ("cant deficiency", "CD", "insuficiencia de peralte", "insuficiencia")
        return ",".join(
            [f"{mm} mm", *(f"{name} {mm}{unit}" for name in names for unit in ("", "mm"))]
        )
    return category.replace("freight", "mercancías").replace("passenger", "passenger P,viajeros")


TRAIN_CATEGORIES = _codes(
    {category: _category_names(category) for category in CATEGORIES}
) | dict.fromkeys(spellings("all,todos,todas"), "")

_TABLES = (
    *(WAYS, ONE_OR_BOTH_WAYS, YES_OR_NO, ENDINGS, SIGNAL_KINDS, CONDITION_KINDS, MODES, ROLES),
    *(BRAKE_POSITIONS, OBJECT_KINDS, TRAIN_CATEGORIES),
)


def codes_for(choices: tuple[object, ...]) -> dict[str, object]:
    """The words for a column's values: with those in use, where a table here has them."""
    known = (table for table in _TABLES if set(table.values()) == set(choices))
    return next(known, None) or _codes(dict.fromkeys(map(str, choices), ""))
