"""Sheets that vary in time or are nonlinear, and the steady amplitudes of harmonics."""

import numpy as np
from scipy.integrate import solve_ivp
from scipy.special import hyp2f1
from support import (C0, CASES, EPSILON0, IMPLICIT, IN_FREQUENCY, LUMPED, THREE_WAYS, UNCHECKED,
                     ProgramTest, columns, drude_weight, relative, section, spectrum)

PUMPED = "0.5 * (1 + 0.4 * sin(2*pi * (3*THz * t - x/4))) eV"
STRONG = {"Model": "nonlinear drude", "Temperature": "0 K"}
LAWS = {"current": {"Chemical_potential": PUMPED},
        "momentum": {"Chemical_potential": PUMPED, "Modulation_keeps": "momentum"},
        "nonlinear": {"Chemical_potential": "0.2 eV", **STRONG},
        "both": {"Chemical_potential": PUMPED, **STRONG}}


def active_sheet(path="segment(-9, 0, 9, 0)", time="0.2 ps", **law):
    return section("Sheet plane", Path=path, Relaxation_time=time, **law)


def closed_box(**law):
    """A ribbon between walls, driven so hard that its current begins to saturate."""
    return (section("Domain", Box="-2, -1, 2, 1", Boundary_x="pec", Boundary_y="pec")
            + active_sheet("segment(-1, 0, 2, 0)", **law)
            + section("Source feed", Positions="-0.3, 0.6", Waveform="sine", Frequency="10 THz",
                      Rise_time="50 fs", Amplitudes="15 V")
            + section("Probe a", Position="0.7, -0.3")
            + section("Discretization", Mesh_size=0.5, Sheet_mesh_size=0.5, Tip_mesh_size=0.5,
                      Degree=2, Verify="false")
            + section("Time stepping", End_time="0.2 ps") + section("Output", Snapshots=0))


def endless_sheet(amplitude, frequencies="1 THz, 3 THz", **law):
    return (section("Domain", Box="-10, -20, 10, 20", Boundary_x="periodic")
            + active_sheet("segment(-99, 0, 99, 0)", "0.1 ps", **law)
            + section("Source light", Type="plane wave", Waveform="sine", Frequency="1 THz",
                      Amplitudes=amplitude)
            + section("Probe a", Position="3, -8") + section("Harmonics", Frequencies=frequencies))


class Schemes(ProgramTest):
    def test_order_two_in_the_fields_and_in_the_energy_balance(self):
        for name, law in LAWS.items():
            for way in (LUMPED, IMPLICIT):
                with self.subTest(law=name, way=way):
                    runs = [self.run_case(closed_box(**law), *way, f"Output/Steps per sample={n}",
                                          f"Time stepping/Step={2 / n} fs") for n in (16, 32, 64)]
                    coarse, fine = (relative(a.traces, b.traces) for a, b in zip(runs, runs[1:]))
                    self.assertAlmostEqual(np.log2(coarse / fine), 2, delta=0.1)
                    first, second = (run.imbalance() for run in runs[:2])
                    self.assertLess(second, max(first / 3.7, 1e-11))
                    self.assertLess(second, 1e-4)

    def test_a_constant_formula_gives_the_constant(self):
        for name, way in THREE_WAYS.items():
            plain = self.run_case(closed_box(Chemical_potential="0.5 eV"), *way)
            for formula in ("2 * 0.25 eV", "500 + 0 * x meV", "0.5 * (1 + 0 * cos(t/ps + y)) eV"):
                with self.subTest(way=name, formula=formula):
                    result = self.run_case(closed_box(Chemical_potential=formula), *way)
                    self.assertLess(relative(result.traces, plain.traces), 1e-9)
                    self.assertLess(relative(result.energies, plain.energies), 1e-9)

    def test_two_layers_are_a_sheet_of_twice_the_doping(self):
        """Its saturation then needs carriers of twice the speed."""
        layers = self.run_case(closed_box(Chemical_potential="0.2 eV", Layers=2, **STRONG), *LUMPED)
        single = self.run_case(closed_box(Chemical_potential="0.4 eV", Fermi_velocity="2e6 m/s",
                                          **STRONG), *LUMPED)
        self.assertLess(relative(layers.traces, single.traces), 1e-9)

    def test_local_steps_a_moving_mesh_and_two_ranks(self):
        local = self.run_case(CASES / "active/pumped_tube.prm", *LUMPED, UNCHECKED, ranks=2)
        self.assertGreater(local.summary["local_passes"], 0)
        self.assertLess(local.error("active/pumped_tube"), 1e-2)
        moving = self.run_case(CASES / "active/moving_grating.prm", UNCHECKED,
                               "Adaptivity/Mode=follow waves", "Adaptivity/Highest level=1",
                               "Adaptivity/Interval=0.5 ps")
        self.assertGreater(moving.summary["mesh_changes"], 0)
        self.assertLess(moving.error("active/moving_grating"), 1e-2)

    def test_a_run_goes_on_from_its_checkpoint(self):
        case = closed_box(Modulation_keeps="momentum", **LAWS["both"])
        for name, way in THREE_WAYS.items():
            with self.subTest(name):
                way = [*way, "Time stepping/Step=0.1 fs", "Output/Steps per sample=200"]
                half = self.run_case(case, *way, "Checkpoint/Interval=1 ms",
                                     "Time stepping/End time=0.1 ps")
                resumed = self.run_case(case, *way, folder=half.folder, flags=["--resume"], ranks=2)
                unbroken = self.run_case(case, *way)
                self.assertLess(relative(resumed.traces, unbroken.traces), 1e-8)
                self.assertLess(relative(resumed.energies, unbroken.energies), 1e-8)


