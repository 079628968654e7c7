"""The Gantt chart: a row for each worker, and minutes after midnight across."""

import math
from collections.abc import Iterator, Sequence
from html import escape
from itertools import pairwise
from typing import Any, NamedTuple

import plotly.graph_objects as go

from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.model.itinerary import Step
from hhc_core.model.text.clock import clock, span
from hhc_core.model.text.sentences import duration_text, windows_text

SHIFT, TRAVEL, WAITING, PAUSE, WINDOW, INK, BROKEN = (
    "#eef3f3", "#55676e", "#f0c987", "#c5cfd2", "#8fa1a7", "#1b2a2f", "#e00024",
)  # fmt: skip
WORKING, COMMUTE, BREAK = "#d5e6e3", "#a9b7bc", "#7d6aa8"
_FADED = 0.25
_ROW_PIXELS = (26, 84)
_LONGEST_NAME = 17
_MOST_BOLD_LINKS = 20
_MOST_WINDOWS = 60  # More would be a thicket. Choosing a worker then shows theirs.


class _Bar(NamedTuple):
    row: int
    start: float
    end: float
    hover: str


def gantt(view: PlanView, workers: Sequence[str], focus: Focus, height: int) -> go.Figure:
    """It fills `height` pixels where that leaves the rows readable, and is taller otherwise."""
    chart = _Chart(view, workers, focus)
    rows = max(1, len(workers))
    layout = {
        "template": "none",
        "height": rows * min(max(_ROW_PIXELS[0], height // rows), _ROW_PIXELS[1]),
        "margin": {"l": 118, "r": 18, "t": 0, "b": 0},
        "font": {"family": "Source Sans, system-ui, sans-serif", "size": 12, "color": INK},
        "barmode": "overlay",
        "showlegend": False,
        "dragmode": "pan",
        "hovermode": "closest",
        "hoverlabel": {"bgcolor": "white", "align": "left", "font": {"color": INK}},
        "uirevision": "kept",
        "xaxis": {
            "range": chart.hours,
            "dtick": 60,
            "showticklabels": False,
            "zeroline": False,
            "gridcolor": "#dfe6e8",
        },
        "yaxis": {
            "range": [rows - 0.5, -0.5],
            "tickvals": list(range(len(workers))),
            "ticktext": [chart.name(worker) for worker in workers],
            "ticklabelstandoff": 6,
            "fixedrange": True,
            "showgrid": False,
            "zeroline": False,
        },
    }
    return go.Figure({"data": list(chart.traces()), "layout": layout}, _validate=False)


def _plain(words: str) -> str:
    """Plotly reads tags in text, and `%{` in templates."""
    return escape(words, quote=False).replace("%", "&#37;")


class _Chart:
    def __init__(self, view: PlanView, workers: Sequence[str], focus: Focus) -> None:
        self._view, self._focus = view, focus
        self._row = {worker: row for row, worker in enumerate(workers)}
        self._steps = [(w, s) for w in workers if w in view.routes for s in view.routes[w].steps]
        self._cares = [(worker, step) for worker, step in self._steps if step.kind == "care"]
        staff = [view.day.worker[worker] for worker in workers]
        times = [t for _, step in self._steps for t in (step.start, step.end)]
        times += [t for w in staff for t in (w.shift_start, w.shift_end) if math.isfinite(t)]
        self.hours = [min(times, default=480) - 15, max(times, default=1080) + 15]

    def name(self, worker: str) -> str:
        label, plan = self._view.day.worker[worker].label, self._view.plan
        label = _plain(label if len(label) <= _LONGEST_NAME else f"{label[: _LONGEST_NAME - 1]}…")
        if plan.repair and worker in plan.repair.absent:
            return f"<s>{label}</s>"
        if worker in self._view.faults_of:
            return f'<span style="color:{BROKEN}"><b>! {label}</b></span>'
        return f"<b>{label}</b>" if worker in self._focus.workers else label

    def traces(self) -> Iterator[dict[str, Any]]:
        yield self._bars("Shift", list(self._shifts()), 0.86, color=SHIFT) | {"hoverinfo": "skip"}
        yield self._working_days()
        yield self._bars("Waiting", list(self._waits()), 0.2, color=WAITING)
        yield self._bars("Travel", self._of_kind("drive", "Travel"), 0.2, color=TRAVEL)
        commutes = self._of_kind("drive", "Commute, which is not work", is_free=True)
        yield self._bars("Commute", commutes, 0.08, color=COMMUTE)
        for name, colour, shape in (("Pause", PAUSE, "/"), ("Break", BREAK, "x")):
            rests = self._of_kind(name.lower(), name)
            pattern = {"shape": shape, "size": 5, "fgcolor": colour, "bgcolor": "white"}
            yield self._bars(name, rests, 0.56, color=colour, pattern=pattern)
        shown = [(worker, step) for worker, step in self._cares if self._focus.shows(worker)]
        detailed = shown if len(shown) <= _MOST_WINDOWS else []
        yield self._windows(detailed, WINDOW, 1)
        yield self._preferred_starts(detailed)
        if len(self._focus.cares) == 1:
            yield self._windows([(w, s) for w, s in shown if s.id in self._focus.cares], INK, 3)
        yield self._care_bars()
        links = list(self._links())
        faint = {"opacity": 0.3} if len(links) > _MOST_BOLD_LINKS else {}
        yield _lines("Synchronised", links, color=INK, width=1.3, dash="dot") | faint
        if repair := self._view.plan.repair:
            yield _lines(
                "Now", [((repair.now, -1), (repair.now, len(self._row)))], color=BROKEN, width=2
            )

    def _bars(self, name: str, bars: list[_Bar], width: float, **marker: Any) -> dict[str, Any]:
        faded = {row for worker, row in self._row.items() if not self._focus.shows(worker)}
        return {
            "type": "bar",
            "name": name,
            "orientation": "h",
            "y": [bar.row for bar in bars],
            "base": [bar.start for bar in bars],
            "x": [bar.end - bar.start for bar in bars],
            "width": width,
            "hovertext": [bar.hover for bar in bars],
            "hoverinfo": "text",
            "marker": {"opacity": [_FADED if bar.row in faded else 1 for bar in bars], **marker},
        }

    def _shifts(self) -> Iterator[_Bar]:
        for id_, row in self._row.items():
            worker = self._view.day.worker[id_]
            yield _Bar(row, worker.shift_start, min(worker.shift_end, self.hours[1]), "")

    def _working_days(self) -> dict[str, Any]:
        view, bars, outlines = self._view, [], []
        for worker, row in self._row.items():
            if own := view.worked.get(worker):
                faults = view.faults_of.get(worker, [])
                hours = (
                    f"Working day {span(own.begins, own.ends)}, {duration_text(own.work)} of work"
                )
                bars.append(
                    _Bar(row, own.begins, own.ends, "<br>".join(map(_plain, [hours, *faults])))
                )
                outlines.append(2 * bool(faults))
        line = {"color": BROKEN, "width": outlines}
        return self._bars("Working day", bars, 0.86, color=WORKING, line=line)

    def _waits(self) -> Iterator[_Bar]:
        for worker, row in self._row.items():
            own = self._view.worked.get(worker)
            for start, end in own.waits if own else ():
                if end - start >= 1:
                    yield _Bar(row, start, end, f"Waiting, {duration_text(end - start)}")

    def _of_kind(self, kind: str, word: str, *, is_free: bool = False) -> list[_Bar]:
        return [
            _Bar(
                self._row[worker],
                s.start,
                s.end,
                f"{word}, {span(s.start, s.end)}, {duration_text(s.minutes)}",
            )
            for worker, s in self._steps
            if (s.kind, s.is_free) == (kind, is_free)
        ]

    def _care_bars(self) -> dict[str, Any]:
        view, cares = self._view, self._cares
        outlines = [
            BROKEN if s.id in view.broken else INK if {s.id} == self._focus.cares else "white"
            for _, s in cares
        ]
        line = {
            "color": outlines,
            "width": [0.5 if colour == "white" else 2.5 for colour in outlines],
        }
        is_picking = bool(self._focus.cares) and not self._focus.workers
        fading = (
            {"opacity": [1 if s.id in self._focus.cares else _FADED for _, s in cares]}
            if is_picking
            else {}
        )
        bars = [_Bar(self._row[w], s.start, s.end, self._hover(w, s)) for w, s in cares]
        marks = ["!" if s.id in view.broken else "•" * view.is_pinned(s.id) for _, s in cares]
        return self._bars(
            "Care", bars, 0.56, color=[view.colours[w] for w, _ in cares], line=line, **fading
        ) | {
            "text": [f"{step.number}{mark}" for (_, step), mark in zip(cares, marks, strict=True)],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            "constraintext": "none",
            "textfont": {"color": "white", "size": 10},
        }

    def _hover(self, worker: str, step: Step) -> str:
        view = self._view
        lines = [view.caption(worker, step), f"May start {windows_text(view.day.care[step.id])}"]
        if (preferred := view.day.care[step.id].preferred_start) is not None:
            lines.append(f"Preferred start {clock(preferred)}")
        lines += ["Pinned"] * view.is_pinned(step.id) + ["Breaks a rule"] * (step.id in view.broken)
        return "<br>".join(map(_plain, lines))

    def _windows(self, cares: list[tuple[str, Step]], colour: str, width: float) -> dict[str, Any]:
        segments = [
            ((opens, y), (closes, y))
            for worker, step in cares
            for y in [self._beside(worker, step)]
            for opens, closes in self._view.day.care[step.id].windows
        ]
        ends = {"symbol": "line-ns", "size": 4, "line": {"color": colour, "width": width}}
        return _lines("Window", segments, color=colour, width=width) | {
            "mode": "lines+markers",
            "marker": ends,
        }

    def _preferred_starts(self, cares: list[tuple[str, Step]]) -> dict[str, Any]:
        wishes = [
            (preferred, self._beside(worker, step), f"Preferred start of stop {step.number}")
            for worker, step in cares
            if (preferred := self._view.day.care[step.id].preferred_start) is not None
        ]
        return {
            "type": "scatter",
            "name": "Preferred start",
            "mode": "markers",
            "x": [start for start, _, _ in wishes],
            "y": [y for _, y, _ in wishes],
            "hovertext": [f"{words}, {clock(start)}" for start, _, words in wishes],
            "hoverinfo": "text",
            "marker": {"symbol": "diamond", "size": 7, "color": INK},
        }

    def _beside(self, worker: str, step: Step) -> float:
        """Neighbouring stops' windows overlap, so they take turns above and below the bars."""
        return self._row[worker] + (0.36 if step.number % 2 else -0.36)

    def _links(self) -> Iterator[tuple[tuple[float, float], ...]]:
        view = self._view
        for group in dict.fromkeys(view.day.synchronised.values()):
            ends = [
                (view.starts[c], w) for c in group for w in view.teams.get(c, ()) if w in self._row
            ]
            if any(self._focus.shows(worker) for _, worker in ends):
                points = sorted((start, self._row[worker]) for start, worker in ends)
                yield from (pair for pair in pairwise(points) if pair[0][1] != pair[1][1])


def _lines(
    name: str, segments: Sequence[Sequence[tuple[float, float]]], **line: Any
) -> dict[str, Any]:
    points = [point for segment in segments for point in (*segment, (None, None))]
    return {
        "type": "scatter",
        "name": name,
        "mode": "lines",
        "x": [x for x, _ in points],
        "y": [y for _, y in points],
        "line": line,
        "hoverinfo": "skip",
    }
