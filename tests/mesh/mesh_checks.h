#ifndef polariton_tests_mesh_mesh_checks_h
#define polariton_tests_mesh_mesh_checks_h

#include <polariton/mesh/generation/mesher.h>

#include <gtest/gtest.h>

#include <string>
#include <vector>

/** Layouts from short texts, and oracles for the meshes made of them. */
namespace polariton::mesh_checks
{
  /** The subsection "Domain" of a parameter file. */
  std::string
  domain(const std::string &box,
         const std::string &boundary_x = "pml",
         const std::string &boundary_y = "pml");

  std::string
  sheet(const std::string &name,
        const std::string &value,
        const std::string &parameter = "Path");

  std::string
  region(const std::string &name,
         const std::string &value,
         double             permittivity = 4.,
         const std::string &parameter    = "Shape");

  Layout
  layout_of(const std::string &text);

  MeshRequest
  uniform(double size);

  /** Sizes that grow away from the sheets and their singular points. */
  MeshRequest
  graded(const Layout &layout,
         double        at_points,
         double        at_sheets,
         double        largest);

  /**
   * The message of the ExcInput that @p action throws; empty if it does not.
   */
  std::string
  refusal(const std::function<void()> &action);

  testing::AssertionResult
  mentions(const std::string &message, const std::vector<std::string> &phrases);

  /** The exact area of the cells of one material, or of all. */
  double
  area(const CoarseMesh &mesh, std::optional<unsigned int> material = {});

  double
  sheet_length(const CoarseMesh &mesh, unsigned int sheet_no);

  /** The singular points that the grading finds. */
  std::vector<SingularPoint>
  singular_points(CoarseMesh mesh, const Layout &layout);

  /**
   * What is wrong with a mesh, or nothing. Cells must have positive Jacobians,
   * each edge two cells unless it is on the outline (which need not be a
   * rectangle if the mesh @p has_walls_inside), arcs equal radii at their ends,
   * and periodic sides the same vertices.
   */
  std::string
  fault(const CoarseMesh &mesh,
        const Layout     &layout,
        bool              has_walls_inside = false);

  /** Whether all cells and periodic images agree on each edge's direction. */
  bool
  is_oriented(const CoarseMesh &mesh, const Layout &layout);
} // namespace polariton::mesh_checks

#endif
