"""From bytes to text. A code page is not marked in its file, so a guess is always reported."""

import codecs
import re

from hhc_core.model.faults import Fault, InputError

CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "mac_roman": "Western European (Mac)",
    "cp850": "Western European (DOS)",
}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_SAMPLE_BYTES = 100_000
# No Western text has a run of accents, or a symbol or a capital accent within a word.
_NOT_WESTERN = re.compile(
    r"[À-ÿ]{4}|[^\0-\x7f]{2}[^\0-\x7fÀ-ÿ]|[a-z][À-ÞŽŠŸ]|[A-Za-z][ƒ‚„†‡ˆ‰¡-¬¯±³¹¼-¿][a-z]|\ufffd"
)


def decode(name: str, content: bytes, warnings: list[Fault], code_page: str = "") -> str:
    """`code_page` applies only to a file that is not Unicode."""
    encoding = next((encoding for mark, encoding in _MARKS if content.startswith(mark)), "")
    try:
        text = content.decode(encoding or _unmarked_unicode(content))
    except UnicodeDecodeError as error:
        if encoding or b"\0" in content or _is_mostly_utf8(content[:_SAMPLE_BYTES]):
            line = content.count(b"\n", 0, error.start) + 1
            message = "This line is damaged, or the file is not text."
            raise InputError(Fault(message, name, line)) from error
        text = _decode_code_page(name, content, warnings, code_page)
    if "\0" in text:
        raise InputError(Fault("This is not a text file. Save it as “CSV UTF-8”.", name))
    return text.lstrip("\ufeff").rstrip("\x1a")


def _unmarked_unicode(content: bytes) -> str:
    even, odd = content[0:200:2].count(0), content[1:200:2].count(0)
    if max(even, odd) < max(2, len(content[:200]) // 8):
        return "utf-8"
    return "utf-16-be" if even > odd else "utf-16-le"


def _is_mostly_utf8(sample: bytes) -> bool:
    accents = [letter for letter in sample.decode(errors="replace") if not letter.isascii()]
    return 4 * accents.count("\ufffd") < len(accents)


def _decode_code_page(name: str, content: bytes, warnings: list[Fault], chosen: str) -> str:
    page = chosen or _likely_code_page(content[:_SAMPLE_BYTES])
    try:
        text = content.decode(page)
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        message = f"This is neither Unicode nor {CODE_PAGES[page]}. Save it as “CSV UTF-8”."
        raise InputError(Fault(message, name, line)) from error
    if not chosen:
        words = dict.fromkeys(
            word for word in re.findall(r"\w+", text[:_SAMPLE_BYTES]) if not word.isascii()
        )
        examples = ", ".join(f"“{word}”" for word in list(words)[:4]) or "its symbols"
        message = f"This file is not Unicode, and was read as {CODE_PAGES[page]}. Check {examples}."
        warnings.append(Fault(message, name))
    return text


def _likely_code_page(sample: bytes) -> str:
    """A detector errs on short Western files, so it is asked only about the others."""
    if not _NOT_WESTERN.search(sample.decode("cp1252", errors="replace")):
        return "cp1252"
    from charset_normalizer import from_bytes  # Slow to import.

    words = b" ".join(word for word in re.split(rb"[,;\t\r\n]", sample) if not word.isascii())
    best = from_bytes(words, cp_isolation=list(CODE_PAGES)).best()
    return next((p for p in CODE_PAGES if best and p in best.could_be_from_charset), "cp1252")
