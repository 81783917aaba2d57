"""A plan as a supplier would deliver it: a table in any order, with identities of its own."""

import csv
from dataclasses import replace
from functools import cache
from pathlib import Path

import etcs_codec as etcs
from etcs_codec import planning
from etcs_codec.deliveries.labels import balise_labels, case_label
from etcs_codec.formats import read_line
from etcs_codec.formats.deliveries.reader import read_table
from etcs_codec.planning import rule_set
from etcs_codec.track.rails.railway import Railway

CASES = Path(__file__).parents[1] / "cases" / "delivery"
COLUMNS = ("nid_bg", "n_pig", "track", "km", "aspect", "to_signal", "via", "hex")
LEAST_COLUMNS = ("track", "km", "aspect", "hex")


def rows_of(plan):
    railway = Railway(plan.line)
    for group in plan.groups:
        places = balise_labels(railway, group)
        for n_pig, (balise, place) in enumerate(zip(group.balises, places, strict=True)):
            for telegram in balise.telegrams:
                label = case_label(railway, group, telegram.case)
                yield {
                    "nid_bg": group.nid_bg,
                    "n_pig": n_pig,
                    "track": place.track,
                    "km": str(place).removeprefix("km "),
                    "aspect": label.aspect,
                    "to_signal": label.to_signal,
                    "via": "; ".join(label.via),
                    "signal": group.signal or "",
                    "hex": telegram.hex,
                }


def rows_in(name="sound.csv"):
    with open(CASES / name, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def written(rows, path, columns=COLUMNS, **dialect):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore", **dialect)
        writer.writeheader()
        writer.writerows(rows)
    return path


def laid(path, line, rules="es"):
    """The plan that a delivery amounts to."""
    return read_table(path, line, warn=lambda text: None).laid_on(line, rule_set(rules)).plan


def with_fields(digits, change):
    """`change(field)` gives each field's new raw value."""
    value, length = int(digits, 16), 4 * len(digits)
    for field in etcs.decode(digits).fields():
        value ^= (field.raw ^ change(field)) << length - field.offset - field.width
    return f"{value:0{len(digits)}x}"


def with_telegrams(plan, change):
    """`change(group, hex)` gives each telegram's new hex."""

    def balise(group, own):
        return replace(own, telegrams=[replace(t, hex=change(group, t.hex)) for t in own.telegrams])

    groups = [replace(g, balises=[balise(g, own) for own in g.balises]) for g in plan.groups]
    return replace(plan, groups=groups)


def renumbered(plan, random):
    """The same design under other NID_BG. Those that the line's sheets fix are kept."""
    fixed = {row.nid_bg for row in (*plan.line.groups, *plan.line.signals)}
    free = [group.nid_bg for group in plan.groups if group.nid_bg not in fixed]
    new = dict(zip(free, random.sample(range(9000, 16000), len(free)), strict=True))

    def raw(field):
        return new.get(field.raw, field.raw) if field.name == "NID_BG" else field.raw

    plan = with_telegrams(plan, lambda group, digits: with_fields(digits, raw))
    return replace(
        plan, groups=[replace(g, nid_bg=new.get(g.nid_bg, g.nid_bg)) for g in plan.groups]
    )


def delivered(plan, path, random, columns=COLUMNS):
    rows = list(rows_of(plan))
    random.shuffle(rows)
    return laid(written(rows, path, columns), plan.line, plan.rules)


@cache
def case_line():
    return read_line(CASES / "line")


def edited(number, **cells):
    """An edit of the rows: other cells in the one that a spreadsheet numbers so."""
    return lambda rows: [row | cells if n == number else row for n, row in enumerate(rows, 2)]


def without(*numbers):
    return lambda rows: [row for n, row in enumerate(rows, 2) if n not in numbers]


def turned(plan):
    """The same design, with each group of several balises numbered against its signal.

    Balise 0 stays where it is, so that no distance changes, and the others go behind it.
    """
    tied = {g.nid_bg for g in plan.groups if len(g.balises) > 1}

    def flipped(group, digits):
        named = None

        def raw(field):
            nonlocal named
            named = field.raw if field.name == "NID_BG" else named
            is_own = field.name in ("Q_DIR", "Q_MPOSITION") and group.nid_bg in tied
            is_link = field.name == "Q_LINKORIENTATION" and named in tied
            return 1 - field.raw if field.raw < 2 and (is_own or is_link) else field.raw

        return with_fields(digits, raw)

    def mirrored(group):
        own = [replace(b, position_m=2 * group.position_m - b.position_m) for b in group.balises]
        return replace(group, balises=own)

    plan = with_telegrams(plan, flipped)
    return replace(plan, groups=list(map(mirrored, plan.groups)))


def without_restrictions(design):
    """The planner's restrictions differ by route, which a table must then name."""
    settings = {key: getattr(design, key) for key in ("level", "rules", "system_version")}
    return planning.plan(replace(design.line, restrictions=()), **settings)
