"""Runs python-mip on the HiGHS solver.

Its default solver, CBC, is not used, because it has called solutions optimal that break
constraints.
"""

import gc
import math
from collections.abc import Callable, Sequence
from typing import Any

import cffi
import mip
import mip.highs

Values = Sequence[float]  # By variable index.

_IMPROVING_SOLUTION = 4  # kHighsCallbackMipImprovingSolution
_Status = mip.OptimizationStatus

# python-mip offers no callback for HiGHS. Without one, Stop would lose the best solution so far.
_ffi = cffi.FFI()
_ffi.cdef(
    """
    typedef void (*Callback)(int, const char*, const void*, void*, void*);
    int Highs_setCallback(void* highs, Callback callback, void* data);
    int Highs_startCallback(void* highs, int kind);
    int Highs_stopCallback(void* highs, int kind);
    const void* Highs_getCallbackDataOutItem(const void* data, const char* name);
    """
)
_library: Any = _ffi.dlopen(mip.highs.libfile)

# cffi looks each function up on first use, under a lock. If the garbage collector freed the first
# model during another such look-up, the thread would wait for its own lock for ever.
_ = mip.highs.highslib.Highs_destroy


def new_model() -> mip.Model:
    model = mip.Model(solver_name=mip.HIGHS)
    model.verbose, model.threads, model.max_mip_gap = 0, 1, 0
    return model


def only_to_prove(model: mip.Model) -> None:
    """Turns off presolve and the heuristics that look for solutions.

    In a model with thousands of routes and a tight cutoff, they take most of the time.
    """
    model.solver._set_string_option_value("presolve", "off")
    model.solver._set_double_option_value("mip_heuristic_effort", 0)
    for heuristic in ("feasibility_jump", "rins", "rens", "root_reduced_cost"):
        model.solver._set_bool_option_value(f"mip_heuristic_run_{heuristic}", False)


def require(model: mip.Model, *rows: Any) -> None:
    """Adds constraints to the model.

    A comparison of two plain numbers arrives as a bool: True is skipped, and False makes the model
    infeasible.
    """
    for row in rows:
        if row is False:
            model.add_constr(model.add_var(ub=0) >= 1)
        elif row is not True:
            model.add_constr(row)


def lower_bound(model: mip.Model, seconds: float, on_solution: Callable[[Values], None]) -> float:
    """Minimises a MIP, and returns the lower bound that the solver proved on its objective.

    The bound is infinity if no solution lies below the model's cutoff, and minus infinity if
    nothing was proven. Each better solution is passed to `on_solution` as it is found.
    """
    if seconds <= 0:
        return -math.inf
    model.add_var(
        var_type=mip.BINARY
    )  # So that HiGHS never takes it for an LP, which has no bound.

    def on_improvement(_kind: int, _message: Any, data: Any, _answer: Any, _own: Any) -> None:
        values = _library.Highs_getCallbackDataOutItem(data, b"mip_solution")
        on_solution(_ffi.unpack(_ffi.cast("double*", values), model.num_cols))

    callback, handle = _ffi.callback("Callback", on_improvement), model.solver._model
    _library.Highs_setCallback(handle, callback, _ffi.NULL)
    _library.Highs_startCallback(handle, _IMPROVING_SOLUTION)
    # Freeing any model resets HiGHS's scheduler. Inside the callback, that would hang this solve.
    gc.disable()
    try:
        status = model.optimize(max_seconds=seconds)
    finally:
        gc.enable()
        _library.Highs_stopCallback(handle, _IMPROVING_SOLUTION)
    # Every cost is at least 0, so “unbounded or infeasible” is infeasible.
    if status in (_Status.INFEASIBLE, _Status.UNBOUNDED):
        return math.inf
    if status in (_Status.OPTIMAL, _Status.FEASIBLE):
        on_solution([variable.x for variable in model.vars])
    if status in (_Status.OPTIMAL, _Status.FEASIBLE, _Status.NO_SOLUTION_FOUND):
        return float(model.solver.get_objective_bound())
    return -math.inf
