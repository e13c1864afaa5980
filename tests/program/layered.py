"""Exact answers for flat layers below vacuum, in SI units.

A layer is (permittivity, thickness), from the top down. A permittivity may be a pair, along x and
along y. The sheet lies on top.
"""

import numpy as np
from scipy.special import hankel1, jv
from support import C0, EPSILON0

HBAR = 6.582119569e-16  # in eV s
CHARGE = 1.602176634e-19
RADIANS_PER_EV = 1 / HBAR


def drude(omega, plasma, time):
    return -plasma ** 2 / (omega ** 2 + 1j * omega / time)


def lorentz(omega, strength, resonance, width):
    return strength * resonance ** 2 / (resonance ** 2 - omega ** 2 - 1j * width * omega)


def graphene(omega, potential, time):
    """The Drude conductivity at a potential in eV that is far above the thermal energy."""
    return CHARGE * potential / (np.pi * HBAR ** 2) / (1 / time - 1j * omega)


def _across(permittivity, sine):
    """The wavenumber across a layer over that of vacuum, and the impedance Ex/Hz."""
    along_x, along_y = permittivity if isinstance(permittivity, tuple) else (permittivity,) * 2
    index = np.sqrt(along_x * (1 - sine ** 2 / along_y) + 0j)
    index = np.where(index.imag < 0, -index, index)
    return index, index / along_x


def scatter(omega, sine, layers, sheet=0, below=1):
    """The reflected Hz on top and the transmitted Hz at the bottom, for an incident Hz of one."""
    electric, magnetic, scale = _across(below, sine)[1], 1, 1
    for permittivity, thickness in reversed(layers):
        index, impedance = _across(permittivity, sine)
        phase = np.exp(1j * index * omega / C0 * thickness)
        even, odd = (1 + phase ** 2) / 2, (1 - phase ** 2) / 2
        electric, magnetic, scale = (even * electric + odd * impedance * magnetic,
                                     even * magnetic + odd / impedance * electric, scale * phase)
    magnetic = magnetic + sheet / (EPSILON0 * C0) * electric
    electric = electric / _across(1, sine)[1]
    return (magnetic - electric) / (magnetic + electric), 2 * scale / (magnetic + electric)


def fractions(omega, layers, sheet=0, angle=0, below=1):
    """R, T and A."""
    sine = np.sin(angle) * np.ones_like(omega)
    reflected, transmitted = np.abs(scatter(omega, sine, layers, sheet, below)) ** 2
    transmitted *= _across(below, sine)[1].real / np.cos(angle)
    return np.stack([reflected, transmitted, 1 - reflected - transmitted], axis=1)


def sommerfeld(omega, height, integrand):
    """The integral of integrand(sine, cosine) / cosine over all sines from zero on, for an
    integrand that decays as a near field does over the height. The path dips below the light line
    and the poles of guided light."""
    near = np.linspace(0, 2, 4001)
    ends = np.concatenate([near - 0.03j * np.sin(np.pi / 2 * near),
                           np.geomspace(2, 40 * C0 / (omega * height), 20001)[1:]])
    middles, widths = (ends[1:] + ends[:-1]) / 2, np.diff(ends)
    sine = np.concatenate([middles + side * widths / 12 ** 0.5 for side in (-1, 1)])
    cosine = 1j * np.sqrt(sine ** 2 - 1)
    return np.sum(integrand(sine, cosine) / cosine * np.tile(widths, 2)) / 2


def line_source(omega, source, probe, layers, sheet=0, below=1):
    """Hz at a probe from a line current of one volt, both above the layers' top at y = 0."""
    k, along, height = omega / C0, probe[0] - source[0], probe[1] + source[1]
    reflected = sommerfeld(omega, height, lambda sine, cosine: (
        scatter(omega, sine, layers, sheet, below)[0]
        * np.exp(1j * k * cosine * height) * np.cos(k * sine * along)))
    direct = hankel1(0, k * np.hypot(along, probe[1] - source[1]))
    return -omega * EPSILON0 / 4 * (direct + 2 / np.pi * reflected)


def fresnel(above, below, angle, polarization):
    """R, T and A of the border between two permittivities."""
    normal = np.sqrt(np.array([above, below]) - above * np.sin(angle) ** 2 + 0j)
    first, second = normal if polarization == "s" else normal / np.array([above, below])
    reflected = abs((first - second) / (first + second)) ** 2
    return np.array([reflected, 1 - reflected, 0])


def ribbon_grating(omega, period, width, sheet, below=1, angle=0, n_functions=12, n_orders=2000):
    """R, T and A of ribbons on a half-space, summed over the diffracted orders.

    Galerkin's method expands the current in sqrt(1 - t^2) U_n(t), with t = 2x/width and the
    Chebyshev polynomials U_n. Each order sees the two half-spaces side by side.
    """
    orders = np.arange(-n_orders, n_orders + 1)
    sines = np.sin(angle) + orders * 2 * np.pi * C0 / (omega * period)
    upper, lower = _across(1, sines)[1], _across(below, sines)[1]
    impedances = upper * lower / (upper + lower + 1e-30)

    n = np.arange(n_functions)[:, None]
    phases = sines * omega / C0 * width / 2 + 1e-12
    transforms = np.pi * (n + 1) * (-1j) ** n * jv(n + 1, phases) / phases * width / (2 * period)
    nodes, weights = np.polynomial.legendre.leggauss(2 * n_functions)
    functions = np.sin((n + 1) * np.arccos(nodes))
    matrix = ((functions * weights) @ functions.T * width / (2 * period) * EPSILON0 * C0 / sheet
              + (transforms.conj() * impedances) @ transforms.T)

    # The fields are those of an incident Hz of one.
    specular = orders == 0
    bare = 2 * impedances * specular
    electric = bare - impedances * (np.linalg.solve(matrix, transforms.conj() @ bare) @ transforms)
    reflected, transmitted = (
        np.sum(abs(field / (impedance + 1e-30)) ** 2 * impedance.real) / np.cos(angle)
        for field, impedance in ((electric - upper * specular, upper), (electric, lower)))
    return np.array([reflected, transmitted, 1 - reflected - transmitted])
