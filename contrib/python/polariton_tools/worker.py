"""The program as a process that stays alive and does one run after the other."""

import contextlib
import os
import re
import selectors
import shutil
import signal
import subprocess
import weakref
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Callable, Iterable, Sequence, cast

from .errors import FAILED, Failed, Refused

# The seconds that a worker gets to write its checkpoint, or to end.
PATIENCE = 10.0

# If mpirun or srun has started Python, these variables give it a place in their job. A worker
# that inherited them would claim the same place, which only one process can take, and only once.
PLACE_IN_JOB = re.compile(r"PMIX_(RANK|NAMESPACE|ID|SERVER_.*)|PMI_(RANK|SIZE|FD)"
                          r"|OMPI_COMM_WORLD_.*|OMPI_MCA_(ess|ess_base_.*|pmix|orte_.*_uri)")


def first_program(places: Iterable[str | Path]) -> str | None:
    """The first of some paths, or of names on PATH, that can be run."""
    for place in places:
        if found := shutil.which(str(place)):
            return os.path.abspath(found)
    return None


@dataclass
class Answer:
    """`status` is as the program's exit status. `text` is the fault if there is one, and else
    a fingerprint of the input."""

    status: int
    text: str


class Worker:
    """The process is started when it is first needed, and again if it has died. If Python dies,
    the process sees its input end, writes a checkpoint and ends too.

    `command` is the program, with the words of a launcher before it if there is one. The
    process does not inherit the environment variables that `hidden` names."""

    def __init__(self, command: Sequence[str], hidden: Sequence[str] = ()) -> None:
        self.command = list(command)
        self._hidden = hidden
        self._has_launcher = len(self.command) > 1
        self._process: subprocess.Popen[bytes] | None = None
        _workers.add(self)

    def execute(self, arguments: Sequence[str],
                listener: Callable[[str], None] = lambda line: None) -> Answer:
        """Do what the program would with these arguments. `listener` gets each line that it
        prints. On Ctrl-C the run writes its checkpoint, and the process ends."""
        if any("\0" in word for word in arguments):
            raise Refused("A name or a value holds a null character.")
        try:
            # A live worker refuses an empty command at once.
            if self._process is not None and self._exchange([], lambda line: None) is None:
                self.close()
            if self._process is None:
                self._start()

            lines: list[str] = []

            def hear(line: str) -> None:
                lines.append(line)
                listener(line)

            return self._exchange(arguments, hear) or self._last_words(lines)
        except BaseException:
            self.request_stop()
            self.close()
            raise

    def request_stop(self) -> None:
        """Have the present run write a checkpoint and end. Any thread may call this."""
        self.send_signal(signal.SIGUSR1)

    def send_signal(self, number: int) -> None:
        if (process := self._process) is None:
            return
        if self._has_launcher:
            # The launcher may be a script that passes no signal on to its children.
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, number)
        else:
            process.send_signal(number)

    def disown(self) -> None:
        """In a forked Python, let go of the input of the parent's process, which must end when
        the parent does."""
        if self._process is not None and self._process.stdin is not None:
            self._process.stdin.close()

    def close(self) -> None:
        if (process := self._process) is None:
            return
        self._process = None
        with process:
            try:
                with contextlib.suppress(subprocess.TimeoutExpired):
                    process.communicate(timeout=PATIENCE)
            finally:
                process.kill()

    def _start(self) -> None:
        environment = {name: value for name, value in os.environ.items()
                       if not PLACE_IN_JOB.fullmatch(name) and name not in self._hidden}
        try:
            # A launcher is kept from the terminal's signals: on Ctrl-C, mpirun would kill its
            # ranks before they have written their checkpoint.
            self._process = subprocess.Popen(
                [*self.command, "--serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                stderr=subprocess.PIPE, env=environment, start_new_session=self._has_launcher)
        except OSError as fault:
            raise Failed(f"Cannot start {self.command[0]}: {fault.strerror}.") from fault

    def _exchange(self, arguments: Sequence[str], listener: Callable[[str], None]) -> Answer | None:
        """None if the process ends without an answer."""
        assert self._process is not None
        commands, answers, messages = (cast(IO[bytes], pipe).fileno() for pipe in (
            self._process.stdin, self._process.stdout, self._process.stderr))
        words = [f"{len(arguments) + 1} attended", os.getcwd(), *arguments]
        unsent = b"".join(os.fsencode(word) + b"\0" for word in words)
        with contextlib.suppress(BrokenPipeError):
            while unsent:
                unsent = unsent[os.write(commands, unsent):]

        received = {answers: b"", messages: b""}
        with selectors.DefaultSelector() as selector:
            for pipe in received:
                selector.register(pipe, selectors.EVENT_READ)
            # After the answer, take only what has been printed already.
            while selector.get_map() and (
                    ready := selector.select(0 if b"\0" in received[answers] else None)):
                for key, _ in ready:
                    if not (chunk := os.read(key.fd, 1 << 16)):
                        selector.unregister(key.fd)
                    received[key.fd] += chunk
                *lines, received[messages] = received[messages].split(b"\n")
                for line in lines:
                    listener(line.decode(errors="replace"))

        answer, end, _ = received[answers].partition(b"\0")
        status, _, text = answer.decode(errors="replace").partition(" ")
        return Answer(int(status), text) if end and status.isdigit() else None

    def _last_words(self, lines: list[str]) -> Answer:
        assert self._process is not None
        process = self._process
        self.close()
        cause = (f"was killed by signal {-process.returncode}" if process.returncode < 0
                 else f"ended with status {process.returncode}")
        return Answer(FAILED, "\n".join([*lines[-5:], f"The program {cause}."]))


_workers: weakref.WeakSet[Worker] = weakref.WeakSet()


def _disown_all() -> None:
    for worker in _workers:
        worker.disown()


os.register_at_fork(after_in_child=_disown_all)
