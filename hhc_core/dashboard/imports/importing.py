"""The Import page: files in, a preview, and then a new or an updated day."""

import datetime
from collections import Counter
from dataclasses import dataclass
from functools import partial

import streamlit as st

from hhc_core.dashboard import session, ui
from hhc_core.dashboard.edit.listing import listing
from hhc_core.dashboard.imports import columns
from hhc_core.files.day_reader import settings_stated_in
from hhc_core.files.encodings import CODE_PAGES
from hhc_core.files.sheets import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, NamedBytes
from hhc_core.geo.addresses.locating import located_on_its_map, with_a_fitting_map
from hhc_core.imports.conventions import PARTS_OF_THE_DAY, WINDOW_MINUTES, Conventions, parse_parts
from hhc_core.imports.importer import Lists, SourceSheet, imported, open_sources, read_lists
from hhc_core.imports.merging import changes
from hhc_core.model.aims import keeping_aim, with_starting_aim
from hhc_core.model.day import Day
from hhc_core.model.editing.differences import rebased
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema import limits
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.schema.cells import Windows
from hhc_core.model.text.sentences import counted, date_text
from hhc_core.store.store import Stored

FILE_TYPES = [*WORKBOOK_SUFFIXES, *TEXT_SUFFIXES, ".zip"]
_MOST_CHANGES_SHOWN = 1000


@dataclass(frozen=True)
class _Target:
    words: str
    stored: Stored | None = None
    is_copy: bool = False


def hand_over(files: list[NamedBytes]) -> None:
    st.session_state["handed_over"] = files
    session.go_to("imports")


def page() -> None:
    ui.title("Import your own lists", "Visits, staff or patients, as your agency keeps them.")
    session.show_messages()
    files = _files()
    conventions, code_page = _options()
    if not files:
        return
    found, warnings = session.remembered(
        "sources", (files, code_page), partial(_opened, files, code_page)
    )
    sources = list(filter(None, (columns.corrected(source, n) for n, source in enumerate(found))))
    lists = read_lists(sources, conventions)
    ui.heading("What was read")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        target = _target(lists)
        day = _result(lists, target)
        pressed = st.button("Import", type="primary", icon=":material/check:")
    _preview(lists, target, day, warnings)
    if pressed:
        _keep(sources, conventions, target, day, is_week=_is_week(lists, target))


def _files() -> list[NamedBytes]:
    state, (left, right) = st.session_state, st.columns(2)
    round_ = state.get("imports", 0)
    uploads = left.file_uploader(
        "One or more files",
        FILE_TYPES,
        accept_multiple_files=True,
        max_upload_size=limits.FILE_BYTES // limits.MEGABYTE,
        key=f"lists-{round_}",
    )
    pasted = right.text_area(
        "Or paste rows from a spreadsheet, with their header", height=96, key=f"pasted-{round_}"
    )
    if handed := state.get("handed_over", []):
        with st.container(horizontal=True, vertical_alignment="center"):
            ui.text(", ".join(name for name, _ in handed), lead="From the Start page:")
            st.button("Remove", type="tertiary", on_click=state.pop, args=("handed_over",))
    files = [*handed, *((upload.name, upload.getvalue()) for upload in uploads)]
    return files + [("Pasted rows.txt", pasted.encode())] * bool(pasted.strip())


def _options() -> tuple[Conventions, str]:
    window, parts = session.store().preference("conventions", (WINDOW_MINUTES, PARTS_OF_THE_DAY))
    with st.expander("Windows, parts of the day and accents"), st.container(horizontal=True):
        window = st.number_input("Minutes either side of a planned time", 0, 720, int(window))
        typed = st.text_input("Starts for morning, lunch, tea and bed", Windows().show(parts))
        page = st.selectbox(
            "Letters, if accents look wrong",
            CODE_PAGES,
            None,
            CODE_PAGES.__getitem__,
            placeholder="Detect",
        )
    try:
        return Conventions(window, parse_parts(typed)), page or ""
    except ValueError:
        raise InputError(Fault(f"The parts of the day are four {Windows.expected}.")) from None


def _opened(files: list[NamedBytes], code_page: str) -> tuple[list[SourceSheet], list[Fault]]:
    warnings: list[Fault] = []
    return open_sources(files, warnings, code_page), warnings


