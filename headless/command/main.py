"""The command's entry point, and the one place where errors become exit codes."""

from __future__ import annotations

import argparse
import io
import sys
import traceback
from enum import IntEnum

from sitesupply.headless.command.arguments import parse_arguments
from sitesupply.headless.command.console import Console
from sitesupply.headless.command.example import write_example
from sitesupply.logistics.errors import CancelledError, InputError, OutputError, SiteSupplyError


class Exit(IntEnum):
    """Scripts rely on these numbers. 2 is argparse's, for a wrong command line."""

    DONE = 0
    BAD_INPUT = 1
    NOT_WRITTEN = 3
    INCOMPLETE = 4
    FAILED = 5
    CANCELLED = 130


def main(words: list[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a site's name in a narrow code page
    arguments = parse_arguments(sys.argv[1:] if words is None else words)
    try:
        return _run(arguments)
    except (CancelledError, KeyboardInterrupt):
        print("Stopped. Earlier results are unchanged.", file=sys.stderr)
        return Exit.CANCELLED
    except InputError as error:
        return _failed(Exit.BAD_INPUT, error)
    except OutputError as error:
        return _failed(Exit.NOT_WRITTEN, error)
    except (SiteSupplyError, OSError) as error:
        return _failed(Exit.FAILED, error)
    except ModuleNotFoundError as error:
        return _failed(Exit.FAILED, f"{error}. Install SiteSupply with pip, which brings it along.")
    except MemoryError:
        return _failed(Exit.FAILED, "There is not enough memory. Plan a smaller part.")
    except Exception:
        traceback.print_exc()
        return _failed(Exit.FAILED, "This is a fault in SiteSupply. Earlier results are unchanged.")


def _run(arguments: argparse.Namespace) -> Exit:
    console = Console(getattr(arguments, "quiet", False))
    with console.running():
        if arguments.command == "example":
            write_example(arguments.folder)
            return Exit.DONE
        # Imported here, so that --help need not wait for pandas.
        from sitesupply.headless.command.plan import plan_folder

        flags = {k: v for k, v in vars(arguments).items() if k.isupper() and v is not None}
        plan = plan_folder(arguments.folder, flags, console, arguments.json)
    return Exit.INCOMPLETE if arguments.strict and not plan.complete else Exit.DONE


def _failed(code: Exit, reason: object) -> Exit:
    print(f"Error: {reason}", file=sys.stderr)
    return code
