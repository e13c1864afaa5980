"""The system around the program: Slurm, limits on memory, and the libraries' failures."""

import os
import re
import resource
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from support import (C0, CONSISTENT, EPSILON0, IN_FREQUENCY, IN_TIME, PROGRAM, UNCHECKED,
                     ProgramTest, Result, drude_weight, section, sheet, spectrum)

FILM = (section("Domain", Box="-1, -2, 1, 2", Boundary_x="periodic")
        + sheet("film", "segment(-1,0, 1,0)", "0.5 eV", "0.05 ps")
        + section("Source light", Type="plane wave") + spectrum("4 THz", "12 THz", 3))

# Its matrix is too large for each rank to factorise alone, and so goes to MUMPS for real numbers.
REAL_MUMPS = [IN_TIME, *CONSISTENT, "Discretization/Degree=2",
              "Discretization/Mesh size=0.3", "Time stepping/End time=1 fs"]

STEP = {"SLURM_JOBID": "1", "SLURM_NODELIST": "localhost", "SLURM_STEP_ID": "0",
        "SLURM_PROCID": "0"}


class SystemTest(ProgramTest):
    SHARES_WORKER = False
    SETTINGS = [UNCHECKED]

    def start(self, *settings, variables=None, limit=None, ranks=1, launcher=()):
        """Run the film. `limit` is a resource and its bytes. A run that hangs is an error."""
        folder = self.new_path()
        # Unlike a kill, the signal of timeout also ends the ranks of mpirun.
        done = subprocess.run(
            ["timeout", "-k", "5", "120", *launcher, *self.command(FILM, settings, folder, ranks)],
            capture_output=True, text=True, env={**os.environ, **(variables or {})},
            preexec_fn=limit and (lambda: resource.setrlimit(limit[0], (limit[1], limit[1]))))
        self.assertIn(done.returncode, (0, 1, 2), done.stderr)
        return Result(done, folder)

    def assert_right(self, result):
        self.assertEqual(result.status, 0, result.messages)
        sigma = drude_weight(0.5) / (1 / 0.05e-12 - 1j * result.omegas)
        np.testing.assert_allclose(result.fractions[:, 1],
                                   abs(2 / (2 + sigma / (EPSILON0 * C0))) ** 2, atol=1e-3)


