import html
import json
from dataclasses import replace

import plotly.graph_objects as go
import pytest

from hhc_core.dashboard.charts.gantt import BROKEN, INK, gantt
from hhc_core.dashboard.charts.plan_view import Focus, PlanView
from hhc_core.export.palette import worker_colours
from hhc_core.model.plan import CareStop, Pins, Plan, Repair, Route
from tests import paid_day
from tests.dashboard.drawn_day import DAY, HOSTILE_DAY, PLAN, WALK_IS_LATE, crowded_view
from tests.days import HOSTILE, care, small_day, worker


def drawn(day=DAY, plan=PLAN, workers=("A", "B"), height=400, **focus):
    """The figure as the browser gets it."""
    focus = Focus(**{kind: frozenset(ids) for kind, ids in focus.items()})
    return json.loads(gantt(PlanView(day, plan), workers, focus, height).to_json(validate=False))


def traces(figure, name):
    return [trace for trace in figure["data"] if trace["name"] == name]


def bars(figure, name):
    """The row, the start and the end of each."""
    [trace] = traces(figure, name)
    cells = zip(trace["y"], trace["base"], trace["x"], strict=True)
    return [(row, start, start + length) for row, start, length in cells]


def segments(trace):
    points = list(zip(trace["x"], trace["y"], strict=True))
    assert set(points[2::3]) <= {(None, None)}
    return list(zip(points[::3], points[1::3], strict=True))


def care_bars(figure):
    return traces(figure, "Care")[0]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Care", [(0, 540, 570), (0, 600, 615), (1, 540, 585)]),
        ("Pause", [(0, 630, 650)]),
        ("Waiting", [(0, 570, 600), (0, 615, 630)]),
        ("Shift", [(0, 480, 720), (1, 510, 660)]),
    ],
)
def test_bars_lie_at_their_times_in_their_workers_row(name, expected):
    assert bars(drawn(), name) == expected


def test_travel_arrives_as_the_first_visit_starts_and_goes_home_after_the_last_stop():
    drives = [bar for bar in bars(drawn(), "Travel") if bar[1] < bar[2]]
    assert drives == [(0, 530, 540), (0, 650, 660), (1, 520, 540), (1, 585, 605)]


def test_rows_follow_the_workers_that_are_asked_for_from_the_top():
    figure = drawn(workers=("B", "A"))
    axis = figure["layout"]["yaxis"]
    assert (axis["tickvals"], axis["ticktext"], axis["range"]) == ([0, 1], ["B", "A"], [1.5, -0.5])
    assert bars(figure, "Care") == [(0, 540, 585), (1, 540, 570), (1, 600, 615)]
    assert bars(drawn(workers=("B",)), "Care") == [(0, 540, 585)]


def test_a_worker_without_visits_has_a_row_with_only_a_shift():
    figure = drawn(replace(DAY, workers=(*DAY.workers, worker("C", "07:00-09:00"))), workers="CB")
    assert bars(figure, "Shift") == [(0, 420, 540), (1, 510, 660)]
    assert bars(figure, "Care") == [(1, 540, 585)]


def test_the_hours_span_the_shifts_and_a_quarter_of_an_hour_more():
    assert drawn()["layout"]["xaxis"]["range"] == [465, 735]


@pytest.mark.parametrize(("height", "expected"), [(20, 52), (100, 100), (1000, 168)])
def test_rows_fill_the_height_but_stay_readable(height, expected):
    assert drawn(height=height)["layout"]["height"] == expected


def test_visits_have_their_workers_colour_their_number_and_their_facts():
    visits, colours = care_bars(drawn()), worker_colours(DAY)
    assert visits["marker"]["color"] == [colours["A"], colours["A"], colours["B"]]
    assert visits["text"] == ["1", "2", "1"]
    assert visits["marker"]["line"]["color"] == ["white"] * 3
    assert visits["hovertext"][1] == "A, stop 2, 10:00–10:15: dose<br>May start 10:00–11:00"


def test_a_broken_rule_is_marked_by_more_than_colour():
    visits = care_bars(drawn(plan=WALK_IS_LATE))
    assert visits["marker"]["line"]["color"] == ["white", "white", BROKEN]
    assert visits["text"] == ["1", "2", "1!"]
    assert ["Breaks a rule" in words for words in visits["hovertext"]] == [False, False, True]


@pytest.mark.parametrize(
    ("pins", "expected"),
    [
        (Pins(worker_of=frozenset({"walk"})), ["1", "2", "1•"]),
        (Pins(time_of=frozenset({"dose"})), ["1", "2•", "1"]),
        (Pins(route_of=frozenset({"A"})), ["1•", "2•", "1"]),
    ],
)
def test_a_pinned_visit_has_a_dot(pins, expected):
    assert care_bars(drawn(plan=replace(PLAN, pins=pins)))["text"] == expected


