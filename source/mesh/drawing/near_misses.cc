#include "mesh/drawing/near_misses.h"

#include <polariton/base/constants.h>
#include <polariton/geometry/plane_geometry.h>

#include <algorithm>

#include "mesh/drawing/typed_digits.h"

namespace polariton::meshing
{
  namespace
  {
    /**
     * The distance between oblique or curved pieces takes in the errors of both
     * coordinates, which makes a factor of about the root of two. Unless that
     * distance is itself a round number, allow for digits that were cut off.
     */
    constexpr double oblique_allowance    = 1.5;
    constexpr double truncation_allowance = 2.;

    /** A difference that is just half a unit of the last digit is meant. */
    constexpr double strictly = 1. - 1e-6;

    /** Looks for the near misses of all strokes. */
    class Survey
    {
    public:
      Survey(const std::vector<Stroke> &strokes,
             const Layout              &layout,
             const double               reach)
        : strokes(strokes)
        , layout(layout)
        , box(*layout.box)
        , reach(reach)
        , round_off(round_off_in(box))
      {
        for (const Stroke &stroke : strokes)
          finder.add(bounding_box(stroke.piece));
        for (unsigned int i = 0; i < strokes.size(); ++i)
          if (!strokes[i].side)
            {
              examine_ends(i);
              examine_exits(i);
              if (strokes[i].piece.center)
                examine_bulge(i);
            }
      }

      std::vector<NearMiss> misses;

    private:
      void
      examine_ends(const unsigned int i)
      {
        const Piece &piece = strokes[i].piece;
        if (distance(piece.start, piece.end) == 0.)
          return;
        for (const unsigned int end : {0, 1})
          if (box.contains(piece.point(end), reach))
            examine_point(i, piece.point(end), piece.point(end), end);
        if (std::abs(piece.sweep) > constants::pi)
          enter({i, i, piece.end, piece.start, 1, {}}, piece.end);
      }

      /** Where a piece leaves the box, it ends as far as we are concerned. */
      void
      examine_exits(const unsigned int i)
      {
        const Piece &piece = strokes[i].piece;
        for (unsigned int side = 0; side < 4; ++side)
          for (Vec2 p : crossings(piece, strokes[side].piece, round_off))
            {
              // Only a piece that is parallel to an axis can move as a whole.
              std::optional<unsigned int> end;
              if (is_level(piece, 1 - side / 2))
                {
                  end             = 0;
                  p[1 - side / 2] = piece.start[1 - side / 2];
                }
              p[side / 2]      = box.side(side);
              const Vec2 typed = end ? p : piece.start;
              if (std::min(distance(p, piece.start), distance(p, piece.end)) >
                  reach)
                examine_point(i, p, typed, end);

              if (layout.boundaries[side] == Boundary::periodic)
                {
                  p[side / 2] = box.side(side ^ 1);
                  examine_point(i, p, end ? p : typed, end);
                }
            }
      }

      /** @p typed is the point whose digits tell how exact @p p is. */
      void
      examine_point(const unsigned int                i,
                    const Vec2                        p,
                    const Vec2                        typed,
                    const std::optional<unsigned int> end)
      {
        for (const unsigned int j : finder.near({p, p}, reach))
          if (const Piece &other = strokes[j].piece;
              j != i && (strokes[j].side || box.contains(p, round_off)))
            enter({i, j, p, other.point(other.closest(p)), end, {}}, typed);
      }

      /** An arc comes closest to a line or a circle along a common normal. */
      void
      examine_bulge(const unsigned int i)
      {
        const Piece &arc = strokes[i].piece;
        for (const unsigned int j : finder.near(bounding_box(arc), reach))
          {
            const Piece &other = strokes[j].piece;
            if (j == i || (other.center && j < i))
              continue;

            const Vec2 normal =
              !other.center ? left_of(other.tangent(0.)) :
              distance(*other.center, *arc.center) > round_off ?
                              unit(*other.center - *arc.center) :
                              unit(arc.point(0.5) - *arc.center);
            for (const double sign : {1., -1.})
              if (const Vec2 p = *arc.center + sign * radius(arc) * normal;
                  arc.distance_to(p) <= round_off && box.contains(p, reach))
                enter({i, j, p, other.point(other.closest(p)), {}, {}}, {});
          }
      }

