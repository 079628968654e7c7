"""Kills a writer at seeded moments, and checks the store after each. It forks, so it runs alone."""

import os
import random
import signal
import sys
import time
from dataclasses import replace
from itertools import count
from pathlib import Path

import hhc_core as hhc
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.importer import imported, open_sources, read_lists
from hhc_core.store.store import Store
from tests.days import care, small_day

OPTIONS = hhc.Options(method="search", iterations=20)


def act(store, day_id, name, kind):
    """Each kind leaves `name` in the history, and in the day or its plan."""
    if kind == "edit":
        store.edit(day_id, name, lambda day: replace(day, cares=(care("C", name=name),)))
    elif kind == "import":
        sources = open_sources(
            [("v.csv", f"Client,Care,Start,Mins\nP,{name},9:00,30".encode())], []
        )
        store.edit(day_id, name, lambda day: imported(read_lists(sources, Conventions()), day))
    else:
        day = store.load(day_id).day
        store.keep_plan(day_id, name, day, replace(hhc.solve(day, OPTIONS), travel_source=name))


def main(folder, kills):
    day_id = Store(folder).create("Day", small_day(care("C")), "Made")
    for kind in ("edit", "import", "solve"):  # Loads all code, so that the kills meet the work.
        act(Store(folder), day_id, kind, kind)
    confirmed, torn = set(), 0
    for seed in range(kills):
        rng, (reading, writing) = random.Random(seed), os.pipe()
        if (child := os.fork()) == 0:
            try:
                store = Store(folder)
                for step in count():
                    act(
                        store,
                        day_id,
                        f"{seed}x{step}",
                        rng.choice(("edit", "edit", "import", "solve")),
                    )
                    os.write(writing, f"{seed}x{step} ".encode())
            finally:
                os._exit(1)
        os.close(writing)
        time.sleep(rng.uniform(0, 0.06))
        os.kill(child, signal.SIGKILL)
        assert os.waitpid(child, 0)[1] == signal.SIGKILL
        with os.fdopen(reading) as pipe:
            confirmed |= set(pipe.read().split())
        torn += (folder / "store.sqlite-journal").exists()
        store = Store(folder)
        history, stored = store.history(day_id, 10**6), store.load(day_id)
        assert confirmed <= {revision.summary for revision in history}
        assert history[0].summary in (stored.day.cares[0].name, stored.plan.travel_source)
        assert hhc.check(stored.planned_day, stored.plan).holds
    print(len(confirmed), torn)


if __name__ == "__main__":
    main(Path(sys.argv[1]), int(sys.argv[2]))
