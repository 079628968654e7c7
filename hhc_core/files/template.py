"""A blank workbook to fill in, with an example row in each table and a sheet that explains them."""

from hhc_core.files.day_reader import GUIDE_SHEET
from hhc_core.files.day_writer import day_grids
from hhc_core.files.workbook import write_workbook
from hhc_core.model.aims import PLANNING_SETTINGS
from hhc_core.model.day import Day
from hhc_core.model.schema.columns import columns_of
from hhc_core.model.tables import (
    TABLES,
    Care,
    Constraint,
    Patient,
    Pause,
    Place,
    Settings,
    Skill,
    Travel,
    Worker,
)


def template_bytes() -> bytes:
    guide = [("sheet", "column", "required", "meaning", "what to type")]
    tables: dict[str, type] = {**TABLES, "settings": Settings}
    for table, row_type in tables.items():
        guide += [
            (table, column.header, "yes" * column.required, column.help, column.kind.expected)
            for column in columns_of(row_type)
        ]
    grids = day_grids(_example(), unused="all")
    # Left blank, these let the dashboard give the day its starting aim and break.
    grids["settings"] = [
        (name, "" if name in PLANNING_SETTINGS else value) for name, value in grids["settings"]
    ]
    return write_workbook(grids | {GUIDE_SHEET: guide})


def _example() -> Day:
    doses = tuple(
        Care(
            id=care_id,
            patient="P1",
            name="Insulin",
            skills=(("nurse",),),
            duration=15,
            earliest_start=hour * 60,
            latest_start=(hour + 1) * 60,
        )
        for care_id, hour in (("C1", 8), ("C2", 13))
    )
    nurse = Worker(
        id="W1",
        name="Example nurse",
        lat=47.38,
        lon=0.69,
        skills=("nurse",),
        shift_start=7 * 60,
        shift_end=15 * 60,
    )
    return Day(
        patients=(Patient(id="P1", name="Example patient", lat=47.394, lon=0.684),),
        workers=(nurse,),
        places=(Place(id="office", name="Example office", lat=47.39, lon=0.7),),
        skills=(Skill(id="nurse", covers=("aide",)),),
        cares=doses,
        pauses=(Pause(id="lunch", worker="W1", duration=30, earliest_start=690, latest_start=750),),
        constraints=(Constraint(kind="gap", cares=("C1", "C2"), min_minutes=240),),
        travel=(Travel(origin="W1", destination="P1", minutes=6),),
    )
