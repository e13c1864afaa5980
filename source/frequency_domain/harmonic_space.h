#ifndef polariton_frequency_domain_harmonic_space_h
#define polariton_frequency_domain_harmonic_space_h

#include <polariton/monitors/harmonic_response.h>
#include <polariton/sources/source.h>

#include <memory>

#include "base/complex_matrix.h"

namespace polariton
{
  class FiniteElements;

  /** The factors by which the fields advance over the box, along x and y. */
  using BlochFactors = std::array<Complex, 2>;

  /** What a HarmonicLoad puts on the right of the weak form, cell by cell. */
  struct CellLoads
  {
    std::vector<unsigned int> cells;
    /** HarmonicSpace::n_per_cell values for each. */
    ComplexVector values;
  };

  /**
   * The complex E of the frequency domain, in FE_Nedelec.
   *
   * A <i>cell vector</i> has the coefficients of each of Space::cells in turn,
   * those of its faces first. As in Fields, both cells at a face thus hold a
   * copy. Products with the cells' matrices then need no communication, and
   * only HarmonicSolver has to know the constraints.
   */
  class HarmonicSpace
  {
  public:
    /** One term of the constraint that gives a coefficient on a cell's face. */
    struct Link
    {
      unsigned int coefficient;
      /** Among the #n_face_unknowns of all ranks. */
      unsigned int unknown;
      double       weight;
      /**
       * On the high side of a periodic box, the axis whose Bloch factor it
       * gets.
       */
      std::optional<unsigned int> bloch_axis;
    };

    /** No frequency will be far below @p lowest_omega. */
    HarmonicSpace(const Space &space, double lowest_omega);

    ~HarmonicSpace();

    /** The length of a cell vector. */
    std::size_t
    size() const;

    /**
     * That of a cell. In a tiny one, round-off in the curl would drown the mass
     * term. The permeability is raised there, to a value that still leaves the
     * cell no magnetic energy to speak of.
     */
    double
    permeability(unsigned int cell) const;

    CellLoads
    test(const std::vector<HarmonicLoad> &loads, double omega) const;

    /** The same in the layout of a cell vector. */
    ComplexVector
    spread(const CellLoads &loads) const;

    /**
     * The factors on a cell's coefficients that give a channel at a point: E
     * along its direction, or i omega H where there is no source.
     */
    std::vector<double>
    reading(const CellPoint &point, const PointSpectra::Channel &channel) const;

    /** What a magnetic load adds to i omega H at the nodes of its cell. */
    ComplexVector
    source_term(const HarmonicLoad &load) const;

    /**
     * E, H and the sheets' currents, given a cell vector that @p loads have
     * caused.
     */
    ComplexFields
    fields(const ComplexVector             &electric,
           Complex                          omega,
           const std::vector<HarmonicLoad> &loads = {}) const;

    /** From E. */
    void
    set_sheet_currents(ComplexFields &values, Complex omega) const;

    const Space                                &space;
    const std::unique_ptr<const FiniteElements> elements;
    const unsigned int                          n_per_cell;
    const unsigned int                          n_on_faces;

    /** For each cell. Hanging nodes, periodicity and metal are all in here. */
    std::vector<std::vector<Link>> links;
    unsigned int                   n_face_unknowns = 0;

  private:
    void
    link_faces();

    /**
     * At the nodes of H: what turns #reference_curl into the curl over the
     * permeability.
     */
    std::vector<double>
    curl_factors(unsigned int cell) const;

    const double lowest_omega;
    /** From a cell's coefficients to the values of the NodalBasis. */
    SmallMatrix to_nodal;
    /**
     * From those coefficients to the curl on the unit cell, at the nodes of H.
     */
    SmallMatrix reference_curl;
  };

  /**
   * In a cell of the PML, its side and row along an axis. None if that axis is
   * not stretched.
   */
  std::optional<std::pair<unsigned int, unsigned int>>
  row_of(const Space &space, unsigned int cell, unsigned int axis);
} // namespace polariton

#endif
