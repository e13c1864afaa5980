"""The units in which the peers compute: lengths in micrometres, and c = eps0 = mu0 = 1."""
import math

SECOND = 299792458e6
PICOSECOND = 1e-12 * SECOND
HERTZ = 1 / SECOND

# A line current of 1 V has the value one, so Hz has the unit 1 V/(Z0 um).
AMPERE_PER_METRE = 376.730313668e-6


def drude_weight(electronvolts: float, kelvins: float = 300) -> float:
    """sigma_0/tau of graphene with the given chemical potential and temperature."""
    fine_structure, hbar, boltzmann = 7.2973525693e-3, 6.582119569e-16 * SECOND, 8.617333262e-5
    fermi, thermal = abs(electronvolts), boltzmann * kelvins
    energy = fermi + 2 * thermal * math.log1p(math.exp(-fermi / thermal))
    return 4 * fine_structure * energy / hbar
