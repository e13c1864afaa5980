#ifndef polariton_monitors_picture_h
#define polariton_monitors_picture_h

#include <polariton/base/vec2.h>

#include <deal.II/base/data_out_base.h>

#include <sstream>
#include <string>
#include <vector>

namespace polariton
{
  /** Patches of one dimension, and the names of their data. */
  template <int dim, int spacedim = 2>
  class Picture
  {
  public:
    Picture(const unsigned int n_subdivisions, const double metres)
      : n_subdivisions(n_subdivisions)
      , metres(metres)
    {}

    void
    declare_scalar(const std::string &name)
    {
      names.push_back(name);
    }

    void
    declare_vector(const std::string &name)
    {
      vectors.emplace_back(
        names.size(),
        names.size() + spacedim - 1,
        name,
        dealii::DataComponentInterpretation::component_is_part_of_vector);
      names.insert(names.end(), spacedim, name);
    }

    /**
     * Add a patch. @p evaluate appends the data at a point of the unit patch
     * to a list, and returns where that point lies.
     */
    template <typename Evaluate>
    void
    add_patch(const Evaluate &evaluate)
    {
      const unsigned int                         n     = n_subdivisions + 1;
      dealii::DataOutBase::Patch<dim, spacedim> &patch = patches.emplace_back();
      patch.patch_index                                = patches.size() - 1;
      patch.n_subdivisions                             = n_subdivisions;
      patch.reference_cell       = dealii::ReferenceCells::get_hypercube<dim>();
      patch.points_are_available = true;
      patch.data.reinit(names.size() + spacedim, dim == 1 ? n : n * n);

      std::vector<double> row;
      for (unsigned int q = 0; q < patch.data.n_cols(); ++q)
        {
          row.clear();
          const unsigned int line = q / n;
          const auto         p    = evaluate(Vec2{1. * (q % n) / n_subdivisions,
                                       1. * line / n_subdivisions},
                                  row);
          for (unsigned int d = 0; d < spacedim; ++d)
            row.push_back(metres * p[d]);
          for (unsigned int i = 0; i < row.size(); ++i)
            patch.data(i, q) = row[i];
        }
    }

    /** The text of a file, which is empty if there is no patch. */
    std::string
    vtu() const
    {
      if (patches.empty())
        return {};

      dealii::DataOutBase::VtkFlags flags;
      flags.print_date_and_time = false;
      // Its type has moved between the versions of deal.II.
      flags.compression_level = decltype(flags.compression_level)::best_speed;
      std::ostringstream out;
      dealii::DataOutBase::write_vtu_header(out, flags);
      dealii::DataOutBase::write_vtu_main(patches, names, vectors, flags, out);
      dealii::DataOutBase::write_vtu_footer(out);
      return out.str();
    }

  private:
    const unsigned int       n_subdivisions;
    const double             metres;
    std::vector<std::string> names;
    std::vector<std::tuple<
      unsigned int,
      unsigned int,
      std::string,
      dealii::DataComponentInterpretation::DataComponentInterpretation>>
                                                           vectors;
    std::vector<dealii::DataOutBase::Patch<dim, spacedim>> patches;
  };


} // namespace polariton

#endif