def _target(lists: Lists) -> _Target:
    targets = [_Target("A new standing week" if lists.is_week else "A new day")]
    if stored := session.current_day():
        name = " · ".join(filter(None, (stored.entry.name, date_text(stored.entry.date))))
        if stored.entry.week:
            week = session.store().load(stored.entry.week)
            targets.append(_Target(f"Update the standing week “{week.entry.name}”", week))
        targets.append(_Target(f"Update “{name}”", stored))
        if not stored.entry.is_week:
            targets.append(_Target(f"An updated copy of “{name}”", stored, is_copy=True))
    is_whole = bool(lists.visits) or {"patients", "workers", "cares"} <= lists.tables.keys()
    index = 0 if is_whole or not stored else 1
    return targets[
        st.selectbox("Import as", range(len(targets)), index, lambda n: targets[n].words, width=480)
    ]


def _is_week(lists: Lists, target: _Target) -> bool:
    return (
        target.stored.entry.is_week if target.stored else lists.is_week or lists.has_standing_tables
    )


def _result(lists: Lists, target: _Target) -> Day:
    stored, is_week = target.stored, _is_week(lists, target)
    date = stored.entry.week_date if stored and not target.is_copy else None
    if stored and not is_week and date is None and (lists.is_week or target.is_copy):
        usual = next(iter(lists.dates), stored.entry.date or datetime.date.today())
        usual = stored.entry.date if stored.entry.date in lists.dates else usual
        date = st.date_input("For the date", usual, format="YYYY-MM-DD", width=150)
    elif stored and not (is_week or lists.visits):
        date = stored.entry.date  # A staff list does not move the day.
    keeps = bool(stored) and st.checkbox("Keep what is no longer listed")
    day = imported(
        lists, stored.day if stored else None, date=date, as_week=is_week, keep_unlisted=keeps
    )
    if stored:
        day = keeping_aim(stored.day, day)
    else:
        stated = settings_stated_in(lists.tables.get("settings", ()))
        day = with_starting_aim(day, stated, is_week=is_week)
    place = located_on_its_map if stored else with_a_fitting_map
    return session.remembered("imported", day, partial(place, day))


def _preview(lists: Lists, target: _Target, day: Day, warnings: list[Fault]) -> None:
    report = lists.report
    if report.unreadable:
        ui.note(
            "error",
            f"{counted(len(report.unreadable), 'row')} could not be read, and will be missing:",
            report.unreadable,
        )
    if report.skipped:
        ui.note("info", f"{counted(len(report.skipped), 'row')} skipped:", report.skipped)
    if told := dict.fromkeys(
        [*warnings, *report.warnings, *(c.message for c in table_cautions(day))]
    ):
        ui.note("warning", "Worth a look:", told)
    if target.stored:
        found = list(changes(target.stored.day, day))
        counts = Counter(change.verb for change in found)
        ui.figures((verb, str(counts[verb])) for verb in ("Added", "Changed", "Gone"))
        found.sort(key=lambda change: change.verb != "Gone")
        if found:
            ui.table(
                ("", "Table", "What", "How"),
                (vars(c).values() for c in found[:_MOST_CHANGES_SHOWN]),
            )
        return
    ui.figures(
        (name, str(len(rows)))
        for name, rows in (
            ("Visits", day.cares),
            ("Patients", day.patients),
            ("Workers", day.workers),
        )
    )
    for table in ("cares", "workers"):
        if getattr(day, table):
            st.dataframe(listing(day, table), hide_index=True)


def _keep(
    sources: list[SourceSheet],
    conventions: Conventions,
    target: _Target,
    day: Day,
    *,
    is_week: bool,
) -> None:
    store, stored, state = session.store(), target.stored, st.session_state
    if stored and not target.is_copy:
        day_id = stored.entry.id
        store.edit(
            day_id,
            "Imported a list",
            lambda now: day if now == stored.day else rebased(stored.day, day, now),
        )
        session.tell("good", "The list is merged in. Undo takes it out again.")
    else:
        visits = (s.name for s in sources if s.layout and s.layout.kind == "visits")
        name = stored.entry.name if stored else next(visits, sources[0].name)
        day_id = store.create(name, day, "Imported", is_week=is_week)
    columns.remember(sources)
    store.prefer("conventions", (conventions.window, conventions.parts))
    state.update(imports=state.get("imports", 0) + 1, handed_over=[])
    session.go_to("week" if is_week else "plan", day_id)
