#include <polariton/mesh/grid_import.h>

namespace polariton
{
  CoarseMesh
  import_triangulation(const dealii::Triangulation<2> &, const Layout &)
  {
    return {};
  }
} // namespace polariton
