#include "planning/left_out.h"

#include <polariton/geometry/plane_geometry.h>
#include <polariton/input/values/numbers.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

namespace polariton
{
  namespace
  {
    /**
     * Something that is drawn beyond a `pml` side, and so is not in the run.
     */
    struct Omission
    {
      enum class Kind
      {
        region,
        far_border,
        sheet,
        piece_of_sheet
      };

      Kind    kind;
      Section section;

      /** A box that holds this and the present box, without any margin. */
      Box wanted;
    };

    /** How light travels in a material. */
    struct Optics
    {
      /** The wavenumber k at frequencies all over the band, for each axis. */
      std::vector<std::complex<double>> wavenumbers;

      /** The least Im k among them. */
      double decay_rate = std::numeric_limits<double>::max();
    };

    /** The smallest box that holds two others. */
    Box
    hull_of(const Box &first, const Box &second)
    {
      return meshing::extended(meshing::extended(first, second.low),
                               second.high);
    }

    Box
    bounds_of_path(const Path &path)
    {
      Box bounds = meshing::bounding_box(path.front());
      for (const Piece &piece : path)
        bounds = hull_of(bounds, meshing::bounding_box(piece));
      return bounds;
    }

    bool
    is_along_an_axis(const Piece &piece)
    {
      return meshing::is_level(piece, 0) || meshing::is_level(piece, 1);
    }

    /** The sign of the outward direction of a side. */
    double
    outward_sign(const unsigned int side)
    {
      return side % 2 == 0 ? -1. : 1.;
    }

    double &
    coordinate_of(Box &box, const unsigned int side)
    {
      return (side % 2 == 0 ? box.low : box.high)[side / 2];
    }



    /** Compares a drawing with what a run in a certain box makes of it. */
    class Surroundings
    {
    public:
      /**
       * @p optics is by material. It is empty if the media are not yet known.
       */
      Surroundings(const Layout              &layout,
                   const Box                 &box,
                   const std::vector<Optics> &optics)
        : layout(layout)
        , box(box)
        , optics(optics)
        , tolerance(1e-6 * std::min(box.extent().x, box.extent().y))
      {
        for (const Layout::Region &region : layout.regions)
          region_bounds.push_back(bounds_of_path(region.shape.value().outline));
      }

      std::vector<Omission>
      omissions()
      {
        std::vector<Omission> result = omissions_of_sheets();
        for (unsigned int material = 1; material <= layout.regions.size();
             ++material)
          if (const Box &bounds = region_bounds[material - 1];
              !box.contains(bounds.low, tolerance) ||
              !box.contains(bounds.high, tolerance))
            {
              std::optional<Omission> omission;
              if (!is_present(material))
                omission = lost_region(material);
              if (!omission)
                omission = lost_border(material);
              if (omission)
                result.push_back(*omission);
            }
        return result;
      }

      std::vector<Omission>
      omissions_of_sheets() const
      {
        std::vector<Omission> result;
        for (const Layout::Sheet &sheet : layout.sheets)
          {
            Path inside, outside;
            for (const Piece &piece : sheet.path)
              (meets_box(piece) ? inside : outside).push_back(piece);

            Box wanted = box;
            for (const Piece &piece : without_continuations(outside, inside))
              if (const Box bounds = meshing::bounding_box(piece);
                  !side_in_front_of(bounds))
                wanted = hull_of(wanted, holding(bounds, {piece}));
            if (wanted.diameter() > box.diameter())
              result.push_back({inside.empty() ? Omission::Kind::sheet :
                                                 Omission::Kind::piece_of_sheet,
                                sheet.section,
                                wanted});
          }
        return result;
      }

