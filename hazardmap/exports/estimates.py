"""How far a spectrum may be off when it rests on our hazard estimate or on our stand-in for Fn."""

from __future__ import annotations

import numpy as np

from hazardmap.assess.site.answer import Answer
from hazardmap.codes.base import StandIn
from hazardmap.exports.wording import code_named
from hazardmap.text import Text, joined
from hazardmap.values import Array, Value


def _estimated_motion(answer: Answer) -> Value | None:
    return next((value for value in answer.codes[0].values.values() if "error_factor" in value.details), None)


def _stand_in_used(answer: Answer) -> StandIn | None:
    stand_in = code_named(answer.codes[0].id).stand_in
    return stand_in if stand_in and any(each.id == stand_in.warning_id for each in answer.warnings) else None


def error_factors(answer: Answer, periods: Array) -> Array | None:
    """The factor by which the ordinate at each period may be off. None if no estimate enters the code's values."""
    motion, stand_in = _estimated_motion(answer), _stand_in_used(answer)
    if motion is None and not stand_in:
        return None
    factors = np.full(len(periods), stand_in.error_factor if stand_in else 1.0)
    if motion is None:
        return factors
    # An ordinate between two of the motion's periods rests on both, so it takes the greater of their factors.
    known, listed_at = np.atleast_1d(motion.details["error_factor"]), np.array(motion.details.get("periods", [0.0]))
    before = (listed_at.searchsorted(periods, side="right") - 1).clip(0)
    after = listed_at.searchsorted(periods).clip(max=len(known) - 1)
    return np.maximum.reduce([factors, known[before], known[after]])


def error_span(answer: Answer) -> str | None:
    """The least and the greatest error factor, such as "1.5–2"."""
    motion = _estimated_motion(answer)
    factors = error_factors(answer, np.array(motion.details.get("periods", [0.0]) if motion else [0.0]))
    if factors is None:
        return None
    return "–".join(dict.fromkeys(f"{factor:g}" for factor in (factors.min(), factors.max())))


def estimate_note(answer: Answer) -> Text | None:
    """One sentence on which estimates the code's values rest on, with their error."""
    span = error_span(answer)
    if span is None:
        return None
    sources = [Text("estimate of the hazard", "estimación de la amenaza")] if _estimated_motion(answer) else []
    if stand_in := _stand_in_used(answer):
        sources.append(Text(f"stand-in for {stand_in.symbol}", f"sustituto de {stand_in.symbol}"))
    return Text(
        f"These values rest on hazardmap's own {joined(sources, ' and ').en}, and may be off by a factor of {span}.",
        f"Estos valores se basan en datos propios de hazardmap ({joined(sources, ' y ').es}) y pueden errar en un "
        f"factor de {span}.",
    )
