#ifndef polariton_sources_excitation_h
#define polariton_sources_excitation_h

#include <polariton/sources/prescribed_fields.h>
#include <polariton/sources/source.h>

namespace polariton
{
  /** All that drives the fields on one mesh, as the schemes ask for it. */
  class Excitation
  {
  public:
    /** One source. */
    struct Term
    {
      std::vector<Load> loads;
      Signal            signal;
    };

    Excitation(const Space      &space,
               std::vector<Term> terms,
               PrescribedFields  prescribed = {});

    /**
     * The cells that have loads. The arrays below are laid out in this order.
     */
    const std::vector<unsigned int> &
    cells() const;

    /** The same before there are signals. Those of @p terms are not used. */
    static std::vector<unsigned int>
    cells_of(const Space             &space,
             const std::vector<Term> &terms,
             const PrescribedFields  &prescribed);

    /** The sum of all Load::electric at a time. */
    void
    electric(double time, std::vector<double> &values) const;

    /** The sum of all Load::magnetic at a time. */
    void
    magnetic(double time, std::vector<double> &values) const;

    /** E on each of Space::metal_faces, or nothing if it is zero. */
    void
    walls(double time, std::vector<double> &values) const;

    /** The product of such an array with the same cells' part of a field. */
    double
    product(const std::vector<double> &values,
            const std::vector<double> &field) const;

    const std::vector<Term> terms;
    const PrescribedFields  prescribed;

  private:
    void
    sum_terms(double              time,
              std::vector<double> Load::*part,
              unsigned int               n_per_cell,
              std::vector<double>       &values) const;

    void
    add_ampere_source(double time, std::vector<double> &values) const;

    const Space              &space;
    std::vector<unsigned int> loaded_cells;

    /**
     * From the nodes along and across a component to the Gauss points,
     * transposed.
     */
    SmallMatrix test_along;
    SmallMatrix test_across;
  };
} // namespace polariton

#endif