      /**
       * Whether a region lies wholly beyond a periodic side or the axis, and
       * differs from what the box puts in its place by repetition or rotation.
       */
      bool
      lacks_image(const unsigned int material) const
      {
        const Box                        &bounds = region_bounds[material - 1];
        const std::optional<unsigned int> side   = side_in_front_of(bounds);
        const bool is_axis = side == 0U && layout.is_axisymmetric;
        if (!side ||
            (!is_axis && layout.boundaries[*side] != Boundary::periodic))
          return false;

        for (const double x : scan_positions(bounds.low.x, bounds.high.x))
          for (const double y : scan_positions(bounds.low.y, bounds.high.y))
            {
              Vec2 image{is_axis ? -x : x, y};
              for (const unsigned int d : {0, 1})
                if (const double period = box.extent()[d];
                    layout.boundaries[2 * d] == Boundary::periodic)
                  image[d] -=
                    period * std::floor((image[d] - box.low[d]) / period);
              if (layout.material_at({x, y}) == material &&
                  !is_like(material, layout.material_at(image)))
                return true;
            }
        return false;
      }

    private:
      /**
       * A part of a ray in one material. Its ends are distances beyond a side.
       */
      struct Stretch
      {
        double       from;
        double       to;
        unsigned int material;
      };

      /**
       * Places between two others, which avoid the round numbers of a drawing.
       */
      static std::vector<double>
      scan_positions(const double low, const double high)
      {
        constexpr unsigned int n = 7;
        std::vector<double>    positions;
        for (unsigned int i = 0; i < n && low < high; ++i)
          positions.push_back(low + (high - low) * (i + 0.4871) / n);
        return positions;
      }

      bool
      is_open(const unsigned int side) const
      {
        return layout.boundaries[side] == Boundary::pml;
      }

      /**
       * How far a coordinate lies beyond a side. It is negative on the side's
       * inside.
       */
      double
      beyond(const unsigned int side, const double coordinate) const
      {
        return outward_sign(side) * (coordinate - box.side(side));
      }

      /**
       * A side other than `pml` behind which all of @p bounds lies, if there is
       * one.
       */
      std::optional<unsigned int>
      side_in_front_of(const Box &bounds) const
      {
        // A wall hides more than a periodic side does, so it comes first.
        for (const bool is_periodic : {false, true})
          for (unsigned int side = 4; side-- > 0;)
            if (!is_open(side) &&
                (layout.boundaries[side] == Boundary::periodic) ==
                  is_periodic &&
                beyond(side, bounds.side(side ^ 1)) > -tolerance)
              return side;
        return std::nullopt;
      }

      /** Whether light cannot tell two materials apart. */
      bool
      is_like(const unsigned int first, const unsigned int second) const
      {
        return !layout.differ(first, second) ||
               (!optics.empty() &&
                layout.is_conductor(first) == layout.is_conductor(second) &&
                optics[first].wavenumbers == optics[second].wavenumbers);
      }

      /**
       * The materials along a line at a right angle to a side, from the
       * opposite side outward. Nothing is drawn on the last stretch, which is
       * endless.
       */
      const std::vector<Stretch> &
      ray(const unsigned int side, const double position)
      {
        const auto [entry, is_new]      = rays.try_emplace({side, position});
        std::vector<Stretch> &stretches = entry->second;
        if (!is_new)
          return stretches;

        const unsigned int d        = side / 2;
        const auto         point_at = [&](const double depth) {
          Vec2 p;
          p[d]     = box.side(side) + outward_sign(side) * depth;
          p[1 - d] = position;
          return p;
        };
        const double     start  = -box.extent()[d];
        std::set<double> depths = {start};
        for (unsigned int r = 0; r < layout.regions.size(); ++r)
          if (const Box &bounds = region_bounds[r];
              bounds.low[1 - d] < position && position < bounds.high[1 - d])
            {
              const double end =
                std::max(beyond(side, bounds.side(side)), 0.) - start;
              const Piece line = Piece::segment(point_at(start), point_at(end));
              const double slack =
                std::max(tolerance, 1e-12 * bounds.diameter());
              for (const Piece &piece : layout.regions[r].shape->outline)
                for (const Vec2 p : meshing::crossings(line, piece, slack))
                  depths.insert(beyond(
                    side, meshing::is_level(piece, d) ? piece.start[d] : p[d]));
            }

        for (auto depth = depths.begin(); depth != depths.end(); ++depth)
          {
            const bool         is_last = std::next(depth) == depths.end();
            const double       to      = is_last ?
                                           std::numeric_limits<double>::infinity() :
                                           *std::next(depth);
            const unsigned int material =
              is_last ? 0 : layout.material_at(point_at(0.5 * (*depth + to)));
            if (!stretches.empty() && (stretches.back().material == material ||
                                       to - *depth < tolerance))
              stretches.back().to = to;
            else
              stretches.push_back({*depth, to, material});
          }
        return stretches;
      }

