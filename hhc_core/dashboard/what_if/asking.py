"""The what-if questions. Each answer becomes a scenario of its own."""

from collections.abc import Callable
from dataclasses import replace

import streamlit as st

from hhc_core.advise.scenarios import common_edits
from hhc_core.dashboard import session
from hhc_core.dashboard.common.solving import start_scenario
from hhc_core.dashboard.edit.fields import skills_in_use
from hhc_core.dashboard.edit.times import minutes_of, moment_near, time_of
from hhc_core.model.day import Day
from hhc_core.model.editing.edits import change_row
from hhc_core.model.text.clock import end_after, span
from hhc_core.model.text.sentences import care_label, constraint_sentence, row_label
from hhc_core.store.store import Stored

Question = tuple[str, Callable[[], Day]] | None  # A scenario's name, and how to make its day.


def ask(base: Stored) -> None:
    with st.container(border=True):
        kind = st.segmented_control(
            "What if…", list(_QUESTIONS), default="A worker is away", required=True
        )
        with st.container(horizontal=True, vertical_alignment="bottom"):
            question = _QUESTIONS[kind](base.day)
            by_hand = kind == "Anything else"
            if st.button(
                "Edit a copy" if by_hand else "Find out", type="primary", disabled=question is None
            ):
                assert question
                name, make = question
                is_sick_call = kind == "A worker is away" and bool(base.plan and base.plan.repair)
                day = base.day if is_sick_call else make()
                scenario = session.store().create(name, day, "Branched", scenario_of=base.entry)
                st.session_state.pop(f"compared-{base.entry.id}", None)
                if by_hand:
                    session.go_to("edit", scenario)
                start_scenario(scenario, st.session_state["away"] if is_sick_call else "")


def _worker_away(day: Day) -> Question:
    worker = st.selectbox(
        "Who",
        [w.id for w in day.on_duty],
        key="away",
        format_func=lambda id_: day.worker[id_].label,
    )
    return (
        (f"{day.worker[worker].label} is away", lambda: common_edits.worker_away(day, worker))
        if worker
        else None
    )


def _one_more_worker(day: Day) -> Question:
    skill = st.selectbox(
        "With the skill",
        skills_in_use(day),
        help="They have the most usual shift for that skill, and a colleague's pay and limits.",
    )
    return f"One more worker ({skill})", lambda: common_edits.one_more_worker(day, skill)


def _slower_travel(day: Day) -> Question:
    percent = st.number_input("Longer by (%)", 1, 300, 20, step=5, width=200)
    return f"Travel takes {percent}% longer", lambda: common_edits.slower_travel(day, percent)


def _wider_windows(day: Day) -> Question:
    minutes = st.number_input("Minutes, at each end", 1, 240, 15, step=5, width=200)
    return f"Windows {minutes} minutes wider", lambda: common_edits.wider_windows(day, minutes)


def _rule_off(day: Day) -> Question:
    rules = [rule for rule in day.constraints if rule.active]
    index = st.selectbox(
        "Rule", range(len(rules)), format_func=lambda n: constraint_sentence(day, rules[n])
    )
    if index is None:
        return None
    rule = rules[index]
    return f"Without: {row_label(day, rule)}", lambda: change_row(
        day, "constraints", rule, replace(rule, active=False)
    )


def _other_window(day: Day) -> Question:
    if (
        care_id := st.selectbox(
            "Visit", list(day.synchronised), format_func=lambda id_: care_label(day, id_)
        )
    ) is None:
        return None
    care = day.care[care_id]
    opens, closes = (
        st.time_input(
            label, time_of(old), key=f"{label}-{care_id}", step=60, width=140, required=True
        )
        for label, old in (
            ("Earliest start", care.earliest_start),
            ("Latest start", care.latest_start),
        )
    )
    earliest = moment_near(day, opens, care.earliest_start)
    moved = replace(
        care, earliest_start=earliest, latest_start=end_after(earliest, minutes_of(closes))
    )
    name = f"{care_label(day, care_id)} starts {span(moved.earliest_start, moved.latest_start)}"
    return name, lambda: change_row(day, "cares", care, moved)


def _anything_else(day: Day) -> Question:
    return st.text_input("Name the scenario", "My scenario").strip() or "Scenario", lambda: day


_QUESTIONS = {
    "A worker is away": _worker_away,
    "One more worker": _one_more_worker,
    "Travel is slower": _slower_travel,
    "Windows are wider": _wider_windows,
    "A rule is off": _rule_off,
    "A window changes": _other_window,
    "Anything else": _anything_else,
}
