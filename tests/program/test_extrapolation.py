"""Ending a ring-down early, and leaving out empty space."""

import signal
import subprocess
import time

import numpy as np
from support import (CASES, C0, EPSILON0, IMPLICIT, LUMPED, UNCHECKED, ProgramTest, columns,
                     read_field_map, relative, section, sheet, spectrum)

STEPPED = "Time stepping/Extrapolate=false"
COARSE = ["Discretization/Design error=0.1", UNCHECKED]
TUBE = CASES / "cylinder.prm"
EVERYTHING = ["Flux round/Path=circle(0,0, 2.5)", "Monitor m/Frequencies=6 THz, 9.5 THz"]


def cavity(width, height, *more):
    return (section("Domain", Box=f"0, 0, {width}, {height}", Boundary_x="pec", Boundary_y="pec")
            + section("Source s", Positions="1.3, 0.9") + section("Probe p", Position="4.1, 2.2")
            + spectrum("21 THz", "71 THz", 11) + "".join(more))


def cavity_field(width, height, frequencies):
    """Green's function of the metal box, as a series of modes across its height."""
    (x0, y0), (x, y) = (1.3, 0.9), (4.1, 2.2)
    k = 2e-6 * np.pi * frequencies[:, None] / C0
    across = np.pi * np.arange(60) / height
    along = np.sqrt(k ** 2 - across ** 2 + 0j)
    series = (np.where(across == 0, 1, 2) / height * np.cos(across * y) * np.cos(across * y0)
              * np.cos(along * x0) * np.cos(along * (width - x)) / (along * np.sin(along * width)))
    return -2j * np.pi * frequencies * EPSILON0 * series.sum(axis=1)


