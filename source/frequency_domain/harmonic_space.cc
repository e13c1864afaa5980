#include "frequency_domain/harmonic_space.h"

#include <polariton/discretization/assembled/finite_elements.h>

#include <algorithm>

namespace polariton
{
  using namespace dealii;

  namespace
  {
    /**
     * result += factor matrix^T values. Most loads have few values that are not
     * zero.
     */
    void
    add_tested(Complex             *result,
               const Complex        factor,
               const SmallMatrix   &matrix,
               const ComplexVector &values)
    {
      for (unsigned int i = 0; i < values.size(); ++i)
        if (const Complex value = factor * values[i]; value != 0.)
          for (unsigned int j = 0; j < matrix.n(); ++j)
            result[j] += matrix(i, j) * value;
    }



    Complex
    row_times(const SmallMatrix &matrix,
              const unsigned int row,
              const Complex     *values)
    {
      return std::inner_product(&matrix(row, 0),
                                &matrix(row, 0) + matrix.n(),
                                values,
                                Complex());
    }
  } // namespace



  HarmonicSpace::HarmonicSpace(const Space &space, const double lowest_omega)
    : space(space)
    , elements(std::make_unique<FiniteElements>(space))
    , n_per_cell(space.basis.n_electric)
    , n_on_faces(4 * space.basis.degree)
    , lowest_omega(lowest_omega)
    , to_nodal(n_per_cell, n_per_cell)
    , reference_curl(space.basis.n_magnetic, n_per_cell)
  {
    const FiniteElement<2> &fe = elements->electric_fe;
    for (unsigned int j = 0; j < n_per_cell; ++j)
      {
        for (unsigned int i = 0; i < n_per_cell; ++i)
          to_nodal(i, j) = elements->to_nodal(i, j);
        for (unsigned int k = 0; k < reference_curl.m(); ++k)
          {
            const Point<2> node(space.basis.magnetic_node(k).x,
                                space.basis.magnetic_node(k).y);
            reference_curl(k, j) = fe.shape_grad_component(j, node, 1)[0] -
                                   fe.shape_grad_component(j, node, 0)[1];
          }
      }
    link_faces();
  }



  HarmonicSpace::~HarmonicSpace() = default;



  void
  HarmonicSpace::link_faces()
  {
    const DoFHandler<2>                 &dof_handler = elements->electric_dofs;
    const AffineConstraints<double>     &constraints = elements->constraints;
    std::vector<types::global_dof_index> indices(n_per_cell);

    std::vector<double> unknowns;
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        elements->cell(c, dof_handler)->get_dof_indices(indices);
        for (unsigned int i = 0; i < n_on_faces; ++i)
          if (!constraints.is_constrained(indices[i]))
            unknowns.push_back(indices[i]);
      }
    unknowns = space.communicator.concatenate(unknowns);
    std::sort(unknowns.begin(), unknowns.end());
    unknowns.erase(std::unique(unknowns.begin(), unknowns.end()),
                   unknowns.end());
    n_face_unknowns = unknowns.size();

