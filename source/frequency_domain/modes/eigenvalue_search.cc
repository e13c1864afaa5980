#include "frequency_domain/modes/eigenvalue_search.h"

#include <algorithm>

#include "frequency_domain/modes/shift_invert.h"
#include "solvers/arnoldi.h"
#include "solvers/orthonormal_basis.h"

namespace polariton
{
  namespace
  {
    /**
     * For each starting vector: the steps at first, between checks, and at
     * most.
     */
    constexpr unsigned int first_steps   = 20;
    constexpr unsigned int further_steps = 10;
    constexpr unsigned int most_steps    = 80;

    /**
     * A disc reaches this share of the way to the nearest Ritz value that has
     * not converged.
     */
    constexpr double trusted_share = 0.85;

    /**
     * Over the frequency: the least radius of a disc, and the sizes of patches.
     */
    constexpr double least_radius   = 0.01;
    constexpr double smallest_patch = 0.002;
    constexpr double widest_patch   = 0.7;

    /**
     * A search downward ends this close to the low end of its range, or after
     * so many discs.
     */
    constexpr double       last_share = 0.02;
    constexpr unsigned int most_discs = 40;

    /** Eigenvalues that are closer than this may hide further copies. */
    constexpr double       same_eigenvalue = 1e-9;
    constexpr unsigned int largest_block   = 16;

    /** Two discs agree on an eigenvalue far better than this. */
    constexpr double seen_before = 1e-3;

    /**
     * Twofold modes are the rule in waveguides, and a third vector shows that
     * there is no third.
     */
    constexpr unsigned int block_for_pairs = 3;

    constexpr std::size_t all_of_them = std::numeric_limits<std::size_t>::max();



    Complex
    frequency_at(const Vec2 p)
    {
      return std::exp(p.x) * Complex(1., -p.y);
    }



    unsigned int
    highest_multiplicity(const std::vector<EigenvalueSearch::Eigenpair> &pairs)
    {
      std::ptrdiff_t highest = 0;
      for (const auto &pair : pairs)
        highest = std::max(
          highest,
          std::count_if(pairs.begin(), pairs.end(), [&](const auto &other) {
            return std::abs(other.omega / pair.omega - 1.) < same_eigenvalue;
          }));
      return highest;
    }



    /**
     * Where a permittivity vanishes, every gradient in its region is an
     * eigenvector.
     */
    bool
    is_longitudinal(const HarmonicOperator &matrix, const Complex omega)
    {
      return std::any_of(matrix.terms.begin(),
                         matrix.terms.end(),
                         [&](const HarmonicOperator::Term &term) {
                           return term.material &&
                                  std::abs(term.coefficient(omega)) <
                                    1e-3 *
                                      std::abs(
                                        omega * omega *
                                        term.coefficient.permittivity.constant);
                         });
    }
  } // namespace



  EigenvalueSearch::EigenvalueSearch(HarmonicSolver     &solver,
                                     const unsigned int  stretching,
                                     const BlochFactors &bloch,
                                     const double        tolerance,
                                     Filter              wanted)
    : solver(solver)
    , stretching(stretching)
    , bloch(bloch)
    , tolerance(tolerance)
    , is_wanted(std::move(wanted))
  {}



  void
  EigenvalueSearch::find_highest(const Band       &range,
                                 const double      limit,
                                 const double      quality,
                                 const std::size_t count)
  {
    band               = {range.low, limit};
    lowest_quality     = quality;
    const auto n_above = [&](const double edge) -> std::size_t {
      return std::count_if(found.begin(),
                           found.end(),
                           [&](const Eigenpair &pair) {
                             return pair.omega.real() >= edge;
                           });
    };

    // The PML's modes pile up at the low end, so the discs never reach it.
    const double span =
      std::min(range.high - range.low, range.low > 0. ? range.low : range.high);
    double edge = range.high;
    for (unsigned int n = 0;
         n_above(edge) < count && edge - range.low > last_share * span;
         ++n)
      {
        if (n == most_discs)
          return crowded.push_back(edge);
        const double rest = edge - range.low;
        search_round({edge, 1e-4 * rest},
                     rest,
                     least_radius * rest,
                     count - n_above(edge),
                     block_for_pairs);
        edge -= discs.back().radius;
      }
  }



  bool
  EigenvalueSearch::is_candidate(const Complex omega) const
  {
    // One that an earlier disc has missed is new, too.
    const bool is_known =
      is_covered(omega) &&
      std::any_of(seen.begin(), seen.end(), [&](const Complex other) {
        return std::abs(other / omega - 1.) < seen_before;
      });
    return !is_known && omega.real() >= band.low && omega.real() <= band.high &&
           2. * lowest_quality * std::abs(omega.imag()) <= omega.real() &&
           !is_longitudinal(solver.matrix, omega);
  }



  void
  EigenvalueSearch::find_all(const Band &range, const double quality)
  {
    band             = range;
    lowest_quality   = quality;
    const double low = std::log(band.low), width = std::log(band.high) - low;
    const unsigned int n = std::ceil(width / widest_patch);
    for (unsigned int i = 0; i < n; ++i)
      cover({{low + width * i / n, 0.},
             {low + width * (i + 1) / n, 0.5 / lowest_quality}});
  }