class Extrapolation(ProgramTest):
    def assert_same_results(self, found, wanted, allowed):
        self.assertLess(found.distance(wanted), allowed)
        for table in ("flux", "absorption"):
            self.assertLess(relative(*(columns(run.table(table), "power")
                                       for run in (found, wanted))), allowed)
        for maps in zip(*(read_field_map(run.folder / "map-m.pvd") for run in (found, wanted))):
            self.assertLess(relative(*maps), max(allowed, 1e-6))

    def test_it_gives_what_stepping_to_the_end_gives(self):
        for way in (IMPLICIT, LUMPED):
            with self.subTest(way):
                early, late = (self.run_case(TUBE, *way, *COARSE, *EVERYTHING, *more)
                               for more in ([], [STEPPED]))
                self.assertEqual([run.summary["extrapolated"] for run in (early, late)],
                                 [True, False])
                self.assertLess(2 * early.summary["steps"], late.summary["steps"])
                self.assert_same_results(early, late, 3e-4)

    def test_ranks_and_reruns_do_not_matter(self):
        first = self.run_case(TUBE, *COARSE, *EVERYTHING)
        self.assert_same_results(self.run_case(TUBE, *COARSE, *EVERYTHING, ranks=3), first, 1e-9)
        self.assert_same_results(self.run_case(first.folder / "parameters.prm"), first, 1e-9)

    def test_a_run_resumes_from_anywhere(self):
        settings = [*IMPLICIT, *COARSE, *EVERYTHING, "Time stepping/Extrapolate=true"]
        unbroken = self.run_case(TUBE, *settings)
        whole = self.run_case(TUBE, *settings, "Checkpoint/Interval=0 s").folder
        # A checkpoint grows with the window: soon after the pulse, and while the map is tapered.
        for size, ranks in ((0.25, 2), (0.8, 1)):
            folder = self.new_path()
            command = self.command(TUBE, [*settings, "Checkpoint/Interval=0 s"], folder)
            with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
                file, sizes = folder / "checkpoint.bin", []
                last = (whole / "checkpoint.bin").stat().st_size
                while not sizes or sizes[-1] < sizes[0] + size * (last - sizes[0]):
                    self.assertIsNone(process.poll())
                    time.sleep(0.002)
                    sizes += [file.stat().st_size] if file.exists() else []
                process.send_signal(signal.SIGKILL)
            resumed = self.run_case(TUBE, *settings, folder=folder, ranks=ranks, flags=["--resume"])
            self.assertEqual(resumed.summary["steps"], unbroken.summary["steps"])
            self.assert_same_results(resumed, unbroken, 1e-9)

    def test_a_lossless_cavity_gets_its_spectrum(self):
        result = self.run_case(cavity(6, 4))
        wanted = cavity_field(6, 4, columns(result.table("spectra"), "frequency")[:, 0])
        self.assertLess(relative(result.spectra["p"], wanted), 1e-3)
        self.assertEqual(result.summary["warnings"], [])

    def test_so_does_one_with_a_lossless_sheet(self):
        # Without loss, H is a quarter of a period behind the source.
        result = self.run_case(cavity(6, 4, sheet("s", "segment(0,3, 6,3)", "2 eV", "1 s")),
                               "Spectrum/Lowest frequency=5 THz",
                               "Spectrum/Highest frequency=20 THz")
        self.assertLess(result.summary["steps"], 1000)
        self.assertLess(np.linalg.norm(result.spectra["p"].real),
                        1e-3 * np.linalg.norm(result.spectra["p"]))

    def test_a_cavity_with_too_many_modes_ends_with_a_message(self):
        result = self.run_case(cavity(61, 47), "Discretization/Degree=2", UNCHECKED,
                               "Discretization/Mesh size=2", *IMPLICIT)
        self.assertIn("mode without loss", " ".join(result.summary["warnings"]))

    def test_a_slow_wave_is_waited_for(self):
        line = (section("Domain", Box="0, -0.5, 30, 0.5", Boundary_y="pec")
                + sheet("s", "segment(-5,0, 35,0)", "0.3 eV", "20 ps")
                + section("Source s", Positions="1, 0.2; 1, -0.2", Amplitudes="1, -1")
                + section("Probe far", Position="29, 0.2") + spectrum("4 THz", "6 THz", 5))
        early, late = (self.run_case(line, *IMPLICIT, UNCHECKED, *more) for more in ([], [STEPPED]))
        self.assertLess(early.distance(late), 3e-4)

    def test_what_cannot_be_extrapolated_is_refused(self):
        asked = "Time stepping/Extrapolate=true"
        self.assert_refused(["Extrapolate", "only pulses"], TUBE, asked,
                            "Source feed/Waveform=sine", "Source feed/Frequency=8 THz")
        self.assert_refused(["Extrapolate", "mesh must not change"], TUBE, asked,
                            "Adaptivity/Mode=follow waves")


class Trimming(ProgramTest):
    # The glass runs through the layer, and the mirror must stay where it is.
    DEVICE = (section("Domain", Box="-400, -3, 400, 400", Boundary_y="pec, pml")
              + section("Region glass", Shape="rectangle(-500,-9, 500,-1)", Permittivity=2)
              + sheet("s", "segment(-1,-1, 1,-1)") + section("Source s", Positions="0.5, 0")
              + section("Probe p", Position="-6, 4") + spectrum("6 THz", "9 THz", 7))

    def test_a_vast_box_gives_what_a_small_one_does(self):
        trimmed = self.run_case(self.DEVICE)
        small = self.run_case(self.DEVICE, "Domain/Box=-15, -3, 15, 15")
        self.assertIn("trimmed", trimmed.messages)
        self.assertNotIn("trimmed", small.messages)
        self.assertLess(trimmed.distance(small), 1e-3)
        self.assertLess(self.run_case(trimmed.folder / "parameters.prm").distance(trimmed), 1e-9)

    def test_the_box_stays_if_any_result_needs_it(self):
        for setting in ("Discretization/Trim box=false", "Monitor m/Frequencies=8 THz",
                        "Output/Snapshots=2", "Flux f/Path=segment(-390,300, 390,300)"):
            with self.subTest(setting):
                checked = self.run_case(self.DEVICE, setting, "Discretization/Degree=6",
                                        "Discretization/Accuracy=0.3", flags=["--check"])
                self.assertNotIn("trimmed", checked.messages)
