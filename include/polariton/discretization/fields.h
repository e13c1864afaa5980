#ifndef polariton_discretization_fields_h
#define polariton_discretization_fields_h

#include <polariton/discretization/space.h>

namespace polariton
{
  /**
   * The whole state of the model at one instant, cell by cell in the order of
   * Space::cells. Every scheme can start from it and write it, so monitors,
   * adaptivity and checkpoints know nothing of the schemes.
   */
  struct Fields
  {
    Fields() = default;

    /** All zero. */
    explicit Fields(const Space &space);

    /** NodalBasis::n_electric values a cell. */
    std::vector<double> electric;

    /** NodalBasis::n_magnetic values a cell. */
    std::vector<double> magnetic;

    /**
     * In the layer: Berenger's part of H that is driven and damped along the
     * cell's first reference direction. The other part is the rest.
     */
    std::vector<double> split;

    /**
     * For the lumped mass, the coefficient of the highest Legendre mode on each
     * line of nodes of E, which its larger space has and FE_Nedelec lacks. It
     * has no effect on the fields, but counts in their conserved energy.
     */
    std::vector<double> surplus;

    /**
     * The state of Space::sheet_currents. Currents and polarisations are
     * covariant, like the trace of E.
     */
    std::vector<double> currents;

    /** The state of Space::bulk_currents. */
    std::vector<double> bulk;
  };

  /** What the poles of a sheet face carry. */
  using SheetQuantity = Currents::Quantity;

  /**
   * Write the r values of a quantity on a sheet face, summed over the poles.
   */
  void
  sum_over_poles(const Space            &space,
                 const Fields           &fields,
                 const Space::SheetFace &face,
                 SheetQuantity           quantity,
                 double                 *values);

  /**
   * Make the copies of E on each edge agree: cells of equal size meet at their
   * mean, and finer ones follow the coarser.
   */
  void
  make_conforming(const Space &space, Fields &fields);
} // namespace polariton

#endif
