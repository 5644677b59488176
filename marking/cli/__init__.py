"""The `stepmark` command. A command's module is imported only when it runs: most need no Django."""

import io
import os
import sys
from importlib import import_module

from checks.errors import InputError
from marking.cli.arguments import COMMANDS, build_parser
from marking.cli.messages import tell

BAD_INPUT = 2
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(arguments: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        # A console or a pipe may have no χ or ⁴.
        sys.stdout.reconfigure(errors="replace")
    try:
        try:
            return _run(sys.argv[1:] if arguments is None else arguments)
        finally:
            sys.stdout.flush()
    except InputError as error:
        tell(str(error))
        return BAD_INPUT
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return PIPE_CLOSED
    except OSError as error:
        _discard_output()
        place = f"{error.filename}: " if error.filename else ""
        tell(f"{place}{error.strerror or error}")
        return BAD_INPUT


def _run(arguments: list[str]) -> int:
    if arguments[:1] == ["help"] and len(arguments) <= 2:
        arguments = [*arguments[1:], "--help"]
    if arguments and arguments[0] not in COMMANDS and not arguments[0].startswith("-"):
        from marking.cli import manage

        manage.run(arguments, COMMANDS)
        return 0
    parser = build_parser()
    options = parser.parse_args(arguments)
    if options.command:
        module = options.command.replace("-", "_")
        return import_module(f"{__name__}.commands.{module}").run(options) or 0
    parser.print_help()
    return 0


def _discard_output() -> None:
    """Sends output nowhere, or Python would fail again when it flushes on exit."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
