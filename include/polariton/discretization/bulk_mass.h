#ifndef polariton_discretization_bulk_mass_h
#define polariton_discretization_bulk_mass_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * The mass matrices of the patches of Space::bulk_currents: consistent in
   * the box and lumped in the layer, as the implicit scheme has those of E.
   */
  class BulkMass
  {
  public:
    explicit BulkMass(const Space &space);

    /** Add the products with some BulkCurrents' @p currents to an array like
     * Fields::electric. */
    void
    add_products(const std::vector<double> &currents,
                 double                     factor,
                 std::vector<double>       &electric) const;

    /** Add a multiple of the matrix of a patch in the box. */
    void
    add_matrix(std::size_t patch, double factor, SmallMatrix &matrix) const;

    /** An entry of the diagonal matrix of a patch in the layer. */
    double
    diagonal(std::size_t patch, unsigned int node) const;

    /** The factors of a pole on the squares of J and of Q. */
    using Factors = std::function<std::array<double, 2>(const Pole &)>;

    /** Their sum over a state, on this rank's cells in the box. */
    double
    sum_squares(const std::vector<double> &state, const Factors &factors) const;

    double
    energy(const std::vector<double> &state) const;

    /** The power that the @p means of a step dissipate. */
    double
    loss(const std::vector<double> &means) const;

  private:
    template <unsigned int r>
    void
    multiply(const std::vector<double> &currents,
             double                     factor,
             std::vector<double>       &electric) const;

    template <unsigned int r>
    double
    sum_squares(const std::vector<double>              &state,
                const std::vector<std::vector<double>> &factors) const;

    const Space        &space;
    const BulkCurrents &bulk;
    const SmallMatrix   along;
    const SmallMatrix   across;

    /** The patches in the box, and the metric at each of their points. */
    std::vector<std::size_t> in_box;
    std::vector<double>      metrics;

    /** Those in the layer, and the metric's entry for each of their components.
     */
    std::vector<std::size_t>           in_layer;
    std::vector<std::array<double, 2>> diagonals;

    /** For each patch, its position in one of the two lists. */
    std::vector<std::size_t> places;
  };
} // namespace polariton

#endif