class ClosedForms(ProgramTest):
    def test_a_switch_reflects_a_plasmon_in_time(self):
        """The wavenumber stays. Charge goes on, and so does the current or the momentum."""
        k, switch, before, after = 2 * np.pi / 100, 9000, 0.6, 0.15
        weights = [drude_weight(potential, 0) * 1e-9 / (EPSILON0 * C0 ** 2)
                   for potential in (before, after)]
        first, second = (np.sqrt(weight * (np.hypot(k, weight / 4) - weight / 4) / 2)
                         for weight in weights)
        kappa = np.sqrt(k * k - first * first)
        wave = f"-sign(y) * sin({k} * x) * exp(-{kappa} * abs(y)) / {kappa}"
        case = ("set Length unit = nm\n"
                + section("Domain", Box="0, -100, 100, 100", Boundary_x="periodic",
                          Boundary_y="pec")
                + active_sheet("segment(-1, 0, 101, 0)", "1 us", Temperature="0 K",
                               Chemical_potential=f"if(t < {switch}e-9/{C0}, {before}, {after}) eV")
                + section("Prescribed fields", Initial_H=f"{first} * {wave}",
                          Initial_E=f"cos({k} * x) * exp(-{kappa} * abs(y)); {k} * {wave}",
                          Initial_current=f"-{weights[0] / first} * sin({k} * x); 0")
                + section("Probe a", Position="10, -8") + section("Probe b", Position="35, -8")
                + section("Discretization", Mesh_size=20) + section("Output", Snapshots=0)
                + section("Time stepping", End_time=f"{4 * switch} L/c"))
        implicit = [*IMPLICIT, "Time stepping/Step=20 L/c"]
        for keeps, ratio, way in (("current", 1, LUMPED), ("momentum", after / before, LUMPED),
                                  ("current", 1, implicit), ("momentum", after / before, implicit)):
            with self.subTest(keeps=keeps, way=way):
                rows = self.run_case(case, f"Sheet plane/Modulation keeps={keeps}",
                                     *way).table("probes")
                times, field = columns(rows, "time", "Ex").T
                times, field = times[::2] * C0 / 1e-9, field.reshape(-1, 2) @ [1, 1j]
                late = times > 1.05 * switch
                waves = np.exp(np.outer(times[late], [1j * second, -1j * second]))
                found = np.abs(np.linalg.lstsq(waves, field[late], rcond=None)[0]) * np.exp(8 * k)
                wanted = np.abs(1 + np.array([1, -1]) * ratio * first / second) / 2
                np.testing.assert_allclose(found, wanted, rtol=1e-2)

    def test_a_weak_third_harmonic_grows_with_the_cube(self):
        weak, strong = (self.run_case(endless_sheet(amplitude, **LAWS["nonlinear"])).harmonics["a"]
                        for amplitude in ("0.05 MV/m", "0.1 MV/m"))
        self.assertLess(abs(weak[1, 0] / weak[0, 0]), 1e-4)
        np.testing.assert_allclose(strong[:, 0] / weak[:, 0], [2, 8], rtol=2e-3)

    def test_a_saturated_and_modulated_sheet_obeys_its_equation(self):
        """An endless sheet under a plane wave is an ordinary differential equation."""
        omega, field, time = 2 * np.pi, 4e6, 0.1

        def potential(t):
            return 0.2 * (1 + 0.25 * np.sin(2 * omega * t))

        def current(t, drift):
            unit = drude_weight(potential(t), 0) * potential(t) / 1e6
            q = drift / unit
            return unit * np.clip(q, -1, 1) * hyp2f1(0.5, -0.5, 2, min(q * q, 1 / max(q * q, 1)))

        def total(t, drift):
            return field * np.sin(omega * (t - 20e6 / C0)) - current(t, drift) / (2 * EPSILON0 * C0)

        times = 3 + np.arange(256) / 256
        drifts = solve_ivp(lambda t, u: 1e-12 * drude_weight(potential(t), 0) * total(t, u[0])
                           - u / time, (0, 4), [0], t_eval=times, rtol=1e-9, atol=1e-6).y[0]
        trace = [total(t, drift) for t, drift in zip(times, drifts)]
        wanted = [2 * np.mean(trace * np.exp(1j * n * omega * (times + 8e6 / C0)))
                  for n in (1, 3, 5)]
        result = self.run_case(endless_sheet(
            field, "1 THz, 3 THz, 5 THz", Chemical_potential="0.2 * (1 + sin(4*pi * t/ps)/4) eV",
            **STRONG))
        error = np.abs(result.harmonics["a"][:, 0] / wanted - 1).max()
        self.assertLess(error, 1e-2)
        self.assertLess(error, 3 * result.summary["estimated_error"])

    def test_the_harmonics_of_a_linear_sheet_are_its_spectrum(self):
        case = endless_sheet(1, "1 THz, 2 THz", Chemical_potential="0.3 eV")
        result = self.run_case(case)
        self.assertEqual(result.summary["warnings"], [])
        sigma = drude_weight(0.3) / (1e13 - 2e12j * np.pi)
        wanted = 1j * np.exp(2e12j * np.pi * 28e-6 / C0) / (1 + sigma / (2 * EPSILON0 * C0))
        np.testing.assert_allclose(result.harmonics["a"][:, 0], [wanted, 0], atol=1e-3)
        self.assertLess(abs(result.harmonics["a"][1, 0]), 1e-7)

    def test_a_weak_pulse_gives_the_linear_spectra_under_a_label(self):
        case = (section("Domain", Box="-10, -20, 10, 20", Boundary_x="periodic")
                + active_sheet("segment(-99, 0, 99, 0)", Chemical_potential="0.3 eV")
                + section("Source light", Type="plane wave") + spectrum("1 THz", "3 THz", 5))
        linear = self.run_case(case)
        result = self.run_case(case, "Sheet plane/Model=nonlinear drude")
        self.assertLess(np.abs(result.fractions - linear.fractions).max(), 1e-3)
        self.assertIs(result.summary["transfer_function"], False)
        self.assertIn("no transfer function", result.messages)
        self.assertNotIn("transfer_function", linear.summary)


