"""Local steps in the smallest cells."""

import numpy as np
from support import CASES, LUMPED, ProgramTest, relative, section, sheet

UNIFORM = "Time stepping/Local steps=false"
OPEN = ["Domain/Boundary x=pml", "Domain/Boundary y=pml"]

# One source is in the small cells at a tip, and so is one probe.
STRIP = (section("Domain", Box="-5, -4, 5, 4", Boundary_x="periodic", Boundary_y="pec, pmc")
         + sheet("strip", "arc(-1.5,0, 0,0.4, 1.5,0)")
         + section("Source feed", Positions="-1.52, 0.03; 0.5, -2", Amplitudes="1, 1",
                   Frequency="10 THz", Waveform="sin(2*pi*10*THz*t)^5")
         + section("Probe near", Position="-1.47, -0.06") + section("Probe far", Position="3, 2")
         + section("Discretization", Degree=3, Mesh_size=1.5, Tip_mesh_size=0.01)
         + section("Time stepping", Scheme="leapfrog", End_time="40 fs")
         + section("Output", Snapshots=0))


class LocalSteps(ProgramTest):
    def run_local(self, *settings, **options):
        result = self.run_case(STRIP, *settings, **options)
        self.assertGreater(result.summary["local_passes"], 1)
        return result

    def test_they_save_steps(self):
        local, uniform = self.run_local().summary, self.run_case(STRIP, UNIFORM).summary
        self.assertLess(2 * local["steps"], uniform["steps"])
        self.assertLess(4 * local["fine_cells"], local["cells"])
        self.assertEqual((uniform["fine_cells"], uniform["local_passes"]), (0, 0))
        self.assert_refused(["above the stable step"], STRIP, UNIFORM,
                            f"Time stepping/Step={local['time_step']} s")
        self.assert_refused(["above the stable step"], STRIP,
                            f"Time stepping/Step={1.1 * local['time_step']} s")

    def test_energy_is_balanced(self):
        for more in ([], ["Sheet strip/Model=kubo", "Sheet strip/Chemical potential=0.05 eV"]):
            with self.subTest(more):
                self.assertLess(self.run_local(*more).imbalance(), 1e-10)

    def test_formulation_kernels_and_ranks_do_not_matter(self):
        first = self.run_local(*OPEN)
        for setting, ranks in (("Formulation=current-free", 1), ("Instruction set=baseline", 1),
                               ("Formulation=auto", 2), ("Formulation=current-free", 3)):
            with self.subTest(setting, ranks=ranks):
                other = self.run_local(*OPEN, f"Time stepping/{setting}", ranks=ranks)
                self.assertLess(relative(other.traces, first.traces), 1e-9)
                self.assertLess(relative(other.energies, first.energies), 1e-9)

    def test_they_are_of_second_order(self):
        n_steps = 20 * (self.run_local().summary["steps"] // 20 + 1)

        def traces(factor, *more):
            return self.run_case(STRIP, f"Time stepping/Step={40 / (factor * n_steps)} fs",
                                 f"Output/Steps per sample={factor * n_steps // 20}", *more).traces

        wanted = traces(32, UNIFORM)
        errors = [relative(traces(factor), wanted) for factor in (1, 2)]
        self.assertLess(errors[0], 1e-3)
        self.assertAlmostEqual(np.log2(errors[0] / errors[1]), 2, delta=0.2)

    def test_a_resumed_run_is_the_same(self):
        step = f"Time stepping/Step={self.run_local().summary['time_step']} s"
        same = (step, "Output/Steps per sample=50")
        unbroken = self.run_local(*same)
        half = self.run_local(*same, "Time stepping/End time=25 fs", "Checkpoint/Interval=0 s")
        resumed = self.run_local(*same, folder=half.folder, ranks=2, flags=["--resume"])
        self.assertLess(relative(resumed.traces, unbroken.traces), 1e-9)
        self.assertLess(relative(resumed.energies, unbroken.energies), 1e-9)

    def test_the_layer_takes_them_too(self):
        # A tip on the edge of the box, and the thin rows of a Cartesian mesh with a sheet that
        # runs on, make the layer's cells as small as any.
        for path in ("polyline(-5,0, -3,0, -2,1)", "segment(-9,0, -2,0)"):
            with self.subTest(path):
                device = [*OPEN, f"Sheet strip/Path={path}", "Discretization/Degree=2",
                          "Discretization/Tip mesh size=0.05", "Discretization/Design error=0.2",
                          "Time stepping/End time=0.1 ps"]
                local = self.run_local(*device)
                n_steps = local.summary["steps"]
                self.assertLess(2 * n_steps,
                                self.run_case(STRIP, *device, UNIFORM).summary["steps"])

                local, uniform, other = (self.run_case(
                    STRIP, *device, f"Time stepping/Step={100 / (factor * n_steps)} fs",
                    f"Output/Steps per sample={5 * factor}", setting, ranks=ranks)
                    for factor, setting, ranks in (
                        (1, "Time stepping/Local steps=true", 1), (10, UNIFORM, 1),
                        (1, "Time stepping/Formulation=current-free", 2)))
                self.assertLess(relative(local.traces, uniform.traces), 1e-3)
                self.assertLess(relative(other.traces, local.traces), 1e-9)

                # A kick excites the shortest waves too.
                stored = self.run_local(
                    *device, "Source feed/Waveform=exp(-(t/fs-4)^2)*(t/fs-4)",
                    "Time stepping/End time=8 ps", "Output/Steps per sample=100").energies[0]
                quarters = [part.max() for part in np.array_split(stored, 4)]
                self.assertEqual(quarters, sorted(quarters, reverse=True))

    def test_a_reference_case_with_tips(self):
        result = self.run_case(CASES / "lossy_fork.prm", *LUMPED)
        self.assertGreater(result.summary["local_passes"], 1)
        self.assertLess(result.error("lossy_fork"), 1e-2)