class Launchers(SystemTest):
    def test_a_lone_process_starts_in_a_step_without_pmix(self):
        for name, more in {
                "srun": {},
                "srun --mpi=pmi2": {"SLURM_NTASKS": "1", "PMI_RANK": "0", "PMI_SIZE": "1"},
                "salloc": {"SLURM_NTASKS": "4", "SLURM_STEP_ID": "4294967290"},
                "srun --pty": {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PTY_PORT": "1"}}.items():
            with self.subTest(name):
                self.assert_right(self.start(variables={**STEP, **more}))

    def test_a_lone_process_needs_no_folder_that_another_could_remove(self):
        blocked = self.new_path()
        blocked.write_text("No folder can be made here.")
        self.assert_right(self.start(variables={"OMPI_MCA_orte_top_session_dir": f"{blocked}/mpi"}))

    def test_tasks_that_mpi_has_not_joined_are_refused(self):
        for more, words in (({"SLURM_STEP_NUM_TASKS": "3"}, "srun has started 3 .*--mpi=pmix"),
                            ({"SLURM_PROCID": "1"}, "srun has started 2")):
            with self.subTest(more):
                result = self.start(variables={**STEP, **more})
                self.assertEqual(result.status, 2)
                self.assertRegex(result.messages, words)
                self.assertFalse(result.folder.exists())

        version = subprocess.run([PROGRAM, "--version"], capture_output=True, text=True,
                                 env={**os.environ, **STEP, "SLURM_STEP_NUM_TASKS": "3"})
        self.assertRegex(version.stdout, "^polariton", version.stderr)

    def test_the_mpirun_of_another_library_is_refused(self):
        result = self.start(variables={"PMI_RANK": "0", "PMI_SIZE": "2"})
        self.assertEqual(result.status, 2)
        self.assertIn("Use the mpirun of the MPI library", result.messages)

    def test_the_ranks_of_mpirun_may_inherit_the_variables_of_a_step(self):
        step = [f"{name}={value}" for name, value in {**STEP, "SLURM_STEP_NUM_TASKS": 3}.items()]
        result = self.start(launcher=["mpirun", "-n", "2", "env", *step])
        self.assert_right(result)
        self.assertIn("on 2 ranks", result.messages)


class MemoryLimits(SystemTest):
    def idle_bytes(self):
        """The address space of the program once it has started, and the data in it."""
        with subprocess.Popen([PROGRAM, "--serve"], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            process.stdin.write(b"1\0/\0")
            process.stdin.flush()
            process.stdout.read(1)
            status = Path(f"/proc/{process.pid}/status").read_text()
            process.communicate()
        return [1024 * int(re.search(rf"{name}:\s*(\d+)", status)[1])
                for name in ("VmSize", "VmData")]

    def test_a_limit_gives_the_result_or_says_that_memory_is_short(self):
        size, data = self.idle_bytes()
        # OpenBLAS takes 134 MB, and the run needs less than 30 MB besides.
        for kind, idle, analysis in ((resource.RLIMIT_AS, size, IN_FREQUENCY),
                                     (resource.RLIMIT_DATA, data, IN_TIME)):
            with self.subTest(analysis):
                short = self.start(analysis, limit=(kind, idle + 100_000_000))
                self.assertEqual(short.status, 2)
                self.assertRegex(short.messages, "of memory .* are free")
                self.assert_right(self.start(analysis, limit=(kind, idle + 190_000_000)))


class FaultyLibraries(SystemTest):
    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.library = f"{scratch.name}/faulty_libraries.so"
        subprocess.run(["c++", "-shared", "-fPIC", "-o", cls.library,
                        Path(__file__).with_name("faulty_libraries.cc")], check=True)

    def with_fault(self, fault, *settings, ranks=1):
        return self.start(*settings, variables={"LD_PRELOAD": self.library, "FAULT": fault},
                          ranks=ranks)

    def test_mumps_gets_more_work_space_when_its_buffers_are_too_small(self):
        for status in (-17, -20):
            with self.subTest(status):
                result = self.with_fault(f"2 {status} 2", IN_FREQUENCY)
                self.assert_right(result)
                self.assertEqual(len(set(re.findall(r"mumps_c has (\d+)", result.messages))), 3)

    def test_the_failures_of_mumps_are_named(self):
        for fault, settings, ranks, words in (("1 -5 99", [IN_FREQUENCY], 1, "out of memory"),
                                              ("1 -7 99", [IN_FREQUENCY], 1, "out of memory"),
                                              ("3 -13 99", REAL_MUMPS, 2, "out of memory"),
                                              ("2 -20 99", [IN_FREQUENCY], 1, "status -20")):
            with self.subTest(fault):
                result = self.with_fault(fault, *settings, ranks=ranks)
                self.assertEqual(result.status, 1)
                self.assertIn(words, result.messages)

    def test_a_fault_on_one_rank_ends_the_job(self):
        result = self.with_fault("3 0 1", IN_FREQUENCY, ranks=2)
        self.assertEqual(result.status, 1)
        self.assertIn("the memory is used up", result.messages)

    def test_openblas_has_one_thread_unless_the_user_asks_for_more(self):
        others = {name: value for name, value in os.environ.items()
                  if name != "OPENBLAS_NUM_THREADS"}
        for wish, n_threads in (({"OMP_NUM_THREADS": "8"}, 1), ({"OPENBLAS_NUM_THREADS": "3"}, 3)):
            done = subprocess.run([PROGRAM, "--version"], capture_output=True, text=True,
                                  env={**others, **wish, "LD_PRELOAD": self.library})
            self.assertIn(f"OpenBLAS has {n_threads} threads", done.stderr)
