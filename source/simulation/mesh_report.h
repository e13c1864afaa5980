#ifndef polariton_simulation_mesh_report_h
#define polariton_simulation_mesh_report_h

#include <polariton/planning/discretization.h>
#include <polariton/simulation/convergence_study.h>

#include <nlohmann/json_fwd.hpp>

namespace polariton
{
  /** The part of a Report that is the same for every analysis. */
  struct MeshReport
  {
    const APrioriChoices &plan;
    const Discretization &setup;
    const Space          &space;

    /** Print the mesh, the PML and the elements. */
    void
    describe(Log &log) const;

    /**
     * Tell @p visit the section, the name and the value of each automatic
     * choice.
     */
    void
    for_each_choice(
      const std::function<
        void(const Section &, const std::string &, const std::string &)> &visit)
      const;

    /**
     * The text of summary.json, with the analysis's @p own entries. A negative
     * @p estimated_error stands for none.
     */
    std::string
    summary(const nlohmann::ordered_json   &own,
            double                          estimated_error,
            const std::vector<std::string> &warnings) const;

    /** The text of materials.csv. */
    std::string
    table_of_fits() const;

    /** The text of convergence.csv. */
    std::string
    cycle_table(const std::vector<CycleResult> &cycles) const;
  };
} // namespace polariton

#endif
