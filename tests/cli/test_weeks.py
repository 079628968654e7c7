from dataclasses import replace

import pytest

import hhc_core as hhc
from hhc_core.cli import main
from hhc_core.cli.plan_table import print_week
from hhc_core.model.tables import Absence, Settings
from tests.days import care, rule, small_day, worker
from tests.weeks import DAY, MON, SUN, THU, TUE, WED

QUICKLY = "--iterations 300 --time-limit 60"
WEEK = small_day(
    care("up", "07:00-07:30"),
    care("bed", "21:00-22:00", "Q"),
    care("shower", "09:00-12:00", weekdays=(0, 1, 2, 3, 4), times_a_week=2, min_days_apart=2),
    care("turn", "02:00-02:30", weekdays=(0, 1)),
    workers=(
        *(worker(id, "06:00-23:00", hourly_pay=12, contract_hours=2) for id in "ABC"),
        worker("N", "23:00-05:00+1"),
    ),
    settings=Settings(min_rest=660, face_weight=10, regularity_weight=1),
)


def hhc_(command):
    return main(command.split())


@pytest.fixture
def plan(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    hhc.write_day(WEEK, "week")
    assert hhc_(f"solve week --week --date {WED} {QUICKLY} --out plan.json") == 0
    return hhc.read_week_plan("plan.json")


def with_absence(who, first, last):
    away = Absence(id="away", who=who, first_date=first, last_date=last)
    hhc.write_day(replace(WEEK, absences=(away,)), "week")


def test_solve_check_and_export(plan, capsys, tmp_path):
    assert list(plan.days) == hhc.week_on(WEEK, MON).dates
    assert plan.days[MON].starts()["turn"] >= 1560 <= plan.days[SUN].starts()["turn"]
    assert hhc_("check week plan.json") == 0
    told = capsys.readouterr()
    assert f"18 visits planned, 0 left out, cost {plan.cost:g}." in told.out
    assert "belongs to the plan of the week before" in told.err
    assert hhc_("export week plan.json --what payroll --out pay.csv") == 0
    assert hhc_(f"export week plan.json --date {TUE} --since plan.json --out day.html") == 0
    assert {"pay.csv", "day.html"} < {path.name for path in tmp_path.iterdir()}


def test_a_pipe_gets_the_file_and_a_terminal_each_date(plan, capsys, tmp_path):
    capsys.readouterr()
    assert hhc_(f"solve week --week --date {MON} {QUICKLY}") == 0
    assert capsys.readouterr().out == (tmp_path / "plan.json").read_text()
    print_week(hhc.week_on(WEEK, MON), plan)
    shown = capsys.readouterr().out
    assert shown.index("Monday 1 March") < shown.index("Sunday 7 March") < shown.index("Contract")


def test_a_broken_rule_names_its_date_and_exits_with_1(plan, capsys):
    hhc.write_day(replace(WEEK, settings=replace(WEEK.settings, min_rest=1440)), "week")
    assert hhc_("check week plan.json") == 1
    assert "Tuesday 2 March" in capsys.readouterr().err


def test_the_next_week_keeps_the_faces_and_can_be_checked_alone(plan):
    command = f"solve week --week --date 2027-03-08 --beside plan.json {QUICKLY} --out next.json"
    assert hhc_(command) == 0
    later = hhc.read_week_plan("next.json")
    assert hhc_("check week next.json") == hhc_("check week next.json --beside plan.json") == 0
    assert {later.days[d].teams()["bed"][0] for d in later.days} <= set(later.familiar["Q"])
    assert later.cost < plan.cost


def test_a_week_is_repaired_from_a_date_on(plan, capsys):
    (who,) = plan.days[THU].teams()["bed"]
    with_absence(who, THU, SUN)
    assert hhc_("check week plan.json") == 1
    assert hhc_(f"replan week plan.json --from {THU} {QUICKLY} --out repaired.json") == 0
    assert "Call Q" in capsys.readouterr().err
    repaired = hhc.read_week_plan("repaired.json")
    assert [repaired.days[d] == plan.days[d] for d in (MON, TUE, WED, THU)] == [True] * 3 + [False]
    assert hhc_("check week repaired.json") == 0


def test_a_stay_in_hospital_does_not_make_the_past_wrong(plan):
    last_shower = max(date for date, own in plan.days.items() if "shower" in own.visits())
    since = last_shower + (TUE - MON)
    with_absence("P", since, None)
    week = hhc.read_day("week").day
    hhc.write_day(
        replace(
            week, cares=tuple(replace(c, weekdays=()) if c.times_a_week else c for c in week.cares)
        ),
        "week",
    )
    assert hhc_(f"replan week plan.json --from {since} {QUICKLY} --out repaired.json") == 0
    assert hhc_("check week repaired.json") == 0


def test_a_date_is_repaired_within_its_week(plan):
    (who,) = plan.days[WED].teams()["bed"]
    command = f"replan week plan.json --date {WED} --now 12:00 --absent {who} {QUICKLY}"
    assert hhc_(f"{command} --out repaired.json") == 0
    repaired = hhc.read_week_plan("repaired.json")
    assert [date for date in plan.days if repaired.days[date] != plan.days[date]] == [WED]
    assert repaired.days[WED].teams()["bed"] not in [(who,), plan.days[THU].teams()["up"]]
    assert hhc_("check week repaired.json") == 0


def test_a_date_is_planned_beside_its_week(plan):
    for date in (MON, TUE):
        flags = f"--date {date} --beside plan.json"
        assert hhc_(f"solve week {flags} --method search {QUICKLY} --out day.json") == 0
        assert hhc.read_plan("day.json").visits().keys() == plan.days[date].visits().keys()
        assert hhc_(f"check week day.json {flags}") == 0


def test_bad_input_exits_with_2(plan, capsys):
    hhc.write_plan(plan.days[MON], "day.json")
    for command, message in [
        ("solve week --week", "Say which week"),
        (f"solve week --week --date {MON} --method paper", "not a week"),
        (f"solve week --week --date {MON} --beside plan.json", "this very week"),
        (f"solve week --week --date {MON} --beside day.json", "plan of one day"),
        (f"solve week --date {MON} --steadiness 1", "goes with --week"),
        ("check week plan.json --date 2027-03-08", "is not in it"),
        ("replan week plan.json --now 10:00", "one of its dates"),
        (f"replan week plan.json --from {TUE} --absent A", "change the week itself"),
        (f"replan week day.json --from {TUE}", "give --now"),
        ("export week plan.json --since plan.json --out a.pdf", "Choose it with --date"),
    ]:
        assert hhc_(command) == 2
        assert message in capsys.readouterr().err


def test_a_movable_visit_that_no_date_lists_is_named(plan, capsys):
    date = next(date for date, own in plan.days.items() if "shower" in own.visits())
    command = f"replan week plan.json --date {date} --now 06:00 --cancel shower {QUICKLY}"
    for each in (f"{command} --out repaired.json", "check week repaired.json"):
        capsys.readouterr()
        assert hhc_(each) == 0
        assert (
            "Left out: shower. One of its visits this week has no date." in capsys.readouterr().err
        )


def test_a_week_that_cannot_keep_a_rule_with_last_sunday_says_so(plan, capsys):
    tied = replace(WEEK, constraints=(rule("all_or_none", "turn", "up"),))
    away = (Absence(id=who, who=who, first_date=SUN + DAY) for who in "ABC")
    hhc.write_day(replace(tied, absences=tuple(away)), "week")
    assert hhc_(f"solve week --week --date {SUN + DAY} --beside plan.json {QUICKLY}") == 0
    assert "up is left out on Monday 8 March" in capsys.readouterr().err
