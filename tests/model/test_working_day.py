"""The working day, on plans written by hand. P is 10 minutes from home, and Q 22 from P."""

from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.advise.repair.state_of_day import at_the_moment
from hhc_core.export.sheets import route_sheets
from hhc_core.files.plan_file import parse_plan, plan_bytes
from hhc_core.geo.travel_times import travel_times
from hhc_core.model.checker.owed_pauses import owed_pauses
from hhc_core.model.editing.renaming import plan_renamed
from hhc_core.model.itinerary import itineraries
from hhc_core.model.pauses import binding_pauses
from hhc_core.model.plan import BreakStop, CareStop, PauseStop, Release, Repair, Waypoint
from hhc_core.model.tables import Place, Settings
from hhc_core.model.text.clock import clock
from hhc_core.model.working_day import working_day
from tests.days import care, pause, rule, small_day, worker
from tests.model.test_checker import plan

C, D = CareStop("C", 540), CareStop("D", 900)
CARES = care("C", "08:00-18:00"), care("D", "08:00-18:00", "Q")
SIX_HOURS = Settings(break_after=360)


def day_of_a(*pauses, cares=CARES, settings=None, **columns):
    workers = (worker("A", **columns),)
    return small_day(*cares, workers=workers, pauses=pauses, settings=settings or Settings())


def worked(day, *stops, repair=None):
    made, travel = plan(claims={"repair": repair}, A=stops), travel_times(day)
    assert broken(day, made) == []
    (route,) = itineraries(day, made, travel)
    return working_day(day, route, travel)


def broken(day, made):
    return [violation.rule for violation in hhc.check(day, made).violations]


def figures(day, made):
    assert broken(day, made) == []
    return hhc.check(day, made).figures


@pytest.mark.parametrize(
    ("columns", "begins", "ends", "work", "paid"),
    [
        ({}, 530, 950, 390, 390),
        ({"waiting_is_paid": False}, 530, 950, 390, 112),
        ({"commute_is_work": False}, 540, 930, 360, 360),
    ],
)
def test_the_example_of_the_docs(columns, begins, ends, work, paid):
    day = day_of_a(settings=SIX_HOURS, hourly_pay=20, day_cost=5, **columns)
    own = worked(day, C, BreakStop(720), D)
    assert (own.begins, own.ends, own.work, own.waiting, own.paid) == (
        begins,
        ends,
        work,
        278,
        paid,
    )
    assert figures(day, plan(A=[C, BreakStop(720), D])).cost == pytest.approx(52 + paid / 3 + 5)


@pytest.mark.parametrize(("last_start", "unpaid"), [(800, 0), (840, 0), (850, 10), (900, 30)])
def test_a_break_is_unpaid_only_as_far_as_it_is_due(last_start, unpaid):
    day = day_of_a(settings=SIX_HOURS)
    assert worked(day, C, BreakStop(720), CareStop("D", last_start)).unpaid_break == unpaid


@pytest.mark.parametrize(("minutes", "faults"), [(30, []), (29, ["break"])])
def test_only_a_pause_as_long_as_the_break_stands_in_for_it(minutes, faults):
    day = day_of_a(pause("lunch", "A", "12:00-13:00", minutes), settings=SIX_HOURS)
    assert broken(day, plan(A=[C, PauseStop("lunch", 720), D])) == faults


@pytest.mark.parametrize(
    ("day", "stops", "rule", "sentence"),
    [
        (
            day_of_a(max_work=419),
            [C, D],
            "max_work",
            "A works 7 h 00, but may work 6 h 59 at most.",
        ),
        (day_of_a(max_work=419.9), [C, D], "max_work", "may work 419.9 minutes at most."),
        (day_of_a(max_span=419), [C, D], "max_span", "a day of 7 h 00, from 08:50 to 15:50, but"),
        (day_of_a(max_visits=1), [C, D], "max_visits", "A makes 2 visits, but may make 1 at most."),
        (
            day_of_a(settings=SIX_HOURS),
            [C, D],
            "break",
            "without a break, but one is due after 6 h",
        ),
        (day_of_a(settings=SIX_HOURS), [BreakStop(480), C, D], "break", "from 08:50 to 15:50"),
        (day_of_a(settings=Settings(break_after=195)), [C, BreakStop(720), D], "break", "12:30 to"),
        (day_of_a(), [C, BreakStop(720), D], "break", "settings call for none"),
        (day_of_a(settings=SIX_HOURS), [C, BreakStop(660), BreakStop(720), D], "break", "2 breaks"),
        (day_of_a(settings=SIX_HOURS), [C, BreakStop(569), D], "travel", "starts a break at 09:29"),
        (day_of_a(shift="08:00-15:29", commute_is_work=False), [C, D], "shift", "is done at 15:30"),
        (day_of_a(shift="09:01-18:00", commute_is_work=False), [C, D], "travel", "until 09:01"),
    ],
)
def test_each_rule_is_caught_alone(day, stops, rule, sentence):
    (violation,) = hhc.check(day, plan(A=stops)).violations
    assert (violation.rule, violation.workers) == (rule, ("A",))
    assert sentence in violation.sentence


