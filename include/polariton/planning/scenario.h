#ifndef polariton_planning_scenario_h
#define polariton_planning_scenario_h

#include <polariton/adaptivity/settings.h>
#include <polariton/input/parameter_file.h>
#include <polariton/materials/bulk_law.h>
#include <polariton/monitors/monitor.h>
#include <polariton/planning/numerics.h>

namespace polariton
{
  /** All that a parameter file says. */
  struct Scenario
  {
    /**
     * Read all parameters, and throw ExcInput with all their faults. For
     * @p mesh_is_given, see read_layout().
     */
    explicit Scenario(const ParameterFile &parameters,
                      bool                 mesh_is_given = false);

    bool
    has_pulse() const;

    /** Whether nothing drives the fields once the pulse is over. */
    bool
    rings_down() const;

    /** Whether traces, energies and snapshots have to be true in time. */
    bool
    wants_traces() const;

    /** Why the ring-down cannot be extrapolated; empty if it can. */
    std::string
    obstacle_to_extrapolation() const;

    /** The sum of the plane waves' fields, if there are any. */
    std::optional<double>
    incident_field() const;

    /** A new set like #monitors, for another run beside the first. */
    std::vector<std::unique_ptr<Monitor>>
    make_monitors() const;

    ParameterFile parameters;
    Units         units;
    Layout        layout;

    /** For each of Layout::sheets. */
    std::vector<std::unique_ptr<const SheetLaw>> laws;

    /** For each of Layout::regions. */
    std::vector<std::unique_ptr<const BulkLaw>> bulk_laws;

    std::vector<std::unique_ptr<const Source>> sources;

    /** The angular frequencies of the subsection "Spectrum". */
    std::vector<double> omegas;

    Numerics           numerics;
    AdaptivitySettings adaptivity;
    OutputSettings     output;
    PrescribedFields   prescribed;
    StudySettings      study;

    std::vector<std::unique_ptr<Monitor>> monitors;

    /** The box of the file, if Layout::box is a trimmed one. */
    std::optional<Box> stated_box;

  private:
    /** Whether there are results over frequency. */
    bool
    has_band() const;

    /** Refuse what does not go together. */
    void
    check() const;
  };
} // namespace polariton

#endif
