#ifndef polariton_discretization_lumped_cell_batches_h
#define polariton_discretization_lumped_cell_batches_h

#include <polariton/discretization/fields.h>
#include <polariton/discretization/lumped/fine_cells.h>
#include <polariton/discretization/lumped/lumped_skeleton.h>



namespace polariton
{
  /**
   * The cells' data as the kernels want them: in batches of one kind and, if
   * they are dispersive, of one material, with one
   * cell in each SIMD lane. The batches of fine cells come first. The others
   * are swept in chunks, of which the first ones feed the skeleton's clusters.
   */
  class CellBatches
  {
  public:
    struct Place
    {
      unsigned int batch;
      unsigned int lane;
    };

    /** This also tells @p skeleton in which order the cells will be swept. */
    CellBatches(const Space                     &space,
                const std::vector<unsigned int> &forced_cells,
                const FineCells                 &fine,
                bool                             is_current_free,
                const kernels::KernelSet        &kernel_set,
                LumpedSkeleton                  &skeleton);

    /** Where a chunk starts, which is where the one before it ends. */
    std::size_t
    first_batch(unsigned int chunk) const;

    /** Copy one cell's values into its lane, from a batch's @p offset on. */
    void
    put(LargeArray   &array,
        std::size_t   offset,
        unsigned int  lane,
        const double *values,
        unsigned int  n) const;

    /** The same for a function with its surplus, laid out as the batch has E.
     */
    void
    put_function(LargeArray   &array,
                 std::size_t   offset,
                 const Place  &place,
                 const double *nodal,
                 const double *surplus) const;

    /** Make the layer damp as it must for this step; zero gives no damping. */
    void
    set_damping(double time_step);

    /**
     * Add the cells' own part of a change of E to the state of a fine batch.
     * The layer damps E with the first such change in a step, and not again
     * with a correction.
     */
    void
    add_change(std::size_t index, const double *change, bool is_correction);

    /** Set H from the front of an array, and the rest of the state to zero. */
    void
    set_magnetic(const std::vector<double> &magnetic);

    /** Set all of the state but H. */
    void
    set_electric_and_split(const Fields &fields);

    /** A sweep over these arrays. What belongs to one step is left open. */
    kernels::Sweep
    make_sweep(LumpedSkeleton &skeleton);

    const Space             &space;
    const bool               is_current_free;
    const kernels::KernelSet kernel_set;

    std::vector<kernels::Batch> batches;

    /** For each of Space::cells. */
    std::vector<Place> places;

    unsigned int n_fine_batches = 0;
    unsigned int n_early_chunks = 0;
    unsigned int n_chunks       = 0;

    LargeArray state;
    LargeArray loads;

  private:
    void
    form_batches(const FineCells &fine, const LumpedSkeleton &skeleton);

    void
    fill_batches(const std::vector<unsigned int> &forced_cells,
                 const LumpedSkeleton            &skeleton);

    const kernels::Tables     tables;
    std::vector<unsigned int> cells;
    std::vector<unsigned int> edges;
    LargeArray                coefficients;
    LargeArray                masses;
  };
} // namespace polariton

#endif