def test_limits_may_be_reached():
    assert worked(day_of_a(max_work=420, max_span=420, max_visits=2), C, D).span == 420
    day = day_of_a(shift="09:00-15:30", commute_is_work=False)
    assert (figures(day, plan(A=[C, D])).overtime, figures(day, plan(A=[C, D])).travel) == (0, 52)


@pytest.mark.parametrize(("commute_is_work", "hours"), [(True, (530, 950)), (False, (540, 930))])
def test_pauses_at_home_lie_outside_the_day(commute_is_work, hours):
    pauses = (pause(id, "A", "08:00-17:00", place="A") for id in ("before", "after"))
    day = day_of_a(*pauses, commute_is_work=commute_is_work)
    own = worked(day, PauseStop("before", 480), C, D, PauseStop("after", 1000))
    assert ((own.begins, own.ends), own.pause_minutes) == (hours, 0)


@pytest.mark.parametrize(("start", "begins", "inside"), [(500, 530, 0), (505, 495, 30)])
def test_the_drive_in_takes_the_last_gap_that_holds_it(start, begins, inside):
    own = worked(day_of_a(pause("p", "A", "08:00-09:00")), PauseStop("p", start), C, D)
    assert (own.begins, own.pause_minutes) == (begins, inside)


def test_a_pause_may_overlap_a_commute_that_is_not_work():
    day = day_of_a(pause("p", "A", "08:30-08:30"), shift="08:30-18:00", commute_is_work=False)
    assert worked(day, PauseStop("p", 510), C, D).begins == 540


def test_a_commute_that_is_not_work_keeps_no_pause_from_binding():
    day = day_of_a(pause("p", "A", "08:00-08:00", place="Q"), shift="08:00-08:30")
    free = replace(day, workers=(replace(day.workers[0], commute_is_work=False),))
    for own, binding in ((day, []), (free, list(day.pauses))):
        travel = travel_times(own)
        assert (
            binding_pauses(own, travel)["A"] == owed_pauses(own, own.workers[0], travel) == binding
        )


def test_a_route_with_no_care_has_no_working_day():
    day = day_of_a(pause("p", "A", "12:00-13:00", place="Q"), cares=(), day_cost=50, max_span=1)
    assert figures(day, plan(A=[PauseStop("p", 720)])).cost == 40


def test_an_optional_pause_is_taken_away_from_home_or_paid_for():
    lunch = pause("lunch", "A", "08:00-18:00", skip_cost=70)
    day = day_of_a(lunch, max_overtime=60)
    assert figures(day, plan(A=[C, D])).cost == 52 + 70
    assert figures(day, plan(["C", "D"])).cost == 70
    first = worked(day, PauseStop("lunch", 490), C, D)
    assert (first.begins, first.pause_minutes) == (480, 50)
    assert broken(day, plan(A=[PauseStop("lunch", 489), C, D])) == ["travel"]
    assert figures(day, plan(A=[C, D, PauseStop("lunch", 1080)])).overtime == 50
    assert broken(day, plan(["C", "D"], A=[PauseStop("lunch", 720)])) == ["pause"]


def test_idle_time_is_that_of_the_emptiest_shift():
    staff = worker("A", commute_is_work=False), worker("B", "08:00-09:00")
    day = small_day(*CARES, workers=staff, settings=Settings(worst_idle_weight=2))
    assert figures(day, plan(A=[C, D])).cost == 52 + 2 * (600 - 60 - 22)
    assert figures(day, plan(["C", "D"])).worst_idle == 600
    without_a = plan(["C", "D"], {"repair": Repair(now=400, absent=("A",))})
    assert figures(day, without_a).worst_idle == 60


@pytest.mark.parametrize(
    ("columns", "start", "lateness"),
    [
        ({}, 605, None),
        ({"late_after_each_window": True}, 610, 10),
        ({"late_after_each_window": True}, 611, None),
        ({"late_after_each_window": True}, 720, 0),
        ({"late_after_each_window": True}, 750, 10),
        ({"ends_in_window": True}, 570, 0),
        ({"ends_in_window": True}, 571, None),
        ({"ends_in_window": True}, 719, None),
        ({"ends_in_window": True}, 720, 10),
        ({"ends_in_window": True, "late_after_each_window": True}, 575, 5),
    ],
)
def test_windows(columns, start, lateness):
    day = small_day(care("C", other_windows=((720, 740),), max_late=10, **columns))
    made = plan(A=[CareStop("C", start)])
    if lateness is None:
        assert broken(day, made) == ["window"]
    else:
        assert figures(day, made).lateness == lateness