      /**
       * The places on a side at which a ray meets both the box and a region.
       */
      std::vector<double>
      positions_in_box(const unsigned int side,
                       const unsigned int material) const
      {
        const Box         &bounds = region_bounds[material - 1];
        const unsigned int along  = 1 - side / 2;
        return scan_positions(std::max(box.low[along], bounds.low[along]),
                              std::min(box.high[along], bounds.high[along]));
      }

      /**
       * The first border on a ray that the PML does not have: the start of a
       * stretch that differs from the one just beyond the side. There is none
       * if no field gets that far.
       */
      std::optional<Stretch>
      first_change(const std::vector<Stretch> &stretches) const
      {
        // A wave that decays by e^-5 returns with 5e-5 of its amplitude.
        constexpr double opaque = 5.;

        const Stretch &continued =
          *std::find_if(stretches.begin(),
                        stretches.end(),
                        [&](const Stretch &stretch) {
                          return stretch.to > tolerance;
                        });
        if (layout.is_conductor(continued.material))
          return std::nullopt;

        // A medium that fills the box along the ray may hold the sources.
        const double surface =
          &continued == &stretches.front() ? 0. : continued.from;
        const double rate =
          optics.empty() ? 0. : optics[continued.material].decay_rate;
        for (const Stretch &stretch : stretches)
          if (stretch.from > tolerance &&
              rate * (stretch.from - surface) < opaque &&
              !is_like(stretch.material, continued.material))
            return stretch;
        return std::nullopt;
      }

      /** Whether a region shows in the box, or where a PML begins. */
      bool
      is_present(const unsigned int material)
      {
        const Box &bounds = region_bounds[material - 1];
        Vec2       middle;
        for (const unsigned int d : {0, 1})
          middle[d] = 0.5 * (std::max(box.low[d], bounds.low[d]) +
                             std::min(box.high[d], bounds.high[d]));
        if (box.contains(middle, -tolerance) &&
            layout.material_at(middle) == material)
          return true;

        for (unsigned int side = 0; side < 4; ++side)
          for (const double position : positions_in_box(side, material))
            for (const Stretch &stretch : ray(side, position))
              if (stretch.material == material && stretch.from < tolerance)
                return true;
        return false;
      }

      /** Whether @p bounds reach along the whole of a side. */
      bool
      spans(const Box &bounds, const unsigned int side) const
      {
        const unsigned int along = 1 - side / 2;
        return bounds.low[along] < box.low[along] + tolerance &&
               bounds.high[along] > box.high[along] - tolerance;
      }

      /**
       * The box, extended to hold @p bounds except where they stand for
       * infinity.
       */
      Box
      holding(const Box &bounds, const Path &path) const
      {
        // A straight border that goes on for this many diagonals is endless.
        constexpr double endless = 3.;

        const bool is_along_axes =
          std::all_of(path.begin(), path.end(), is_along_an_axis);
        Box result = box;
        for (unsigned int side = 0; side < 4; ++side)
          if (const double near = beyond(side, bounds.side(side ^ 1)),
              far               = beyond(side, bounds.side(side));
              is_open(side) && far > 0.)
            {
              const bool is_endless =
                is_along_axes &&
                (spans(bounds, side ^ 2) ||
                 far - std::max(near, 0.) > endless * box.diameter());
              if (!is_endless || near > 0.)
                coordinate_of(result, side) =
                  bounds.side(is_endless ? side ^ 1 : side);
            }
        return result;
      }

