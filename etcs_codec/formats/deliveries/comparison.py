"""What differs between two deliveries: places, aspects, routes and telegrams."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from etcs_codec.codec.pairing import paired
from etcs_codec.deliveries.rows import DeliveryRow
from etcs_codec.formats.text.differences import differences
from etcs_codec.track.line import km


def paired_rows(
    olds: Sequence[DeliveryRow], news: Sequence[DeliveryRow]
) -> Iterator[tuple[DeliveryRow | None, DeliveryRow | None]]:
    """Pair rows within their balise: by all that they say, by their case, by their bits."""
    return paired(
        _distinct(olds),
        _distinct(news),
        _everything,
        lambda row: (_identity(row), row.word, row.label, row.hex),
        lambda row: (_identity(row), row.word, row.label, _place(row)),
        lambda row: (_identity(row), row.word, row.label),
        lambda row: (_identity(row), row.hex),
        _identity,
    )


def _identity(row: DeliveryRow) -> tuple[int, int]:
    return row.nid_bg, row.n_pig


def _everything(row: DeliveryRow) -> tuple[object, ...]:
    return _identity(row), _place(row), row.word, row.label, row.signal, row.hex


def _distinct(rows: Sequence[DeliveryRow]) -> list[DeliveryRow]:
    firsts = {_everything(row): row for row in reversed(rows)}
    return sorted(firsts.values(), key=lambda row: (_identity(row), row.order))


def _place(row: DeliveryRow) -> str:
    return f"track {row.track}, {km(row.position_m, row.occurrence)}"


def _case(row: DeliveryRow) -> str:
    aspect, to_signal, via = row.label
    parts = [row.word, f"({aspect})" * (aspect not in (row.word, "proceed"))]
    parts += [f"to {to_signal}" * bool(to_signal), f"via {', '.join(via)}" * bool(via)]
    return " ".join(filter(None, parts))


def row_name(row: DeliveryRow) -> str:
    """A row's balise, and when it is sent."""
    return f"NID_BG {row.nid_bg}, N_PIG {row.n_pig}, {_case(row)}"


def row_differences(old: DeliveryRow, new: DeliveryRow) -> Iterator[str]:
    """A line for each thing that differs."""
    for what, was, now in (
        ("place", _place(old), _place(new)),
        ("aspect", _case(old), _case(new)),
        ("signal", old.signal or "not given", new.signal or "not given"),
    ):
        if was != now:
            yield f"{what}: {was} -> {now}"
    if old.hex != new.hex and old.telegram and new.telegram:
        yield from differences(old.telegram, new.telegram)
    elif old.hex != new.hex:
        yield f"hex: {old.hex} -> {new.hex}"
