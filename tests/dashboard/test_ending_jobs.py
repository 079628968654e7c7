"""A job may end at any moment while a page is being drawn."""

import threading

import pytest
from streamlit.testing.v1 import AppTest

from hhc_core.dashboard.runtime import jobs
from hhc_core.model.faults import Fault, InputError

DAY_ID = 987_654


def page(day_id, meanwhile):
    import streamlit as st

    from hhc_core.dashboard import session
    from hhc_core.dashboard.common import solving
    from hhc_core.dashboard.runtime import jobs

    session.begin_page()
    st.button("Plan", disabled=bool(jobs.running(day_id)))
    meanwhile()
    solving.progress(day_id)


@pytest.mark.parametrize("fails", [False, True])
def test_a_page_is_drawn_again_if_its_job_ends_before_it_is_watched(fails):
    may_end = threading.Event()

    def work(_):
        may_end.wait()
        if fails:
            raise InputError(Fault("The pins contradict."))

    def end_the_job():
        may_end.set()
        job.done.wait()

    jobs.start(DAY_ID, "Planning", 1, work)
    job = jobs.running(DAY_ID)
    drawn = AppTest.from_function(page, args=(DAY_ID, end_the_job), default_timeout=60).run()
    assert (list(drawn.exception), drawn.button[0].disabled) == ([], False)
    assert any("pins contradict" in note.proto.body for note in drawn.get("html")) == fails
