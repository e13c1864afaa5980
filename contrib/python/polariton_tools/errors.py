"""Faults, and the exit statuses that they share with the program."""

import sys
from typing import Callable

DONE, FAILED, REFUSED = 0, 1, 2


class Refused(Exception):
    """The input is wrong, and the user can mend it."""


class Failed(Exception):
    """The input was accepted, but the work could not be done."""


def say(message: str) -> None:
    # In one piece, so that the lines of several threads stay apart.
    print(message + "\n", end="", file=sys.stderr, flush=True)


def exit_status(command: Callable[[], int]) -> int:
    """Run a command, and turn its faults into a message and a status."""
    try:
        return command()
    except Refused as fault:
        say(str(fault))
        return REFUSED
    except (Failed, OSError) as fault:
        say(str(fault))
    except KeyboardInterrupt:
        say("Interrupted.")
    return FAILED
