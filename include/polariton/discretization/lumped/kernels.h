#ifndef polariton_discretization_lumped_kernels_h
#define polariton_discretization_lumped_kernels_h

#include <cstddef>
#include <string>
#include <vector>

/**
 * The inner loops of the LumpedOperator, which explains the method. They are
 * compiled once for each instruction set, and see nothing but plain arrays.
 *
 * Cells are worked on in batches, one cell in each SIMD lane. All offsets into
 * the arrays of a batch count whole SIMD vectors.
 */

namespace polariton::kernels
{
  enum class CellKind : unsigned char
  {
    general,
    rectangle,
    layer
  };

  /** Where things are in the arrays of a batch. */
  struct BatchLayout
  {
    constexpr BatchLayout(const CellKind kind, const unsigned int r)
      : n_electric(2 * (r + 1) * (kind == CellKind::general ? r + 1 : r))
      , magnetic(n_electric)
      , split(magnetic + r * r)
      , change(kind == CellKind::layer ? split + r * r : split)
      , inner_inverse(kind == CellKind::general ? r * r : 1)
      , face_terms(inner_inverse + 3 * (r - 1) * (r - 1))
      , gains(3)
      , n_coefficients(kind == CellKind::general ? face_terms + 8 * (r - 1) :
                       kind == CellKind::layer   ? gains + 2 * (2 * r + 1) :
                                                   gains)
    {}

    /**
     * The state is E, H, the split part of H and, in the current-free
     * formulation only, the last change of E.
     */
    unsigned int n_electric;
    unsigned int magnetic;
    unsigned int split;
    unsigned int change;

    /**
     * The coefficients start with the inverse density of H: at each node, or
     * one value for a rectangle. Then comes the inverse mass of E: a symmetric
     * 2 by 2 matrix at each inner node, or one value for each component.
     */
    unsigned int inner_inverse;

    /** At the inner nodes of each face: 1/m_nn and m_tn/m_nn. */
    unsigned int face_terms;

    /**
     * For each reference direction, 1/(1 + damping * dt/2) at the Gauss and at
     * the Gauss-Lobatto points.
     */
    unsigned int gains;
    unsigned int n_coefficients;
  };

  struct Batch
  {
    static constexpr unsigned int no_loads = -1;

    CellKind      kind;
    unsigned char n_cells;
    unsigned int  state;
    unsigned int  coefficients;
    unsigned int  masses;

    /** The loads are those of E, then those of H. */
    unsigned int loads;

    /** The batch's position in Sweep::bulk_batches, if its cells are
     * dispersive. */
    static constexpr unsigned int no_poles = -1;
    unsigned int                  bulk     = no_poles;
  };

  /** What the kernels need of a pole of the BulkCurrents, for one step. */
  struct PoleTerms
  {
    /** The drive, in terms of E and Q. */
    double of_field;
    double of_polarization;

    /** The mean of J, over J plus half a step of the drive. */
    double gain;

    /** The factors of the loss, and of the energy in the mean of J, the drive
     * and Q. */
    double loss;
    double energy[3];
  };

  /** The poles of a group. */
  struct PoleGroup
  {
    const PoleTerms *poles;
    unsigned int     n_poles;
  };

  /**
   * The poles of a batch, whose cells have one material. For each pole the
   * state has J and Q, each laid out like the batch's E. The coefficients of a
   * group are its mass: three entries at each node of a general cell, or one
   * for each component. In the layer, the damping on each line follows, and
   * for each pole its gain on each line.
   */
  struct BulkBatch
  {
    const PoleGroup *groups;
    unsigned int     n_groups;
    double          *state;
    const double    *coefficients;

    /** For each lane, where its cell starts in Fields::bulk. */
    std::size_t offsets[8];
  };

  /**
   * A matrix that keeps or changes its sign when rows and columns are both
   * reversed, split into its action on even and on odd vectors. This halves
   * the multiplications.
   */
  struct EvenOdd
  {
    double even[4][4];
    double odd[4][4];
  };