def test_windows_take_turns_below_and_above_their_row():
    assert segments(traces(drawn(), "Window")[0]) == [
        ((540, 0.36), (570, 0.36)),
        ((600, -0.36), (660, -0.36)),
        ((510, pytest.approx(1.36)), (570, pytest.approx(1.36))),
    ]


def test_a_crowded_chart_shows_only_a_chosen_workers_windows():
    def windows(visits, focus):
        figure = gantt(crowded_view(visits), "AB", focus, 400)
        return len(segments(traces(figure, "Window")[0]))

    assert (windows(60, Focus()), windows(61, Focus())) == (60, 0)
    assert windows(61, Focus(frozenset("B"))) == 1


def test_a_chosen_worker_is_bold_and_the_others_fade():
    figure = gantt(PlanView(DAY, PLAN), "AB", Focus(frozenset("B")), 400)
    assert list(figure["layout"]["yaxis"]["ticktext"]) == ["A", "<b>B</b>"]
    assert list(care_bars(figure)["marker"]["opacity"]) == [0.25, 0.25, 1]


def test_a_chosen_visit_is_outlined_with_its_window():
    figure = drawn(cares={"dose"})
    assert care_bars(figure)["marker"]["line"]["color"] == ["white", INK, "white"]
    assert care_bars(figure)["marker"]["opacity"] == [0.25, 1, 0.25]
    assert segments(traces(figure, "Window")[1]) == [((600, -0.36), (660, -0.36))]


def test_a_visit_for_two_is_in_both_rows_and_linked():
    plan = Plan(
        routes=(Route("A", (CareStop("lift", 550),)), Route("B", (CareStop("lift", 550, 2),)))
    )
    figure = drawn(small_day(care("lift", needs="any+any")), plan)
    assert bars(figure, "Care") == [(0, 550, 580), (1, 550, 580)]
    assert segments(traces(figure, "Synchronised")[0]) == [((550, 0), (550, 1))]
    assert segments(traces(drawn(), "Synchronised")[0]) == []


def test_a_repair_shows_its_moment_and_strikes_out_who_is_absent():
    figure = drawn(plan=replace(PLAN, repair=Repair(now=590, absent=("B",))))
    assert segments(traces(figure, "Now")[0]) == [((590, -1), (590, 2))]
    assert figure["layout"]["yaxis"]["ticktext"] == ["A", "<s>B</s>"]
    assert traces(drawn(), "Now") == []


def test_users_text_stays_text():
    figure = drawn(HOSTILE_DAY)
    name = figure["layout"]["yaxis"]["ticktext"][0]
    caption = care_bars(figure)["hovertext"][0].split("<br>")[0]
    assert html.unescape(name) == f"{HOSTILE[:16]}…"
    assert html.unescape(caption) == (
        f"{HOSTILE}, stop 1, 09:00–09:30: {HOSTILE} for {HOSTILE} (wash)"
    )
    assert set(name + caption).isdisjoint("<>%")


def test_plotly_knows_every_property():
    """The builder skips Plotly's validation for speed, and a misspelt name would be ignored."""
    figure = drawn(plan=replace(PLAN, repair=Repair(now=590)), cares={"dose"})
    assert len(go.Figure(figure).data) == 13


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("Shift", [(0, 480, 1080), (1, 540, 720)]),
        ("Working day", [(0, 530, 940), (1, 540, 618)]),
        ("Break", [(0, 720, 750)]),
        ("Waiting", [(0, 570, 720), (0, 750, 900), (1, 598, 608)]),
        ("Commute", [(1, 520, 540), (1, 618, 638)]),
    ],
)
def test_the_working_day_lies_in_the_shift_and_a_free_commute_outside_it(name, expected):
    assert bars(drawn(paid_day.DAY, paid_day.PLAN), name) == expected


def test_a_preferred_start_is_marked_on_its_window():
    figure = drawn(paid_day.DAY, paid_day.PLAN)
    [marks] = traces(figure, "Preferred start")
    assert (marks["x"], marks["y"]) == ([510], [0.36])
    assert care_bars(figure)["hovertext"][0].endswith("Preferred start 08:30")


def test_a_broken_limit_marks_the_workers_row_by_more_than_colour():
    figure = drawn(paid_day.DAY, paid_day.NO_BREAK)
    [days] = traces(figure, "Working day")
    assert days["marker"]["line"]["width"] == [2, 0]
    assert ["without a break" in words for words in days["hovertext"]] == [True, False]
    assert ["! " in name for name in figure["layout"]["yaxis"]["ticktext"]] == [True, False]
