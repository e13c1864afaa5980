"""The package polariton, with the real program."""

import os
import pickle
import shutil
import signal
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import support
import xarray

import polariton
from polariton.settings import spell

FILM = {
    "Constants": {"half": "1000 nm"},
    "Domain": {"Box": "-half, -2, half, 2", "Boundary x": "periodic"},
    "Sheet film #1": {"Path": "segment(-half,0, half,0)", "Chemical potential": "0.5 eV",
                      "Relaxation time": "0.05 ps"},
    "Source light/Type": "plane wave",
    "Probe =below, left": {"Position": np.array([-0.3, -1.1])},
    "Spectrum": {"Lowest frequency": "4 THz", "Highest frequency": "12 THz",
                 "Number of frequencies": 3},
}
LONG = {"Time stepping/End time": "1e5 ps"}


def transmission(frequencies, electron_volts):
    sigma = 1.17714e11 * electron_volts * 0.05e-12 / (1 - 6.283185j * frequencies * 0.05e-12)
    return 2 / (2 + 376.73 * sigma)


def workers():
    children = [int(pid) for task in Path("/proc/self/task").iterdir()
                for pid in (task / "children").read_text().split()]
    return [pid for pid in children if b"--serve" in Path(f"/proc/{pid}/cmdline").read_bytes()]


def resident_bytes(pid):
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


