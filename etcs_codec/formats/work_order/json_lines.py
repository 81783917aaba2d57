"""A work order as JSON: an object a line, for each balise."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from typing import Any

from etcs_codec.formats.plans.records import to_json
from etcs_codec.formats.plans.shapes import Shapes
from etcs_codec.formats.wording.catalogue import wording
from etcs_codec.formats.work_order.shapes import new_shapes
from etcs_codec.track.plan import Plan
from etcs_codec.track.revision.items import Exchange, LaidBalise, Work

FORMAT = 1


def json_lines(works: Sequence[Work], old: Plan, new: Plan, lang: str) -> Iterator[str]:
    """A JSON line for each balise. Only `reason` is in the language."""
    say, shapes = wording(lang), new_shapes(works, new)
    for work in works:
        listed = [each for each in work.exchanges if each.change != "same" and work.programmed]
        document = {
            "format": FORMAT,
            "action": work.action,
            **_balise(work.laid, new if work.new else old),
            "old": _balise(work.old, old) if work.old else None,
            "programmed": work.programmed,
            "cases": [each.telegram.case.name for each in (listed if work.new else work.exchanges)],
            "reason": "; ".join(map(say.sentence, work.reasons)),
            "telegrams": [_telegram(each, shapes) for each in work.exchanges],
        }
        yield json.dumps(document, ensure_ascii=False)


def _balise(laid: LaidBalise, plan: Plan) -> dict[str, Any]:
    group, n_pig, label = laid
    return {
        "nid_c": plan.line.nid_c,
        "nid_bg": group.nid_bg,
        "n_pig": n_pig,
        "kind": laid.balise.kind,
        "role": group.role,
        "signal": group.signal,
        "track": label.track,
        "axis": label.axis,
        "km": to_json(label.position_m / 1000),
        "position_m": to_json(label.position_m),
        "occurrence": label.occurrence,
        "direction": label.direction,
    }


def _telegram(exchange: Exchange, shapes: Shapes) -> dict[str, Any]:
    old, new = exchange
    return {
        "change": exchange.change,
        "case": new.case.name if new else None,
        "hex": new.hex if new else None,
        "shaped": shapes.get(new.hex) if new else None,
        "old_case": old.case.name if old else None,
        "old_hex": old.hex if old else None,
    }
