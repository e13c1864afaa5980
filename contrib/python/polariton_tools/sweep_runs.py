"""Doing the runs of a sweep side by side, and remembering how far they have got."""

import json
import queue
import signal
import threading
import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Sequence, TypeVar

from .errors import DONE, FAILED, REFUSED, say
from .owned_files import OwnedFiles
from .worker import Answer, Worker

PROGRESS = "sweep-progress.json"
Item = TypeVar("Item")

# Batch systems send a signal twice in a row. One that comes so many seconds after the first is
# from a person who will not wait for the checkpoints.
IMPATIENCE = 3.0


@dataclass
class Run:
    label: str
    arguments: list[str]
    folder: Path
    fingerprint: str = ""


class Crew:
    """Workers that share out a list of tasks. On the signals that make the program write a
    checkpoint and stop, they all do so."""

    def __init__(self, command: Sequence[str], size: int) -> None:
        self.workers = [Worker(command) for _ in range(size)]
        self.is_stopped = False
        self._stop_time = 0.0

    def __enter__(self) -> "Crew":
        numbers = [signal.SIGINT, signal.SIGTERM, signal.SIGUSR1]
        if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as it is under nohup
            numbers.append(signal.SIGHUP)
        self._handlers = {number: signal.signal(number, self._on_signal) for number in numbers}
        return self

    def __exit__(self, *_fault: object) -> None:
        for number, handler in self._handlers.items():
            signal.signal(number, handler)
        with ThreadPoolExecutor(len(self.workers)) as pool:
            list(pool.map(Worker.close, self.workers))

    def _on_signal(self, number: int, _frame: object) -> None:
        if not self.is_stopped:
            self.is_stopped, self._stop_time = True, time.monotonic()
            self._request_stop()
        elif number != signal.SIGUSR1 and time.monotonic() > self._stop_time + IMPATIENCE:
            for worker in self.workers:
                worker.send_signal(signal.SIGTERM)

    def _request_stop(self) -> None:
        for worker in self.workers:
            worker.request_stop()

    def map(self, task: Callable[[Worker, Item], Answer], items: Sequence[Item]) -> list[Answer]:
        # Only as many as there are tasks get started.
        idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()
        for worker in self.workers[:len(items)]:
            idle.put(worker)

        def do(item: Item) -> Answer:
            worker = idle.get()
            try:
                return Answer(FAILED, "") if self.is_stopped else task(worker, item)
            finally:
                idle.put(worker)

        with ThreadPoolExecutor(len(self.workers)) as pool:
            futures = [pool.submit(do, item) for item in items]
            try:
                for future in futures:
                    while wait([future], timeout=2).not_done:
                        # A worker that was just starting has missed the first request.
                        if self.is_stopped:
                            self._request_stop()
                    future.result()
            finally:
                pool.shutdown(cancel_futures=True)
        if self.is_stopped:
            raise KeyboardInterrupt
        return [future.result() for future in futures]


class Progress:
    """For each folder, the fingerprint of the run there and whether it is done. The file is
    there only while a sweep is unfinished."""

    def __init__(self, files: OwnedFiles) -> None:
        self._files = files
        self._lock = threading.Lock()
        try:
            self._runs = dict(json.loads((files.folder / PROGRESS).read_bytes()))
        except (OSError, ValueError, TypeError):
            self._runs = {}

    def has(self, run: Run, state: str, file: str) -> bool:
        """Whether the same input has reached this state, and left that file."""
        return (self._runs.get(run.folder.name) == [run.fingerprint, state]
                and (run.folder / file).is_file())

    def note(self, run: Run, state: str) -> None:
        with self._lock:
            self._runs[run.folder.name] = [run.fingerprint, state]
            self._files.write(PROGRESS, json.dumps(self._runs).encode())

    def forget(self) -> None:
        self._files.remove([PROGRESS])


def worst(answers: Sequence[Answer]) -> int:
    return max(answer.status if answer.status in (DONE, REFUSED) else FAILED for answer in answers)


def check(crew: Crew, runs: Sequence[Run]) -> int:
    """Report every run that the program refuses; a message that they share, only once."""
    answers = crew.map(lambda worker, run: worker.execute([*run.arguments, "--check"]), runs)
    faults: dict[str, list[str]] = {}
    for run, answer in zip(runs, answers):
        if answer.status == DONE:
            run.fingerprint = answer.text
        else:
            faults.setdefault(answer.text.strip(), []).append(run.label)
    for message, labels in faults.items():
        say(f"With {', '.join(labels)}:\n{message}")
    if faults:
        say("Nothing was run.")
    return worst(answers)


def carry_out(crew: Crew, runs: Sequence[Run], progress: Progress, quiet: bool) -> list[Answer]:
    """Do those runs that an earlier, stopped sweep has not done."""
    is_alone = min(len(crew.workers), len(runs)) == 1

    def task(worker: Worker, numbered: tuple[int, Run]) -> Answer:
        number, run = numbered
        is_done = progress.has(run, "done", "summary.json")
        if not quiet:
            say(f"[{number}/{len(runs)}] {run.label}{', done before' if is_done else ''}")
        if is_done:
            return Answer(DONE, run.fingerprint)

        def execute(*flags: str) -> Answer:
            # The lines of several runs would mingle, so those show only their warnings.
            return worker.execute([*run.arguments, *flags, *["--quiet"] * (quiet or not is_alone)],
                                  lambda line: say(line if is_alone else f"{run.label}: {line}"))

        resumes = progress.has(run, "started", "checkpoint.bin")
        progress.note(run, "started")
        answer = execute("--resume") if resumes else None
        if answer is None or answer.status == REFUSED:
            answer = execute()

        if answer.status == DONE:
            progress.note(run, "done")
        elif not crew.is_stopped:
            say(f"{answer.text}\nThe run with {run.label} failed, and is left out of the tables.")
        return answer

    try:
        return crew.map(task, list(enumerate(runs, 1)))
    except KeyboardInterrupt:
        say("To go on with the sweep, give the same command again.")
        raise
