#include "frequency_domain/weak_form.h"

#include <polariton/discretization/assembled/finite_elements.h>
#include <polariton/mesh/grid.h>

#include <deal.II/base/quadrature_lib.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/lac/full_matrix.h>

#include <numeric>

namespace polariton
{
  using namespace dealii;

  namespace
  {
    /**
     * Each term of the weak form is the integral of the product of one quantity
     * of two shape functions, such as the curl. With a table of that quantity
     * times the root of JxW, by point and shape function, its matrix is table^T
     * table.
     */
    std::shared_ptr<const SmallMatrix>
    products_of(const FullMatrix<double> &table)
    {
      FullMatrix<double> products(table.n());
      table.Tmmult(products, table);
      auto matrix = std::make_shared<SmallMatrix>(table.n(), table.n());
      std::copy_n(&products(0, 0), products.n_elements(), &(*matrix)(0, 0));
      return matrix;
    }



    /**
     * The matrices of rectangles are multiples of a few. To share those saves
     * most of the memory that a PML would take, and of the time to read it.
     */
    class SharedMatrices
    {
    public:
      /** The products_of() a @p table, as a factor and a matrix. */
      std::pair<double, std::shared_ptr<const SmallMatrix>>
      operator()(const FullMatrix<double> &table)
      {
        const double *const values = &table(0, 0),
                            size   = table.frobenius_norm();
        for (const auto &[other, matrix] : known)
          if (other.m() == table.m())
            {
              const double ratio = std::inner_product(
                values, values + table.n_elements(), &other(0, 0), 0.);
              FullMatrix<double> rest = table;
              rest.add(-ratio, other);
              if (rest.frobenius_norm() < 1e-11 * size)
                return {ratio * ratio, matrix};
            }

        FullMatrix<double> normalized = table;
        normalized /= size;
        const std::shared_ptr<const SmallMatrix> matrix =
          products_of(normalized);
        if (known.size() < most_kinds)
          known.emplace_back(normalized, matrix);
        return {size * size, matrix};
      }

    private:
      static constexpr std::size_t most_kinds = 16;
      std::vector<
        std::pair<FullMatrix<double>, std::shared_ptr<const SmallMatrix>>>
        known;
    };



    /**
     * Assembles a HarmonicOperator.
     *
     * The PML stretches the cells by complex factors s<sub>x</sub> and
     * s<sub>y</sub>. With s<sub>x</sub> E<sub>x</sub> and s<sub>y</sub>
     * E<sub>y</sub> as the unknowns, that only multiplies the integrals of a
     * cell by powers of these factors.
     */
    class WeakForm
    {
    public:
      explicit WeakForm(HarmonicOperator &result)
        : result(result)
        , space(result.space.space)
        , elements(*result.space.elements)
        // The points for the curl are the nodes of H. A magnetic source is
        // tested there too, and the two cancel to many digits in a small cell.
        , curl_values(elements.mapping,
                      elements.electric_fe,
                      QGauss<2>(space.basis.degree),
                      update_gradients | update_JxW_values)
        , fe_values(elements.mapping,
                    elements.electric_fe,
                    QGauss<2>(space.basis.degree + 1),
                    update_values | update_JxW_values)
        , fe_face_values(elements.mapping,
                         elements.electric_fe,
                         QGauss<1>(space.basis.degree),
                         update_values | update_quadrature_points |
                           update_normal_vectors | update_JxW_values)
      {
        declare_terms();
        for (unsigned int c = 0; c < space.cells.size(); ++c)
          {
            const auto cell = elements.cell(c, elements.electric_dofs);
            assemble_curl(cell, c);
            assemble_mass(cell, c);
            for (const unsigned int f : cell->face_indices())
              if (const auto sheet = space.grid.sheet_on(cell->face(f)))
                assemble_sheet(cell, f, c, *sheet);
          }
      }

    private:
      using Cell = FiniteElements::CellIterator;

