"""Files as people save them, damaged files, and files beyond the limits."""

import csv
import datetime
import io
import random
import shutil
import subprocess
import zipfile
from contextlib import suppress
from dataclasses import replace

import pytest
import xlwt
from odf import opendocument, table, text
from openpyxl import Workbook

import hhc_core as hhc
from hhc_core.files import workbook
from hhc_core.files.archive import zip_bytes
from hhc_core.files.day_file import day_bytes, parse_day
from hhc_core.files.day_writer import day_grids
from hhc_core.files.plan_file import parse_plan, plan_bytes
from hhc_core.files.workbook import workbook_bytes
from hhc_core.imports.conventions import Conventions
from hhc_core.imports.importer import imported, open_sources, read_lists
from hhc_core.model.schema import limits
from hhc_core.model.schema.cells import Clock, Minutes
from hhc_core.model.tables import Patient
from tests.days import HOSTILE, QUICK, ROOT, care, random_day, sample, small_day
from tests.model.test_week import WEEK

DAY = sample("small_day")


def as_csv(grid, separator=","):
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator).writerows(grid)
    return lines.getvalue()


def as_xls(grids):
    book, buffer = xlwt.Workbook(), io.BytesIO()
    for name, grid in grids.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(grid):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    book.save(buffer)
    return buffer.getvalue()


def as_ods(grids, repeated=1):
    book, buffer = opendocument.OpenDocumentSpreadsheet(), io.BytesIO()
    for name, grid in grids.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for cells in grid:
            sheet.addElement(row := table.TableRow(numberrowsrepeated=repeated))
            for content in cells:
                cell = table.TableCell(
                    valuetype="string", numbercolumnsrepeated=min(repeated, 16000)
                )
                cell.addElement(text.P(text=content))
                row.addElement(cell)
    book.write(buffer)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "spelling", ["8:30", "8h30", "08.30", "8:30 AM", "8.30am", "08:30:00", "8 H 30"]
)
def test_times(spelling):
    assert Clock().parse(spelling) == 510


@pytest.mark.parametrize(
    "spelling", ["45", "45,0", "0:45", "00:45:00", "PT45M", "0h45", "45 min", "0,75 h"]
)
def test_durations(spelling):
    assert Minutes().parse(spelling) == 45


@pytest.mark.parametrize(
    ("kind", "spelling"), [(Clock, "8"), (Clock, "8.5"), (Clock, "0.25"), (Minutes, "45:00")]
)
def test_a_cell_with_two_readings_is_refused(kind, spelling):
    with pytest.raises(ValueError, match=spelling):
        kind().parse(spelling)


@pytest.mark.parametrize(
    "save",
    [
        lambda grid: as_csv(grid).encode("utf-16-be"),
        lambda grid: as_csv(grid, ";").encode("cp1252"),
        lambda grid: as_csv(grid, "\t").replace("\r\n", "\r").encode("utf-32"),
        lambda grid: as_csv([["Our data, week 9"], [], *grid, ["Total", "", "12"]], ";").encode(),
        lambda grid: as_csv([[f" {cell.title()} " for cell in grid[0]], *grid[1:]]).encode(),
    ],
)
def test_every_table_reads_the_same_however_it_was_saved(save):
    files = {f"Monday/{name.title()}.CSV": save(grid) for name, grid in day_grids(DAY).items()}
    finder = files | {"__MACOSX/Monday/._cares.csv": b"\0\5", "Monday/.DS_Store": b"\0"}
    assert parse_day([("day.zip", zip_bytes(finder))]).day == DAY


@pytest.mark.parametrize(("name", "save"), [("day.xls", as_xls), ("day.ods", as_ods)])
def test_other_workbooks_open(name, save):
    assert parse_day([(name, save(day_grids(DAY)))]).day == DAY


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", ["Zoé Müller", "Åsa Öberg"]),
        ("cp1251", ["Ирина Петрова", "Сергей Иванов"]),
        ("cp1250", ["Małgorzata Wiśniewska", "Paweł Dąbrowski"]),
    ],
)
def test_a_code_page_is_detected_and_reported(page, names):
    day = small_day(patients=tuple(Patient(id=f"P{n}", name=name) for n, name in enumerate(names)))
    files = [(f"{name}.csv", as_csv(grid).encode(page)) for name, grid in day_grids(day).items()]
    reading = parse_day(files)
    assert (reading.day, "not Unicode" in str(reading.warnings[0])) == (day, True)


def test_a_code_page_can_be_named_where_a_few_words_cannot_tell():
    day = small_day(patients=(Patient(id="P", name="山田 太郎"),))
    files = [(f"{name}.csv", as_csv(grid).encode("cp932")) for name, grid in day_grids(day).items()]
    assert parse_day(files, "cp932").day == day


def test_a_stray_byte_in_utf8_is_named_and_not_taken_for_a_code_page():
    with pytest.raises(hhc.InputError, match="row 3: This line is damaged"):
        parse_day([("patients.csv", "id,name\nP,Zoé Müller-Åström\nQ,".encode() + b"\xe9")])


def test_a_large_workbook_is_read_apart(monkeypatch):
    whole = day_bytes(sample("agency_day"), ".xlsx")
    monkeypatch.setattr(workbook, "_MANY_TAGS", 2000)
    monkeypatch.setattr(workbook, "_texts", None)
    assert parse_day([("day.xlsx", whole)]).day == sample("agency_day")


