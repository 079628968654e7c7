"""Compiles the kernels, or loads them from the cache, before any clock starts."""

from functools import cache

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.tables import Care, Patient, Worker
from hhc_core.solving.compile import compile_day
from hhc_core.solving.options import Options
from hhc_core.solving.schedule import idle_schedule
from hhc_core.solving.scoreboard import Scoreboard


def is_compiled() -> bool:
    from hhc_core.solving.numba_tools.compiler import cache_folder  # Slow to import.
    from hhc_core.solving.search import annealing

    return any(cache_folder(annealing.__name__).rglob("*anneal-*.nbc"))


@cache
def warm_up() -> None:
    from hhc_core.solving.search.run import SearchRun  # Slow to import.

    care = Care(
        id="C", patient="P", skills=(("any",),), duration=1, earliest_start=0, latest_start=9
    )
    day = Day(
        patients=(Patient(id="P", x=1, y=1),),
        workers=(Worker(id="W", x=0, y=0, shift_start=0, shift_end=9),),
        cares=(care,),
    )
    problem = compile_day(day, travel_times(day))
    board = Scoreboard(problem, idle_schedule(problem), seconds=3600)
    SearchRun(board, Options(iterations=1)).run(board.seconds)


if __name__ == "__main__":
    warm_up()
