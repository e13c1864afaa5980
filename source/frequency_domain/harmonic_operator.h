#ifndef polariton_frequency_domain_harmonic_operator_h
#define polariton_frequency_domain_harmonic_operator_h

#include "frequency_domain/harmonic_space.h"

namespace polariton
{
  /**
   * The matrix of the weak form
   * @f[
   *   (\mu^{-1} \operatorname{curl} E, \operatorname{curl} \varphi)
   *   - \omega^2 (\varepsilon(\omega) E, \varphi)
   *   - i \omega \langle \sigma(\omega) E_t, \varphi_t \rangle_\Gamma,
   * @f]
   * as a short sum of terms. Each is a function of the frequency times a fixed
   * matrix, which is kept as blocks on the cells. The direct solver, the
   * reduced model of a sweep and the search for resonances all work on this one
   * form.
   */
  struct HarmonicOperator
  {
    /** The function stiffness - omega^2 epsilon - i omega sigma. */
    struct Coefficient
    {
      /** A Remainder is taken at the real part of @p omega. */
      Complex
      operator()(Complex omega) const;

      Complex   stiffness    = 0.;
      Remainder permittivity = {};
      Remainder conductivity = {};
      /** They add to the conductivity. */
      std::vector<Pole> poles = {};
    };

    /** A complex multiple of a real symmetric matrix on one cell. */
    struct Block
    {
      unsigned int                       cell;
      Complex                            factor;
      std::shared_ptr<const SmallMatrix> matrix;

      /** result += scale matrix values, without the #factor */
      void
      add_product(Complex *result, Complex scale, const Complex *values) const;
    };

    struct Term
    {
      Coefficient coefficient;
      /**
       * In the PML, the one of #stretchings with which it counts. None in the
       * box.
       */
      std::optional<unsigned int> stretching;
      /** The sheet or the dispersive material that it stands for, if any. */
      std::optional<unsigned int> sheet;
      std::optional<unsigned int> material;
      std::vector<Block>          blocks;

      /**
       * Whether its coefficient is a power of the kappa of a straight
       * ThirdDimension.
       */
      bool is_of_kappa = false;

      bool
      counts_with(const unsigned int chosen) const
      {
        return stretching.value_or(chosen) == chosen;
      }
    };

    /**
     * Multiply the wavenumber along z by a @p factor that depends on the
     * frequency, as that of a plane wave in a dispersive medium does.
     */
    void
    disperse(const std::function<double(double)> &factor);

    /** ThirdDimension::kappa(), with the factor of disperse(). */
    double
    kappa(double omega) const;

    /**
     * Keep only the real part of a @p material's permittivity in some of its
     * @p cells. All ranks must call this, so that they have the same terms.
     */
    void
    remove_loss(unsigned int material, const std::vector<bool> &cells);

    /** Set #blocks_of_cells from the #terms. */
    void
    index_blocks();

    /** Of the stretchings that the PML has for a frequency, the first. */
    unsigned int
    stretching_at(double omega) const;

    /** For each term. It is zero for those of other stretchings. */
    ComplexVector
    coefficients(Complex omega, unsigned int stretching) const;

    /**
     * Subtract the matrix times a cell vector from each cell's share of some @p
     * loads.
     */
    void
    subtract_product(ComplexVector       &loads,
                     double               omega,
                     const ComplexVector &electric) const;

    /**
     * The product of two cell vectors through the terms with some @p factors.
     * Nothing is conjugated. Collective.
     */
    Complex
    form(const ComplexVector &left,
         const ComplexVector &factors,
         const ComplexVector &right) const;

    /** The complex x of a point in the PML, and else its x. */
    Complex
    stretched_x(double x, unsigned int stretching) const;

    /** The factors on a cell's width and height. */
    std::array<Complex, 2>
    stretch(unsigned int cell, unsigned int stretching) const;

    /** The complex depth in the PML beyond a side, for a real one. */
    Complex
    stretched(unsigned int side, double depth, unsigned int stretching) const;

    /**
     * For each entry of a cell vector, a weight that keeps the vast cells of
     * the PML from ruling a norm.
     */
    std::vector<double>
    norm_weights() const;

    const HarmonicSpace                    &space;
    std::vector<AbsorbingLayer::Stretching> stretchings;
    std::vector<Term>                       terms;
    /**
     * For each cell, the term of each of its blocks, and the place among that
     * term's.
     */
    std::vector<std::vector<std::pair<unsigned int, unsigned int>>>
      blocks_of_cells = {};

    /** The factor of disperse(). It is empty if there is none. */
    std::function<double(double)> dispersion = {};
  };

} // namespace polariton

#endif