    // The constraints are those of a periodic field. With the Bloch factor on
    // all coefficients of the high side, it does not matter which side is the
    // finer.
    links.resize(space.cells.size());
    for (unsigned int c = 0; c < space.cells.size(); ++c)
      {
        const auto cell = elements->cell(c, dof_handler);
        cell->get_dof_indices(indices);
        for (unsigned int i = 0; i < n_on_faces; ++i)
          {
            const unsigned int f    = i / space.basis.degree,
                               side = cell->face(f)->boundary_id();
            const auto link = [&](const double index, const double weight) {
              const unsigned int unknown =
                std::lower_bound(unknowns.begin(), unknowns.end(), index) -
                unknowns.begin();
              links[c].push_back(
                {i,
                 unknown,
                 weight,
                 cell->has_periodic_neighbor(f) && side % 2 == 1 ?
                   std::optional(side / 2) :
                   std::nullopt});
            };

            if (const auto *const entries =
                  constraints.get_constraint_entries(indices[i]))
              for (const auto &[index, weight] : *entries)
                link(index, weight);
            else
              link(indices[i], 1.);
          }
      }
  }



  std::size_t
  HarmonicSpace::size() const
  {
    return space.cells.size() * n_per_cell;
  }



  double
  HarmonicSpace::permeability(const unsigned int cell) const
  {
    constexpr double least_squared_phase = 1e-11;
    double area = space.cells[cell].shape.jacobian({0.5, 0.5}).determinant();
    for (const unsigned int axis : {0, 1})
      if (const auto place = row_of(space, cell, axis))
        area *= std::abs(space.layer.stretchings.at(0).factors[place->first].at(
          place->second));
    return std::max(space.media.permeability,
                    least_squared_phase / (area * lowest_omega * lowest_omega));
  }



  std::vector<double>
  HarmonicSpace::curl_factors(const unsigned int cell) const
  {
    std::vector<double> factors(space.basis.n_magnetic,
                                space.media.permeability / permeability(cell));
    for (unsigned int k = 0; k < factors.size(); ++k)
      factors[k] /= space.magnetic_density(space.cells[cell], k);
    return factors;
  }



  CellLoads
  HarmonicSpace::test(const std::vector<HarmonicLoad> &loads,
                      const double                     omega) const
  {
    // The right-hand side is -i omega (f, phi) - (K / mu, curl phi).
    CellLoads result{{}, ComplexVector(loads.size() * n_per_cell)};
    for (const HarmonicLoad &load : loads)
      {
        Complex *const values =
          &result.values[result.cells.size() * n_per_cell];
        result.cells.push_back(load.cell);
        add_tested(values, -imaginary_unit * omega, to_nodal, load.electric);

        ComplexVector weighted = source_term(load);
        for (unsigned int k = 0; k < weighted.size(); ++k)
          weighted[k] *= space.basis.magnetic_weight(k);
        add_tested(values, -1., reference_curl, weighted);
      }
    return result;
  }



  ComplexVector
  HarmonicSpace::spread(const CellLoads &loads) const
  {
    ComplexVector all(size());
    for (std::size_t i = 0; i < loads.values.size(); ++i)
      all[std::size_t{loads.cells[i / n_per_cell]} * n_per_cell +
          i % n_per_cell] += loads.values[i];
    return all;
  }



  ComplexVector
  HarmonicSpace::source_term(const HarmonicLoad &load) const
  {
    ComplexVector values = load.magnetic;
    if (values.empty())
      return values;

    const std::vector<double> factors = curl_factors(load.cell);
    for (unsigned int k = 0; k < values.size(); ++k)
      values[k] *= factors[k] / space.basis.magnetic_weight(k);
    return values;
  }



  std::vector<double>
  HarmonicSpace::reading(const CellPoint             &point,
                         const PointSpectra::Channel &channel) const
  {
    const NodalBasis   &basis = space.basis;
    std::vector<double> result(n_per_cell);
    double              shapes[NodalBasis::max_electric];
    if (channel.is_magnetic())
      {
        const std::vector<double> factors = curl_factors(point.cell);
        basis.magnetic_values(point.unit, shapes);
        for (unsigned int k = 0; k < factors.size(); ++k)
          shapes[k] *= factors[k];
        reference_curl.Tvmult_add(result.data(), shapes);
      }
    else
      {
        const Jacobian jacobian =
          space.cells[point.cell].shape.jacobian(point.unit);
        const Vec2 along{dot(channel.direction, jacobian.to_real({1., 0.})),
                         dot(channel.direction, jacobian.to_real({0., 1.}))};
        basis.electric_values(point.unit, shapes);
        for (unsigned int i = 0; i < n_per_cell; ++i)
          shapes[i] *= along[basis.component(i)];
        to_nodal.Tvmult_add(result.data(), shapes);
      }
    return result;
  }



  ComplexFields
  HarmonicSpace::fields(const ComplexVector             &electric,
                        const Complex                    omega,
                        const std::vector<HarmonicLoad> &loads) const
  {
    AssertDimension(electric.size(), size());
    const NodalBasis &basis = space.basis;
    ComplexFields     result{{{Fields(space), Fields(space)}}, {}};
    const auto        add = [&](std::vector<double> Fields::*field,
                         const std::size_t            i,
                         const Complex                value) {
      (result.parts[0].*field)[i] += value.real();
      (result.parts[1].*field)[i] += value.imag();
    };

    // Faraday's law is i omega mu H = curl E + K.
    const Complex integral = 1. / (imaginary_unit * omega);
    for (std::size_t c = 0; c < space.cells.size(); ++c)
      {
        const Complex *const      own     = &electric[c * n_per_cell];
        const std::vector<double> factors = curl_factors(c);
        for (unsigned int i = 0; i < n_per_cell; ++i)
          add(&Fields::electric,
              c * n_per_cell + i,
              row_times(to_nodal, i, own));
        for (unsigned int k = 0; k < basis.n_magnetic; ++k)
          add(&Fields::magnetic,
              c * basis.n_magnetic + k,
              integral * factors[k] * row_times(reference_curl, k, own));
      }
    for (const HarmonicLoad &load : loads)
      {
        const ComplexVector term = source_term(load);
        for (unsigned int k = 0; k < term.size(); ++k)
          add(&Fields::magnetic,
              std::size_t{load.cell} * basis.n_magnetic + k,
              integral * term[k]);
      }

    set_sheet_currents(result, omega);
    return result;
  }



  void
  HarmonicSpace::set_sheet_currents(ComplexFields &values,
                                    const Complex  omega) const
  {
    values.sheet_currents = {};
    for (const Space::SheetFace &face : space.sheet_faces)
      {
        const std::size_t first = std::size_t{face.cell} * n_per_cell +
                                  space.basis.face_index(face.face);
        for (std::size_t i = first; i < first + space.basis.degree; ++i)
          {
            const Complex sigma = space.media.conductivity_at(
              face.sheet,
              omega,
              space.cells[face.cell].shape.point(unit_face_point(
                face.face, space.basis.gauss.points[i - first])));
            const Complex current =
              sigma *
              Complex(values.parts[0].electric[i], values.parts[1].electric[i]);
            values.sheet_currents[0].push_back(current.real());
            values.sheet_currents[1].push_back(current.imag());
          }
      }
  }



  std::optional<std::pair<unsigned int, unsigned int>>
  row_of(const Space &space, const unsigned int cell, const unsigned int axis)
  {
    const AbsorbingLayer &layer  = space.layer;
    const double          center = space.cells[cell].shape.center()[axis];
    const unsigned int side = 2 * axis + (center > layer.box.low[axis] ? 1 : 0);
    double depth = (side % 2 == 0 ? -1. : 1.) * (center - layer.box.side(side));
    if (!space.cells[cell].in_layer || depth <= 0.)
      return std::nullopt;

    unsigned int row = 0;
    while (depth > layer.widths[side].at(row))
      depth -= layer.widths[side][row++];
    return std::pair(side, row);
  }
} // namespace polariton
