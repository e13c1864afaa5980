#include <polariton/adaptivity/indicator.h>

#include <algorithm>

#include "adaptivity/displacement.h"

namespace polariton
{
  namespace
  {
    constexpr unsigned int max_points =
      (NodalBasis::max_degree + 1) * (NodalBasis::max_degree + 1);

    /** Evaluates the residuals of one Indicator::Input. */
    class Residuals
    {
    public:
      explicit Residuals(const Indicator::Input &input)
        : input(input)
        , space(input.space)
        , basis(space.basis)
        , r(basis.degree)
        , identity(SmallMatrix::identity(r))
        , slope(basis.gauss.derivatives(basis.gauss.points))
        , ends(basis.gauss.values({0., 1.}))

        , exchange(space.make_edge_exchange(r))
        , current_jumps(exchange.size())
        , charge_jumps(exchange.size())
        , squares(space.cells.size())
      {
        for (unsigned int c = 0; c < space.cells.size(); ++c)
          {
            add_ampere(c);
            add_gauss(c);
          }
        subtract_sheets();
        exchange.sum_everywhere(current_jumps);
        exchange.sum_everywhere(charge_jumps);
        add_jumps();
      }

    private:
      /** Ampère's law in a cell, and the cell's share of the jumps of H. */
      void
      add_ampere(const unsigned int c)
      {
        const Space::Cell &cell = space.cells[c];
        double             magnetic[NodalBasis::max_magnetic];
        for (unsigned int k = 0; k < r * r; ++k)
          magnetic[k] = 0.5 * (input.before.magnetic[c * r * r + k] +
                               input.after.magnetic[c * r * r + k]);
        double slopes[2][NodalBasis::max_magnetic];
        apply_tensor_product(slope, identity, magnetic, slopes[0]);
        apply_tensor_product(identity, slope, magnetic, slopes[1]);

        // dE/dt + sigma E at the nodes of H, with the point along each
        // component fastest.
        double rates[2][NodalBasis::max_magnetic];
        for (const unsigned int d : {0, 1})
          {
            double nodal[NodalBasis::max_electric / 2];
            for (unsigned int j = 0; j <= r; ++j)
              {
                const double damping =
                  space.damping(cell, 1 - d, basis.lobatto.points[j]);
                for (unsigned int i = 0; i < r; ++i)
                  {
                    const std::size_t index =
                      std::size_t{c} * basis.n_electric +
                      basis.electric_index(d, i, j);
                    const double before = input.before.electric[index];
                    const double after  = input.after.electric[index];
                    nodal[j * r + i]    = (after - before) / input.time_step +
                                       0.5 * damping * (after + before);
                  }
              }
            apply_tensor_product(identity, basis.to_gauss, nodal, rates[d]);
          }

        // The same for the mean current of each group of poles.
        const BulkCurrents &bulk = space.bulk_currents;
        std::vector<
          std::pair<Vec2, std::array<double, 2 * NodalBasis::max_magnetic>>>
          currents;
        for (auto [p, end] = bulk.patches_of(c); p < end; ++p)
          {
            double before[NodalBasis::max_electric],
              nodal[NodalBasis::max_electric];
            bulk.current(input.before.bulk, bulk.patches[p], before);
            bulk.current(input.after.bulk, bulk.patches[p], nodal);
            for (unsigned int i = 0; i < basis.n_electric; ++i)
              nodal[i] = 0.5 * (before[i] + nodal[i]);

            auto &[axes, values] = currents.emplace_back();
            axes                 = bulk.groups[bulk.patches[p].group].axes;
            for (const unsigned int d : {0, 1})
              apply_tensor_product(identity,
                                   basis.to_gauss,
                                   nodal + d * basis.n_electric / 2,
                                   &values[d * r * r]);
          }

        for (unsigned int k = 0; k < r * r; ++k)
          {
            const Vec2         unit       = basis.magnetic_node(k);
            const Jacobian     jacobian   = cell.shape.jacobian(unit);
            const unsigned int transposed = k % r * r + k / r;
            Vec2 residual = apply_metric(cell.electric_metric(unit),
                                         {rates[0][k], rates[1][transposed]}) +
                            Vec2{-slopes[1][k], slopes[0][k]};
            for (const auto &[axes, values] : currents)
              residual = residual +
                         apply_metric(jacobian.metric(axes),
                                      {values[k], values[r * r + transposed]});
            if (const Expression &source =
                  input.excitation.prescribed.ampere_source)
              {
                const Vec2 f = vector_value(source,
                                            cell.shape.point(unit),
                                            input.time - 0.5 * input.time_step);
                residual     = residual - Vec2{cross(f, jacobian.tangents[1]),
                                           cross(jacobian.tangents[0], f)};
              }
            squares[c] += space.media.permeability * jacobian.determinant() *
                          basis.magnetic_weight(k) * dot(residual, residual) /
                          std::pow(2. * r, 4);
          }

        for (unsigned int f = 0; f < 4; ++f)
          {
            const double sign = f == 1 || f == 2 ? 1. : -1.;
            double       tested[NodalBasis::max_degree] = {};
            for (unsigned int i = 0; i < r; ++i)
              for (unsigned int j = 0; j < r; ++j)
                tested[i] += sign * basis.gauss.weights[i] * ends(f % 2, j) *
                             magnetic[f < 2 ? i * r + j : j * r + i];
            space.add_to_skeleton(cell.faces[f], tested, current_jumps);
          }
      }

