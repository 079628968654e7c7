"""Text on the page. Streamlit reads Markdown in its own, so users' words go only through these."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from hhc_core.model.faults import InputError
from hhc_core.model.text.sentences import counted

Tone = Literal["good", "info", "warning", "error"]
_MOST_ITEMS = 200


def title(name: str, detail: str = "", badges: Iterable[tuple[Tone, str]] = ()) -> None:
    marks = "".join(_badge(tone, words) for tone, words in badges)
    muted = f'<span class="hhc-muted">{escape(detail)}</span>'
    st.html(f'<div class="hhc-title"><h1>{escape(name)}</h1>{muted}{marks}</div>')


def badge(tone: Tone, words: str) -> None:
    st.html(_badge(tone, words))


def heading(words: str) -> None:
    st.html(f'<h2 class="hhc-heading">{escape(words)}</h2>')


def text(words: str, *, lead: str = "", muted: bool = False) -> None:
    bold = f"<b>{escape(lead)}</b> " if lead else ""
    st.html(f'<div class="hhc-text{" hhc-muted" * muted}">{bold}{escape(words)}</div>')


def bullets(items: Iterable[object]) -> None:
    st.html(_list(items) or "<span></span>")


def note(tone: Tone, words: str, items: Iterable[object] = ()) -> None:
    role = "alert" if tone == "error" else "status"
    st.html(f'<div class="hhc-note hhc-{tone}" role="{role}">{escape(words)}{_list(items)}</div>')


def faults(error: InputError) -> None:
    if len(error.faults) == 1:
        note("error", str(error))
    else:
        note("error", f"{counted(len(error.faults), 'thing')} to correct:", error.faults)
    if error.warnings:
        note("warning", "Also worth a look:", error.warnings)


def figures(entries: Iterable[tuple[str, str]]) -> None:
    cards = (f"<b>{escape(value)}</b><span>{escape(label)}</span>" for label, value in entries)
    body = "".join(f'<div class="hhc-figure">{card}</div>' for card in cards)
    st.html(f'<div class="hhc-figures">{body}</div>')


def table(headers: Sequence[str], rows: Iterable[Iterable[object]]) -> None:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    body = line("th", headers) + "".join(line("td", row) for row in rows)
    st.html(f'<div class="hhc-scroll"><table class="hhc-table">{body}</table></div>')


def _badge(tone: Tone, words: str) -> str:
    return f'<span class="hhc-badge hhc-{tone}">{escape(words)}</span>'


def _list(items: Iterable[object]) -> str:
    told = list(map(str, items))
    if len(told) > _MOST_ITEMS:
        told = [*told[:_MOST_ITEMS], f"… and {len(told) - _MOST_ITEMS} more."]
    body = "".join(f"<li>{escape(item)}</li>" for item in told)
    return f'<ul class="hhc-list">{body}</ul>' if told else ""
