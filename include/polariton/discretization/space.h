#ifndef polariton_discretization_space_h
#define polariton_discretization_space_h

#include <polariton/discretization/ghost_exchange.h>
#include <polariton/discretization/nodal_basis.h>
#include <polariton/geometry/cell_shape.h>
#include <polariton/materials/media.h>
#include <polariton/mesh/absorbing_layer.h>
#include <polariton/mesh/cell_key.h>
#include <polariton/physics/bulk_currents.h>
#include <polariton/physics/currents.h>

namespace polariton
{
  class Grid;

  /**
   * The finite element spaces on this rank's part of a Grid, as flat tables.
   *
   * Fields are stored cell by cell in the NodalBasis, so that both cells at an
   * edge hold a copy of its unknowns. What ties the copies together is the
   * <i>skeleton</i>: an array with r entries for each edge that is neither
   * hanging nor the second of a periodic pair. Every face of every cell is the
   * whole or one half of such an edge, and runs in its direction. Hanging
   * nodes, periodicity and the borders between ranks thus need no further
   * thought anywhere else.
   */
  class Space
  {
  public:
    struct Face
    {
      enum class Kind : unsigned char
      {
        /** A whole edge between two cells. */
        inner,
        /** Half of a coarser neighbour's edge. */
        first_half,
        second_half,
        pec,
        pmc
      };

      /** The edge's position in this rank's part of the skeleton. */
      unsigned int edge;
      Kind         kind;

      bool
      is_hanging() const
      {
        return kind == Kind::first_half || kind == Kind::second_half;
      }

      unsigned int
      half() const
      {
        return kind == Kind::second_half ? 1 : 0;
      }
    };

    struct Cell
    {
      CellShape           shape;
      std::array<Face, 4> faces;
      CellKey             key;

      /** With the key's level, this makes an iterator of the triangulation. */
      int index;

      unsigned int material;
      double       permittivity;

      /** Cells of the absorbing layer are rectangles parallel to the axes. */
      bool in_layer;

      /** The permittivity along y, over the one above, which is along x. */
      double anisotropy = 1.;

      /**
       * Whether the medium, its poles included, is the same in all directions.
       */
      bool is_isotropic = true;

      /**
       * The entries 00, 01 and 11 of the matrix that turns the covariant
       * components of E at a point into E.D times the area element. Every mass
       * matrix of E is a quadrature of this.
       */
      std::array<double, 3>
      electric_metric(const Vec2 unit) const
      {
        std::array<double, 3> metric =
          shape.jacobian(unit).metric({1., anisotropy});
        for (double &entry : metric)
          entry *= permittivity;
        return metric;
      }
    };

    struct FaceOfCell
    {
      unsigned int cell;
      unsigned int face;
    };

    /** One side of a piece of sheet. Each side carries half of the current. */
    struct SheetFace : FaceOfCell
    {
      unsigned int sheet;

      /** Where its values start in Fields::currents. */
      std::size_t offset;
    };

    Space(const Grid &grid, unsigned int degree, const Media &media);

    /** The polynomial degree of curved cells. */
    unsigned int
    mapping_degree() const;

    /** The position in #cells of a locally owned cell of the triangulation. */
    unsigned int
    position_of(unsigned int active_cell_index) const;

    /** The first and the end of a cell's positions in #sheet_faces. */
    std::pair<std::size_t, std::size_t>
    sheet_faces_of(unsigned int cell) const;

    std::size_t
    global_edge(unsigned int edge) const;

    /** The exchange for an array with @p width entries an edge. */
    GhostExchange
    make_edge_exchange(unsigned int width) const;

    /** Add the @p values of a face's test functions to the skeleton. */
    void
    add_to_skeleton(const Face          &face,
                    const double        *values,
                    std::vector<double> &skeleton) const;

    /** Write the trace on a face. */
    void
    read_from_skeleton(const Face                &face,
                       const std::vector<double> &skeleton,
                       double                    *values) const;

    /** The mass of H at one of its nodes, without the quadrature weight. */
    double
    magnetic_density(const Cell &cell, unsigned int node) const;

    /** The layer's damping rate along a reference direction of a cell. */
    double
    damping(const Cell &cell, unsigned int direction, double coordinate) const;

    const Grid          &grid;
    const Communicator   communicator;
    const NodalBasis     basis;
    const Media          media;
    const AbsorbingLayer layer;

    /** The locally owned cells, along a space-filling curve. */
    std::vector<Cell> cells;

    /** In the order of the cells. */
    std::vector<SheetFace>  sheet_faces;
    std::vector<FaceOfCell> metal_faces;

    /** The sheets' currents, with a patch for each of #sheet_faces. */
    Currents sheet_currents;

    /** The diagonal face mass matrix: r entries for each sheet face. */
    const std::vector<double> &sheet_mass = sheet_currents.masses();

    /** The currents in dispersive regions. */
    BulkCurrents bulk_currents;

    /** The length of Fields::currents. */
    std::size_t n_currents = 0;

    /** Owned edges come first in the skeleton, and copies of others follow. */
    std::size_t n_owned_edges = 0;
    std::size_t n_edges       = 0;

    /**
     * Over all ranks. The unknowns are those of E and H, without constrained
     * ones.
     */
    std::size_t n_global_cells    = 0;
    std::size_t n_global_unknowns = 0;

  private:
    void
    collect_cells();

    void
    number_edges();

    void
    collect_marked_faces();

    void
    collect_dispersive_cells();

    void
    add_sheet_face(const FaceOfCell &face, unsigned int sheet);

    std::vector<unsigned int> positions;
    std::size_t               first_owned_edge = 0;
    std::vector<std::size_t>  ghost_edges;
  };

  /** The length element of a face. */
  inline double
  length_element(const Space::Cell &cell,
                 const unsigned int face,
                 const double       s)
  {
    return norm(cell.shape.jacobian(unit_face_point(face, s))
                  .tangents[direction_along(face)]);
  }
} // namespace polariton

#endif
