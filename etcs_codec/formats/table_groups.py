"""The groups and cases of a delivery or a plan.xlsx, as far as its rows tell without a line."""

from __future__ import annotations

import os
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from etcs_codec.deliveries.rows import DeliveryRow
from etcs_codec.errors import InputError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.deliveries.reader import read_table
from etcs_codec.formats.files import HeldFile
from etcs_codec.track.installation import (
    InstalledBalise,
    InstalledCase,
    InstalledGroup,
    InstalledSignal,
    Loaded,
)

_FIXED = "fixed"


def groups_in_table(
    source: str | HeldFile, options: Options, *, warn: Callable[[str], object]
) -> tuple[InstalledGroup, ...]:
    """A table's groups; none unless it is a sound table of telegrams by track, km and aspect."""
    is_file = isinstance(source, HeldFile) or os.path.isfile(source)
    if options.form or options.columns or options.patterns or not is_file:
        return ()
    warnings: list[str] = []
    try:
        table = read_table(
            source,
            None,
            warn=warnings.append,
            encoding=options.encoding,
            definitions=options.definitions,
        )
    except (InputError, UnicodeError):
        return ()
    if {"aspect", "case"}.isdisjoint(table.sheet.columns):
        return ()
    for warning in warnings:
        warn(warning)
    groups: dict[tuple[int | None, int], list[DeliveryRow]] = defaultdict(list)
    for row in table.rows:
        groups[row.nid_c, row.nid_bg].append(row)
    return tuple(map(_group, groups.values()))


def _group(rows: Sequence[DeliveryRow]) -> InstalledGroup:
    """The group of some rows. A balise with one row is fixed, unless another has that case."""
    name = str(rows[0].nid_bg)
    balises = [
        InstalledBalise(f"{name}_{n_pig}", (), n_pig, None, _telegrams(rows, n_pig), None)
        for n_pig in sorted({row.n_pig for row in rows})
    ]
    switched = (each for balise in balises if balise.telegrams[1:] for each in balise.telegrams)
    names = list(dict.fromkeys(each.name for each in switched))

    def sent(balise: InstalledBalise, case: str) -> Loaded | None:
        first = balise.telegrams[0]
        own = (each for each in balise.telegrams if each.name == case)
        return next(own, None) if first.name in names else first

    cases = tuple(
        InstalledCase(case, case, None, tuple(sent(each, case) for each in balises), False)
        for case in names or [_FIXED]
    )
    signal = next((InstalledSignal(row.signal, (), "") for row in rows if row.signal), None)
    return InstalledGroup(name, tuple(balises), None, cases, signal)


def _telegrams(rows: Sequence[DeliveryRow], n_pig: int) -> tuple[Loaded, ...]:
    """A balise's telegrams. Rows that name the same case are told apart by their order."""
    seen: Counter[str] = Counter()
    telegrams = []
    for row in (row for row in rows if row.n_pig == n_pig):
        _, to_signal, via = row.label
        name = row.word + f" to {to_signal}" * bool(to_signal)
        name += f" via {', '.join(via)}" * bool(via)
        seen[name] += 1
        name += f" #{seen[name]}" * (seen[name] > 1)
        telegrams.append(Loaded(name, row.hex, name))
    return tuple(telegrams)
