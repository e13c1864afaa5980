#ifndef polariton_time_stepping_implicit_cell_h
#define polariton_time_stepping_implicit_cell_h

#include <polariton/compatibility/implicit_pole.h>
#include <polariton/discretization/bulk_mass.h>
#include <polariton/discretization/consistent_mass.h>

namespace polariton
{
  /**
   * The layer's coefficients on one cell, for a step of 2h. They follow from
   * the stretch factors s = 1 + h sigma along the two reference directions.
   */
  struct LayerCell
  {
    LayerCell(const Space &space, const Space::Cell &cell, double half_step);

    /** 1/s at the Gauss points of each direction. */
    std::array<std::vector<double>, 2> gains;

    /**
     * For each unknown of E: its lumped mass, and h sigma across it times that.
     */
    std::vector<double> masses;
    std::vector<double> losses;
  };

  /**
   * A cell's part of the matrix of the TrapezoidalRule,
   * M + h<sup>2</sup> C<sup>T</sup> M<sub>H</sub><sup>-1</sup> C + h g S, with
   * g the sheet's current per mean field. In the layer it acts on each
   * component times the stretch along it, which makes Berenger's system
   * symmetric.
   */
  SmallMatrix
  implicit_cell_matrix(const Space          &space,
                       const ConsistentMass &mass,
                       unsigned int          cell,
                       const LayerCell      *layer,
                       double                half_step);

  /** Add what the poles of a dispersive cell contribute to that matrix. */
  void
  add_bulk_conductance(const Space     &space,
                       const BulkMass  &mass,
                       unsigned int     cell,
                       const LayerCell *layer,
                       double           half_step,
                       SmallMatrix     &matrix);
} // namespace polariton

#endif
