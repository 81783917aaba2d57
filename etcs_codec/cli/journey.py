"""`etcs journey`: follow a captured run with the on-board unit."""

from __future__ import annotations

import csv
import json
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import click

from etcs_codec.cli.options import (
    Outcome,
    inputs_argument,
    out_option,
    radio_option,
    reading_options,
)
from etcs_codec.cli.run import odometry_in
from etcs_codec.cli.terminal import complain, results_to, say
from etcs_codec.errors import UsageError
from etcs_codec.formats.captures.found import Options, Time
from etcs_codec.formats.curves.train_file import read_train
from etcs_codec.formats.files import protect_inputs, replacing, write_text
from etcs_codec.formats.journey.reading import LogClock, record_of, wanted_in
from etcs_codec.formats.journey.rows import COLUMNS, entry_dict, entry_line, row_of
from etcs_codec.formats.journey.states import state_dict, state_lines
from etcs_codec.formats.plain import csv_text, printable
from etcs_codec.onboard import Unit
from etcs_codec.onboard.events import metres
from etcs_codec.onboard.journey.follower import Follower
from etcs_codec.onboard.journey.records import JourneyEvent, LogRecord, Moment
from etcs_codec.onboard.journey.trains import Trains
from etcs_codec.onboard.modes import LEVEL_MODES, LEVELS

_FORMS = {"": "text", "txt": "text", "jsonl": "json", "htm": "html"}
_WHOLE = ("html", "xlsx")
"""The forms that are written once the log has ended."""
_MOST_KEPT = 500_000
_NEWEST_VERSION = "3.0"
_SHARED = (
    "Trains share a source: an RBC's message goes to the last that spoke, "
    "unless only another knows its group."
)


@click.command()
@inputs_argument
@click.option("--at", metavar="TIME|PLACE", help="What the train held at 10:42:07, or at 950m.")
@click.option("--source", metavar="NAME", help="Follow only this NID_ENGINE, reader or connection.")
@click.option("--train", "train_file", metavar="FILE", help="A train, as for `etcs curves`.")
@click.option("--length", type=float, metavar="METRES", help="The train's length.")
@click.option("--cant-deficiency", type=float, default=0, metavar="MM", help="Its category.")
@click.option("--level", type=click.Choice(LEVELS), default="1", help="The level at the start.")
@click.option(
    "--odometry",
    metavar="METRES+PERCENT",
    default="0+1",
    show_default=True,
    help="The error that the train allows its odometer. The worst permitted is 5+5.",
)
@click.option("--format", "form", type=click.Choice(["text", "json", "csv"]))
@out_option
@radio_option
@reading_options
def command(
    inputs: Sequence[str],
    at: str | None,
    source: str | None,
    train_file: str | None,
    length: float | None,
    cant_deficiency: float,
    level: str,
    odometry: str,
    form: str | None,
    out: Path | None,
    options: Options,
) -> None:
    """List what a train did with a captured run, or what it held at one moment.

    INPUT is a log of telegrams or radio messages, a network capture or a recorder's file. --out
    takes .html, .xlsx, .csv, .json or .txt. The exit status is 1 if part of the log is damaged or
    cannot be followed; a train's brake or trip is only an event.
    """
    protect_inputs([out], [*inputs, train_file])
    form, wanted = _form_of(form, out), wanted_in(at) if at is not None else None
    if wanted is not None and form not in ("text", "json"):
        raise click.UsageError("--at answers as text or JSON")
    train = read_train(train_file, options.encoding) if train_file else None
    unit = Unit(
        replace(train, length_m=length) if train and length is not None else train,
        odometry_in(odometry),
        _NEWEST_VERSION,
        level=level,
        mode=LEVEL_MODES.get(level, "SR"),
        levels=("0", "1", level),
        length_m=length,
        cant_deficiency_mm=cant_deficiency,
    )
    journey, kept = (
        _Journey(unit, inputs, replace(options, positions=True), source),
        list[JourneyEvent](),
    )
    if form in _WHOLE:
        journey.follow(lambda entry: _keep(kept, entry), traced=True)
        assert out is not None
        journey.write(out, form, kept)
    else:
        with results_to(out, "utf-8-sig" if form == "csv" else "utf-8"):
            if wanted is None:
                journey.follow(journey.printer(form))
            else:
                journey.follow(lambda entry: None, wanted)
                journey.answer(wanted, str(at), form)
    for note in journey.notes():
        complain(f"note: {note}")
    journey.outcome.exit()


