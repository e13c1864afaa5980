#ifndef polariton_planning_discretization_h
#define polariton_planning_discretization_h

#include <polariton/planning/a_priori_choices.h>

namespace polariton
{
  /**
   * What gives the numbers of a run their meaning. A checkpoint stores it, so
   * that a later release can go on even if it would choose otherwise.
   */
  struct Discretization
  {
    void
    save(ByteWriter &out) const;

    /** Checkpoints before format 3 have no Media::bulk. */
    void
    load(ByteReader &in, bool has_bulk = true);

    /**
     * All that save() has, and the layer's stretchings, to pass between
     * processes.
     */
    std::string
    pack() const;

    /** The Remainder of each medium stays as it is. */
    void
    unpack(const std::string &bytes);

    unsigned int degree = 0;
    Scheme       scheme;
    Media        media;

    /** With its layer, and oriented. */
    CoarseMesh     mesh;
    AbsorbingLayer layer;

    /** Before grading. */
    bool is_cartesian = false;
  };

  /** The mesh of Layout::mesh_file. The root reads it for all. */
  CoarseMesh
  load_mesh_file(const Layout &layout, const Communicator &communicator);

  /** The same, with what the user should know of the file. */
  CoarseMesh
  load_mesh_file(const Layout             &layout,
                 const Communicator       &communicator,
                 std::vector<std::string> &warnings);

  /** The sheets and singular points of a mesh without layer. */
  SheetOutline
  outline_of(const CoarseMesh &mesh, const Layout &layout);

  /**
   * Mesh the box unless a mesh is @p given, grade it, and add the layer. The
   * root does it for all. Throws ExcInput, before it takes the memory, if the
   * run is too large.
   */
  Discretization
  make_discretization(const APrioriChoices            &choices,
                      const std::optional<CoarseMesh> &given,
                      const Communicator              &communicator);

  /** Their names in release 0.1. */
  using Setup                       = Discretization;
  inline constexpr auto &make_setup = make_discretization;
} // namespace polariton

#endif
