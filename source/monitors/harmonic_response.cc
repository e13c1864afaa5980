#include <polariton/monitors/harmonic_response.h>

namespace polariton
{
  void
  ComplexFields::add(
    const double                                                 factor,
    const std::function<ComplexValues(const CellPoint &, Vec2)> &field,
    const Space                                                 &space)
  {
    const NodalBasis &basis     = space.basis;
    const auto        add_value = [&](std::vector<double> Fields::*member,
                               const std::size_t            i,
                               const std::complex<double>   value) {
      (parts[0].*member)[i] += factor * value.real();
      (parts[1].*member)[i] += factor * value.imag();
    };

    for (unsigned int c = 0; c < space.cells.size(); ++c)
      if (const CellShape &shape = space.cells[c].shape;
          !space.cells[c].in_layer)
        {
          // A node on a face has to see its own cell's side of it.
          const auto values_at = [&](const Vec2 unit) {
            return field({c, unit},
                         shape.point(unit + 1e-6 * (Vec2{0.5, 0.5} - unit)));
          };
          for (unsigned int i = 0; i < basis.n_electric; ++i)
            add_value(&Fields::electric,
                      std::size_t{c} * basis.n_electric + i,
                      values_at(basis.electric_node(i))
                        .along(shape.jacobian(basis.electric_node(i))
                                 .tangents[basis.component(i)]));
          for (unsigned int k = 0; k < basis.n_magnetic; ++k)
            add_value(&Fields::magnetic,
                      std::size_t{c} * basis.n_magnetic + k,
                      values_at(basis.magnetic_node(k)).magnetic);
        }
  }
} // namespace polariton
