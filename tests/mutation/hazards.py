"""The oracle: where what a train believes on a journey is less safe than the line allows."""

import math
from itertools import pairwise, product

from mutation.onboard import DEFAULTS, SAFER_IF_HIGHER, Train, message

from etcs_codec.braking.release import overrun_m
from etcs_codec.braking.train import DEFAULT_TRAIN, train_of
from etcs_codec.planning.rule_book import rule_set

SLACK_M = 0.5  # Infill counts from a group that is linked to the nearest metre.
GROUPS_FOLLOWED = 4  # After the changed one. Later ones have replaced all that it said of profiles.
CANTS = [80, 100, 130, 150, 165, 180, 210, 225, 245, 275, 300]
OTHERS = ["freight P", "freight G", "passenger"]
VERSION_1 = [275, 80, 100, 130, 150, 165, 180, 225, 300, *OTHERS, 245, 210]  # 6.6.3.2.3
EQUIPMENT = [{"0", "1"}, {"0", "1", "2"}, None]  # The last has every national system too.


def hazards(journey, change=None):
    """Each is a tuple that begins with its kind."""
    return {*_Run(journey, change).hazards(), *_Run(journey, change).of_a_new_mission()}


def mixtures(group, case):
    """Where the aspect changes under the train, it must not take a message that no case has."""

    def said(sent):
        packets = (packet for telegram in message(sent) for packet in telegram.packets)
        return tuple(packet for packet in packets if packet.NID_PACKET != 254)

    sent = {each: tuple(b.telegram(each).hex for b in group.balises) for each in group.cases}
    meant = {(), *map(said, sent.values())}
    return {
        ("mixed message", other, cut)
        for other, cut in product(group.cases, range(1, len(group.balises)))
        for first, then in ((case, other), (other, case))
        if said(sent[first][:cut] + sent[then][cut:]) not in meant
    }


