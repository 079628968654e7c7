"""`solve_week`: from a week to a plan that the checker has passed."""

import threading

from hhc_core.model.faults import Fault, InputError
from hhc_core.model.week.whole import Week, WeekPlan
from hhc_core.solving.clock import SolveClock
from hhc_core.solving.options import Options
from hhc_core.solving.replanning.change_prices import ChangePrices, steady_heat
from hhc_core.solving.solve import OnProgress
from hhc_core.solving.warm_up import load_kernels, start_compiling
from hhc_core.solving.week.compiled_week import CompiledWeek
from hhc_core.solving.week.run import WeekRun

_FINISH_SECONDS_A_TASK = 0.0003  # Checking comes out of the time limit too.


def solve_week(
    week: Week,
    options: Options | None = None,
    *,
    start_from: WeekPlan | None = None,
    steadiness: float = 0,
    on_progress: OnProgress = None,
    stop: threading.Event | None = None,
) -> WeekPlan:
    """Plans the open dates of a week in one search. Setting `stop` ends it with the best so far.

    It begins with what still holds of `start_from`, and keeps its pins. `steadiness` prices changes
    from it, as in `replan`. Nothing is proven. Raises InputError.
    """
    options, prices = options or Options(time_limit=60), ChangePrices.at(steadiness)
    if options.method not in ("auto", "search"):
        raise InputError(Fault(f"The method “{options.method}” plans a day, and not a week."))
    if not week.days:
        raise InputError(Fault("This week has no date left to plan."))
    start_compiling()
    load_kernels("search")
    clock = SolveClock(options.time_limit, stop)
    compiled = CompiledWeek(week, start_from, prices)
    problem = compiled.problem
    if not problem.has_choices:
        return compiled.plan(compiled.idle_visits())
    clock.seconds -= min(clock.seconds / 2, _FINISH_SECONDS_A_TASK * len(problem.tasks))
    heat = steady_heat(problem, prices) if start_from and prices else None
    return compiled.plan(WeekRun(compiled, clock, options, heat, on_progress).run())