class Limits(ProgramTest):
    def test_parametric_growth_is_no_blow_up(self):
        """The pump has twice the frequency of the plasmon that fits the period."""
        omega = np.sqrt(drude_weight(0.5) * 2 * np.pi / 200e-9 / (2 * EPSILON0))
        case = ("set Length unit = nm\n"
                + section("Domain", Box="0, -150, 200, 150", Boundary_x="periodic",
                          Boundary_y="pec")
                + active_sheet("segment(-1, 0, 201, 0)", "0.1 ps",
                               Chemical_potential=f"0.5 * (1 + 0.2 * cos({2 * omega} * t)) eV")
                + section("Source feed", Positions="50, 60", Waveform="sine",
                          Frequency=f"{omega} rad/s")
                + section("Probe a", Position="120, -30")
                + section("Harmonics", Frequencies=f"{omega} rad/s"))
        result = self.run_case(case, UNCHECKED, "Discretization/Accuracy=0.1")
        self.assertIn("The fields grow", result.messages)
        self.assertLess(result.imbalance(), 1e-2)
        times, stored = columns(result.table("energy"), "time", "stored").T
        late = times > 0.7 * times[-1]
        rate = np.polyfit(times[late], np.log(stored[late]), 1)[0]
        self.assertAlmostEqual(rate / (0.2 * omega / 2 - 1e13), 1, delta=0.05)

    def test_refusals(self):
        tube = CASES / "active/pumped_tube.prm"
        name = "Sheet tube/Chemical potential"
        for words, settings in (
                ([name, "not finite", "(-"], [f"{name}=sqrt(x) eV"]),
                ([name, "not finite"], [f"{name}=0.1 / (x - 0.3) eV"]),
                ([name, "not finite", "t = "], [f"{name}=sqrt(1 - t/ps) eV"]),
                ([name, "no unit"], [f"{name}=0.5*(1+x)"]),
                ([name, "unknown name"], [f"{name}=0.5 * z eV"]),
                ([name, "frequency domain"], [IN_FREQUENCY]),
                ([name, "frequency domain"], ["Analysis=resonances"]),
                (["Sheet tube/Model", "nonlinear"],
                 [IN_FREQUENCY, f"{name}=0.5 eV", "Sheet tube/Model=nonlinear drude"]),
                ([name, "kubo", "in time"], ["Sheet tube/Model=kubo"]),
                (["Formulation", "constant"], ["Time stepping/Formulation=current-free"]),
                (["Adaptivity/Mode", "linear"], ["Adaptivity/Mode=converge"]),
                (["Harmonics/Frequencies", "sine"], ["Source feed/Waveform=pulse"]),
                (["Rise time", "only a sine"], ["Source feed/Waveform=sin(t/ps)",
                                                "Source feed/Rise time=1 ps"])):
            with self.subTest(settings):
                self.assert_refused(words, tube, *settings)