      /**
       * Gauss's law in a cell, and the cell's share of the jumps of the flux.
       */
      void
      add_gauss(const unsigned int c)
      {
        const Space::Cell      &cell = space.cells[c];
        const unsigned int      n    = r + 1;
        const std::vector<Vec2> displacement =
          nodal_displacement(space, input.after, c);
        double flux[2][max_points];
        for (unsigned int k = 0; k < n * n; ++k)
          for (const unsigned int d : {0, 1})
            flux[d][k] = displacement[k][d];

        for (unsigned int f = 0; f < 4; ++f)
          {
            double outward[NodalBasis::max_degree + 1];
            for (unsigned int k = 0; k < n; ++k)
              outward[k] =
                (f % 2 == 1 ? 1. : -1.) *
                flux[f / 2][f < 2 ? k * n + f % 2 * r : f % 2 * r * n + k];
            double values[NodalBasis::max_degree];
            basis.to_gauss.vmult(values, outward);
            add_charge(cell.faces[f], values);
          }

        double terms[2][NodalBasis::max_magnetic];
        apply_tensor_product(basis.derivative,
                             basis.to_gauss,
                             flux[0],
                             terms[0]);
        apply_tensor_product(basis.to_gauss,
                             basis.derivative,
                             flux[1],
                             terms[1]);
        const auto metric = cell.electric_metric({0.5, 0.5});
        for (unsigned int k = 0; k < r * r && !cell.in_layer; ++k)
          squares[c] += basis.magnetic_weight(k) *
                        std::pow(terms[0][k] + terms[1][k], 2) /
                        ((metric[0] + metric[2]) * std::pow(2. * r, 4));
      }

      /**
       * Add a charge per reference length, given at the Gauss points of a face.
       */
      void
      add_charge(const Space::Face &face, double *values)
      {
        // Unlike a trace of E, a scalar test function is not halved on half an
        // edge.
        for (unsigned int i = 0; i < r; ++i)
          values[i] *= (face.is_hanging() ? 2. : 1.) * basis.gauss.weights[i];
        space.add_to_skeleton(face, values, charge_jumps);
      }

