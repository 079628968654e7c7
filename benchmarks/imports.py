"""A week of 2,000 visits, from a list to a stored week."""

import datetime
import random
import tempfile
import time
from pathlib import Path

from benchmarks.common import Settings, head, row
from hhc_core.files.csv_text import write_csv
from hhc_core.files.workbook import write_workbook
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.importer import imported, open_sources, read_lists
from hhc_core.model.day import Day
from hhc_core.model.text.clock import clock
from hhc_core.store.store import Store

_VISITS, _PATIENTS = 2000, 150


def imports(settings: Settings) -> None:
    rng = random.Random(settings.seed)
    grid = [["Client", "Address", "Date", "Start", "Hours", "Call type", "Carer"]]
    for number in range(_VISITS):
        patient, date = number % _PATIENTS, datetime.date(2027, 3, 8 + number % 7)
        start, hours = clock(rng.randrange(420, 1260, 15)), rng.choice(("0.25", "0.5", "1"))
        grid.append(
            [
                f"Client {patient}",
                f"{patient} Mill Road",
                f"{date:%d/%m/%Y}",
                start,
                hours,
                "Call",
                f"Carer {number % 40}",
            ]
        )
    head("File", "Visits, with teams joined", "Read and stored, s", "Merged again, s")
    with tempfile.TemporaryDirectory() as folder:
        store = Store(Path(folder))
        for file in (("week.csv", write_csv(grid)), ("week.xlsx", write_workbook({"Week": grid}))):
            week: Day | None = None
            seconds = []
            for _ in range(2):
                began = time.perf_counter()
                week = imported(
                    read_lists(open_sources([file], []), Conventions()), week, as_week=True
                )
                store.create("Week", week, "Imported")
                seconds.append(time.perf_counter() - began)
            row(file[0], week and len(week.cares), *seconds)
