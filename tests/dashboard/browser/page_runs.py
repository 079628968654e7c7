"""Follows the runs of a page's script, by listening to the page's own connection.

The page shows that a run is under way only once the server has said so. Between a click and that
answer it looks at rest, so what it shows is not enough to tell when a gesture has been dealt with.
"""

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg


class PageRuns:
    def __init__(self, page):
        self.asked = 0  # Without the ticks of a progress bar.
        self._begun = self._answered = 0
        page.on("websocket", self._listen)

    @property
    def are_answered(self):
        return self._answered == self.asked > 0

    def _listen(self, connection):
        connection.on("framesent", self._sent)
        connection.on("framereceived", self._received)

    def _sent(self, frame):
        message = BackMsg.FromString(frame)
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.asked += 1

    def _received(self, frame):
        message = ForwardMsg.FromString(frame)
        if message.HasField("new_session"):  # Streamlit's name for the start of a run.
            self._begun = self.asked
        elif (
            message.HasField("script_finished")
            and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN
        ):
            self._answered = self._begun
