"""Exact effective indices of flat layers and of round cores. Lengths are in any one unit."""

import numpy as np
from scipy.optimize import newton
from scipy.special import h1vp, hankel1, jv, jvp


def outward(permittivity, index):
    """The transverse index in a cladding, of a wave that decays or leaks away from the guide."""
    return np.exp(0.25j * np.pi) * np.sqrt(-1j * (permittivity - index ** 2))


def root_near(function, guess, cladding):
    """By the secant method. Its unknown is the transverse index in a cladding, in which a mode
    near its cutoff is a plain root."""
    start = outward(cladding, guess)
    root = newton(lambda q: function(np.sqrt(cladding - q ** 2)), start, x1=1.001 * start,
                  tol=1e-11, maxiter=200)
    return np.sqrt(cladding - root ** 2)


def slab_index(guess, wavelength, polarization, above, layers, below):
    """The TE or TM mode near a guess. A layer is (permittivity, thickness), from the top down."""
    def weight(permittivity):
        return permittivity if polarization == "TM" else 1

    def mismatch(index):
        value, slope = 1, 1j * outward(above, index) / weight(above)
        for permittivity, thickness in layers:
            q = np.sqrt(permittivity - index ** 2 + 0j)
            phase, ratio = 2 * np.pi * q * thickness / wavelength, q / weight(permittivity)
            value, slope = (value * np.cos(phase) - slope * np.sin(phase) / ratio,
                            slope * np.cos(phase) + value * np.sin(phase) * ratio)
        return slope + 1j * outward(below, index) / weight(below) * value

    return root_near(mismatch, guess, min(above, below, key=lambda e: abs(e - guess ** 2)))


def rod_index(guess, wavelength, order, radius, core, cladding, sheet=0):
    """The mode of an azimuthal order near a guess. The sheet on the core has the conductivity
    `sheet` over the impedance of vacuum."""
    size = 2 * np.pi * radius / wavelength

    def tangential(index, permittivity, q, slope):
        """Ez, Hz, E_phi and H_phi in rows, for Ez = 1 and for Hz = 1 in columns."""
        mixed = -order * index / (size * q ** 2)
        return np.array([[1, 0], [0, 1], [mixed, -1j * slope / q],
                         [1j * permittivity * slope / q, mixed]])

    def mismatch(index):
        p, q = np.sqrt(core - index ** 2 + 0j), outward(cladding, index)
        inner = tangential(index, core, p, jvp(order, size * p) / jv(order, size * p))
        outer = tangential(index, cladding, q, h1vp(order, size * q) / hankel1(order, size * q))
        inner[1] -= sheet * inner[2]
        inner[3] += sheet * inner[0]
        return np.linalg.det(np.hstack([inner, outer])) * q ** 2

    return root_near(mismatch, guess, cladding)
