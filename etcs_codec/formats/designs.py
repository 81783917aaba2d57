"""A laboratory line from what a command is given: XML files, or one plan."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from etcs_codec.errors import InputError, UsageError
from etcs_codec.formats.captures.found import Options
from etcs_codec.formats.files import HeldFile, StrPath, record_of
from etcs_codec.formats.input_kinds import kind_of, plan_file
from etcs_codec.formats.laboratory.reader import looks_like_xml, read_trackside
from etcs_codec.track.installation import InstalledGroup
from etcs_codec.track.installing import installation_of
from etcs_codec.track.plan import Plan
from etcs_codec.track.trackside import Trackside

_TABLE_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


class Design(NamedTuple):
    """A design's groups with their cases. `record` is None for a table, which has no rails."""

    record: Plan | Trackside | None
    groups: tuple[InstalledGroup, ...]


def read_trackside_or_plan(
    paths: Sequence[str], *, warn: Callable[[str], object]
) -> Trackside | Plan:
    """Read XML files, or a plan by its plan.json or folder. An edited plan is taken by its hex."""
    plans = [path for path in paths if _is_plan(Path(path))]
    if not plans:
        return read_trackside(*paths)
    if len(paths) > 1:
        raise UsageError(f"{plans[0]} is a plan, which is a whole line; name it alone")
    return _read_plan(record_of(Path(plans[0])), warn)


def design_in(
    source: str | HeldFile, options: Options, *, warn: Callable[[str], object]
) -> Design | None:
    """The plan, laboratory line or delivery that an input is; None if it is a capture."""
    kind = kind_of(source, options)
    record: Plan | Trackside
    try:
        if kind == "plan":
            record = _read_plan(plan_file(source) if isinstance(source, str) else source, warn)
        elif kind == "laboratory":
            record = read_trackside(source)
        else:
            return _table_in(source, options, warn)
        groups = installation_of(record).groups
    except InputError:
        if kind == "plan":
            raise
        return None  # A part of a laboratory's line still holds telegrams.
    return Design(record, groups) if groups else None


def _table_in(
    source: str | HeldFile, options: Options, warn: Callable[[str], object]
) -> Design | None:
    if Path(source).suffix.lower() not in _TABLE_ENDINGS:
        return None
    from etcs_codec.formats.table_groups import groups_in_table

    groups = groups_in_table(source, options, warn=warn)
    return Design(None, groups) if groups else None


def signal_of(group: InstalledGroup) -> str | None:
    """The name of the signal that a group serves."""
    if group.planned:
        return group.planned.signal
    return group.signal.id if group.signal else None


def _read_plan(path: StrPath, warn: Callable[[str], object]) -> Plan:
    from etcs_codec.formats.plans.json_file import read_plan

    edits: list[str] = []
    plan = read_plan(path, on_edit=edits.append)
    if edits:
        more = f" (and {len(edits) - 1:,} more)" if len(edits) > 1 else ""
        warn(f"warning: {path} was edited, and its hex is used as it stands: {edits[0]}{more}")
    return plan


def _is_plan(path: Path) -> bool:
    if not path.is_dir():
        return path.suffix.lower() == ".json" and not looks_like_xml(path)
    if not (path / "plan.json").exists():
        raise InputError(f"{path}: a folder with no plan.json; name a plan or the XML files")
    return True


def written_with(plan: str | Path) -> tuple[Path, ...]:
    """The other files of a plan's folder, which no output may take the place of."""
    record = record_of(Path(plan))
    return tuple(record.parent / name for name in ("plan.xlsx", "report.html", "trackside.xml"))
