"""What has to hold to round-off, and what the equations say of a flat sheet."""

import numpy as np
from support import (C0, CONSISTENT, EPSILON0, IMPLICIT, LUMPED, THREE_WAYS, ProgramTest,
                     columns, relative, section, sheet, spectrum)

SOURCE = section("Source feed", Positions="-2.3, 1.6; -2, -1", Amplitudes="1, -1",
                 Waveform="sine", Frequency="10 THz")
PROBES = section("Probe a", Position="2.4, 0.7") + section("Probe b", Position="0.2, -0.4")
COARSE = section("Discretization", Degree=3, Mesh_size=1.5, Sheet_mesh_size=1, Tip_mesh_size=0.7,
                 Accuracy=0.5) + section("Output", Snapshots=0)

# A ring, a dielectric, and a sheet that runs through the layer.
OPEN = (section("Domain", Box="-3, -3, 3, 3") + sheet("ring", "circle(0,0, 1.3)")
        + sheet("plane", "segment(-9,-2, 9,-2)", potential="0.9 eV")
        + section("Region glass", Shape="rectangle(-9,-9, 9,-2)", Permittivity=2)
        + SOURCE + PROBES + COARSE + section("Time stepping", End_time="0.1 ps"))

CLOSED = (section("Domain", Box="-3, -3, 3, 3", Boundary_x="periodic", Boundary_y="pec, pmc")
          + sheet("ring", "circle(0,0, 1.3)") + sheet("stub", "segment(1.3,0, 3,-0.5)", time="1 ps")
          + SOURCE + PROBES + COARSE + section("Time stepping", End_time="0.1 ps"))

HANGING = "Discretization/Refinement region=rectangle(0.3,-2.6, 4.5,0.9)"
CURRENT_FREE = "Time stepping/Formulation=current-free"


class Identities(ProgramTest):
    def test_the_two_formulations_agree(self):
        for way in (LUMPED, CONSISTENT):
            with self.subTest(way):
                with_current = self.run_case(OPEN, *way, HANGING)
                without = self.run_case(OPEN, *way, HANGING, CURRENT_FREE)
                self.assertEqual(without.summary["formulation"], "current-free")
                self.assertLess(relative(without.traces, with_current.traces), 1e-9)

    def test_the_number_of_ranks_does_not_matter(self):
        for case, way, counts in ((OPEN, LUMPED, (2, 3)), (CLOSED, LUMPED, (3,)),
                                  (OPEN, IMPLICIT, (2, 3)), (CLOSED, CONSISTENT, (2,))):
            settings = (*way, HANGING, "Time stepping/End time=0.04 ps")
            serial = self.run_case(case, *settings)
            for ranks in counts:
                with self.subTest(way=way, ranks=ranks):
                    parallel = self.run_case(case, *settings, ranks=ranks)
                    self.assertEqual(parallel.summary["ranks"], ranks)
                    self.assertEqual(parallel.summary["unknowns"], serial.summary["unknowns"])
                    self.assertLess(relative(parallel.traces, serial.traces), 1e-9)
                    self.assertLess(relative(parallel.energies, serial.energies), 1e-9)

    def test_the_instruction_set_does_not_matter(self):
        widest = self.run_case(OPEN, *LUMPED, HANGING)
        baseline = self.run_case(OPEN, *LUMPED, HANGING, "Time stepping/Instruction set=baseline")
        self.assertLess(relative(baseline.traces, widest.traces), 1e-10)

    def test_energy_is_balanced_in_a_closed_box(self):
        for name, way in THREE_WAYS.items():
            for more in ([], [HANGING, "Sheet ring/Model=kubo",
                              "Sheet ring/Chemical potential=0.05 eV"]):
                with self.subTest(name, more=more):
                    result = self.run_case(CLOSED, *way, *more)
                    stored, dissipated, _ = result.energies
                    self.assertGreater(dissipated[-1], 1e-3 * stored.max())
                    self.assertLess(result.imbalance(), 1e-10)

    def test_energy_is_balanced_at_a_thousand_times_the_explicit_limit(self):
        limit = self.run_case(CLOSED, *CONSISTENT).summary["time_step"] / 0.95
        result = self.run_case(CLOSED, *IMPLICIT, f"Time stepping/Step={1000 * limit} s",
                               f"Time stepping/End time={1e5 * limit} s",
                               "Source feed/Waveform=sin(2*pi*0.5*THz*t)")
        self.assertEqual(result.summary["steps"], 100)
        self.assertLess(result.imbalance(), 1e-10)


