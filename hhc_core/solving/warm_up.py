"""Compiles the kernels, or loads them from the cache, before any clock starts.

The imports within functions are slow, and not every method needs them.
"""

from functools import cache

import numpy as np

from hhc_core.solving.exact.solver_client import start_a_spare
from hhc_core.solving.options import Method, Options
from hhc_core.solving.problem import Duty, Problem, Task, Unit
from hhc_core.solving.schedule import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard


def get_ready(method: Method) -> None:
    if method in ("auto", "prove") and not _is_cached("exact.pricing.labelling", "find_routes"):
        warm_up_pricing()
    start_a_spare(method)
    if method != "paper":
        warm_up_search()


def is_compiled() -> bool:
    return _is_cached("search.kernels.annealing", "list_visits")


@cache
def warm_up_search() -> None:
    from hhc_core.solving.search.run import SearchRun

    problem = _least_problem()
    board = Scoreboard(problem, idle_schedule(problem), seconds=3600)
    SearchRun(board, Options(iterations=9)).run(board.seconds)


def warm_up_pricing() -> None:
    from hhc_core.solving.exact.pricing.pricer import Pricer
    from hhc_core.solving.exact.pricing.state import EXACT, empty_labels
    from hhc_core.solving.problem.reach import Reach

    problem = _least_problem()
    Pricer(problem, Reach(problem), 0, []).routes(empty_labels(9, 1), EXACT, 0, 9, 1)


def _is_cached(module: str, kernel: str) -> bool:
    from hhc_core.solving.numba_tools.cache import cache_folder

    return any(cache_folder(f"hhc_core.solving.{module}").rglob(f"*.{kernel}-*.nbc"))


def _least_problem() -> Problem:
    duty = {"origin": 0, "destination": 0, "starts": 0, "ends": 9, "deadline": 9, "table": 0}
    return Problem(
        tasks=(Task(id="", site=0, duration=1, windows=((0, 9),), due=9),),
        duties=(Duty(id="", travel_rate=1, fair_share=9, pauses=(), is_out=False, **duty),),
        units=(Unit((0,), 1),),
        drives=np.ones((1, 1, 1), np.int32),
        fees=np.zeros((1, 1), np.int64),
    )


if __name__ == "__main__":
    warm_up_search()
    warm_up_pricing()
