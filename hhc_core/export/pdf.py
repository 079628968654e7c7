"""PDF, set by Typst. Text reaches its templates as JSON data, and so is never markup."""

import datetime
import io
import json
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import typst

from hhc_core.export.pictures import navigation_links, qr_code, sketch
from hhc_core.export.sheets import Printout, RouteSheet, RouteSheets, SheetLine
from hhc_core.model.faults import Fault
from hhc_core.model.text.clock import clock
from hhc_core.model.text.sentences import counted, listed

_TEMPLATES = Path(__file__).with_name("templates")
TYPST_PAPERS = {"a4": "a4", "letter": "us-letter"}
_LONG_WORD = re.compile(r"[!-,.0-~À-ӿ]{25,}")
_LINE_FIELDS = (
    "kind",
    "number",
    "time",
    "what",
    "where",
    "address",
    "phone",
    "window",
    "company",
    "notes",
    "drive",
)
_MOST_LEFT_OUT_NAMED = 6


def routes_pdf(sheets: RouteSheets, paper: str, warnings: list[Fault]) -> bytes:
    office = sheets.for_the_office
    if not (office or sheets.sheets):
        office = ["There is no route to print."]
    data = {
        "sheets": [_route(sheet, sheets.is_planar) for sheet in sheets.sheets],
        "office": office,
    }
    return typeset("routes", [data], sheets, paper, warnings)


def patients_pdf(sheets: RouteSheets, paper: str, warnings: list[Fault]) -> bytes:
    data = {
        "schedules": [
            {"name": s.name, "address": s.address, "visits": s.visits} for s in sheets.schedules
        ]
    }
    return typeset("patients", [data], sheets, paper, warnings)


def overview_pdf(sheets: RouteSheets, paper: str, warnings: list[Fault]) -> bytes:
    lines = [line for sheet in sheets.sheets for line in sheet.lines]
    first = int(min((line.start for line in lines), default=480) // 60)
    last = int(max((line.end for line in lines), default=960) // 60) + 1
    left_out = listed((care for care, _ in sheets.left_out), _MOST_LEFT_OUT_NAMED)

    def share(minute: float) -> float:
        return (minute / 60 - first) / (last - first)

    data = {
        "hours": [clock(60 * hour)[:2] for hour in range(first, last)],
        "left_out": f"{counted(len(sheets.left_out), 'visit')} left out: {left_out}."[:500]
        if left_out
        else "",
        "rows": [
            {
                "name": sheet.name[:40],
                "code": sheet.code,
                "colour": sheet.colour,
                "out": [share(sheet.lines[0].start), share(sheet.lines[-1].end)]
                if sheet.lines
                else [0, 0],
                "bars": [
                    (share(line.start), share(line.end), line.where[:40] if line.number else "")
                    for line in sheet.lines
                    if line.end > line.start
                ],
            }
            for sheet in sheets.sheets
        ],
    }
    return typeset("overview", [data], sheets, paper, warnings)


def font_warnings(text: str) -> list[Fault]:
    """Typst prints an empty box for a letter that no font has, and says nothing."""
    by_script: dict[str, str] = {}
    for letter in sorted(set(text)):
        if letter > "ſ" and letter.isprintable() and unicodedata.category(letter)[0] in "LNS":
            script = unicodedata.name(letter, "Unnamed").split()[0]
            script = "symbols and emoji" if unicodedata.category(letter)[0] == "S" else script
            by_script[script] = by_script.get(script, "") + letter
    return [
        Fault(
            f"A font for {_script_name(script)} is missing, so some of “{letters[:8]}” print as "
            f"boxes. Install one, such as {_noto_font(script)}, and start the program again."
        )
        for script, letters in by_script.items()
        if not _can_print(letters)
    ]


def line_texts(line: SheetLine) -> dict[str, str]:
    return {name: getattr(line, name) for name in _LINE_FIELDS}


def _route(sheet: RouteSheet, is_planar: bool) -> dict[str, Any]:
    links = [] if is_planar else navigation_links(sheet)
    return {
        **{name: getattr(sheet, name) for name in ("name", "code", "colour", "shift", "totals")},
        "hours": sheet.hours,
        "lines": [line_texts(line) for line in sheet.lines],
        "sketch_svg": sketch(sheet, is_planar=is_planar),
        "codes": [{"caption": caption, "qr_svg": qr_code(link)} for caption, link in links],
    }


def typeset(
    template: str,
    parts: Sequence[dict[str, Any]],
    sheets: Printout,
    paper: str,
    warnings: list[Fault],
) -> bytes:
    """Typst needs megabytes for each page, so a long document is set in parts and then joined."""
    missing = font_warnings(json.dumps(parts, ensure_ascii=False))
    warnings += missing
    page = {
        "paper": TYPST_PAPERS[paper],
        "dateline": sheets.dateline,
        "printed": f"{datetime.datetime.now():%d %b %H:%M}",
        "source": sheets.travel_source,
        "warnings": [
            *filter(None, [sheets.warning]),
            *["Some letters lack a font. Ask the office."] * bool(missing),
        ],
    }
    source = str(_TEMPLATES / f"{template}.typ")
    inputs = ({"data": json.dumps(_breakable(part | page))} for part in parts)
    pdfs = (typst.compile(source, font_paths=_fonts(), sys_inputs=i, format="pdf") for i in inputs)
    return next(pdfs) if len(parts) == 1 else _joined(pdfs, sheets.dateline)


def _joined(pdfs: Iterator[bytes], title: str) -> bytes:
    from pypdf import PdfWriter  # Slow to import.

    writer, buffer = PdfWriter(), io.BytesIO()
    for pdf in pdfs:
        writer.append(io.BytesIO(pdf))
    writer.add_metadata({"/Title": title})
    writer.write(buffer)
    return buffer.getvalue()


def _breakable(value: Any) -> Any:
    """A word wider than its column would run over its neighbours."""
    if isinstance(value, str):
        return _LONG_WORD.sub(lambda word: "\u200b".join(_pieces(word[0])), value)
    if isinstance(value, dict):
        return {
            key: part if key.endswith("_svg") or key == "name" else _breakable(part)
            for key, part in value.items()
        }
    return [_breakable(part) for part in value] if isinstance(value, list | tuple) else value


def _pieces(word: str) -> Iterator[str]:
    return (word[start : start + 12] for start in range(0, len(word), 12))


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def _can_print(letters: str) -> bool:
    """PDF/A forbids missing letters, so only there does Typst report them."""
    try:
        typst.compile(
            b"#sys.inputs.letters",
            font_paths=_fonts(),
            sys_inputs={"letters": " ".join(letters)},
            pdf_standards="a-2b",
            timestamp=0,
        )
    except typst.TypstError:
        return False
    return True


def _is_east_asian(script: str) -> bool:
    return script in ("CJK", "HIRAGANA", "KATAKANA", "HANGUL", "FULLWIDTH", "IDEOGRAPHIC")


def _script_name(script: str) -> str:
    return "Chinese, Japanese or Korean" if _is_east_asian(script) else script.capitalize()


def _noto_font(script: str) -> str:
    if _is_east_asian(script):
        return "Noto Sans CJK"
    return f"Noto Sans {script.capitalize()}" if script.isupper() else "Noto Emoji"
