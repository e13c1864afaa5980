"""Orders of convergence on the manufactured solutions."""

import numpy as np
from support import EXAMPLES, IMPLICIT, LUMPED, THREE_WAYS, ProgramTest, columns

SHEET = EXAMPLES / "manufactured_sheet.prm"
DISTORTED = ["Discretization/Mesh type=unstructured", "Discretization/Mesh size=0.4"]
HANGING = "Discretization/Refinement region=rectangle(0,0.2, 0.55,0.5)"


class Orders(ProgramTest):
    def orders(self, case, *settings):
        """Those of E and H between the last two cycles."""
        errors = columns(self.run_case(case, *settings).table("convergence"), "error_E", "error_H")
        return np.log2(errors[-2] / errors[-1])

    def spatial_orders(self, degree, *settings):
        # The steps are so small that their error does not show.
        steps = {1: (4e-3, 0.5), 2: (4e-3, 0.5), 3: (2e-3, 0.35), 4: (1e-3, 0.25)}
        step, factor = steps[degree]
        return self.orders(SHEET, f"Discretization/Degree={degree}",
                           f"Time stepping/Step={step} L/c", "Time stepping/End time=0.1 L/c",
                           f"Convergence study/Step factor={factor}",
                           f"Convergence study/Cycles={3 if degree < 3 else 2}", *settings)

    def test_order_r_in_space(self):
        for degree in (1, 2, 3, 4):
            for name, way in THREE_WAYS.items():
                for mesh in ([], DISTORTED):
                    with self.subTest(name, degree=degree, mesh=mesh):
                        orders = self.spatial_orders(degree, *way, *mesh)
                        self.assertGreater(orders.min(), degree - 0.2)

    def test_order_r_with_hanging_nodes(self):
        for degree in (2, 3):
            for name, way in THREE_WAYS.items():
                with self.subTest(name, degree=degree):
                    orders = self.spatial_orders(degree, *way, *DISTORTED, HANGING)
                    self.assertGreater(orders.min(), degree - 0.2)

    def test_order_two_in_time(self):
        for name, way in THREE_WAYS.items():
            with self.subTest(name):
                orders = self.orders(SHEET, *way, "Discretization/Degree=6",
                                     "Time stepping/Step=0.005 L/c", "Convergence study/Cycles=2",
                                     "Convergence study/Refine mesh=false")
                np.testing.assert_allclose(orders, 2, atol=0.1)

    def test_a_wrong_sheet_term_shows(self):
        orders = self.orders(SHEET, *LUMPED, "Sheet middle/Conductivity=2.1 /Z0")
        self.assertLess(orders.max(), 0.5)

    def test_the_papers_solution_with_its_boundary_values(self):
        for way in ([], LUMPED + DISTORTED, IMPLICIT + DISTORTED
                    + ["Time stepping/Formulation=auto"]):
            with self.subTest(way):
                orders = self.orders(EXAMPLES / "manufactured_paper.prm", *way,
                                     "Discretization/Degree=2", "Convergence study/Cycles=3",
                                     "Time stepping/Step=2e-3 L/c",
                                     "Time stepping/End time=0.2 L/c",
                                     "Convergence study/Step factor=0.5")
                self.assertGreater(orders.min(), 1.8)
