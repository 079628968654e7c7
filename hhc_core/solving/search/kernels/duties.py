"""Who is on duty on a task's date, and what they charge for it."""

from hhc_core.solving.numba_tools.compiler import inlined
from hhc_core.solving.problem import FORBIDDEN
from hhc_core.solving.search.kernels.state import NONE, ProblemData


@inlined
def duty_for(data: ProblemData, task: int, person: int) -> int:
    """The person's duty on the task's date, or NONE."""
    return int(data.duty_on[person, data.nodes[task].date])


@inlined
def fee_of(data: ProblemData, task: int, worker: int) -> int:
    return int(data.fees[task, data.duties[worker].person])


@inlined
def may_do(data: ProblemData, task: int, worker: int) -> bool:
    if worker == NONE or not data.duties[worker].is_in_play:
        return False
    return fee_of(data, task, worker) != FORBIDDEN
