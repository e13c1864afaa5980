#include <polariton/geometry/plane_geometry.h>
#include <polariton/mesh/generation/curve_mesh.h>

#include <algorithm>

namespace polariton::meshing
{
  namespace
  {
    /** About 25 degrees. */
    constexpr double sharp_angle = 0.43;

    /** The widest angle of an arc that a wedge may replace by its chord. */
    constexpr double max_wedge_sweep = 0.25;

    /** One end of a curve. */
    struct WedgeArm
    {
      unsigned int curve;
      unsigned int end;
    };

    /** The curve of an arm, seen from the arm's vertex. */
    Piece
    outward(const Arrangement &arrangement, const WedgeArm &arm)
    {
      const Piece &piece = arrangement.curves[arm.curve].piece;
      return arm.end == 0 ? piece : reversed(piece);
    }

    /**
     * Two pieces that leave a point in nearly the same direction can cross
     * again before they are the tolerance apart, which counts as one contact.
     * Return how far from the point they do, or zero.
     */
    double
    contact_length(const Piece &a, const Piece &b, const double tolerance)
    {
      const double angle   = signed_angle(a.tangent(0.), b.tangent(0.));
      const double bending = b.sweep / b.length() - a.sweep / a.length();
      if (angle * bending >= 0.)
        return 0.;
      const double length = -2. * angle / bending;
      return 0.25 * std::abs(angle) * length < 2. * tolerance ? length : 0.;
    }

    /** The arms at a vertex that make a sharp angle with another one. */
    struct Wedge
    {
      std::vector<WedgeArm> arms;
      double                length  = 0.;
      bool                  is_cusp = false;
    };

    Wedge
    find_wedge(const Arrangement           &arrangement,
               const std::vector<WedgeArm> &arms,
               const Proximity             &curve_finder,
               const SizeFunction          &size)
    {
      const auto angle = [&](const WedgeArm &a, const WedgeArm &b) {
        return signed_angle(outward(arrangement, a).tangent(0.),
                            outward(arrangement, b).tangent(0.));
      };

      Wedge wedge;
      for (const WedgeArm &a : arms)
        if (std::any_of(arms.begin(), arms.end(), [&](const WedgeArm &b) {
              return &a != &b && std::abs(angle(a, b)) < sharp_angle;
            }))
          wedge.arms.push_back(a);
      if (wedge.arms.empty())
        return wedge;

      const Vec2 tip = outward(arrangement, arms.front()).start;
      wedge.length   = size(tip);
      for (const WedgeArm &a : wedge.arms)
        for (const WedgeArm &b : wedge.arms)
          wedge.length = std::max(wedge.length,
                                  2. * contact_length(outward(arrangement, a),
                                                      outward(arrangement, b),
                                                      arrangement.tolerance));
      for (const WedgeArm &arm : wedge.arms)
        {
          const Piece piece = outward(arrangement, arm);
          wedge.length      = std::min({wedge.length,
                                        0.34 * piece.length(),
                                        max_wedge_sweep * radius(piece)});
        }
      for (const unsigned int c :
           curve_finder.near({tip, tip}, 2. * wedge.length))
        if (std::none_of(arms.begin(), arms.end(), [&](const WedgeArm &arm) {
              return arm.curve == c;
            }))
          wedge.length =
            std::min(wedge.length,
                     0.6 * arrangement.curves[c].piece.distance_to(tip));

      // A cusp is a wedge that opens more by its curvature than by its angle.
      const auto chord = [&](const WedgeArm &arm) {
        const Piece piece = outward(arrangement, arm);
        return piece.point(wedge.length / piece.length()) - tip;
      };
      for (const WedgeArm &a : wedge.arms)
        for (const WedgeArm &b : wedge.arms)
          if (const double opening = signed_angle(chord(a), chord(b));
              &a != &b && angle(a, b) * opening < 0.5 * opening * opening)
            wedge.is_cusp = true;
      return wedge;
    }

    /** Cut a curve at a parameter, and return the part at the given end. */
    Curve
    cut_off(Arrangement &arrangement, const WedgeArm &arm, const double s)
    {
      Curve &rest = arrangement.curves[arm.curve];
      Curve  part = rest;
      part.piece =
        arm.end == 0 ? rest.piece.part(0., s) : rest.piece.part(s, 1.);
      rest.piece =
        arm.end == 0 ? rest.piece.part(s, 1.) : rest.piece.part(0., s);
      part.vertices[1 - arm.end] = rest.vertices[arm.end] =
        arrangement.vertices.size();
      arrangement.vertices.push_back(rest.piece.point(arm.end));
      return part;
    }

    /**
     * Give the periodic image of @p wedge_side, which is on a side, its cut.
     */
    void
    cut_image(Arrangement        &arrangement,
              const Curve        &wedge_side,
              const unsigned int  end,
              std::vector<Curve> &wedge_sides)
    {
      const unsigned int side  = *wedge_side.side ^ 1;
      Vec2               image = wedge_side.piece.point(1 - end);
      image[side / 2]          = arrangement.box.side(side);
      for (unsigned int c = 0; c < arrangement.curves.size(); ++c)
        if (Curve &curve = arrangement.curves[c]; curve.side == side)
          if (const double s = curve.piece.closest(image); s > 0. && s < 1.)
            {
              Curve part = cut_off(arrangement, {c, 1 - end}, s);
              arrangement.vertices.back()                      = image;
              (end == 0 ? part.piece.start : part.piece.end)   = image;
              (end == 0 ? curve.piece.end : curve.piece.start) = image;
              wedge_sides.push_back(part);
            }
    }
  } // namespace



  void
  cut_off_wedges(Arrangement        &arrangement,
                 const Layout       &layout,
                 const SizeFunction &size)
  {
    std::vector<std::vector<WedgeArm>> arms(arrangement.vertices.size());
    Proximity                          curve_finder;
    for (unsigned int c = 0; c < arrangement.curves.size(); ++c)
      {
        curve_finder.add(bounding_box(arrangement.curves[c].piece));
        for (unsigned int end = 0; end < 2; ++end)
          arms[arrangement.curves[c].vertices[end]].push_back({c, end});
      }

    // Periodic images share their sides, and hence their length.
    const std::vector<unsigned int> representatives =
      periodic_representatives(arrangement.vertices, arrangement.box, layout);
    std::vector<Wedge>  wedges;
    std::vector<double> lengths(arms.size(), arrangement.box.diameter());
    for (unsigned int v = 0; v < arms.size(); ++v)
      if (wedges.emplace_back(
            find_wedge(arrangement, arms[v], curve_finder, size));
          !wedges[v].arms.empty())
        lengths[representatives[v]] =
          std::min(lengths[representatives[v]], wedges[v].length);

    std::vector<Curve> wedge_sides;
    for (unsigned int v = 0; v < arms.size(); ++v)
      for (const WedgeArm &arm : wedges[v].arms)
        {
          const Piece &piece = arrangement.curves[arm.curve].piece;
          if (arrangement.curves[arm.curve].vertices[arm.end] != v)
            continue;
          const double share = lengths[representatives[v]] / piece.length();
          Curve        part =
            cut_off(arrangement, arm, arm.end == 0 ? share : 1. - share);
          if (wedges[v].is_cusp)
            part.piece = Piece::segment(part.piece.start, part.piece.end);
          wedge_sides.push_back(part);
          if (is_periodic(part, layout))
            cut_image(arrangement, part, arm.end, wedge_sides);
        }
    arrangement.curves.insert(arrangement.curves.end(),
                              wedge_sides.begin(),
                              wedge_sides.end());
  }
} // namespace polariton::meshing
