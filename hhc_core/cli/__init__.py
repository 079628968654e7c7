"""The `hhc` command. It exits with 0, 1 where a plan breaks a rule, or 2 for bad input."""

from collections.abc import Sequence
from importlib import import_module

from hhc_core.cli.arguments import parser
from hhc_core.model.faults import InputError

_BAD_INPUT, _INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    from hhc_core.cli.console import say, warn  # After the parser, so that --help answers at once.

    module, _, function = arguments.run.partition(".")
    try:
        return int(getattr(import_module(f"{__name__}.{module}"), function)(arguments))
    except InputError as error:
        warn(error.warnings)
        for fault in error.faults:
            say(f"Error: {fault}")
        return _BAD_INPUT
    except MemoryError:
        say("Error: This machine has too little memory for that. Plan by district.")
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
