"""Exact answers for flat layers in vacuum at normal incidence, in SI units."""

import numpy as np
from support import C0, EPSILON0

HBAR = 6.582119569e-16  # in eV s
RADIANS_PER_EV = 1 / HBAR


def drude(omega, plasma, time):
    return -plasma ** 2 / (omega ** 2 + 1j * omega / time)


def lorentz(omega, strength, resonance, width):
    return strength * resonance ** 2 / (resonance ** 2 - omega ** 2 - 1j * width * omega)


def fractions(omega, layers, sheet=0):
    """R, T and A of (permittivity, thickness) from the top down, with a sheet on top."""
    electric, magnetic = np.ones_like(omega, complex), np.ones_like(omega, complex)
    for permittivity, thickness in reversed(layers):
        index = np.sqrt(permittivity + 0j)
        phase = index * omega / C0 * thickness
        electric, magnetic = (np.cos(phase) * electric - 1j * np.sin(phase) / index * magnetic,
                              np.cos(phase) * magnetic - 1j * np.sin(phase) * index * electric)
    magnetic = magnetic + sheet / (EPSILON0 * C0) * electric
    reflected = np.abs((electric - magnetic) / (electric + magnetic)) ** 2
    transmitted = np.abs(2 / (electric + magnetic)) ** 2
    return np.stack([reflected, transmitted, 1 - reflected - transmitted], axis=1)
