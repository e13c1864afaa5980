#ifndef polariton_adaptivity_cell_data_h
#define polariton_adaptivity_cell_data_h

#include <polariton/base/bytes.h>
#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * One cell's part of a Fields object, to be moved, refined, coarsened or
   * stored.
   */
  struct CellData
  {
    CellData() = default;

    CellData(const Space &space, const Fields &fields, unsigned int cell);

    /** Throws ExcRunFailed if the data do not fit the cell. */
    void
    put(const Space &space, Fields &fields, unsigned int cell) const;

    void
    save(ByteWriter &out) const;

    /** Checkpoints before format 3 have no #bulk. */
    void
    load(ByteReader &in, bool has_bulk = true);

    std::vector<double> electric;
    std::vector<double> magnetic;

    /** Zero after refinement or coarsening. */
    std::vector<double> surplus;

    /** Empty outside the layer. */
    std::vector<double> split;

    /** Empty where a face has no sheet. */
    std::array<std::vector<double>, 4> currents;

    /** Empty unless the cell is dispersive. */
    std::vector<double> bulk;
  };

  /**
   * Moves data between a cell and its children. Refinement is exact. Coarsening
   * is an interpolation that commutes with the curl, so it keeps the
   * circulation of E along each edge and the magnetic flux, and neighbours
   * agree on their edge.
   */
  class LevelTransfer
  {
  public:
    explicit LevelTransfer(const NodalBasis &basis);

    CellData
    refine(const CellData &parent, unsigned int child) const;

    CellData
    coarsen(const std::array<CellData, 4> &children) const;

  private:
    /** One-dimensional matrices, for each half of the parent. */
    struct Matrices
    {
      std::array<SmallMatrix, 2> along;
      std::array<SmallMatrix, 2> across;
      std::array<SmallMatrix, 2> scalar;
    };

    /** Add what @p from gives through the matrices of one child. */
    void
    add(const Matrices &matrices,
        unsigned int    child,
        const CellData &from,
        CellData       &to) const;

    const unsigned int degree;
    Matrices           down;
    Matrices           up;
  };
} // namespace polariton

#endif
