"""An exception's message may quote a patient. Logs get its type and its place in the code alone."""

import logging
import traceback
from functools import cache
from typing import Any


@cache
def keep_data_out_of_logs() -> None:
    """For every library's logger too."""
    make_record = logging.getLogRecordFactory()

    def without_messages(*arguments: Any, **named: Any) -> logging.LogRecord:
        record = make_record(*arguments, **named)
        if isinstance(record.msg, BaseException):
            record.msg = type(record.msg).__name__
        if isinstance(record.args, tuple):
            record.args = tuple(
                type(a).__name__ if isinstance(a, BaseException) else a for a in record.args
            )
        if record.exc_info and (error := record.exc_info[1]):
            frames = "".join(traceback.format_tb(error.__traceback__))
            record.exc_info, record.exc_text = None, f"{frames}{type(error).__name__}"
        return record

    logging.setLogRecordFactory(without_messages)
