"""Converging to a tolerance, and following waves."""

import numpy as np
from support import (CASES, EXAMPLES, IMPLICIT, LUMPED, ProgramTest, columns, relative, section)

CONVERGE = "Adaptivity/Mode=converge"

# A bump of H in a closed box, with a sheet that has next to no loss.
CAVITY = (section("Domain", Box="0, 0, 12, 4", Boundary_x="periodic", Boundary_y="pec")
          + section("Sheet plane", Path="segment(-1,1, 13,1)", Model="given drude",
                    Conductivity="1e12 /Z0", Relaxation_time="1e12 L/c")
          + section("Prescribed fields", Initial_H="exp(-2*((x-6)^2 + (y-2.5)^2))")
          + section("Probe p", Position="2.3, 1.4")
          + section("Discretization", Degree=3, Mesh_size=1)
          + section("Time stepping", End_time="14 L/c")
          + section("Output", Snapshots=0)
          + section("Adaptivity", Mode="follow waves", Interval="0.1 L/c", Tolerance=3e-3))


class Converge(ProgramTest):
    def test_the_tolerance_is_met(self):
        for case, tolerance in (("cylinder", 1e-3), ("two_dopings", 1e-3), ("lossy_fork", 1e-3),
                                ("ribbon_array", 2e-4), ("nanoribbons", 2e-4)):
            with self.subTest(case):
                result = self.run_case(CASES / f"{case}.prm", CONVERGE,
                                       f"Adaptivity/Tolerance={tolerance}")
                self.assertLess(result.error(case), tolerance)
                self.assertLess(result.summary["estimated_error"], tolerance)

    def test_tips_are_found_from_a_coarse_mesh(self):
        coarse = (CASES / "two_dopings.prm", "Discretization/Tip mesh size=10", *IMPLICIT)
        adaptive = self.run_case(*coarse, CONVERGE)
        uniform = self.run_case(*coarse, "Discretization/Global refinements=2")
        self.assertLess(adaptive.error("two_dopings"), 1e-3)
        self.assertGreater(uniform.error("two_dopings"), 1e-3)
        self.assertLess(5 * adaptive.summary["unknowns"], uniform.summary["unknowns"])

    def test_a_limit_keeps_the_best_result_and_says_so(self):
        for indicator in ("residual", "kelly", "distance"):
            with self.subTest(indicator):
                result = self.run_case(CASES / "two_dopings.prm", CONVERGE,
                                       "Discretization/Tip mesh size=10",
                                       f"Adaptivity/Indicator={indicator}",
                                       "Adaptivity/Weighting=none", "Adaptivity/Cycle limit=2")
                self.assertIn("cycle limit", result.summary["warnings"][-1])
                unknowns = columns(result.table("convergence"), "unknowns").ravel()
                self.assertGreater(unknowns[1], unknowns[0])
                self.assertEqual(result.summary["unknowns"], unknowns[1])

    def test_the_estimate_is_near_the_true_error(self):
        result = self.run_case(CASES / "two_dopings.prm", CONVERGE, "Adaptivity/Cycle limit=3",
                               "Discretization/Tip mesh size=10")
        ratio = result.summary["estimated_error"] / result.error("two_dopings")
        self.assertTrue(0.2 < ratio < 5, ratio)


class FollowWaves(ProgramTest):
    def test_a_pulse_on_a_waveguide_matches_the_finest_mesh(self):
        case = EXAMPLES / "follow_waveguide.prm"
        adaptive = self.run_case(case, "Output/Snapshots=0")
        uniform = self.run_case(case, "Output/Snapshots=0", "Adaptivity/Mode=none",
                                "Discretization/Global refinements=2", "Output/Steps per sample=3")
        self.assertLess(3 * adaptive.summary["mean_unknowns"], uniform.summary["unknowns"])
        for probe in ("first", "second"):
            (times, found), (fine_times, wanted) = (
                columns([row for row in run.table("probes") if row["probe"] == probe],
                        "time", "Hz").T for run in (adaptive, uniform))
            self.assertLess(relative(found, np.interp(times, fine_times, wanted)), 1e-2)

    def test_the_energy_survives_a_hundred_changes_of_mesh(self):
        for way in (LUMPED, IMPLICIT):
            with self.subTest(way):
                result = self.run_case(CAVITY, *way)
                self.assertGreaterEqual(result.summary["mesh_changes"], 100)
                self.assertLess(result.imbalance(), 1e-3)
