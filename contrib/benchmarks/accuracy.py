"""Time to accuracy."""

from pathlib import Path

from measuring import CASES, EXAMPLES, Bench, Run, trace_differences

DEFAULT_ACCURACY = 0.01

IN_TIME, IN_FREQUENCY = "Analysis=time domain", "Analysis=frequency domain"


def linear_cases() -> list[Path]:
    """Those that both domains can do."""
    return [case for folder in (".", "traps", "demanding", "materials")
            for case in sorted((CASES / folder).glob("*.prm"))]


def frequency(bench: Bench) -> None:
    for case in linear_cases():
        run = bench.typical(case, IN_FREQUENCY)
        print(f"{case.stem:20} error {run.error(str(case.relative_to(CASES).with_suffix(''))):.1e}"
              f"  estimate {run.summary['estimated_error']:.1e}  "
              f"{run.summary['seconds_total']:5.2f} s  {run.summary['solves']} solves", flush=True)
    few, many = (bench.typical(CASES / "demanding/clean_tube.prm", IN_FREQUENCY,
                               f"Spectrum/Number of frequencies={n}") for n in (51, 2001))
    print(f"2,001 frequencies take {many.seconds / few.seconds:.2f} times as long as 51")


def cases(bench: Bench) -> None:
    for case in linear_cases():
        run, pair = bench.typical(case, IN_TIME), bench.run(case, IN_TIME, ranks=2)
        name = str(case.relative_to(CASES).with_suffix(""))
        print(f"{case.stem:20} error {run.error(name):.1e}  "
              f"estimate {run.summary['estimated_error']:.1e}  "
              f"{run.summary['seconds_total']:5.2f} s  "
              f"{run.summary['unknowns']:6} unknowns  {run.summary['steps']:5} steps  "
              f"{pair.rate / run.rate:.2f} times the rate on two ranks", flush=True)


def devices(bench: Bench) -> None:
    for name in ("fork_curved", "spiral"):
        case = EXAMPLES / f"{name}.prm"
        run = bench.typical(case, ranks=2)
        # The resolved parameters hold the mesh fixed.
        finer = bench.run(run.folder / "parameters.prm", "Time stepping/Step=auto",
                          f"Discretization/Degree={run.summary['degree'] + 1}",
                          "Output/Steps per sample=1", ranks=2)
        overall, worst = trace_differences(run.folder / "probes.csv", finer.folder / "probes.csv")
        print(f"{name:12} {run.seconds:5.2f} s on two ranks; one degree more changes the traces "
              f"by {100 * overall:.2f} %, and the worst probe's by {100 * worst:.2f} %", flush=True)


def local_steps(bench: Bench) -> None:
    for name in ("fork_straight", "fork_curved", "four_arcs", "bulb", "ring_resonator", "spiral"):
        case = (EXAMPLES / f"{name}.prm", "Output/Snapshots=0", "Time stepping/End time=0.8 ps")
        local = bench.run(*case).summary
        uniform = bench.run(*case, "Time stepping/Local steps=false").summary
        print(f"{name:15} {local['local_passes']} passes over {local['fine_cells']} of "
              f"{local['cells']} cells: {uniform['steps'] / local['steps']:.1f} times the step, "
              f"{uniform['seconds_stepping'] / local['seconds_stepping']:.1f} times as fast",
              flush=True)


