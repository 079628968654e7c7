"""The law on breaks: no stretch of a working day may be too long, unless the break is in it."""

from typing import Any

import mip

from hhc_core.solving.exact.highs import require
from hhc_core.solving.exact.ilp.bounded_time import BoundedTime, in_order, time_between
from hhc_core.solving.exact.ilp.rests import Rest


def limit_stretches(
    model: mip.Model,
    begins: BoundedTime,
    ends: BoundedTime,
    works: Any,
    rests: list[Rest],
    longest: float,
) -> None:
    """The day's beginning, and each of the `rests`, is followed in time by a rest or by the end."""
    for own in (None, *rests):
        since, applies = (own.end, own.inside) if own else (begins, works)
        if ends.latest <= since.earliest + longest:
            continue
        relieved = []
        for rest in rests:
            if rest is not own and since.can_precede(rest.start):
                is_next = model.add_var(var_type=mip.BINARY)
                require(model, is_next <= rest.inside)
                in_order(model, since, rest.start, 1 - is_next)
                in_order(model, rest.start, since + longest, 1 - is_next)
                relieved.append(is_next)
        require(model, mip.xsum(relieved) <= applies)
        in_order(model, ends, since + longest, 1 - applies + mip.xsum(relieved))


def unpaid_break(
    model: mip.Model,
    begins: BoundedTime,
    ends: BoundedTime,
    the_break: Rest,
    pauses: list[Rest],
    longest: float,
) -> mip.Var:
    """At most the minutes by which the stretch around the break is longer than `longest`.

    A break counts as inside the day only where it is due, so that this is never negative.
    """
    since, until, is_void = begins, ends, 1 - the_break.inside
    if pauses:
        since, until = (time_between(model, begins.earliest, ends.latest) for _ in range(2))
        in_order(model, begins, since, is_void)
        in_order(model, until, ends, is_void)
    in_order(model, since, the_break.start, is_void)
    in_order(model, the_break.end, until, is_void)
    for pause in pauses:
        is_later, is_free = model.add_var(var_type=mip.BINARY), is_void + 1 - pause.inside
        in_order(model, pause.end, since, is_free + is_later)
        in_order(model, until, pause.start, is_free + 1 - is_later)
    unpaid, slack = model.add_var(), max(0, longest + since.latest - until.earliest)
    require(model, unpaid <= the_break.minutes)
    require(model, unpaid <= until.time - since.time - longest + slack * is_void)
    return unpaid
