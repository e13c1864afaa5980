#include <polariton/mesh/improvement.h>
#include <polariton/mesh/quality.h>
#include <polariton/mesh/reconnector.h>

#include <algorithm>

namespace polariton::meshing
{
  void
  improve(DraftMesh          &mesh,
          const Layout       &layout,
          const SizeFunction &size,
          const Effort        effort)
  {
    using Cell = DraftMesh::Cell;

    double least_size = std::numeric_limits<double>::max();
    for (const Vec2 p : mesh.vertices)
      least_size = std::min(least_size, size(p));

    Smoother    smoother(mesh, layout, size);
    Reconnector reconnector(mesh, smoother);
    const auto work_on = [&](const std::function<bool(const Cell &)> &is_poor) {
      smoother.relax_all(3);
      reconnector.forget_tries();
      for (unsigned int round = 0; round < 8 && reconnector.sweep(is_poor);
           ++round)
        if (effort != Effort::repair)
          smoother.relax_all(1);
    };

    work_on([&](const Cell &cell) { return measure(mesh, cell).sine < 0.5; });
    if (effort != Effort::repair)
      work_on([&](const Cell &cell) { return smoother.energy(cell) > 0.6; });
    if (effort == Effort::time_step)
      for (unsigned int round = 0; round < 3; ++round)
        {
          const double goal =
            std::min(1.2 * reconnector.least_height(), least_size);
          smoother.set_least_height(goal);
          work_on([&](const Cell &cell) {
            return measure(mesh, cell).height < goal;
          });
        }
    smoother.relax_all(2);
    reconnector.compact();
  }
} // namespace polariton::meshing
