#ifndef polariton_monitors_output_folder_h
#define polariton_monitors_output_folder_h

#include <polariton/base/communicator.h>

#include <filesystem>
#include <set>

namespace polariton
{
  /**
   * A file that appears under its name only when it is complete and on disk.
   * commit() throws ExcRunFailed, with the name, if anything went wrong.
   */
  class AtomicFile
  {
  public:
    explicit AtomicFile(std::filesystem::path path);

    AtomicFile(const AtomicFile &) = delete;

    ~AtomicFile();

    void
    append(const std::string &bytes);

    /** If @p is_durable, the file also survives a crash of the machine. */
    void
    commit(bool is_durable = false);

    /** The name under which the file is written. */
    static std::filesystem::path
    draft_of(const std::filesystem::path &path);

  private:
    void
    note_failure();

    const std::filesystem::path path;
    int                         descriptor;
    int                         error = 0;
  };



  /**
   * The folder of a run's results. It keeps a list of the files that the
   * program wrote there, so that a rerun removes those and no others. All
   * functions are collective, and throw ExcRunFailed with the name of a file
   * that fails.
   */
  class OutputFolder
  {
  public:
    /**
     * Create the folder, and remove an earlier run's files except @p kept. If a
     * result would replace a file of the user's, throw ExcInput and touch
     * nothing.
     */
    OutputFolder(std::filesystem::path        path,
                 const Communicator          &communicator,
                 const std::set<std::string> &kept = {});

    /** Write the root's @p content. */
    void
    write(const std::string &name, const std::string &content);

    /** Write each rank's @p content, and return the names of the files. */
    std::vector<std::string>
    write_pieces(const std::string &stem,
                 const std::string &extension,
                 const std::string &content);

    /** Enter names in the list, before the caller writes such files. */
    void
    claim(const std::vector<std::string> &names);

    const std::set<std::string> &
    files() const;

    const std::filesystem::path path;
    const Communicator          communicator;

  private:
    void
    clear(const std::set<std::string> &kept) const;

    void
    refuse_to_replace(const std::string &name) const;

    void
    store_list() const;

    std::set<std::string> names;
  };
} // namespace polariton

#endif
