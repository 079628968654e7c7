"""The commands that bring data in, and that look after the store."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

import hhc_core as hhc
from hhc_core.cli.console import say, warn, with_positions
from hhc_core.files.disk import read_file, write_file
from hhc_core.files.sheets import files_at
from hhc_core.folders import data_folder
from hhc_core.geo.sources import on_map
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.importer import SourceSheet, imported, open_sources, read_lists
from hhc_core.imports.merging import changes
from hhc_core.model.faults import Fault, InputError
from hhc_core.model.schema.cautions import table_cautions
from hhc_core.model.text.sentences import counted
from hhc_core.model.text.vocabulary import same_name
from hhc_core.store import backups, erasure
from hhc_core.store.database import STORE_FILE
from hhc_core.store.store import Store


def serve(arguments: Namespace) -> int:
    from hhc_core.dashboard.runtime.server import serve as run_server  # Slow to import.

    return run_server(arguments.host, arguments.port)


def import_(arguments: Namespace) -> int:
    warnings: list[Fault] = []
    files = [file for path in arguments.files for file in files_at(path)]
    sources = [
        _as_told(source, arguments) for source in open_sources(files, warnings, arguments.encoding)
    ]
    lists = read_lists(sources, Conventions(arguments.window, arguments.parts))
    before = hhc.read_day(arguments.into).day if arguments.into else None
    is_week = arguments.week or bool(before and before.recurs and not arguments.date)
    try:
        day = imported(
            lists,
            before,
            date=arguments.date,
            as_week=is_week,
            keep_unlisted=arguments.keep_unlisted,
        )
    finally:
        warn([*warnings, *lists.report.warnings])
    for fault in lists.report.skipped:
        say(f"Skipped: {fault}")
    warn(
        replace(fault, message=f"Not imported. {fault.message}")
        for fault in lists.report.unreadable
    )
    placed = with_positions(day, arguments.osm, warns_of_all=not (day.travel or day.is_planar))
    day = on_map(
        placed, day.settings.street_map
    )  # The file must open on a machine without the map.
    warn(
        [
            *table_cautions(day),
            *["There are no workers yet. Import a staff list too."] * (not day.workers),
        ]
    )
    for change in changes(before, day) if before else ():
        say(f"{change.verb}: {change.what}" + f" ({change.detail})" * bool(change.detail))
    hhc.write_day(day, arguments.out)
    counts = (
        counted(len(getattr(day, f"{noun}s")), noun) for noun in ("care", "patient", "worker")
    )
    say(f"Wrote {arguments.out}: {', '.join(counts)}.")
    return 0


def backup(arguments: Namespace) -> int:
    store = _existing_store()
    _refuse_the_store(arguments.out)
    write_file(arguments.out, backups.backup_bytes(store), private=True)
    say(f"Wrote {arguments.out}: {counted(len(store.entries()), 'day')}.")
    return 0


def restore(arguments: Namespace) -> int:
    _refuse_the_store(arguments.backup)  # Read without its lock, it could be half written.
    content = read_file(arguments.backup, is_limited=False)
    days, kept = backups.restore(data_folder(), arguments.backup.name, content)
    say(f"Restored {counted(days, 'day')}. The old store is {kept}.")
    return 0


def erase(arguments: Namespace) -> int:
    store, wanted = _existing_store(), same_name(arguments.patient)
    found = [
        person
        for person in erasure.people(store)
        if wanted
        in {same_name(text) for r in person.records for text in (r.id, r.name, person.label)}
    ]
    if len(found) != 1:
        cause = (
            "Several patients match. Give one of these in full:"
            if found
            else "No patient has that name or id."
        )
        raise InputError(Fault(cause), *(Fault(person.label) for person in found))
    if arguments.yes:
        say(f"Erased from {counted(erasure.erase(store, found), 'revision')}.")
    else:
        say(f"This would erase {found[0].label} for good. Add --yes to do it.")
    return 0


def purge(arguments: Namespace) -> int:
    store = _existing_store()
    if arguments.yes:
        say(f"Deleted {counted(erasure.purge(store, arguments.before), 'day')}.")
    else:
        days = counted(len(erasure.old_days(store, arguments.before)), "day")
        say(f"This would delete {days} for good. Add --yes to do it.")
    return 0


def _refuse_the_store(path: Path) -> None:
    if path.resolve() == (data_folder() / STORE_FILE).resolve():
        raise InputError(Fault("That is the store itself. Choose another file."))


def _existing_store() -> Store:
    if not (data_folder() / STORE_FILE).is_file():
        raise InputError(Fault(f"Nothing is stored in “{data_folder()}”. Is HHC_DATA_DIR right?"))
    return Store(data_folder())


def _as_told(source: SourceSheet, arguments: Namespace) -> SourceSheet:
    layout = source.layout and replace(source.layout, is_day_first=arguments.is_day_first)
    return replace(source, layout=layout)