def adaptivity(bench: Bench) -> None:
    name = "two_dopings"
    coarse = (CASES / f"{name}.prm", "Discretization/Tip mesh size=10")
    settings = {
        "uniform": [["Time stepping/Scheme=implicit", f"Discretization/Global refinements={n}"]
                    for n in range(4)],
        "adaptive": [["Adaptivity/Mode=converge", f"Adaptivity/Tolerance={tolerance}"]
                     for tolerance in (3e-2, 1e-2, 3e-3, 1e-3, 3e-4)]}
    curves = {}
    for label, series in settings.items():
        runs = [bench.run(*coarse, *more) for more in series]
        curves[label] = [(run.summary["unknowns"], run.error(name)) for run in runs]
        print(label, *(f"{n} unknowns: {error:.1e};" for n, error in curves[label]), flush=True)
    bench.plot("adaptive_error.png", "unknowns", curves)

    case = (EXAMPLES / "follow_waveguide.prm", "Output/Snapshots=0")
    follow = bench.run(*case)
    uniform = bench.run(*case, "Adaptivity/Mode=none", "Discretization/Global refinements=2")
    print(f"following waves: {follow.summary['mean_unknowns'] / uniform.summary['unknowns']:.2f} "
          f"of the unknowns, {follow.seconds:.1f} s against {uniform.seconds:.1f} s")


def meep(bench: Bench) -> None:
    curves = {}
    finest = bench.options.meep_resolution
    for name, goal, resolutions in (("ribbon_array", 1e-3, [finest // 4, finest // 2, finest]),
                                    ("cylinder", 1e-2, [10, 20])):
        def ours(accuracy: float) -> Run:
            return bench.typical(CASES / f"{name}.prm", f"Discretization/Accuracy={accuracy}",
                                 "Discretization/Verify=false")

        runs = {accuracy: ours(accuracy) for accuracy in (0.1, 0.03, DEFAULT_ACCURACY, 0.001)}
        curves[f"Polariton, {name}"] = [(run.seconds, run.error(name)) for run in runs.values()]
        coarsest = max(accuracy for accuracy, run in runs.items() if run.error(name) < goal)

        curves[f"Meep, {name}"] = []
        for resolution in resolutions:
            peer = bench.peer("/usr/bin/python3", "meep_peer.py", name, CASES / f"{name}.csv",
                              "--resolution", resolution)
            if peer is None:
                return
            curves[f"Meep, {name}"].append((peer["seconds"], peer["error"]))
            print(f"{name}: Meep at {resolution} pixels/um: {peer['error']:.1e} in "
                  f"{peer['seconds']:.1f} s")

            # Ours is timed on both sides of the peer, against the drift of the machine.
            for accuracy in {coarsest, DEFAULT_ACCURACY}:
                before, runs[accuracy] = runs[accuracy], ours(accuracy)
                seconds = 0.5 * (before.seconds + runs[accuracy].seconds)
                print(f"  Polariton, Accuracy = {accuracy}: {before.error(name):.1e} in "
                      f"{seconds:.2f} s, a ratio of {peer['seconds'] / seconds:.0f}", flush=True)
    bench.plot("error_against_time.png", "seconds on one core", curves)


def ngsolve(bench: Bench) -> None:
    case = EXAMPLES / "fork_curved.prm"
    reference = bench.run(case, "Discretization/Degree=5", "Discretization/Accuracy=2e-3",
                          "Time stepping/Scheme=implicit", "Time stepping/Formulation=auto",
                          "Discretization/Mesh size=2", "Output/Steps per sample=1").folder
    reference /= "probes.csv"
    for accuracy in (0.3, 0.1, 0.01):
        run = bench.run(case, f"Discretization/Accuracy={accuracy}")
        print(f"Polariton {trace_differences(run.folder / 'probes.csv', reference)[1]:.1e} "
              f"in {run.seconds:.2f} s", flush=True)

    probes = [word for probe in ("stem=-10,1", "upper arm=11,8", "lower arm=11,-6")
              for word in ("--probe", probe)]
    traces = Path(bench.name) / "ngsolve.csv"
    for order in (3, 4):
        peer = bench.peer(bench.options.ngsolve_python, "ngsolve_peer.py", "--order", order,
                          "--mesh-size", 4, "--sheet-mesh-size", 2, "--layer-thickness", 10,
                          "--output", traces, *probes)
        if peer is None:
            return
        print(f"NGSolve, order {order}: {trace_differences(traces, reference)[1]:.1e} "
              f"in {peer['seconds']:.1f} s", flush=True)