      /**
       * Add a term for the box and one for each stretching, and return the
       * first.
       */
      unsigned int
      declare(HarmonicOperator::Term term)
      {
        const unsigned int first = result.terms.size();
        result.terms.push_back(term);
        for (unsigned int s = 0; s < result.stretchings.size(); ++s)
          {
            term.stretching = s;
            result.terms.push_back(term);
          }
        return first;
      }

      void
      declare_terms()
      {
        curl_term                      = declare({{1.}, {}, {}, {}, {}});
        const unsigned int dielectrics = declare({{0., {1.}}, {}, {}, {}, {}});

        for (unsigned int material = 0;
             material < space.media.permittivities.size();
             ++material)
          {
            const Medium                 medium = space.media.medium(material);
            std::array<unsigned int, 2> &terms  = mass_terms.emplace_back();
            terms.fill(dielectrics);
            for (unsigned int axis = 0; axis < 2 && medium.is_dispersive();
                 ++axis)
              {
                Remainder permittivity = medium.remainders[axis];
                permittivity.constant += medium.permittivity[axis];
                terms[axis] =
                  axis == 1 && medium.is_isotropic() ?
                    terms[0] :
                    declare({{0., permittivity, {}, medium.poles[axis]},
                             {},
                             {},
                             material,
                             {}});
              }
          }

        for (unsigned int sheet = 0; sheet < space.media.sheets.size(); ++sheet)
          {
            std::vector<unsigned int> &terms = sheet_terms.emplace_back();
            for (const SheetVariation::Part &part : space.media.parts_of(sheet))
              terms.push_back(declare(
                {{0., {}, part.remainder, part.poles}, {}, sheet, {}, {}}));
          }
      }

      /**
       * Add a cell's matrix to a term. In the PML it gets the @p powers of s_x
       * and s_y.
       */
      void
      add(const unsigned int        term,
          const unsigned int        c,
          const FullMatrix<double> &table,
          const double              factor,
          const std::array<int, 2> &powers)
      {
        if (!space.cells[c].in_layer)
          return result.terms[term].blocks.push_back(
            {c, factor, products_of(table)});

        const auto [scale, matrix] = shared_matrices(table);
        for (unsigned int s = 0; s < result.stretchings.size(); ++s)
          {
            const auto [s_x, s_y] = result.stretch(c, s);
            result.terms[term + 1 + s].blocks.push_back(
              {c,
               scale * factor * std::pow(s_x, powers[0]) *
                 std::pow(s_y, powers[1]),
               matrix});
          }
      }

      /** (curl E / mu, curl phi) */
      void
      assemble_curl(const Cell &cell, const unsigned int c)
      {
        curl_values.reinit(cell);
        FullMatrix<double> curls(curl_values.n_quadrature_points,
                                 curl_values.dofs_per_cell);
        for (const unsigned int q : curl_values.quadrature_point_indices())
          {
            const double weight = std::sqrt(curl_values.JxW(q));
            for (const unsigned int i : curl_values.dof_indices())
              curls(q, i) = curl_values[field].curl(i, q)[0] * weight;
          }
        add(curl_term, c, curls, 1. / result.space.permeability(c), {{-1, -1}});
      }

      /** (epsilon E, phi), by component unless both have the same factor. */
      void
      assemble_mass(const Cell &cell, const unsigned int c)
      {
        fe_values.reinit(cell);
        const unsigned int n_points = fe_values.n_quadrature_points;
        FullMatrix<double> values(2 * n_points, fe_values.dofs_per_cell);
        for (const unsigned int q : fe_values.quadrature_point_indices())
          {
            const double weight = std::sqrt(fe_values.JxW(q));
            for (const unsigned int i : fe_values.dof_indices())
              {
                const Tensor<1, 2> phi  = fe_values[field].value(i, q) * weight;
                values(q, i)            = phi[0];
                values(n_points + q, i) = phi[1];
              }
          }

        // The dielectrics share one term, so their permittivity goes into the
        // blocks.
        const Medium medium = space.media.medium(cell->material_id());
        const std::array<unsigned int, 2> &terms =
          mass_terms[cell->material_id()];
        const auto factor = [&](const unsigned int axis) {
          return medium.is_dispersive() ? 1. : medium.permittivity[axis];
        };
        if (medium.is_isotropic() && !space.cells[c].in_layer)
          return add(terms[0], c, values, factor(0), {});

        FullMatrix<double> component(n_points, values.n());
        for (const int axis : {0, 1})
          {
            component.fill(values, 0, 0, axis * n_points, 0);
            add(terms[axis],
                c,
                component,
                factor(axis),
                {{2 * axis - 1, 1 - 2 * axis}});
          }
      }