      /** The box, with one side moved outward by @p depth. */
      Box
      reaching(const unsigned int side, const double depth) const
      {
        Box result = box;
        coordinate_of(result, side) += outward_sign(side) * depth;
        return result;
      }

      /**
       * The omission of a region that is not in the run, if its absence
       * matters.
       */
      std::optional<Omission>
      lost_region(const unsigned int material)
      {
        // A layer that is thicker than this share of its width, and than its
        // distance from the box, stands for a half-space.
        constexpr double thick = 0.125;

        const Layout::Region &region = layout.regions[material - 1];
        const Box            &bounds = region_bounds[material - 1];
        if (side_in_front_of(bounds))
          return std::nullopt;

        // Layers are mostly level, so look down and up first.
        for (const unsigned int side : {2, 3, 0, 1})
          {
            const unsigned int  along     = 1 - side / 2;
            std::vector<double> positions = positions_in_box(side, material);

            // Rays that miss the box serve for what lies beyond a corner.
            if (positions.empty() &&
                positions_in_box(side ^ 2, material).empty())
              positions = scan_positions(bounds.low[along], bounds.high[along]);

            for (const double position :
                 is_open(side) ? positions : std::vector<double>())
              if (const std::optional<Stretch> change =
                    first_change(ray(side, position)))
                for (const Stretch &stretch : ray(side, position))
                  if (stretch.material == material &&
                      stretch.from >= change->from)
                    {
                      const Path &outline  = region.shape->outline;
                      const bool  is_layer = spans(bounds, side) &&
                                            outline.size() == 4 &&
                                            std::all_of(outline.begin(),
                                                        outline.end(),
                                                        is_along_an_axis);
                      const bool is_half_space =
                        stretch.to - stretch.from >=
                        std::max(thick * bounds.extent()[along], stretch.from);
                      return Omission{Omission::Kind::region,
                                      region.section,
                                      is_layer ?
                                        reaching(side,
                                                 is_half_space ? stretch.from :
                                                                 stretch.to) :
                                        holding(bounds, outline)};
                    }
          }
        return std::nullopt;
      }

      /**
       * The omission of the far border of a layer. Every half-space has such a
       * border in a drawing, so it counts only if it overshoots the box far
       * less than the layer's two ends do, which show what the user means by
       * endless.
       */
      std::optional<Omission>
      lost_border(const unsigned int material)
      {
        constexpr double share_of_ends  = 0.1;
        constexpr double most_diagonals = 100.;

        const Box &bounds = region_bounds[material - 1];
        Box        wanted = box;
        for (unsigned int side = 0; side < 4; ++side)
          {
            const unsigned int end = side ^ 2;
            const double       reach =
              std::min(share_of_ends *
                         std::max(beyond(end, bounds.side(end)),
                                  beyond(end ^ 1, bounds.side(end ^ 1))),
                       most_diagonals * box.diameter());
            const double depth = beyond(side, bounds.side(side));
            if (!is_open(side) || !spans(bounds, side) || depth <= tolerance ||
                depth >= reach)
              continue;

            // A region that begins at the border is reported itself.
            for (const double position : positions_in_box(side, material))
              if (const std::optional<Stretch> change =
                    first_change(ray(side, position));
                  change && std::abs(change->from - depth) <= tolerance &&
                  (change->material == 0 || is_present(change->material)))
                coordinate_of(wanted, side) = bounds.side(side);
          }
        if (wanted.diameter() == box.diameter())
          return std::nullopt;
        return Omission{Omission::Kind::far_border,
                        layout.regions[material - 1].section,
                        wanted};
      }

      bool
      meets_box(const Piece &piece) const
      {
        if (box.contains(piece.start, tolerance) ||
            box.contains(piece.end, tolerance))
          return true;
        const std::array<Vec2, 4> corners = {{box.low,
                                              {box.high.x, box.low.y},
                                              box.high,
                                              {box.low.x, box.high.y}}};
        for (unsigned int i = 0; i < 4; ++i)
          if (!meshing::crossings(Piece::segment(corners[i],
                                                 corners[(i + 1) % 4]),
                                  piece,
                                  tolerance)
                 .empty())
            return true;
        return false;
      }

