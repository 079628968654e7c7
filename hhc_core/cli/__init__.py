"""The `hhc` command. It exits with 0, 1 where a plan breaks a rule, or 2 for bad input."""

import sys
from collections.abc import Sequence

from hhc_core.cli.arguments import parser
from hhc_core.model.faults import InputError

_BAD_INPUT, _INTERRUPTED = 2, 130


def main(argv: Sequence[str] | None = None) -> int:
    arguments = parser().parse_args(argv)
    from hhc_core.cli import commands  # After the parser, so that --help answers at once.

    try:
        return commands.COMMANDS[arguments.command](arguments)
    except InputError as error:
        commands.warn(error.warnings)
        for fault in error.faults:
            print(f"Error: {fault}", file=sys.stderr)
        return _BAD_INPUT
    except KeyboardInterrupt:
        return _INTERRUPTED