      /**
       * <sigma E_t, phi_t> on a face. The cell on either side has half of it.
       */
      void
      assemble_sheet(const Cell        &cell,
                     const unsigned int f,
                     const unsigned int c,
                     const unsigned int sheet)
      {
        fe_face_values.reinit(cell, f);
        FullMatrix<double> traces(fe_face_values.n_quadrature_points,
                                  fe_face_values.dofs_per_cell);
        Tensor<1, 2>       tangent;
        for (const unsigned int q : fe_face_values.quadrature_point_indices())
          {
            tangent = cross_product_2d(fe_face_values.normal_vector(q));
            for (const unsigned int i : fe_face_values.dof_indices())
              traces(q, i) = fe_face_values[field].value(i, q) * tangent *
                             std::sqrt(fe_face_values.JxW(q));
          }

        const bool has_two_sides =
          !cell->at_boundary(f) || cell->has_periodic_neighbor(f);
        const int along_x = std::abs(tangent[0]) > std::abs(tangent[1]) ? 1 : 0;
        const SheetVariation *const variation = space.media.variation_of(sheet);
        for (unsigned int part = 0; part < sheet_terms[sheet].size(); ++part)
          {
            FullMatrix<double> table = traces;
            for (unsigned int q = 0; q < table.m() && variation != nullptr; ++q)
              {
                const Point<2> &p    = fe_face_values.quadrature_point(q);
                const double    root = std::sqrt(variation->parts[part].factor(
                  variation->place_of({p[0], p[1]})));
                for (const unsigned int i : fe_face_values.dof_indices())
                  table(q, i) *= root;
              }
            if (!table.all_zero())
              add(sheet_terms[sheet][part],
                  c,
                  table,
                  has_two_sides ? 0.5 : 1.,
                  {{-along_x, along_x - 1}});
          }
      }

      HarmonicOperator     &result;
      const Space          &space;
      const FiniteElements &elements;

      const FEValuesExtractors::Vector field{0};
      FEValues<2>                      curl_values;
      FEValues<2>                      fe_values;
      FEFaceValues<2>                  fe_face_values;

      SharedMatrices shared_matrices;
      unsigned int   curl_term = 0;
      /** By material and axis. */
      std::vector<std::array<unsigned int, 2>> mass_terms;
      /** By sheet and part. */
      std::vector<std::vector<unsigned int>> sheet_terms;
    };
  } // namespace



  HarmonicOperator
  assemble_weak_form(const HarmonicSpace                    &space,
                     std::vector<AbsorbingLayer::Stretching> stretchings)
  {
    HarmonicOperator result{space, std::move(stretchings), {}};
    const WeakForm   assembly(result);

    // Keep the terms that any rank has.
    std::vector<HarmonicOperator::Term> all = std::exchange(result.terms, {});
    for (HarmonicOperator::Term &term : all)
      if (space.space.communicator.any(!term.blocks.empty()))
        result.terms.push_back(std::move(term));

    result.blocks_of_cells.resize(space.links.size());
    for (unsigned int t = 0; t < result.terms.size(); ++t)
      for (unsigned int b = 0; b < result.terms[t].blocks.size(); ++b)
        result.blocks_of_cells[result.terms[t].blocks[b].cell].emplace_back(t,
                                                                            b);
    return result;
  }
} // namespace polariton