      /**
       * The pieces @p outside the box, less those that go straight on from a
       * piece that leaves it. The PML has those.
       */
      Path
      without_continuations(Path outside, const Path &inside) const
      {
        const Vec2 center = 0.5 * (box.low + box.high);
        std::sort(outside.begin(),
                  outside.end(),
                  [&](const Piece &a, const Piece &b) {
                    return a.distance_to(center) < b.distance_to(center);
                  });

        std::set<std::tuple<unsigned int, double, double>> ends;
        const auto add_ends = [&](const Piece &piece) {
          for (const unsigned int d : {0, 1})
            for (const Vec2 p : {piece.start, piece.end})
              if (meshing::is_level(piece, d) && !box.contains(p, tolerance))
                ends.emplace(d, p.x, p.y);
        };
        std::for_each(inside.begin(), inside.end(), add_ends);

        Path result;
        for (const Piece &piece : outside)
          if (const unsigned int d = meshing::is_level(piece, 0) ? 0 : 1;
              meshing::is_level(piece, d) &&
              ends.count({d, piece.start.x, piece.start.y}) +
                  ends.count({d, piece.end.x, piece.end.y}) >
                0)
            add_ends(piece);
          else
            result.push_back(piece);
        return result;
      }

      const Layout              &layout;
      const Box                  box;
      const std::vector<Optics> &optics;
      const double               tolerance;

      /** The bounding box of each region. */
      std::vector<Box> region_bounds;

      /** The results of ray(), which all layers share. */
      std::map<std::pair<unsigned int, double>, std::vector<Stretch>> rays;
    };



    /**
     * Move the sides of @p box beyond what the @p omissions want, by a margin
     * of a quarter of its extent. The margin stops short of the next thing that
     * is drawn, which may be the end of a region that is meant to be endless.
     */
    Box
    enlarged(const Box                   &box,
             const std::vector<Omission> &omissions,
             const Layout                &layout)
    {
      Box wanted = box;
      for (const Omission &omission : omissions)
        wanted = hull_of(wanted, omission.wanted);

      std::vector<Box> drawn;
      for (const Layout::Region &region : layout.regions)
        drawn.push_back(bounds_of_path(region.shape.value().outline));
      for (const Layout::Sheet &sheet : layout.sheets)
        for (const Piece &piece : sheet.path)
          drawn.push_back(meshing::bounding_box(piece));

      Box result = box;
      for (unsigned int side = 0; side < 4; ++side)
        if (wanted.side(side) != box.side(side))
          {
            const double sign   = outward_sign(side);
            const double extent = wanted.extent()[side / 2];
            double       margin = 0.25 * extent;
            for (const Box &bounds : drawn)
              for (const unsigned int end : {side, side ^ 1})
                if (const double gap =
                      sign * (bounds.side(end) - wanted.side(side));
                    gap > 1e-6 * extent)
                  margin = std::min(margin, 0.5 * gap);

            // The sides are printed, so give them few digits.
            const double unit =
              std::pow(10., std::floor(std::log10(0.5 * margin)));
            coordinate_of(result, side) =
              sign * unit *
              std::ceil((sign * wanted.side(side) + margin) / unit);
          }
      return result;
    }

    /**
     * The setting of a box that leaves nothing out, as the user would type it.
     */
    std::string
    setting_of_full_box(Box                        box,
                        const Layout              &layout,
                        const std::vector<Optics> &optics)
    {
      // A larger box can bring more to light. Each round holds one more thing,
      // and drawings that need more than a few rounds are contrived.
      constexpr unsigned int most_rounds = 10;
      for (unsigned int round = 0; round < most_rounds; ++round)
        {
          const std::vector<Omission> omissions =
            Surroundings(layout, box, optics).omissions();
          if (omissions.empty())
            break;
          box = enlarged(box, omissions, layout);
        }

      // Adding zero turns -0 into 0.
      return "Box = " + format_number(box.low.x + 0.) + ", " +
             format_number(box.low.y + 0.) + ", " +
             format_number(box.high.x + 0.) + ", " +
             format_number(box.high.y + 0.);
    }