class FlatSheet(ProgramTest):
    def test_the_plasmon_obeys_its_dispersion_relation(self):
        x = np.arange(20.0, 41.0, 2.0)
        case = (section("Domain", Box="-3, -8, 43, 8")
                + sheet("plane", "segment(-99,0, 99,0)", "0.8 eV", "1.2 ps")
                + section("Source feed", Positions="0, 0.3; 0, -0.3", Amplitudes="1, -1")
                + "".join(section(f"Probe {i}", Position=f"{x[i]}, 0.3") for i in range(len(x)))
                + spectrum("10 THz", "10 THz", 1))
        spectra = self.run_case(case, *LUMPED).spectra
        field = np.array([spectra[str(i)][0] for i in range(len(x))])
        wavenumber = np.polyfit(x * 1e-6, np.unwrap(np.angle(field)), 1)[0]
        decay = -np.polyfit(x * 1e-6, np.log(np.abs(field)), 1)[0]

        omega = 2e13 * np.pi
        sigma = 0.11300 / (1 - 1j * omega * 1.2e-12)
        exact = np.sqrt((omega / C0) ** 2 - (2 * omega * EPSILON0 / sigma) ** 2)
        self.assertAlmostEqual(2e6 * np.pi / exact.real, 8.145, places=2)
        self.assertAlmostEqual(wavenumber / exact.real, 1, delta=1e-3)
        self.assertAlmostEqual(decay / abs(exact.imag), 1, delta=2e-2)

    def test_the_layer_does_not_reflect_with_a_short_relaxation_time(self):
        # What comes back from the layer changes when the layer moves away.
        def run(size):
            case = (section("Domain", Box=f"-{size}, -{size}, {size}, {size}")
                    + sheet("plane", "segment(-999,0, 999,0)", "0.8 eV", "0.1 ps")
                    + section("Source feed", Positions="0, 6")
                    + section("Probe a", Position="24, 5") + section("Probe b", Position="-8, 25")
                    + spectrum("2 THz", "2 THz", 1) + section("Discretization", Accuracy=2e-3))
            return self.run_case(case, *LUMPED, CURRENT_FREE)
        self.assertLess(run(30).distance(run(100)), 1e-3)

    def test_a_sheet_through_the_layer_stays_quiet_for_200000_steps(self):
        case = (section("Domain", Box="-4, -3, 4, 3")
                + sheet("plane", "segment(-99,0, 99,0)", "1.5 eV", "1.2 ps")
                + section("Source feed", Positions="-1, 1") + section("Probe a", Position="2, 1")
                + spectrum("5 THz", "15 THz", 3)
                + section("Discretization", Degree=3, Accuracy=0.2))
        step = self.run_case(case, *LUMPED, "Time stepping/End time=1 ps").summary["time_step"]
        result = self.run_case(case, *LUMPED, CURRENT_FREE, f"Time stepping/Step={step} s",
                               f"Time stepping/End time={200000 * step} s")
        self.assertEqual(result.summary["steps"], 200000)
        quarters = np.array_split(np.abs(columns(result.table("probes"), "Ex", "Ey")), 4)
        self.assertLess(quarters[3].max(), 1e-5 * quarters[0].max())
        self.assertLessEqual(quarters[3].max(), max(quarters[1].max(), 1e-10 * quarters[0].max()))