      /** H jumps by the sheet's current, and the flux by its charge -dQ/ds. */
      void
      subtract_sheets()
      {
        for (std::size_t s = 0; s < space.sheet_faces.size(); ++s)
          {
            const Space::SheetFace &face = space.sheet_faces[s];
            double                  before[NodalBasis::max_degree];
            double                  current[NodalBasis::max_degree];
            double                  polarization[NodalBasis::max_degree];
            const Currents         &currents = space.sheet_currents;
            currents.sum(input.before.currents,
                         s,
                         SheetQuantity::current,
                         before);
            currents.sum(input.after.currents,
                         s,
                         SheetQuantity::current,
                         current);
            currents.sum(input.after.currents,
                         s,
                         SheetQuantity::polarization,
                         polarization);
            for (unsigned int i = 0; i < r; ++i)
              {
                current[i] =
                  -0.5 * space.sheet_mass[s * r + i] * (before[i] + current[i]);
                polarization[i] *=
                  -space.sheet_mass[s * r + i] / basis.gauss.weights[i];
              }

            double charge[NodalBasis::max_degree];
            slope.vmult(charge, polarization);
            space.add_to_skeleton(space.cells[face.cell].faces[face.face],
                                  current,
                                  current_jumps);
            add_charge(space.cells[face.cell].faces[face.face], charge);
          }
      }

      void
      add_jumps()
      {
        // Where a source's current flows along an edge, H is meant to jump.
        const GhostExchange marks = space.make_edge_exchange(1);
        std::vector<double> has_source(marks.size());
        for (const Excitation::Term &term : input.excitation.terms)
          for (const Load &load : term.loads)
            for (unsigned int f = 0; f < 4 && !load.electric.empty(); ++f)
              has_source[space.cells[load.cell].faces[f].edge] +=
                std::abs(load.electric[basis.face_index(f)]);
        marks.sum_everywhere(has_source);

        for (std::vector<double> *jumps : {&current_jumps, &charge_jumps})
          for (std::size_t i = 0; i < jumps->size(); ++i)
            (*jumps)[i] /= basis.gauss.weights[i % r];

        for (unsigned int c = 0; c < space.cells.size(); ++c)
          {
            const Space::Cell &cell     = space.cells[c];
            const Jacobian     jacobian = cell.shape.jacobian({0.5, 0.5});
            for (unsigned int f = 0; f < 4; ++f)
              if (const Space::Face &face = cell.faces[f];
                  face.kind != Space::Face::Kind::pec &&
                  has_source[face.edge] == 0.)
                {
                  double current[NodalBasis::max_degree];
                  double charge[NodalBasis::max_degree];
                  space.read_from_skeleton(face, current_jumps, current);
                  space.read_from_skeleton(face, charge_jumps, charge);
                  const double current_weight = space.media.permeability *
                                                jacobian.determinant() *
                                                (face.is_hanging() ? 4. : 1.);
                  const double charge_weight =
                    cell.in_layer ?
                      0. :
                      1. / cell.electric_metric({0.5, 0.5})[f < 2 ? 0 : 2];
                  for (unsigned int i = 0; i < r; ++i)
                    squares[c] += basis.gauss.weights[i] *
                                  (current_weight * current[i] * current[i] +
                                   charge_weight * charge[i] * charge[i]) /
                                  (8. * r);
                }
          }
      }

      const Indicator::Input &input;
      const Space            &space;
      const NodalBasis       &basis;
      const unsigned int      r;

      /**
       * For values at the Gauss points: the same, their slopes, and the two
       * ends.
       */
      const SmallMatrix identity;
      const SmallMatrix slope;
      const SmallMatrix ends;

      /** On the skeleton. */
      const GhostExchange exchange;
      std::vector<double> current_jumps;
      std::vector<double> charge_jumps;

    public:
      std::vector<double> squares;
    };

    /**
     * The residuals of Ampère's and Gauss's laws in the cells and on the faces.
     * On a sheet, the jump of H is compared with the current and that of the
     * flux with the charge, so that only the error counts. Residuals are
     * measured in reference coordinates, which keeps their weights right on
     * stretched cells.
     */
    class ResidualIndicator : public Indicator
    {
    public:
      explicit ResidualIndicator(const Section & /*section*/)
      {}

      std::vector<double>
      squares(const Input &input) const override
      {
        return Residuals(input).squares;
      }
    };

    const Registry<Indicator>::Add<ResidualIndicator> add_residual(
      "residual",
      "cell residuals, and face jumps that count the sheets' current and charge.");
  } // namespace
} // namespace polariton
