"""Workers stop with a checkpoint when their sweep or their Python is stopped or killed."""

import contextlib
import os
import select
import signal
import subprocess
import sys
import time
import unittest
from pathlib import Path

import support

ENDLESS = "subsection Time stepping\n set End time = 1e5 ps\nend\n"

# The worker is started by a thread that ends, and a forked Python outlives its parent.
SCRIPT = """
import os, sys, threading, polariton
short = {"Time stepping/End time": "1 ps"}
thread = threading.Thread(target=polariton.run, args=["case.prm", short])
thread.start()
thread.join()
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
polariton.run("case.prm", output="out/1_0.3_eV")
"""


def descendants(pid):
    children = [int(child) for task in Path(f"/proc/{pid}/task").iterdir()
                for child in (task / "children").read_text().split()]
    return [*children, *(one for child in children for one in descendants(child))]


class Signals(unittest.TestCase):
    def start(self, *command):
        """Start a command as a terminal would, and wait until its run is under way."""
        self.folder = support.scratch(self)
        (self.folder / "case.prm").write_text(support.MIRROR + ENDLESS)
        process = self.enterContext(subprocess.Popen(
            command, cwd=self.folder, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE, text=True, start_new_session=True,
            env={**os.environ, "POLARITON": support.PROGRAM, "TMPDIR": str(support.scratch(self)),
                 "PYTHONPATH": str(support.CONTRIB / "python")}))
        self.addCleanup(process.kill)
        while not (self.folder / "out/1_0.3_eV/.polariton-files").exists():
            self.assertIsNone(process.poll())
            time.sleep(0.01)

        self.workers = [os.pidfd_open(pid) for pid in descendants(process.pid)
                        if b"--serve" in Path(f"/proc/{pid}/cmdline").read_bytes()]
        self.assertTrue(self.workers)
        for worker in self.workers:
            self.addCleanup(self.discard, worker)
        return process

    @staticmethod
    def discard(worker):
        with contextlib.suppress(ProcessLookupError):
            signal.pidfd_send_signal(worker, signal.SIGKILL)
        os.close(worker)

    def start_sweep(self, *options, before=()):
        return self.start(*before, support.CONTRIB / "polariton-sweep", "case.prm",
                          "Sheet film/Chemical potential", "0.3 eV", "--output", "out",
                          "--program", support.PROGRAM, *options)

    def assert_workers_stop(self):
        for worker in self.workers:
            self.assertTrue(select.select([worker], [], [], 60)[0], "A worker computes on.")
        self.assertTrue((self.folder / "out/1_0.3_eV/checkpoint.bin").exists())

    def assert_sweep_stops(self, sweep):
        self.assert_workers_stop()
        self.assertIn("same command again", sweep.stderr.read())
        self.assertEqual(sweep.wait(), 1)

    def test_a_sweep_stops_when_its_terminal_closes(self):
        sweep = self.start_sweep(before=["env", "--default-signal=HUP"])
        os.killpg(sweep.pid, signal.SIGHUP)
        self.assert_sweep_stops(sweep)

    def test_a_sweep_under_nohup_ignores_sighup_and_stops_on_sigusr1(self):
        sweep = self.start_sweep(before=["nohup"])
        for pid in (sweep.pid, *descendants(sweep.pid)):
            ignored = Path(f"/proc/{pid}/status").read_text().partition("SigIgn:")[2].split()[0]
            self.assertTrue(int(ignored, 16) >> (signal.SIGHUP - 1) & 1)
        sweep.send_signal(signal.SIGUSR1)
        self.assert_sweep_stops(sweep)

    def test_ctrl_c_does_not_reach_mpirun(self):
        sweep = self.start_sweep("--launcher", "mpirun -n 2")
        self.assertNotIn(sweep.pid, map(os.getpgid, descendants(sweep.pid)))
        os.killpg(sweep.pid, signal.SIGINT)
        self.assert_sweep_stops(sweep)

    def test_the_ranks_of_a_killed_sweep_stop(self):
        self.start_sweep("--launcher", "mpirun -n 2").kill()
        self.assert_workers_stop()

    def test_the_worker_of_a_killed_python_stops(self):
        self.start(sys.executable, "-c", SCRIPT).kill()
        self.assert_workers_stop()

    def test_a_client_may_close_the_input_of_a_command_that_it_does_not_attend(self):
        folder = support.scratch(self)
        (folder / "case.prm").write_text(support.MIRROR)
        done = support.run(support.PROGRAM, "--serve", input=f"2\0{folder}\0case.prm\0")
        self.assertEqual(done.stdout[:2], "0 ", done.stderr)


if __name__ == "__main__":
    unittest.main()
