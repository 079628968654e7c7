"""Open a sample, upload a day, or go on with one that is stored."""

import streamlit as st

from hhc_core.dashboard import session
from hhc_core.dashboard.start import library

library.offer_a_first_sample()
session.show_messages()
library.resume()
left, right = st.columns(2)
with left.container(border=True, height="stretch"):
    library.upload()
with right.container(border=True, height="stretch"):
    library.samples()
with st.container(border=True):
    library.stored_days()
