"""The ILP of a day as an LP or MPS file, for those with a solver of their own."""

import json
import tempfile
from pathlib import Path

from hhc_core.geo.travel_times import travel_times
from hhc_core.model.day import Day
from hhc_core.model.faults import Fault, InputError
from hhc_core.solving.exact.ilp.paper import PaperModel
from hhc_core.solving.options import PaperSwitches
from hhc_core.solving.problem.compile import compile_day
from hhc_core.solving.problem.narrowing import within_reach

_COMMENT = {".lp": "\\", ".mps": "*"}
_MOST_SERVICES = 200


def model_bytes(day: Day, extension: str) -> bytes:
    """The file's contents. The model requires all cares but the optional and impossible ones.

    Its objective is the plan's cost. Comments at the top say what the variables stand for.
    """
    if (comment := _COMMENT.get(extension.lower())) is None:
        raise InputError(
            Fault(f"A model is written as {' or '.join(_COMMENT)}, not as “{extension}”.")
        )
    problem = compile_day(day, travel_times(day))
    if len(problem.services) > _MOST_SERVICES:
        raise InputError(Fault(f"The ILP is written for days of up to {_MOST_SERVICES} services."))
    problem = within_reach(problem)
    ilp = PaperModel(problem, PaperSwitches(symmetry=False), serves_all=True)
    ilp.model.objective = ilp.cost * (problem.ticks_per_minute / problem.units_per_cost)
    key = [
        "x_k_i_j: worker k goes from i straight to j, where h is home.",
        "t_i: the start of i, in minutes.",
    ]
    key += [f"worker {k}: {json.dumps(duty.id)}" for k, duty in enumerate(problem.duties)]
    for i, task in enumerate(problem.tasks):
        role = (
            f"the break of worker {task.owner}"
            if task.is_break
            else "pause"
            if task.is_pause
            else f"position {task.position}"
            if problem.workers_for(i)
            else "left out"
        )
        key.append(f"task {i}: {json.dumps(task.id)}, {role}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"model{extension.lower()}")
        ilp.model.solver.write(str(path))
        return "".join(f"{comment} {line}\n" for line in key).encode() + path.read_bytes()
