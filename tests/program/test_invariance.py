"""Seeded random devices give the same result however they are put into words."""

import random

from support import ProgramTest, section, sheet, spectrum


def device(seed, move=lambda x, y: (x, y), reverse=False, unit="um"):
    """A bent sheet and a strip on a substrate. move maps each point."""
    generator = random.Random(seed)

    def text(*points):
        return ", ".join("%.12g,%.12g" % move(*point) for point in points)

    def near(x, y):
        return x + generator.uniform(-0.4, 0.4), y + generator.uniform(-0.4, 0.4)

    def box(low, high):
        (x0, y0), (x1, y1) = move(*low), move(*high)
        return "%.12g,%.12g, %.12g,%.12g" % (min(x0, x1), y0, max(x0, x1), y1)

    order = -1 if reverse else 1
    bow = [near(-3, 0), near(-1, 1.5), near(1, 0.5)]
    pieces = [f"arc({text(*bow[::order])})", f"segment({text(*[bow[2], near(3, 1)][::order])})"]
    return (f"set Length unit = {unit}\n" + section("Domain", Box=box((-5, -3), (5, 4)))
            + section("Region glass", Shape=f"rectangle({box((-9, -9), (9, -1.5))})",
                      Permittivity=generator.uniform(2, 4))
            + sheet("bow", "; ".join(pieces[::order]), time="0.1 ps")
            + section("Source feed", Positions=text(near(-2.5, 2.5)))
            + section("Probe p", Position=text(near(2, -0.6))) + spectrum("4 THz", "8 THz", 5))


class Invariance(ProgramTest):
    def test_results_do_not_depend_on_the_description(self):
        # Where the mesh stays the same, only round-off and the rounding of the
        # sizes remain; elsewhere, the errors of two meshes.
        variants = {
            "translated": (dict(move=lambda x, y: (x + 1000.25, y - 77)), 1e-3),
            "in nm": (dict(move=lambda x, y: (1e3 * x, 1e3 * y), unit="nm"), 1e-3),
            "in m": (dict(move=lambda x, y: (1e-6 * x, 1e-6 * y), unit="m"), 1e-3),
            "mirrored": (dict(move=lambda x, y: (-x, y)), 2e-3),
            "reversed": (dict(reverse=True), 2e-3),
        }
        for seed in (1, 2, 3):
            plain = self.run_case(device(seed))
            for name, (options, tolerance) in variants.items():
                with self.subTest(name, seed=seed):
                    self.assertLess(self.run_case(device(seed, **options)).distance(plain),
                                    tolerance)