  /** The matrices and weights of the NodalBasis. */
  struct Tables
  {
    EvenOdd to_gauss;
    EvenOdd to_gauss_transposed;
    EvenOdd derivative;
    EvenOdd derivative_transposed;

    /** From values at the Gauss points to that at zero. */
    double to_start[6];

    double magnetic_weights[36];
    double inverse_electric_weights[42];
    double electric_weights[42];
  };

  /** All that one pass over the cells reads and writes. */
  struct Sweep
  {
    const Tables *tables;
    const Batch  *batches;

    /** For each batch and lane: the position in Space::cells. */
    const unsigned int *cells;

    /** For each batch, face and lane: the offset into the next two arrays. */
    const unsigned int *edges;
    const double       *edge_changes;
    double             *edge_residuals;

    double       *state;
    const double *coefficients;

    /**
     * For general cells, the mass of E at each node. Only the energy needs it.
     */
    const double *masses;
    const double *loads;

    double time_step;
    double memory;
    bool   is_current_free;
    bool   write_all;

    /** Whether the fields were just set, so that there is no step to finish. */
    bool is_first;

    /**
     * Null except for fine cells. Their batches come first and are general or
     * of the layer, and each puts its own part of the change of E here, not
     * into its state.
     */
    double *cell_changes;

    /** Null if no poles act. They add their loss to the second. */
    const BulkBatch *bulk_batches;
    double          *bulk_loss;

    /** The arrays of a Fields object. */
    double *bulk;
    double *electric;
    double *magnetic;
    double *split;
    double *surplus;

    /** The lengths of the arrays, which a Debug build checks the batches
     * against. */
    std::size_t n_batches;
    std::size_t n_cells;
    std::size_t n_edge_values;
    std::size_t n_state_values;
    std::size_t n_coefficient_values;
  };

  /**
   * deal.II's AssertIndexRange(), behind a call. The kernels must not compile
   * any inline function of a library for their own instruction set.
   */
  void
  assert_index_range(std::size_t index, std::size_t end);

  /**
   * A pass of LocalSteps over the fine cells, with arrays like H. It finishes
   * the change of E that is under way, and finds the change of H that this
   * would cause. With that it takes a step of a recurrence, and begins the
   * change of E that the new term would cause.
   */
  struct LocalPass
  {
    /**
     * Whether the change of H is added to the argument, not to the new term.
     */
    bool is_first;

    double of_argument;
    double of_last;
    double of_change;

    double       *argument;
    const double *last;

    /**
     * The term before the last. It is subtracted, and replaced by the new one.
     */
    double *next;
  };

  constexpr unsigned int max_block_size = 16;

  /** A part of the skeleton whose residuals are complete. */
  struct SkeletonPart
  {
    /** Dense blocks, one after the other: sizes, rows, and inverse matrices. */
    std::size_t         n_blocks;
    const unsigned int *block_sizes;
    const unsigned int *block_rows;
    const double       *block_inverses;

    /** The range of rows to scale by the diagonal, and to clear. */
    std::size_t   begin;
    std::size_t   end;
    const double *inverse_diagonal;

    double *edge_residuals;
    double *edge_changes;
  };

  /** The loops for one degree and one instruction set. */
  struct KernelSet
  {
    const char  *instruction_set;
    unsigned int n_lanes;

    /** Work on a range of batches. Returns their energy, if all is written. */
    double (*sweep)(const Sweep &, std::size_t begin, std::size_t end);

    void (*pass)(const Sweep &, const LocalPass &, std::size_t n_batches);

    void (*solve)(const SkeletonPart &);
  };

  /** The kernels that this processor can run, the fastest first. */
  std::vector<KernelSet>
  available_kernels(unsigned int degree);
} // namespace polariton::kernels

#endif
