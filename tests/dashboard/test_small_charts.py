import html
from dataclasses import replace

from hhc_core import check
from hhc_core.advise.reports.workload import Workload
from hhc_core.dashboard.charts.load_chart import load_chart
from hhc_core.dashboard.charts.progress_chart import progress_chart
from hhc_core.export.palette import worker_colours
from hhc_core.solving.options import Progress
from tests import paid_day
from tests.dashboard.drawn_day import DAY, HOSTILE_DAY
from tests.days import HOSTILE

LOADS = [Workload("B", 1, 45, 40, 35, 12), Workload("A", 2, 50, 20, 60)]


def test_each_load_is_a_row_of_care_and_travel_with_its_fair_share():
    figure, colours = load_chart(DAY, LOADS), worker_colours(DAY)
    assert {trace.name: (trace.y, trace.x) for trace in figure.data} == {
        "Care": ((0, 1), (45, 50)),
        "Travel": ((0, 1), (40, 20)),
        "Waiting": ((0, 1), (12, 0)),
        "Fair share of care": ((0, 1), (35, 60)),
    }
    assert (figure.layout.yaxis.ticktext, figure.layout.barmode) == (("B", "A"), "stack")
    assert figure.data[0].text == ("1", "2")
    assert figure.data[0].marker.color == (colours["B"], colours["A"])


def test_a_name_beside_a_load_stays_text():
    name = load_chart(HOSTILE_DAY, LOADS).layout.yaxis.ticktext[0]
    assert html.unescape(name) == HOSTILE
    assert set(name).isdisjoint("<>")


def test_progress_compares_only_plans_that_leave_out_as_many_and_shows_only_telling_bounds():
    figures = replace(check(paid_day.DAY, paid_day.PLAN).figures, unavoidable=40)
    history = [
        Progress(
            seconds=seconds,
            cost=cost,
            left_out=left_out,
            bound=bound,
            complete="unknown",
            figures=figures,
        )
        for seconds, cost, left_out, bound in (
            (1, 50, 1, None),
            (2, 90, 0, None),
            (3, 85, 0, 70),
            (4, 80, 0, 76),
        )
    ]
    assert {trace.name: (trace.x, trace.y) for trace in progress_chart(history).data} == {
        "Best plan": ((2, 3, 4), (125, 112.5, 100)),
        "No plan is better": ((2, 3, 4), (None, None, 90)),
    }