def test_an_optional_care_at_a_place_and_a_preferred_time():
    cares = care("C", needs="any+any", preferred_start=550), care("D", patient="lab", skip_cost=7)
    day = small_day(*cares, places=(Place(id="lab", x=0, y=5),))
    team = {"A": [C], "B": [CareStop("C", 540, 2)]}
    own = figures(day, plan(["D"], {"complete": "found"}, **team))
    assert (own.cost, own.left_out, own.skipped) == (40 + 10 + 7, (0, 0, 0), 1)
    assert broken(day, plan(**team)) == ["coverage"]
    assert figures(day, plan(["C"], A=[CareStop("D", 540)])).cost == 10


def test_all_or_none_gives_way_only_once_a_partner_has_begun():
    day = small_day(*CARES, constraints=(rule("all_or_none", "C", "D"),))
    assert broken(day, plan(["C", "D"])) == broken(day, plan(A=[C, D])) == []
    (violation,) = hhc.check(day, plan(["D"], A=[C])).violations
    assert violation.sentence.startswith("C and D are planned together, or not at all. But")
    for now, faults in ((541, []), (540, ["release"])):
        repair = Repair(now=now, released=(Release("sync", "D"),))
        assert broken(day, plan(["D"], {"repair": repair}, A=[C])) == faults


@pytest.mark.parametrize("commute_is_work", [True, False])
def test_a_repair_that_changes_nothing_keeps_the_working_day(commute_is_work):
    pauses = pause("home", "A", "08:00-09:00", 10, place="A"), pause("p", "A", "15:00-16:00")
    day = day_of_a(*pauses, settings=SIX_HOURS, commute_is_work=commute_is_work)
    stops = PauseStop("home", 480), C, BreakStop(720), D, PauseStop("p", 935)
    before, made = worked(day, *stops), plan(A=stops)
    for now in range(470, 1010, 7):
        once = at_the_moment(day, plan(A=stops), Repair(now=now), travel_times(day))
        made = at_the_moment(
            day, made, replace(made.repair or once.repair, now=now), travel_times(day)
        )
        assert worked(day, *stops, repair=once.repair) == before, now
        assert worked(day, *stops, repair=made.repair) == before, now


def test_the_drive_to_a_cancelled_care_was_work():
    repair = Repair(now=535, cancelled=("C",), waypoints=(Waypoint("A", "P", 540),))
    assert worked(day_of_a(), D, repair=repair).begins == 530


@pytest.mark.parametrize(("now", "faults"), [(530, []), (531, ["travel"])])
def test_after_a_repair_even_a_free_commute_takes_its_time(now, faults):
    day = day_of_a(shift="09:00-18:00", commute_is_work=False)
    repair = Repair(now=now, waypoints=(Waypoint("A", "A", now),))
    assert broken(day, plan(claims={"repair": repair}, A=[C, D])) == faults


def test_a_sheet_shows_a_break_a_place_and_a_commute_before_midnight():
    day = small_day(
        care("C", "00:00-01:00", "lab"),
        places=(Place(id="lab", name="Laboratory", x=0, y=5),),
        workers=(worker("A", "00:00-08:00", commute_is_work=False),),
        settings=SIX_HOURS,
    )
    (sheet,) = route_sheets(day, plan(A=[CareStop("C", 0), BreakStop(60)])).sheets
    assert [(clock(line.start), line.what, line.where) for line in sheet.lines] == [
        ("23:55-1", "Leave", "Home"),
        ("00:00", "C", "Laboratory"),
        ("00:35", "Back", "Home"),
        ("01:00", "Break", "Home"),
    ]


def test_a_break_is_saved_and_survives_a_renaming():
    made = plan(A=[C, BreakStop(720), D])
    assert parse_plan("plan.json", plan_bytes(made)) == made
    assert plan_renamed(made, "workers", "A", "Z").routes[0].stops == made.routes[0].stops
    with pytest.raises(hhc.InputError, match="either a care, a pause or the break"):
        parse_plan("plan.json", plan_bytes(made).replace(b'"break": true', b'"break": false'))


@pytest.mark.parametrize(
    ("tables", "column"),
    [
        ({"cares": (care("C", "09:00-09:29", ends_in_window=True),)}, "ends_in_window"),
        ({"pauses": (pause("p", "A", "12:00-13:00", place="P", skip_cost=0),)}, "skip_cost"),
        (
            {
                "workers": (replace(worker("A"), shift_end=float("inf")),),
                "settings": Settings(worst_idle_weight=1),
            },
            "shift_end",
        ),
    ],
)
def test_what_has_no_meaning_is_refused_at_its_cell(tables, column):
    with pytest.raises(hhc.InputError) as caught:
        replace(small_day(), **tables)
    assert [(fault.row, fault.column) for fault in caught.value.faults] == [(2, column)]