class _Run:
    def __init__(self, journey, change):
        self.journey, self.change, plan = journey, change, journey.track.plan
        self.parameters = {name: float(value) for name, value in plan.parameters}
        stated = {**dict(rule_set(plan.rules).national_values), **dict(plan.line.national_values)}
        self.values = DEFAULTS | {k: float(v) for k, v in stated.items() if k in DEFAULTS}
        self.trains = [train_of(row) for row in plan.line.trains] or [DEFAULT_TRAIN]
        self.train = Train(journey.area_at(journey.passings[0].at - 1)[1])
        self.held = []
        """The authority that the train runs on, and the last infill since."""

    def _sent(self, passing):
        for number, balise in enumerate(passing.group.balises):
            telegram = balise.telegram(passing.case)
            is_changed = self.change and self.change.group == passing.index
            yield self.change.sent(number, telegram) if is_changed else telegram.hex

    def hazards(self):
        passings, target = self.journey.passings, self.journey.target
        for number, passing in enumerate(passings):
            if number > target:
                yield from self._before(passing)
            self.train.passes(passing.at, passing.facing, sent := tuple(self._sent(passing)))
            for given in self.train.given:
                self.held = [given] if given.start == passing.at else [*self.held[:1], given]
            if number < target:
                continue
            yield from self._failures(passing, sent)
            yield from self._entry(number)
            until = passings[number + 1].at if passings[number + 1 :] else self._last_m()
            in_level_1 = any("1" in self.journey.area_at(at)[1] for at in (passing.at, until))
            yield from self._stops(passing)
            for given in self.held:
                yield from self._waiting(number, given)
            yield from self._restrictions(passing, until)
            yield from self._area(passing, until)
            if in_level_1:
                yield from self._conditions(passing, until)
            if in_level_1 and number <= target + GROUPS_FOLLOWED:
                for given in self.train.given:
                    yield from self._authority(passing, given)
                    yield from self._speeds(passing, given)
                    yield from self._gradients(given)
                accuracy = self.parameters["link_accuracy_m"]
                yield from (
                    ("accuracy", k[1]) for k in self.train.links if accuracy > k[2].Q_LOCACC
                )

    def of_a_new_mission(self):
        """A train that starts at the changed signal knows nothing of what came before."""
        passings = self.journey.passings[self.journey.target :]
        for passing, following in pairwise(passings) if passings[0].is_signal else ():
            self.train.passes(passing.at, passing.facing, tuple(self._sent(passing)))
            for hazard in self._conditions(passing, following.at, with_notice=False):
                yield *hazard, "new mission"

    def _entry(self, number):
        """A train that comes from another line has that line's level and national values."""
        passings = self.journey.passings
        is_first = passings[number].is_signal and not any(p.is_signal for p in passings[:number])
        if is_first and self.journey.comes_from_outside:
            yield from [("level", "entry")] * (len(self.train.levels) == 1)
            yield from [("national value", "entry")] * (self.train.countries is None)

    def _failures(self, passing, sent):
        """A balise at its default tells the driver (3.16.2.4.9), or brakes the train."""
        for telegram in (
            message(sent) if passing.facing and passing.case.aspect == "default" else ()
        ):
            is_switchable = passing.group.balises[telegram.header.N_PIG].kind == "switchable"
            if is_switchable and not any(p.NID_PACKET == 254 and p.Q_DIR for p in telegram.packets):
                yield "failure unnoticed", passing.index, telegram.header.N_PIG

    def _last_m(self):
        last = self.journey.passings[-1]
        return last.at if last.is_signal and last.is_closed else float(self.journey.way.length)

    def _before(self, passing):
        """A closed signal's group may fail, or a border's: only a link's reaction then brakes."""
        before, after = (self.journey.area_at(passing.at + side)[1] for side in (-200, 200))
        is_border = passing.group.role == "transition" and "1" in before and "1" not in after
        if is_border or (passing.is_signal and passing.group.level == 1):
            link = self.train.expects(self.journey.line.nid_c, passing.group.nid_bg)
            weakest = 1 if is_border else self.parameters["signal_link_reaction"]
            if link is None or weakest < link[2].Q_LINKREACTION:
                yield "failure unnoticed", passing.index

    def _stops(self, passing):
        modes = set()
        if passing.is_signal and passing.is_closed:
            modes = {"SR", "SH", *["FS"] * (passing.group.level == 1)}
        elif (passing.is_signal and passing.case.mode != "shunting" and passing.end) or (
            passing.group.role == "shunting" and passing.is_closed
        ):
            modes = {"SH"}
        elif passing.facing and passing.group.role == "marker":
            modes = {"SH", *["SR"] * int(self.parameters["marker_stops_sr"])}
        elif passing.is_closed and passing.group.role in ("infill", "distant"):
            yield from [("authority kept", passing.index)] * (
                not (self.train.given or self.train.trips)
            )
        yield from (("signal passed", passing.index, mode) for mode in modes - self.train.trips)

    def _restrictions(self, passing, until):
        """A restriction before the next group is known now."""
        for start, end, kmh in self.journey.restrictions:
            if (
                start < until
                and passing.at < end
                and {"1", "2"} & set(self.journey.area_at(start)[1])
            ):
                reached = max(start, passing.at) + 1.5
                for low, high, told in sorted(self.train.restrictions.values()):
                    reached = max(reached, high) if low <= reached and told <= kmh else reached
                if reached < end - 1.5:
                    yield "restriction", start, passing.index

    def _waiting(self, number, given):
        """A train may stand for long just before the group of a signal that is still closed."""
        following = self.journey.passings[number + 1 : number + 2]
        if not (following and following[0].is_signal):
            return
        at = following[0].at - 1
        signal = next(((x, s) for x, s in self.journey.signals if x >= at), None)
        if signal is None or abs(given.end - signal[0]) > 10 or following[0].group.level != 1:
            return
        if any(entry.M_MAMODE == 1 for *_, entry in given.modes):
            return  # A train in Shunting holds no authority (4.10).
        doubt = max((link.Q_LOCACC for *_, link in self.train.links), default=12) + 1
        # 3.8.4.2.2: the authority is withdrawn to the start of a section whose timer still runs.
        if any(s < math.inf and start < at - doubt < stop for start, s, stop in given.sections):
            yield "tripped while waiting", following[0].index
        # 3.8.4.4.3: a standstill ends the overlap, but only once its timer has started.
        if given is self.held[-1] and "overlap" in given.beyond and given.overlap_from > at + doubt:
            stated = signal[1].signal.danger_point_m
            free = self._danger(signal[0]) if stated is None else signal[0] + float(stated)
            if given.beyond["overlap"][0] > free + 2:
                yield "overlap kept", following[0].index

    def _danger(self, end):
        """The first place beyond an end where a train is foul of another track, or hits a stop."""
        ahead = (max(start, end) for start, until in self.journey.dangers if until >= end - 0.01)
        return min(ahead, default=math.inf)

    def _area(self, passing, until):
        journey, train = self.journey, self.train
        sides = (start + side for start, *_ in journey.areas[1:] for side in (-200, -20, 20, 200))
        for at in [until, *(at for at in sides if passing.at < at < until)]:
            _, levels, (rbc, number) = journey.area_at(at - 0.001)
            ordered = [levels for start, levels in train.levels if start < at][-1]
            for has in EQUIPMENT:
                chosen, due = (
                    next((x for x in y if not has or x in has), y[-1]) for y in (ordered, levels)
                )
                if chosen != due and (due in "12" or chosen not in levels):
                    yield "level", at, chosen
            earlier = journey.area_at(at - 400)[1]
            must_be_announced = levels[0] not in ("0", "1", earlier[0]) and "2" not in earlier
            if must_be_announced and levels not in train.announced:  # 5.10.1.1
                yield "level", at, "unannounced"
            if "2" in levels and rbc is not None:
                told = train.rbc if isinstance(train.rbc, tuple) else (None, None, 0)
                is_right = told[:2] == (journey.line.nid_c, rbc)
                is_right &= not number or f"{told[2]:016X}" == number.ljust(16, "F")
                # A mission that starts in level 2 may call the RBC that the train knows.
                if not is_right and (
                    train.rbc or journey.area_at(0)[1:] != journey.area_at(at)[1:]
                ):
                    yield "RBC", at
                network = journey.line.radio_network
                is_due = network and (train.network or "2" not in earlier)
                if is_due and f"{train.network or 0:06X}" != network.ljust(6, "F"):
                    yield "network", at
            if {"1", "2"} & set(levels):
                for name, value in train.values.items():
                    if (value - self.values[name]) * (-1 if name in SAFER_IF_HIGHER else 1) > 0 or (
                        value == math.inf > self.values[name]
                    ):
                        yield "national value", at, name

    def _conditions(self, passing, until, *, with_notice=True):
        """What lies before the next group is known now; a neutral section, 11 or 17 s before."""
        lowers = self.parameters["neutral_lowers_pantograph"]
        is_version_1 = self.journey.track.plan.system_version < "2"
        kinds = {
            "neutral": (0, [3 if lowers else 9]),
            "tunnel": (self.parameters["tunnel_min_m"], [0]),
            "viaduct": (self.parameters["viaduct_min_m"] + 1, [1 if is_version_1 else 0]),
        }
        for start, end, kind in self.journey.conditions:
            shortest, codes = kinds[kind]
            due = start
            if kind == "neutral" and with_notice:
                limits = (
                    v for a, b, v in self.journey.speeds[""] if a <= start and b >= passing.at
                )
                due -= min(limits, default=0) / 3.6 * (17 if lowers else 11)
            is_ours = end - start >= shortest and "1" in self.journey.area_at(start)[1]
            if is_ours and due + 1 < until and passing.at < end and start < self._last_m():
                reached = max(start, passing.at) + 1.5
                for low, high, code in self.train.conditions:
                    reached = max(reached, high) if low <= reached and code in codes else reached
                if reached < min(end, float(self.journey.way.length)) - 1.5:
                    yield "condition", start, passing.index

    def _authority(self, passing, given):
        end = passing.end
        if passing.is_closed and passing.group.role != "transition":
            end = next((at for at, _ in self.journey.signals if at >= passing.at), None)
        if end is None or given.end > end + SLACK_M or given.end_kmh:
            yield "end of authority", passing.index
            return
        timed = given.sections[1:] or given.sections  # The first of several leads to the signal.
        most = self.parameters.get("section_timer_s", 0)
        if passing.end and 0 < most < max(seconds for _, seconds, _ in timed):
            yield "time-out", passing.index
        yield from self._modes(passing, given)
        located = next(
            (located for at, located in self.journey.signals if abs(at - end) < 0.1), None
        )
        for name, (supervised, raw) in given.beyond.items():
            limit = self._limit(end, located, name, passing)
            if supervised > limit + SLACK_M:
                yield name, passing.index
            kmh = self.train.values["V_NVREL"] if raw == 127 else raw * 5
            is_gentle = kmh <= 10 and self.journey.place(end).ending == "buffer"
            if 0 < raw != 126 and not is_gentle and self._stop(given.end, kmh) > limit + SLACK_M:
                yield "release speed", passing.index, name

    def _limit(self, end, located, name, passing):
        """The furthest that a train may come beyond an end."""
        rows = [row for row in self._rows(passing) if abs(row[1] - end) < 0.1]
        overlap = next((row.overlap_m for *_, row in rows if row.overlap_m is not None), None)
        overlap = located.signal.overlap_m if located and overlap is None else overlap
        danger = located.signal.danger_point_m if located else None
        points = self._danger(end)
        if overlap and name == "overlap":
            return end + float(overlap)
        return max(points, end + float(overlap or 0)) if danger is None else end + float(danger)

    def _rows(self, passing):
        """The rows of the route table that a case's route runs over, each after its two ends."""
        table = self.journey.track.railway.signalling.table
        for at, located in self.journey.signals:
            for block in (
                table.get(located, ()) if passing.end and passing.at <= at < passing.end else ()
            ):
                is_taken = set(block.path.legs) <= set(self.journey.way.legs)
                if is_taken and block.row.mode == passing.case.mode:
                    yield at, at + float(block.path.length), block.row

    def _stop(self, at, kmh):
        if (at, kmh) not in (known := self.journey.known):
            slopes = {}
            for start, _, value in self.journey.gradients:
                slopes[start] = min(value, slopes.get(start, value))
            gradients = sorted(slopes.items())
            known[at, kmh] = max(overrun_m(t, kmh, at, gradients=gradients) for t in self.trains)
        return at + known[at, kmh]

    def _modes(self, passing, given):
        mode = passing.case.mode
        code = {"full": None, "on sight": 0, "shunting": 1}[mode]
        signal = next((at for at, _ in self.journey.signals if at >= given.start), given.end)
        for start, end, entry in given.modes:
            if entry.M_MAMODE == 1 != code:
                yield "mode", passing.index
            most = next((row.speed_kmh for *_, row in self._rows(passing) if row.speed_kmh), None)
            most = most or self.values["V_NVSHUNT" if entry.M_MAMODE else "V_NVONSIGHT"]
            if code is not None and 127 != entry.V_MAMODE > most / 5:
                yield "mode speed", passing.index
            if code == entry.M_MAMODE and start <= signal and (code or end >= given.end - 0.01):
                return
        if code is not None and passing.is_signal:
            yield "mode", passing.index

    def _speeds(self, passing, given):
        key = passing.index, given.start, given.end, given.main_kmh, *self.train.speeds
        if key not in (known := self.journey.known):
            known[key] = list(self._too_fast(passing, given))
        return known[key]

    def _too_fast(self, passing, given):
        journey = self.journey
        limits = [
            (a, b, float(row.speed_kmh)) for a, b, row in self._rows(passing) if row.speed_kmh
        ]
        ends = [*(start for start, *_ in journey.areas[1:]), math.inf]
        for (start, levels, _), end in zip(journey.areas, ends, strict=True):
            if "0" in levels and not {"1", "2"} & set(levels):
                limits.append((start, end, self.values["V_NVUNFIT"]))
        following = next((at for at, _ in journey.signals if at > given.start + 100), math.inf)
        stored = [each for each in self.train.speeds if each[1] > given.start]
        lengths = 10, max(train.length_m for train in self.trains)
        for cant, other, length in product(*self._categories(stored), lengths):
            own = [journey.speeds_for(cant and f"cant deficiency {cant} mm", other)]
            told = [(a, b + length * (not e.Q_FRONT), _speed(e, cant, other)) for a, b, e in stored]
            for start, end, kmh in (*limits, *(span for spans in own for span in spans)):
                if end <= given.start + SLACK_M or start >= given.end:
                    continue
                low, high = (
                    max(start, given.start) + SLACK_M,
                    min(end + length, given.end) - SLACK_M,
                )
                edges = (edge + 0.01 for each in told for edge in each[:2] if low < edge < high)
                for at in (low, *edges) if low < high else ():
                    allowed = min((v for a, b, v in told if a <= at < b), default=0)
                    if min(allowed, given.main_kmh if at < following else math.inf) > kmh:
                        yield "speed", start, cant, other

    def _categories(self, stored):
        """The cant deficiencies and the other categories that the line or the profile names."""
        told = [name for *_, entry in stored for name, _, _ in _by_category(entry)]
        for name in filter(None, self.journey.speeds):
            told.append(name if name in OTHERS else int(name.split()[2]))
        return ([None, *(name for name in names if name in told)] for names in (CANTS, OTHERS))

    def _gradients(self, given):
        for start, end, permille in self.journey.gradients:
            low, high = max(start, given.start) + SLACK_M, min(end, given.end) - SLACK_M
            for a, b, entry in self.train.gradients if low < high else ():
                if a < high and low < b and entry.G_A * (entry.Q_GDIR or -1) > permille:
                    yield "gradient", start


def _by_category(entry):
    """Each category of a speed, its km/h, and whether it replaces that of the cant deficiency."""
    for each in entry.categories:
        if getattr(each, "Q_DIFF", None) is None:
            yield VERSION_1[each.NC_DIFF], each.V_DIFF * 5, True
        else:
            name = OTHERS[each.NC_DIFF] if each.Q_DIFF else CANTS[each.NC_CDDIFF]
            yield name, each.V_DIFF * 5, each.Q_DIFF == 1


def _speed(entry, cant, other):
    """3.11.3.2.3, 3.11.3.2.6"""
    given = list(_by_category(entry))
    suited = [(name, kmh) for name, kmh, _ in given if name in CANTS and name <= (cant or 0)]
    kmh = max(suited)[1] if suited else entry.V_STATIC * 5
    own = [(speed, replaces) for name, speed, replaces in given if name == other]
    return min([speed for speed, _ in own] + [kmh] * (not any(replaces for _, replaces in own)))
