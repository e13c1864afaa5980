"""The guided modes of flat layers, as roots of their dispersion relation. See layered.py."""

import layered
import numpy as np


def on_top(index, omega, sheet, layers, below=1):
    """This vanishes at a mode of a sheet on some layers, a pole of their transmission."""
    with np.errstate(divide="ignore", invalid="ignore"):
        transmitted = layered.scatter(omega, index, layers, sheet, below)[1]
    return 0 if np.isinf(transmitted) else 1 / transmitted


def root(equation, guess):
    """Newton's method, in steps of at most a tenth."""
    index = complex(guess)
    for _ in range(200):
        value = equation(index)
        share = 1e-7 * value / (equation(index * (1 + 1e-7)) - value)
        index *= 1 - share / max(1, 10 * abs(share))
        if abs(share) < 1e-10:
            return complex(index)
    raise ArithmeticError(f"no root near {guess}")


def branch(equation, guess, omegas, n_steps=100):
    """The roots of equation(index, omega) at some omegas, followed in small steps from a guess."""
    indices = [root(lambda index: equation(index, omegas[0]), guess)]
    for low, high in zip(omegas, omegas[1:]):
        guess = indices[-1]
        for omega in np.linspace(low, high, n_steps):
            guess = root(lambda index: equation(index, omega), guess)
        indices.append(guess)
    return np.array(indices)