  bool
  EigenvalueSearch::is_covered(const Complex omega) const
  {
    return std::any_of(discs.begin(), discs.end(), [&](const Disc &disc) {
      return disc.contains(omega);
    });
  }



  void
  EigenvalueSearch::cover(const Patch &patch)
  {
    const std::array<Complex, 4> corners = {
      {frequency_at(patch.low),
       frequency_at({patch.low.x, patch.high.y}),
       frequency_at({patch.high.x, patch.low.y}),
       frequency_at(patch.high)}};
    const auto reach_from = [&](const Complex center) {
      double reach = 0.;
      for (const Complex corner : corners)
        reach = std::max(reach, std::abs(corner - center));
      return reach;
    };

    // A shift on the axis could hit a resonance without loss.
    const Vec2 middle = 0.5 * (patch.low + patch.high);
    if (const Complex center =
          frequency_at({middle.x, std::max(middle.y, smallest_patch)});
        !is_covered(frequency_at(middle)))
      search_round(center,
                   1.01 * reach_from(center),
                   least_radius * std::abs(center),
                   all_of_them);

    if (patch.diameter() < smallest_patch ||
        std::any_of(discs.begin(), discs.end(), [&](const Disc &disc) {
          return reach_from(disc.center) < disc.radius;
        }))
      return;

    const unsigned int axis  = patch.extent().x > patch.extent().y ? 0 : 1;
    Patch              first = patch, second = patch;
    first.high[axis] = second.low[axis] = middle[axis];
    cover(first);
    cover(second);
  }



  void
  EigenvalueSearch::search_round(const Complex      shift,
                                 const double       reach,
                                 const double       least,
                                 const std::size_t  enough,
                                 const unsigned int block_size)
  {
    const HarmonicSpace       &space = solver.matrix.space;
    const ShiftInvert          shift_invert(solver, shift, stretching, bloch);
    std::vector<ComplexVector> starts;
    for (unsigned int seed = 0; seed < block_size; ++seed)
      starts.push_back(shift_invert.random_state(seed));

    // Go on for as long as the disc grows, or more eigenvalues converge.
    Arnoldi    arnoldi(std::cref(shift_invert),
                    starts,
                    tolerance,
                    space.space.communicator);
    double     radius       = 0.;
    const auto n_candidates = [&]() -> std::size_t {
      return std::count_if(arnoldi.eigenvalues.begin(),
                           arnoldi.eigenvalues.end(),
                           [&](const Complex value) {
                             return std::abs(value) * radius > 1. &&
                                    is_candidate(shift + 1. / value);
                           });
    };
    for (bool makes_progress = true;
         makes_progress && radius < reach && n_candidates() < enough &&
         arnoldi.n_steps_done() < most_steps * block_size;)
      {
        const std::size_t n_converged = arnoldi.eigenvalues.size();
        arnoldi.iterate((radius == 0. ? first_steps : further_steps) *
                        block_size / (enough == all_of_them ? 1 : 2));
        const double trusted =
          trusted_share / std::max(arnoldi.unconverged, 1. / std::abs(shift));
        makes_progress = enough == all_of_them ?
                           trusted > 1.05 * radius ||
                             arnoldi.eigenvalues.size() > n_converged :
                           trusted > 1.1 * radius ||
                             arnoldi.n_steps_done() <= first_steps * block_size;
        // A short Krylov space may not show the nearest eigenvalue yet, so
        // later steps overrule it.
        radius = arnoldi.n_steps_done() <= first_steps * block_size ?
                   trusted :
                   std::max(radius, trusted);
      }
    const Disc disc{shift, std::max(radius, least)};

    std::vector<Eigenpair> fresh;
    for (std::size_t i = 0; i < arnoldi.eigenvalues.size(); ++i)
      if (const Complex omega = shift + 1. / arnoldi.eigenvalues[i];
          disc.contains(omega) && is_candidate(omega))
        // At a pole, P may have an eigenvector of its own, without any E.
        if (Eigenpair pair{omega, arnoldi.eigenvector(i, space.size())};
            distributed_norm(pair.electric, space.space.communicator) > 1e-4 &&
            is_wanted(pair))
          fresh.push_back(std::move(pair));

    if (highest_multiplicity(fresh) >= block_size && block_size < largest_block)
      return search_round(shift, reach, least, enough, 2 * block_size);

    if (radius < disc.radius)
      crowded.push_back(shift);
    std::move(fresh.begin(), fresh.end(), std::back_inserter(found));
    for (const Complex value : arnoldi.eigenvalues)
      if (disc.contains(shift + 1. / value))
        seen.push_back(shift + 1. / value);
    discs.push_back(disc);
  }



  std::vector<AbsorbingLayer::Stretching>
  with_detuned(std::vector<AbsorbingLayer::Stretching> stretchings,
               const Complex                           factor)
  {
    for (AbsorbingLayer::Stretching stretching : std::vector(stretchings))
      {
        for (ComplexVector &of_side : stretching.factors)
          for (Complex &of_row : of_side)
            of_row *= of_row.imag() > of_row.real() ? factor : 1.;
        stretchings.push_back(stretching);
      }
    return stretchings;
  }
} // namespace polariton
