#ifndef polariton_simulation_program_h
#define polariton_simulation_program_h

#include <functional>

namespace dealii
{
  template <int dim, int spacedim>
  class Triangulation;
}

namespace polariton
{
  /**
   * The whole program: start MPI, read the command line, run, and return the
   * exit status. A user's main() that calls this gets the program with all
   * laws, sources, monitors and indicators that are linked into it.
   *
   * If @p make_mesh is given, it fills an empty triangulation that takes the
   * place of box and mesh file; see import_triangulation().
   */
  int
  run_program(
    int                                                       argc,
    char                                                    **argv,
    const std::function<void(dealii::Triangulation<2, 2> &)> &make_mesh = {});
} // namespace polariton

#endif
