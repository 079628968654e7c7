"""The first solve on a machine, and the cache that spares all later ones the compiler."""

import os
import threading

import pytest
from filelock import FileLock

import hhc_core as hhc
from hhc_core.solving import methods, solve, warm_up
from hhc_core.solving.numba_tools import cache
from tests.days import ANSWERS, case, sample


@pytest.fixture
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    cache.cache_folder.cache_clear()
    yield tmp_path / "cache"
    cache.cache_folder.cache_clear()


@pytest.fixture
def waits(empty_cache, monkeypatch):
    """The kernels that a solve waits for, while the compiler seems never to finish."""
    groups = []
    monkeypatch.setattr(solve, "start_compiling", lambda: None)
    monkeypatch.setattr(solve, "load_kernels", groups.append)
    return groups


def test_a_small_day_is_planned_without_the_kernels(waits):
    plan = hhc.solve(case("mixed-03"), hhc.Options(time_limit=120))
    assert (plan.status, plan.cost, waits) == ("optimal", ANSWERS["mixed-03"]["cost"], [])


@pytest.mark.parametrize("options", [{"method": "search"}, {"iterations": 10}])
def test_a_search_that_is_asked_for_waits(options):
    assert solve.needs_kernels(sample("small_day"), hhc.Options(**options))


def test_a_large_day_waits():
    assert solve.needs_kernels(sample("agency_day"), hhc.Options())


def test_no_care_is_left_out_because_the_kernels_were_late(waits, monkeypatch):
    monkeypatch.setattr(solve, "paper", lambda *_: None)
    monkeypatch.setitem(methods.METHODS, "auto", methods.paper)
    plan = hhc.solve(sample("small_day"), hhc.Options(time_limit=120))
    assert (plan.complete, waits) == ("found", ["pricing", "search"])


def test_one_process_compiles_and_the_other_waits(empty_cache, monkeypatch):
    calls, held = [], threading.Event()
    monkeypatch.setitem(warm_up._FIRST_CALLS, "search", lambda: calls.append(held.is_set()))
    cache.cache_folder().mkdir(parents=True)
    second = threading.Thread(target=warm_up.load_kernels.__wrapped__, args=("search",))
    with FileLock(cache.note("search", "lock")):
        held.set()
        second.start()
        second.join(0.3)
        held.clear()
    second.join()
    assert calls == [False]
    assert cache.is_compiled("search")
    assert not cache.is_compiled()


def test_the_key_covers_constants_from_outside_the_kernels():
    names = {"/".join(file.parts[-2:]) for file in cache.compiled_sources()}
    assert {
        "problem/__init__.py",
        "kernels/trail.py",
        "pricing/heap.py",
        "numba_tools/bare.py",
    } <= names
    assert "search/run.py" not in names


def test_old_caches_go_and_nothing_else(empty_cache):
    own = cache.cache_folder().name
    gone = [f"{own[:-16]}{'0' * 16}", f"kernels-{'1' * 8}-{'0' * 16}", "a" * 16]
    kept = [own, f"kernels-{'2' * 8}-{'0' * 16}", "b" * 16, "another_program"]
    for name in (*gone, *kept):
        (empty_cache / name).mkdir(parents=True)
    os.utime(empty_cache / gone[1], (0, 0))
    (empty_cache / gone[2] / "kernels_1").mkdir()
    (empty_cache / gone[2] / "kernels_1" / "annealing.fill.nbi").touch()
    cache.remove_old_caches()
    assert {folder.name for folder in empty_cache.iterdir()} == set(kept)
