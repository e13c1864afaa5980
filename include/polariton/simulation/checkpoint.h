#ifndef polariton_simulation_checkpoint_h
#define polariton_simulation_checkpoint_h

#include <polariton/adaptivity/cell_data.h>
#include <polariton/input/parameter_file.h>
#include <polariton/monitors/output_folder.h>

#include <set>

namespace polariton
{
  /**
   * A stored run, in one file that does not depend on the number of ranks.
   *
   * The file is a line that names it, the format version as a 32-bit integer,
   * and blocks, each with a 64-bit length before and a CRC-32 behind it. The
   * first block has the number of the others, the parameters, the names of the
   * results so far, and the caller's state. Each other block has some cells:
   * for each its CellKey and a CellData of each Fields object.
   */
  class Checkpoint
  {
  public:
    static constexpr const char   *file_name      = "checkpoint.bin";
    static constexpr std::uint32_t format_version = 3;

    /**
     * Replace the folder's checkpoint atomically. The root's @p state is
     * stored.
     */
    static void
    write(OutputFolder                      &folder,
          const ParameterFile               &parameters,
          const std::string                 &state,
          const Space                       &space,
          const std::vector<const Fields *> &data);

    /**
     * Open the checkpoint of a folder. Throws ExcInput if there is none, if it
     * is damaged, or if it belongs to other parameters.
     */
    Checkpoint(const std::filesystem::path &folder,
               const ParameterFile         &parameters,
               const Communicator          &communicator);

    /** Whether the stored mesh has the children of this cell. */
    bool
    is_refined(const CellKey &key) const;

    /** Read this rank's cells, on the stored mesh. */
    void
    read_cells(const Space &space, const std::vector<Fields *> &data) const;

    /** The format of the file, which the caller's state is in. */
    std::uint32_t version = format_version;

    std::set<std::string> files;
    /** The keys of the parameters that its release knew. */
    std::set<std::string> known_parameters;
    std::string           state;

  private:
    void
    read_header(const ParameterFile &parameters);

    /** Call @p visit with the key and the bytes of each cell. */
    void
    for_each_cell(const std::function<void(const CellKey &,
                                           const std::string &)> &visit) const;

    const std::filesystem::path path;
    std::uint64_t               n_cell_blocks = 0;
    std::set<CellKey>           refined_cells;
  };
} // namespace polariton

#endif