      void
      enter(NearMiss miss, const std::optional<Vec2> &typed)
      {
        if (miss.width() <= round_off || miss.width() > reach ||
            !box.contains(miss.to, round_off))
          return;

        using Kind = NearMiss::Kind;
        if (are_layers(miss))
          miss.kind = Kind::meant;
        else if (is_rounding(miss, typed, 4))
          miss.kind = Kind::rounding;
        else if (is_harmless(miss))
          miss.kind = Kind::harmless;
        else
          miss.kind =
            is_rounding(miss, typed, 3) ? Kind::doubtful : Kind::meant;
        misses.push_back(miss);
      }

      bool
      is_harmless(const NearMiss &miss) const
      {
        const Stroke &other = strokes[miss.other];
        if (other.side && (layout.boundaries[*other.side] == Boundary::pml ||
                           !box.contains(miss.from)))
          return true;
        if (miss.stroke == miss.other)
          return false;

        // Pieces that cross are in contact already. A short one that starts on
        // the other is no overshoot, though.
        const Piece &piece = strokes[miss.stroke].piece;
        for (const Vec2 p : crossings(piece, other.piece, round_off))
          if (!miss.end || (distance(p, miss.from) <= 3. * reach &&
                            std::min(distance(p, piece.start),
                                     distance(p, piece.end)) > round_off))
            return true;
        return false;
      }

      /** Nobody draws one stretch of a sheet twice with other digits. */
      bool
      are_layers(const NearMiss &miss) const
      {
        if (!strokes[miss.stroke].sheet || !strokes[miss.other].sheet ||
            miss.stroke == miss.other)
          return false;

        const Piece &a = strokes[miss.stroke].piece;
        const Piece &b = strokes[miss.other].piece;
        if (a.center && b.center)
          return !a.via && !b.via &&
                 distance(*a.center, *b.center) <= round_off;
        for (unsigned int d = 0; d < 2; ++d)
          if (is_level(a, 1 - d) && is_level(b, 1 - d) &&
              a.start[1 - d] != b.start[1 - d])
            {
              const double overlap = std::min(std::max(a.start[d], a.end[d]),
                                              std::max(b.start[d], b.end[d])) -
                                     std::max(std::min(a.start[d], a.end[d]),
                                              std::min(b.start[d], b.end[d]));
              return overlap > 0.5 * std::min(a.length(), b.length());
            }
        return false;
      }

      /** The sides of the box are exact. */
      bool
      is_rounding(const NearMiss            &miss,
                  const std::optional<Vec2> &typed,
                  const unsigned int         least_digits) const
      {
        const Stroke &stroke = strokes[miss.stroke];
        const Stroke &other  = strokes[miss.other];
        const Piece  &target = other.piece;

        // Against an end, or a line that is parallel to an axis, one typed
        // number is compared with another.
        if (typed && distance(*typed, miss.from) == 0. &&
            (is_level(target, 0) || is_level(target, 1) ||
             (distance(target.start, target.end) > 0. &&
              std::min(distance(miss.to, target.start),
                       distance(miss.to, target.end)) == 0.)))
          {
            for (unsigned int d = 0; d < 2; ++d)
              if (std::abs(miss.to[d] - miss.from[d]) >
                  round_off +
                    strictly *
                      std::max(rounding_error(miss.from[d], least_digits),
                               other.side ?
                                 0. :
                                 rounding_error(miss.to[d], least_digits)))
                return false;
            return true;
          }

        double error = typed ? rounding_error(*typed, least_digits) :
                               rounding_error(stroke.piece, least_digits);
        if (!other.side)
          error +=
            is_level(target, 0) ? rounding_error(target.start.x, least_digits) :
            is_level(target, 1) ? rounding_error(target.start.y, least_digits) :
                                  rounding_error(target, least_digits);
        return miss.width() < oblique_allowance *
                                (is_round_difference(miss.width()) ?
                                   1. :
                                   truncation_allowance) *
                                error;
      }

      const std::vector<Stroke> &strokes;
      const Layout              &layout;
      const Box                  box;
      const double               reach;
      const double               round_off;
      Proximity                  finder;
    };
  } // namespace



  std::vector<NearMiss>
  find_near_misses(const std::vector<Stroke> &strokes,
                   const Layout              &layout,
                   const double               reach)
  {
    std::vector<NearMiss> misses = Survey(strokes, layout, reach).misses;
    std::stable_sort(misses.begin(),
                     misses.end(),
                     [](const NearMiss &a, const NearMiss &b) {
                       return a.width() < b.width();
                     });
    return misses;
  }



  double
  round_off_in(const Box &box)
  {
    return 1e-13 * (norm(box.low) + norm(box.high));
  }
} // namespace polariton::meshing
