"""Tune the width and the doping of an array of ribbons, until it absorbs all light at 7 THz."""

from typing import Sequence

from scipy.optimize import minimize

import polariton

ABSORBER = {
    "Constants": {"width": 2.2},
    "Domain": {"Box": [-1.5, -9, 1.5, 4], "Boundary x": "periodic", "Boundary y": "pec, pml"},
    "Region spacer": {"Shape": "rectangle(-3,-10, 3,0)", "Permittivity": 2.3},
    "Sheet ribbon": {"Path": "segment(-width/2,0, width/2,0)", "Relaxation time": "0.15 ps"},
    "Source light": {"Type": "plane wave"},
    "Spectrum": {"Lowest frequency": "7 THz", "Highest frequency": "7 THz",
                 "Number of frequencies": 1},
}


def reflectance(design: Sequence[float]) -> float:
    width, potential = design
    result = polariton.run(ABSORBER, {"Constants/width": width,
                                      "Sheet ribbon/Chemical potential": f"{potential} eV"})
    return float(result.power["R"][0])


if __name__ == "__main__":
    # The mesh follows the design, so the result is not smooth enough for gradients.
    best = minimize(reflectance, [2.2, 0.5], method="Nelder-Mead", bounds=[(0.5, 2.9), (0.1, 1)],
                    options={"xatol": 0.01, "fatol": 1e-4})
    print(f"Ribbons of {best.x[0]:.2f} um at {best.x[1]:.3f} eV absorb {1 - best.fun:.4f}.")
