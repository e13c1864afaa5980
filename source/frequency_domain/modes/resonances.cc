#include "frequency_domain/modes/resonances.h"

#include <algorithm>
#include <limits>

#include "frequency_domain/harmonic_fields.h"
#include "frequency_domain/modes/eigenvalue_search.h"
#include "frequency_domain/modes/shift_invert.h"
#include "frequency_domain/roughness.h"
#include "solvers/orthonormal_basis.h"

namespace polariton
{
  namespace
  {
    /** A resonance moves by less than this share of its width. */
    constexpr double most_movement = 0.02;

    /**
     * A resonance has less than this share of its energy in the PML's last
     * rows.
     */
    constexpr double most_at_the_end = 0.01;

    /**
     * Only a sharp one, as bound just below the light line, has more than this
     * share in the PML.
     */
    constexpr double most_in_layer = 0.9;
    constexpr double broad_width   = 0.005;



    Roughness::Shares
    shares_of(const HarmonicOperator            &matrix,
              const EigenvalueSearch::Eigenpair &pair,
              const unsigned int                 stretching)
    {
      return Roughness(matrix,
                       fields_of(matrix.space, pair.electric, pair.omega),
                       stretching)
        .shares();
    }

    /**
     * The distance to the nearest eigenvalue with another @p stretching, by
     * inverse iteration.
     */
    double
    movement_of(HarmonicSolver                    &solver,
                const EigenvalueSearch::Eigenpair &pair,
                const unsigned int                 stretching,
                const BlochFactors                &bloch)
    {
      // The eigenvalue may not move at all.
      const Communicator &communicator = solver.matrix.space.space.communicator;
      const Complex       shift        = pair.omega * Complex(1., 1e-9);
      const ShiftInvert   shift_invert(solver, shift, stretching, bloch);

      const ComplexVector state =
        shift_invert(shift_invert(shift_invert.state_of(pair.electric)));
      return std::max(0.,
                      distributed_norm(state, communicator) /
                          distributed_norm(shift_invert(state), communicator) -
                        std::abs(shift - pair.omega));
    }



    /**
     * The lesser of half the width, and the distance to a line of a medium,
     * round which modes of the PML pile up.
     */
    double
    scale_of_movement(const HarmonicOperator &matrix, const Complex omega)
    {
      double scale = std::abs(omega.imag());
      for (const HarmonicOperator::Term &term : matrix.terms)
        for (const Pole &pole : term.coefficient.poles)
          if (term.material && pole.resonance > 0.5 * pole.damping)
            scale =
              std::min(scale,
                       std::abs(
                         omega -
                         Complex(std::sqrt(pole.resonance * pole.resonance -
                                           0.25 * pole.damping * pole.damping),
                                 -0.5 * pole.damping)));
      return scale;
    }



    /** Tells the eigenpairs of the device from those of the PML. */
    class LayerTest
    {
    public:
      LayerTest(HarmonicSolver             &solver,
                const unsigned int          stretching,
                const Resonances::Settings &settings)
        : solver(solver)
        , matrix(solver.matrix)
        , stretching(stretching)
        , settings(settings)
      {}

      bool
      operator()(const EigenvalueSearch::Eigenpair &pair)
      {
        const Roughness::Shares shares = shares_of(matrix, pair, stretching);
        const bool              is_broad =
          std::abs(pair.omega.imag()) > broad_width * pair.omega.real();
        return shares.at_the_end < most_at_the_end &&
               !(is_broad && shares.in_layer > most_in_layer) &&
               movement(pair) <=
                 std::max(most_movement * scale_of_movement(matrix, pair.omega),
                          settings.limits.layer_error * pair.omega.real());
      }

      /** It takes a factorisation, which the copies of an eigenvalue share. */
      double
      movement(const EigenvalueSearch::Eigenpair &pair)
      {
        if (std::none_of(matrix.terms.begin(),
                         matrix.terms.end(),
                         [](const HarmonicOperator::Term &term) {
                           return term.stretching.has_value();
                         }))
          return 0.;
        for (const auto &[omega, distance] : known)
          if (std::abs(omega - pair.omega) <
              1e-8 * omega.real() + 1e-4 * std::abs(omega.imag()))
            return distance;
        return known
          .emplace_back(pair.omega,
                        movement_of(solver,
                                    pair,
                                    matrix.stretchings.size() / 2 + stretching,
                                    settings.bloch))
          .second;
      }

    private:
      HarmonicSolver                         &solver;
      const HarmonicOperator                 &matrix;
      const unsigned int                      stretching;
      const Resonances::Settings             &settings;
      std::vector<std::pair<Complex, double>> known;
    };
  } // namespace



  double
  Resonances::Mode::quality() const
  {
    constexpr double round_off  = 1e-10;
    const double     half_width = std::abs(omega.imag());
    return half_width > std::max(doubt, round_off * omega.real()) ?
             0.5 * omega.real() / half_width :
             std::numeric_limits<double>::infinity();
  }



  Resonances::Resonances(HarmonicSolver &solver, const Settings &settings)
  {
    const HarmonicOperator &matrix        = solver.matrix;
    const unsigned int      n_stretchings = matrix.stretchings.size() / 2;
    for (unsigned int s = 0; s < n_stretchings; ++s)
      {
        const Band band{s == 0 ? settings.band.low :
                                 matrix.stretchings[s].lowest_omega,
                        s + 1 == n_stretchings ?
                          settings.band.high :
                          matrix.stretchings[s + 1].lowest_omega};
        LayerTest        test(solver, s, settings);
        EigenvalueSearch search(
          solver, s, settings.bloch, settings.limits.tolerance, std::ref(test));
        search.find_all(band, settings.lowest_quality);
        crowded.insert(crowded.end(),
                       search.crowded.begin(),
                       search.crowded.end());

        for (EigenvalueSearch::Eigenpair &pair : search.found)
          if (shares_of(matrix, pair, s).rough > settings.limits.most_roughness)
            unresolved.push_back(pair.omega);
          else
            modes.push_back(
              {pair.omega, std::move(pair.electric), 3. * test.movement(pair)});
      }
    std::sort(modes.begin(), modes.end(), [](const Mode &a, const Mode &b) {
      return a.omega.real() < b.omega.real();
    });
  }
} // namespace polariton