class Package(unittest.TestCase):
    def setUp(self):
        os.environ["POLARITON"] = support.PROGRAM

    def assert_right(self, result, electron_volts=0.5):
        wanted = transmission(result.power["frequency"].values, electron_volts)
        np.testing.assert_allclose(result.power["T"], abs(wanted) ** 2, atol=1e-3)

    def test_a_dictionary_gives_datasets_with_units_and_complex_values(self):
        result = polariton.run(FILM)
        self.assert_right(result)
        field = result.spectra["Ex"].sel(probe="=below, left")
        frequencies = field["frequency"].values
        np.testing.assert_allclose(field, transmission(frequencies, 0.5)
                                   * np.exp(2j * np.pi * frequencies * 3.1e-6 / 299792458), 1e-3)
        self.assertEqual((field.attrs["units"], field["frequency"].attrs["units"]), ("V/m", "Hz"))
        self.assertEqual(list(result.absorption["sheet"].values), ["film #1"])
        self.assertLess(result.summary["estimated_error"], 1e-2)
        self.assertIsNone(result.folder)
        self.assertTrue(pickle.loads(pickle.dumps(result)).power.identical(result.power))
        with self.assertRaisesRegex(AttributeError, "no table 'flux'.*power"):
            result.flux

    def test_complex_numbers_and_arrays_without_axes_are_values(self):
        for value, text in (
                (2.1 + 0.3j, "2.1+0.3i"), (np.complex64(-2 - 0.5j), "-2.0-0.5i"),
                (1e-20j, "0.0+1e-20i"), (complex(4, -0.0), "4.0"), (np.array(True), "true"),
                (np.array([2, 3 + 1j]), "2.0, 3.0+1.0i"), (np.longdouble(2), "2.0"),
                ((np.array(3), xarray.DataArray(0.5)), "3, 0.5"),
                ([np.array([3, 0]), (np.array(0), 2.8)], "3, 0; 0, 2.8"),
                (xarray.DataArray([1, 2], attrs={"units": "m"}), "1 m, 2 m"),
                (xarray.DataArray(0.5, attrs={"units": "1"}), "0.5")):
            self.assertEqual(spell(value), text)

        # A frequency of a result brings its unit along. The sheet lies on a lossy half-space.
        frequency, permittivity = polariton.run(FILM).power["frequency"][1], 2.1 + 0.9j
        result = polariton.run(FILM, {
            "Region below": {"Shape": "rectangle(-9,-99, 9,0)",
                             "Permittivity": xarray.DataArray(permittivity)},
            "Spectrum/Lowest frequency": frequency, "Spectrum/Number of frequencies": np.array(2)})
        np.testing.assert_allclose(result.power["frequency"], [8e12, 12e12])
        admittance = 2 / transmission(result.power["frequency"].values, 0.5) - 2 + permittivity**0.5
        np.testing.assert_allclose(result.power["R"], abs((1 - admittance) / (1 + admittance)) ** 2,
                                   atol=1e-3)

    def test_each_task_of_a_job_may_run_a_script_of_its_own(self):
        folder = support.scratch(self)
        (folder / "case.prm").write_text(support.MIRROR)
        done = support.run(
            "mpirun", "-n", "2", "env", f"PYTHONPATH={support.CONTRIB / 'python'}", "SLURM_JOBID=1",
            "SLURM_NODELIST=localhost", "SLURM_STEP_ID=0", "SLURM_STEP_NUM_TASKS=2", sys.executable,
            "-c", "import polariton; print(float(polariton.run('case.prm').power['T'][0]), '')",
            cwd=folder)
        self.assertEqual(done.returncode, 0, done.stderr)
        np.testing.assert_allclose([float(word) for word in done.stdout.split()],
                                   [abs(transmission(4e12, 0.5)) ** 2] * 2, atol=1e-3)

    def test_a_file_with_overrides_and_its_folder_later(self):
        folder = support.scratch(self)
        (folder / "case.prm").write_text(support.MIRROR)
        result = polariton.run(folder / "case.prm", {"Sheet film/Chemical potential": "0.9 eV"},
                               output=folder / "out")
        self.assert_right(result, 0.9)
        self.assertTrue(polariton.open(result.folder).spectra.identical(result.spectra))
        with self.assertRaisesRegex(polariton.Refused, "holds no results"):
            polariton.open(folder)

        support.run(support.CONTRIB / "polariton-sweep", folder / "case.prm", "--output",
                    folder / "swept", "Sheet film/Chemical potential", "0.5 eV", "0.9 eV",
                    "--program", support.PROGRAM)
        swept = polariton.open(folder / "swept").power["T"]
        self.assertEqual(swept["value"].attrs["units"], "eV")
        np.testing.assert_allclose(swept.sel(value=0.9), result.power["T"], 1e-9)

    def test_faults_and_warnings_are_the_program_s_and_cost_no_worker(self):
        polariton.run(FILM)
        before = workers()
        with self.assertRaisesRegex(polariton.Refused, "Chemical potential: .0.4. has no unit"):
            polariton.run(FILM, {"Sheet film #1/Chemical potential": 0.4})
        with self.assertRaisesRegex(polariton.Refused, "Domain/Box: None"):
            polariton.run(FILM, {"Domain/Box": None})
        with self.assertWarnsRegex(polariton.RunWarning, "before the fields had rung down"):
            polariton.run(FILM, {"Time stepping/End time": "0.3 ps"})
        self.assertEqual(workers(), before)

    def test_a_dead_worker_is_replaced(self):
        polariton.shut_down()
        polariton.run(FILM)
        os.kill(*workers(), signal.SIGKILL)
        self.assert_right(polariton.run(FILM))

        threading.Timer(0.5, os.kill, [*workers(), signal.SIGKILL]).start()
        with self.assertRaisesRegex(polariton.Failed, "killed by signal 9"):
            polariton.run(FILM, LONG)
        self.assert_right(polariton.run(FILM))

    def test_ctrl_c_stops_the_run_and_leaves_a_checkpoint(self):
        polariton.shut_down()
        folder = support.scratch(self)

        def press():
            while not (folder / ".polariton-files").exists():
                threading.Event().wait(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        threading.Thread(target=press, daemon=True).start()
        with self.assertRaises(KeyboardInterrupt):
            polariton.run(FILM, LONG, output=folder)
        self.assertEqual(workers(), [])
        self.assert_right(polariton.run(FILM, {"Time stepping/End time": "50 ps"}, output=folder,
                                        resume=True))

    def test_threads_run_side_by_side(self):
        def run(volts):
            return polariton.run(FILM, {"Sheet film #1/Chemical potential": f"{volts} eV"})

        values = [0.4, 0.6, 0.8, 1.0]
        with ThreadPoolExecutor(2) as pool:
            for value, result in zip(values, pool.map(run, values)):
                self.assert_right(result, value)

    def test_the_worker_leaks_nothing(self):
        def state_after(n_runs):
            for _ in range(n_runs):
                polariton.run(FILM, {"Discretization/Accuracy": 0.2})
            (pid,) = workers()
            return resident_bytes(pid), len(os.listdir(f"/proc/{pid}/fd"))

        polariton.shut_down()
        early, late = state_after(10), state_after(60)
        self.assertLess(late[0] - early[0], 1e6)
        self.assertEqual(late[1], early[1])

    def test_pip_installs_it_for_use_outside_the_checkout(self):
        # The system's packages stand in for those that pip would fetch.
        folder = support.scratch(self)
        sources = shutil.copytree(support.CONTRIB / "python", folder / "sources")
        python = folder / "venv/bin/python"
        for command in ([sys.executable, "-m", "venv", "--system-site-packages", folder / "venv"],
                        [python, "-m", "pip", "install", "--no-index", "--no-build-isolation",
                         "--no-deps", sources],
                        [python, "-I", sources / "examples/tune_absorber.py"]):
            done = support.run(*command, cwd=folder)
            self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        self.assertGreater(float(done.stdout.split()[-1].rstrip(".")), 0.999)


if __name__ == "__main__":
    unittest.main()
