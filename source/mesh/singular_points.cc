#include <polariton/base/constants.h>
#include <polariton/geometry/plane_geometry.h>
#include <polariton/mesh/singular_points.h>

#include <algorithm>
#include <map>

namespace polariton::meshing
{
  namespace
  {
    using constants::pi;
    using Kind = SingularPoint::Kind;

    /** A curve as it leaves a vertex. */
    struct Arm
    {
      const Curve *curve;
      Vec2         direction;
      bool         is_outgoing;
    };

    /** A sheet or, failing that, a dielectric border that leaves a vertex. */
    struct Ray
    {
      Vec2                        direction;
      std::optional<unsigned int> sheet;
      bool                        is_on_wall = false;
    };

    /** All that meets at a vertex and at its periodic images. */
    struct Star
    {
      std::vector<unsigned int> vertices;
      std::vector<Arm>          arms;
      std::vector<unsigned int> exiting_sheets;
    };

    /** The rays of a star, those that run through the layer included. */
    std::vector<Ray>
    find_rays(const Star &star, const Layout &layout)
    {
      const auto differ = [&](const unsigned int a, const unsigned int b) {
        return layout.differ(a, b);
      };

      std::vector<Ray> rays;
      Vec2             into_layer;
      bool             has_border_in_layer = false;
      for (const Arm &arm : star.arms)
        {
          const Curve &curve = *arm.curve;
          const bool   is_shorted =
            layout.is_conductor(curve.left) &&
            layout.is_conductor(curve.right.value_or(curve.left));
          if ((curve.sheet && !is_shorted) ||
              (curve.right && differ(curve.left, *curve.right)))
            rays.push_back({arm.direction, curve.sheet, !curve.right});
          if (curve.side && curve.right)
            into_layer = outward_normal(*curve.side);

          for (const Arm &other : star.arms)
            if (curve.side && other.curve->side && arm.is_outgoing &&
                !other.is_outgoing)
              {
                if (is_periodic(curve, layout) &&
                    *other.curve->side == (*curve.side ^ 1) &&
                    differ(curve.left, other.curve->left))
                  rays.push_back({arm.direction, {}});
                if (curve.right && other.curve->side == curve.side &&
                    differ(*curve.right, *other.curve->right))
                  has_border_in_layer = true;
              }
        }

      if (!star.exiting_sheets.empty())
        rays.push_back({into_layer, star.exiting_sheets.front()});
      else if (has_border_in_layer)
        rays.push_back({into_layer, {}});
      return rays;
    }

    /** Add the images in a wall with the unit tangent @p wall. */
    void
    mirror(std::vector<Ray> &rays, const Vec2 wall)
    {
      for (const Ray &ray : std::vector<Ray>(rays))
        if (!ray.is_on_wall ||
            std::abs(cross(ray.direction, wall)) > smooth_angle)
          rays.push_back({2. * dot(ray.direction, wall) * wall - ray.direction,
                          ray.sheet,
                          ray.is_on_wall});
    }

    std::optional<SingularPoint>
    classify(const Vec2 position, const Star &star, const Layout &layout)
    {
      std::vector<Ray> rays = find_rays(star, layout);

      std::vector<Arm> walls;
      for (const Arm &arm : star.arms)
        if (!arm.curve->right && !is_periodic(*arm.curve, layout))
          walls.insert(arm.is_outgoing ? walls.end() : walls.begin(), arm);
      const double wall_turn =
        walls.size() == 2 ?
          signed_angle(-1. * walls[0].direction, walls[1].direction) :
          0.;
      if (!walls.empty())
        mirror(rays, walls[0].direction);
      if (wall_turn > pi / 4.)
        mirror(rays, walls[1].direction);

      const auto n_sheets =
        std::count_if(rays.begin(), rays.end(), [](const Ray &ray) {
          return ray.sheet.has_value();
        });
      if (n_sheets == 1)
        return SingularPoint{position, Kind::tip};
      if (n_sheets > 1 && (rays.size() > 2 || rays[0].sheet != rays[1].sheet))
        return SingularPoint{position, Kind::junction};
      if (rays.size() > 2)
        return SingularPoint{position, Kind::corner, pi / 2.};

      const double turn =
        rays.size() == 2 ?
          std::abs(signed_angle(-1. * rays[0].direction, rays[1].direction)) :
          0.;
      if (-wall_turn > std::max(turn, smooth_angle))
        return SingularPoint{position, Kind::corner, -wall_turn};
      if (turn > smooth_angle)
        return SingularPoint{position,
                             n_sheets > 0 ? Kind::kink : Kind::corner,
                             turn};
      return std::nullopt;
    }
  } // namespace



  std::vector<SingularVertex>
  find_singular_vertices(const Arrangement &arrangement, const Layout &layout)
  {
    const std::vector<unsigned int> representatives =
      periodic_representatives(arrangement.vertices, arrangement.box, layout);

    std::map<unsigned int, Star> stars;
    for (const Curve &curve : arrangement.curves)
      for (unsigned int end = 0; end < 2; ++end)
        {
          const unsigned int v    = curve.vertices[end];
          Star              &star = stars[representatives[v]];
          star.arms.push_back({&curve,
                               (end == 0 ? 1. : -1.) * curve.piece.tangent(end),
                               end == 0});
          if (std::count(star.vertices.begin(), star.vertices.end(), v) == 0)
            star.vertices.push_back(v);
        }
    for (const CoarseMesh::Exit &exit : arrangement.exits)
      stars[representatives[exit.vertex]].exiting_sheets.push_back(exit.sheet);

    std::vector<SingularVertex> result;
    for (const auto &[v, star] : stars)
      {
        // Of several images, name one that a sheet reaches.
        Vec2 position = arrangement.vertices[v];
        for (const Arm &arm : star.arms)
          if (arm.curve->sheet)
            position =
              arrangement
                .vertices[arm.curve->vertices[arm.is_outgoing ? 0 : 1]];
        if (std::optional<SingularPoint> point =
              classify(position, star, layout))
          {
            for (const Arm &arm : star.arms)
              for (const unsigned int material :
                   {arm.curve->left, arm.curve->right.value_or(0)})
                point->touches_medium |=
                  layout.kind_of(material) != Layout::Region::Kind::dielectric;
            result.push_back({*point, star.vertices});
          }
      }
    return result;
  }
} // namespace polariton::meshing