    std::vector<Optics>
    optics_of(const Media &media, const Band &band)
    {
      constexpr unsigned int n = 200;
      std::vector<Optics>    result;
      for (const Medium &medium : media.bulk)
        {
          Optics &optics = result.emplace_back();
          for (unsigned int i = 0; i <= n; ++i)
            for (unsigned int axis = 0; axis < 3; ++axis)
              {
                const double omega = band.low + (band.high - band.low) * i / n;
                const std::complex<double> k =
                  omega * std::sqrt(media.permeability *
                                    medium.permittivity_at(axis, omega));
                optics.wavenumbers.push_back(k);
                optics.decay_rate =
                  std::min(optics.decay_rate, std::abs(k.imag()));
              }
        }
      return result;
    }

    std::string
    warning_of(const Omission &omission, const std::string &setting)
    {
      const std::string remedy =
        " Set " + setting + " in the subsection Domain to hold it";
      if (omission.kind == Omission::Kind::region)
        return omission.section.origin("Shape").text +
               ": the region lies outside the box, so the run leaves it out." +
               remedy + ", or remove it.";
      if (omission.kind == Omission::Kind::far_border)
        return omission.section.origin("Shape").text +
               ": the far border of the layer lies outside the box, so the run takes the layer as endlessly thick." +
               remedy + ", or draw a half-space as deep as it is wide.";
      return omission.section.origin("Path").text +
             ": a piece of the sheet lies outside the box, so the run leaves it out." +
             remedy + ", or remove it.";
    }
  } // namespace



  void
  refuse_sheets_beyond_box(const Scenario &scenario)
  {
    const Layout             &layout = scenario.layout;
    const Box                 box = scenario.stated_box.value_or(*layout.box);
    const std::vector<Optics> unknown_optics;
    for (const Omission &omission :
         Surroundings(layout, box, unknown_optics).omissions_of_sheets())
      if (omission.kind == Omission::Kind::sheet)
        throw ExcInput(
          omission.section.origin("Path"),
          "no length of the sheet lies in the box. Are its coordinates in the file's length unit? If so, set " +
            setting_of_full_box(box, layout, unknown_optics) +
            " in the subsection Domain to hold it.");
  }



  void
  warn_of_what_is_left_out(const APrioriChoices &choices, Log &log)
  {
    const Layout &layout = choices.scenario.layout;
    const Box     box    = choices.scenario.stated_box.value_or(*layout.box);
    const std::vector<Optics> optics =
      choices.waves ? optics_of(choices.media, choices.waves->band) :
                      std::vector<Optics>();
    Surroundings surroundings(layout, box, optics);

    std::vector<std::string> warnings;
    if (const std::vector<Omission> omissions = surroundings.omissions();
        !omissions.empty())
      {
        const std::string setting = setting_of_full_box(box, layout, optics);
        for (const Omission &omission : omissions)
          warnings.push_back(warning_of(omission, setting));
      }
    for (unsigned int r = 0; r < layout.regions.size(); ++r)
      if (surroundings.lacks_image(r + 1))
        warnings.push_back(
          layout.regions[r].section.origin("Shape").text +
          ": the region lies outside the box, beyond a periodic side or the axis, so the run leaves it out. Draw it within the box, or remove it.");

    constexpr std::size_t most_warnings = 5;
    for (std::size_t i = 0; i < std::min(warnings.size(), most_warnings); ++i)
      log.warn(warnings[i]);
    if (warnings.size() > most_warnings)
      log.warn(std::to_string(warnings.size() - most_warnings) +
               " more regions or sheets lie outside the box.");
  }
} // namespace polariton