def test_spreadsheet_cells_read_as_they_are_shown():
    book = Workbook()
    book.active.append(["Client ID", "Date", "Start", "Duration"])
    book.active.append([7, datetime.date(2027, 3, 1), 8.3, datetime.timedelta(minutes=45)])
    book.active["A2"].number_format, book.active["C2"].number_format = "000", "0.00"
    day = imported(read_lists(open_sources([("v.xlsx", workbook_bytes(book))], []), Conventions()))
    (visit,) = day.cares
    assert (visit.patient, visit.earliest_start, visit.duration, day.settings.date.month) == (
        "007",
        480,
        45,
        3,
    )


def test_a_header_may_name_the_unit_in_our_own_format():
    files = {
        f"{name}.csv": as_csv(grid)
        for name, grid in day_grids(small_day(care("C", duration=2))).items()
    }
    files["cares.csv"] = files["cares.csv"].replace("duration", "Duration (hours)")
    assert (
        parse_day([(name, text.encode()) for name, text in files.items()]).day.cares[0].duration
        == 120
    )


@pytest.mark.skipif(not shutil.which("soffice"), reason="LibreOffice is not installed.")
@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_a_workbook_survives_libreoffice(tmp_path, kind):
    odd = Patient(id="007", name=HOSTILE, notes="a\n b", phone="+33  1", address="1/2")
    days = [random_day(seed, cares=8) for seed in range(6)]
    days = [WEEK, DAY, *(replace(day, patients=(*day.patients, odd)) for day in days)]
    for number, day in enumerate(days):
        hhc.write_day(day, tmp_path / f"{number}.xlsx")
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/profile", "--headless"]
    command += ["--convert-to", kind, "--outdir", tmp_path / "saved", *tmp_path.glob("*.xlsx")]
    subprocess.run(command, check=True, capture_output=True)
    assert [hhc.read_day(tmp_path / "saved" / f"{n}.{kind}").day for n in range(len(days))] == days


def damaged(content, rng):
    content = bytearray(content)
    for _ in range(rng.choice((1, 2, 8))):
        at = rng.randrange(len(content))
        piece = rng.choice(
            (
                b"",
                rng.randbytes(1),
                b'"',
                b",",
                b"\n",
                b"-1",
                b"9" * 30,
                b"\xc2\xb2",
                b"null",
                b"[]",
            )
        )
        content[at : at + rng.choice((0, 1, 5))] = piece
    return bytes(content[: rng.choice((len(content),) * 5 + (rng.randrange(len(content)),))])


def damaged_inside(content, rng):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = rng.choice(sorted(name for name, part in parts.items() if part))
    return zip_bytes(parts | {name: damaged(parts[name], rng)})


def refusals(read, contents):
    """Any error but our own fails the test."""
    count = 0
    for content in contents:
        count += 1
        with suppress(hhc.InputError):
            read(content)
            count -= 1
    return count


@pytest.mark.parametrize(
    ("suffix", "tries"), [(".zip", 300), (".xlsx", 25), (".xls", 6), (".ods", 4)]
)
def test_a_damaged_day_gives_only_our_own_error(suffix, tries):
    savers = {".xls": as_xls, ".ods": as_ods}
    whole = savers[suffix](day_grids(WEEK)) if suffix in savers else day_bytes(WEEK, suffix)
    rng, inside = random.Random(suffix), damaged if suffix == ".xls" else damaged_inside
    contents = (damage(whole, rng) for _ in range(tries) for damage in (damaged, inside))
    assert refusals(lambda content: parse_day([(f"day{suffix}", content)]), contents) > 0


@pytest.mark.parametrize(
    "path", sorted((ROOT / "tests" / "lists").glob("*.csv")), ids=lambda p: p.name
)
def test_a_damaged_list_gives_only_our_own_error(path):
    def read(content):
        imported(read_lists(open_sources([(path.name, content)], []), Conventions()), as_week=True)

    rng = random.Random(path.name)
    assert refusals(read, (damaged(path.read_bytes(), rng) for _ in range(300))) > 0


def test_a_damaged_plan_gives_only_our_own_error():
    whole, rng = plan_bytes(hhc.solve(DAY, QUICK)), random.Random(0)
    contents = (damaged(whole, rng) for _ in range(400))
    assert refusals(lambda content: hhc.check(DAY, parse_plan("plan", content)), contents) > 0


@pytest.mark.parametrize(
    ("name", "make", "cause"),
    [
        ("cares.csv", lambda: b"x" * (limits.FILE_BYTES + 1), "larger than 50 MB"),
        ("cares.csv", lambda: b"x\n" * (limits.ROWS + 1), "500,000 rows"),
        ("cares.csv", lambda: b"," * (limits.CELLS + 1), "3,000,000 cells"),
        ("day.json", lambda: b"[" + b"{}," * (limits.CELLS + 1), "3,000,000 cells"),
        (
            "day.zip",
            lambda: zip_bytes({"cares.csv": bytes(limits.UNPACKED_BYTES + 1)}),
            "unpacks to",
        ),
        (
            "day.xlsx",
            lambda: zip_bytes({"sheet.xml": bytes(limits.UNPACKED_BYTES + 1)}),
            "unpacks to",
        ),
        ("day.xlsx", lambda: zip_bytes({"xl/styles.xml": b"<font/>" * 600_000}), "500,000 entries"),
        ("day.ods", lambda: as_ods({"cares": [["x"]]}, repeated=1_000_000), "too large|limit"),
    ],
)
def test_a_file_beyond_a_limit_is_refused_by_it(name, make, cause):
    with pytest.raises(hhc.InputError, match=cause):
        parse_day([(name, make())])


def test_a_day_beyond_the_limit_of_services_is_refused():
    with pytest.raises(hhc.InputError, match="the limit is 10,000"):
        small_day(*(care(f"C{n}", needs="any+any") for n in range(limits.SERVICES // 2 + 1)))
