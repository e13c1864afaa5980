#include "frequency_domain/modes/eigenvalue_search.h"

#include <algorithm>
#include <map>
#include <utility>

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
     * Within this share of its range from the low end, a search downward
     * seldom finds anything, and goes on with a single starting vector.
     */
    constexpr double last_share = 0.1;

    /** A search round a target leaves out real parts below this share of it. */
    constexpr double near_zero = 0.02;

    /**
     * A search downward gives up after the first number of discs, and one round
     * a target, whose discs are cheaper, after the second.
     */
    constexpr unsigned int most_discs              = 40;
    constexpr unsigned int most_discs_round_target = 64;

    /**
     * A disc reaches about 0.8 of the way to a branch point. To cover a point
     * on the way in or out, it is centred at these multiples of that point's
     * distance from the branch point.
     */
    constexpr double inward_stride  = 0.6;
    constexpr double outward_stride = 3.5;

    /**
     * A patch counts as a point once it is smaller than this share of the disc
     * that holds its middle, or of its distance from the target.
     */
    constexpr double point_like = 0.1;

    /** This share of a shift keeps it off an eigenvalue that is known well. */
    constexpr double shift_offset = 1e-8;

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

    /** A disc that may hold so many grows for as long as that is cheap. */
    constexpr std::size_t plenty = 1000;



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



  EigenvalueSearch::EigenvalueSearch(HarmonicSolver          &solver,
                                     const unsigned int       stretching,
                                     const BlochFactors      &bloch,
                                     const double             tolerance,
                                     Filter                   wanted,
                                     std::vector<BranchPoint> branch_points)
    : solver(solver)
    , stretching(stretching)
    , bloch(bloch)
    , tolerance(tolerance)
    , is_wanted(std::move(wanted))
    , branch_points(std::move(branch_points))
  {}



  void
  EigenvalueSearch::find_highest(const Band       &range,
                                 const double      gap,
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

    const double span =
      std::min(range.high - range.low, range.low > 0. ? range.low : range.high);
    double edge = range.high;
    for (unsigned int n = 0; n_above(edge) < count && edge - range.low > gap;
         ++n)
      {
        if (n == most_discs)
          return crowded.push_back(edge);
        const double rest   = edge - range.low,
                     inward = range.low + inward_stride * rest;
        const bool is_last  = rest < last_share * span;
        search_round({is_last && !is_covered(inward) ? inward : edge,
                      1e-4 * rest},
                     rest,
                     least_radius * rest,
                     count - n_above(edge),
                     is_last ? 1 : block_for_pairs);
        for (auto disc = discs.rbegin(); disc != discs.rend(); ++disc)
          if (disc->contains(edge))
            edge = disc->center.real() - disc->radius;
      }
  }



  double
  EigenvalueSearch::room_at(const Complex point) const
  {
    const BranchPoint *const nearest = nearest_of(branch_points, point);
    return std::abs(point - (nearest != nullptr ? nearest->wavenumber : 0.));
  }



  Complex
  EigenvalueSearch::center_for(const Complex point, const double target) const
  {
    const BranchPoint *const nearest = nearest_of(branch_points, point);
    if (nearest == nullptr)
      return point;

    // Far from a branch point, it is other eigenvalues that limit a disc.
    const Complex origin = nearest->wavenumber, way = point - origin;
    if (std::abs(way) > 2. * std::abs(point - target))
      return point;
    for (const double stride : {outward_stride, inward_stride})
      if (const Complex center = origin + stride * way;
          !is_covered(center) && center.real() > 0.5 * point.real() &&
          center.real() < band.high &&
          nearest_of(branch_points, center) == nearest &&
          !nearest->hides(center))
        return center;
    return point;
  }



  double
  EigenvalueSearch::find_nearest(const double      target,
                                 const double      limit,
                                 const double      quality,
                                 const std::size_t count)
  {
    band                = {0., limit};
    lowest_quality      = quality;
    const auto n_within = [&](const double distance) -> std::size_t {
      return std::count_if(found.begin(),
                           found.end(),
                           [&](const Eigenpair &pair) {
                             return std::abs(pair.omega - target) <= distance;
                           });
    };

    // The size of the part round a point that needs no further disc, or zero.
    const auto settled_size = [&](const Complex point) {
      double size = 0.;
      if (2. * quality * point.imag() > point.real() ||
          point.real() < near_zero * target)
        size = std::max(std::abs(point), near_zero * target);
      for (const Disc &disc : discs)
        if (disc.contains(point))
          size = std::max(size, disc.radius);
      for (const BranchPoint &branch_point : branch_points)
        if (branch_point.hides(point))
          size = std::max({size,
                           std::abs(point - branch_point.wavenumber),
                           branch_point.gap_above});
      return size;
    };

    const double least = shift_offset * target;
    if (const Complex center(target, least); settled_size(center) == 0.)
      search_round(center, target, least, count, block_for_pairs);

    // These patches are not known to be covered. The nearest comes first.
    std::multimap<double, Patch> open = {
      {0., {{0., 0.}, {limit, 0.5 * limit / quality}}}};
    while (!open.empty())
      {
        const auto [distance, patch] = *open.begin();
        if (n_within(distance) >= count ||
            discs.size() >= most_discs_round_target)
          return distance;

        const Vec2    middle = 0.5 * (patch.low + patch.high);
        const Complex point(middle.x, middle.y);
        const double  size = settled_size(point);
        if (const double scale =
              std::max(std::min(distance, room_at(point)), least);
            size == 0. && patch.diameter() < point_like * scale)
          {
            search_round(center_for(point, target),
                         outward_stride * std::max(distance, room_at(point)),
                         least_radius * scale,
                         plenty,
                         1);
            continue;
          }

        open.erase(open.begin());
        if (patch.diameter() < point_like * size)
          continue;
        const unsigned int axis  = patch.extent().x > patch.extent().y ? 0 : 1;
        Patch              first = patch, second = patch;
        first.high[axis] = second.low[axis] = middle[axis];
        for (const Patch &half : {first, second})
          open.emplace(std::hypot(std::clamp(target, half.low.x, half.high.x) -
                                    target,
                                  half.low.y),
                       half);
      }
    return std::numeric_limits<double>::infinity();
  }



  void
  EigenvalueSearch::find_again(const ComplexVector &expected,
                               const double         quality)
  {
    band           = {0., std::numeric_limits<double>::infinity()};
    lowest_quality = quality;
    search_at(expected);
  }



  void
  EigenvalueSearch::search_at(const ComplexVector &points)
  {
    // At the very edge of a disc, the eigenvalue itself may lie outside.
    const std::size_t first   = discs.size();
    const auto        is_open = [&](const Complex point) {
      return std::none_of(discs.begin() + first,
                          discs.end(),
                          [&](const Disc &disc) {
                            return std::abs(point - disc.center) <
                                   (1. - point_like) * disc.radius;
                          });
    };
    for (const Complex point : points)
      if (is_open(point))
        {
          const double room        = room_at(point);
          const auto   is_in_reach = [&](const Complex other) {
            return std::abs(other - point) <= inward_stride * room &&
                   is_open(other);
          };
          search_round(point * Complex(1., shift_offset),
                       room,
                       2. * shift_offset * std::abs(point),
                       std::count_if(points.begin(), points.end(), is_in_reach),
                       block_for_pairs);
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

    // A single starting vector sees only one copy of each eigenvalue.
    if (block_size == 1)
      {
        ComplexVector points;
        for (const Eigenpair &pair : std::exchange(fresh, {}))
          points.push_back(pair.omega);
        search_at(points);
      }
    else if (highest_multiplicity(fresh) >= block_size &&
             block_size < largest_block)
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