class _Journey:
    def __init__(
        self, unit: Unit, inputs: Sequence[str], options: Options, source: str | None
    ) -> None:
        self._unit, self._inputs, self._options, self._source = unit, inputs, options, source
        self.outcome, self._clock = Outcome(), LogClock()
        self._trains: Trains
        self._unwanted: list[Follower] = []
        """Trains that share the chosen one's source, and so take some of its RBC's messages."""

    @property
    def _followers(self) -> list[Follower]:
        return [each for each in self._trains.followers if each not in self._unwanted]

    @property
    def _names_trains(self) -> bool:
        return self._trains.count - len(self._unwanted) > 1

    def follow(
        self,
        emit: Callable[[JourneyEvent], object],
        wanted: Moment | Time | None = None,
        *,
        traced: bool = False,
    ) -> None:
        def new_follower(name: str) -> Follower:
            if self._source in (None, record.source, str(record.nid_engine), name):
                return Follower(name, self._unit.copy(), emit, moment, traced=traced)
            self._unwanted.append(Follower(name, self._unit.copy(), lambda entry: None))
            return self._unwanted[-1]

        self._trains = Trains(new_follower)
        moment = wanted if isinstance(wanted, Moment) else None
        for record in self._records():
            if wanted is not None and moment is None and record.time_s is not None:
                moment = self._clock.moment(wanted)
                for follower in self._followers:
                    follower.moment = moment
            self._trains.add(record)
        if not self._followers:
            self.outcome.status = self.outcome.status or 2
            self.outcome.exit()
        for follower in self._followers:
            follower.finish()
            if follower.locator.went_back:
                self.outcome.fail(f"{_prefix(follower)}the location falls back; see the events")

    def _records(self) -> Iterator[LogRecord]:
        others: dict[str, None] = {}
        chosen: set[str | None] = set()
        for found in self.outcome.sound(self._inputs, self._options):
            if not (found.telegram or found.record or found.location_m is not None):
                continue
            record = record_of(found, self._clock)
            engine = [] if record.nid_engine is None else [str(record.nid_engine)]
            if self._source in (None, record.source, *engine, *(f"engine {n}" for n in engine)):
                chosen.add(self._source and record.source)
                yield record
            elif record.is_position:
                continue
            else:
                # Where the log has no sources, any train may be the one that an RBC addresses.
                is_shared = record.source in chosen or (engine and record.source is None)
                if is_shared and not (engine and record.is_recorded):
                    yield record
                if len(others) < 10:
                    others |= dict.fromkeys(engine or filter(None, [record.source]))
        if self._source and not chosen and self.outcome.any_sound:
            raise UsageError(f"--source {self._source}: the log has {', '.join(others) or 'none'}")

    def printer(self, form: str) -> Callable[[JourneyEvent], object]:
        clock = self._clock
        if form == "json":
            return lambda entry: say(json.dumps(entry_dict(entry, clock), ensure_ascii=False))
        if form == "text":
            return lambda e: say(entry_line(e, clock, with_train=self._names_trains))
        writer = csv.writer(sys.stdout, lineterminator="\n")
        writer.writerow(COLUMNS)
        return lambda entry: writer.writerow(
            csv_text(printable(c)) if isinstance(c, str) else c for c in row_of(entry, clock)
        )

    def notes(self) -> list[str]:
        followers, notes = self._followers, []
        for note in dict.fromkeys(note for each in followers for note in each.notes):
            names = [each.name for each in followers if note in each.notes]
            notes.append(note if len(names) == len(followers) else f"{', '.join(names)}: {note}")
        if len(followers) > 1:
            notes.append(f"The log holds {len(followers)} trains; --source chooses one.")
        if self._trains.is_ambiguous:
            notes.append(_SHARED)
        if self.outcome.status:
            notes.append("Part of the log could not be used, so the train may have held more.")
        return notes

    def write(self, out: Path, form: str, entries: Sequence[JourneyEvent]) -> None:
        title = ", ".join(Path(each).name for each in self._inputs[:3])
        parts = title, entries, self._followers, self.notes(), self._clock
        if form == "html":
            from etcs_codec.formats.journey.page import as_html

            write_text(out, as_html(*parts))
            return
        from etcs_codec.formats.journey.workbook import as_workbook

        with replacing(out) as scratch:
            scratch.write_bytes(as_workbook(*parts))

    def answer(self, wanted: Moment | Time, at: str, form: str) -> None:
        moment, followers = self._clock.moment(wanted), self._followers
        answered = [each for each in followers if each.answer]
        if not answered:
            raise UsageError(f"--at {at}: {self._reach(followers, moment)}")
        for index, follower in enumerate(answered):
            state = follower.answer
            assert state is not None
            seconds = moment.value if moment.is_time else state.time_s
            held = {"train": follower.name} if follower.name else {}
            time = self._clock.text(seconds, with_date=True)
            facts = {"time": time, "time_s": None if seconds is None else round(seconds, 3)}
            whole = {**held, **facts, **state_dict(state, is_located=follower.is_located)}
            if form == "json":
                say(json.dumps(whole, ensure_ascii=False))
            else:
                for line in [""] * bool(index) + list(state_lines(whole)):
                    say(line)

    def _reach(self, followers: Sequence[Follower], moment: Moment) -> str:
        """Why the log has no answer."""
        if moment.is_time:
            last = max((each.time_s for each in followers if each.time_s is not None), default=None)
            if last is None:
                return "the log gives no times"
            return f"the log runs from {self._clock.text(0)} to {self._clock.text(last)}"
        located = [each for each in followers if each.is_located]
        if not located:
            return "the log gives no locations"
        first = min(each.locator.first_m for each in located)
        end = max(each.unit.state.location_m for each in located)
        return f"the log runs from {metres(first)} to {metres(end)}"


def _prefix(follower: Follower) -> str:
    return f"{follower.name}: " if follower.name else ""


def _keep(kept: list[JourneyEvent], entry: JourneyEvent) -> None:
    if len(kept) >= _MOST_KEPT:
        raise UsageError(f"a page or a workbook takes {_MOST_KEPT:,} events; write .csv instead")
    kept.append(entry)


def _form_of(form: str | None, out: Path | None) -> str:
    suffix = out.suffix.lower().lstrip(".") if out else ""
    named = _FORMS.get(suffix, suffix)
    if form and named in _WHOLE:
        raise click.UsageError(f"--format {form} does not go with --out {out}")
    if not form and named not in ("text", "json", "csv", *_WHOLE):
        raise click.UsageError(f"--out {out}: name it .html, .xlsx, .csv, .json or .txt")
    return form or named
