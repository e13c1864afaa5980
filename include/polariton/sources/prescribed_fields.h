#ifndef polariton_sources_prescribed_fields_h
#define polariton_sources_prescribed_fields_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * Initial fields, volume sources, boundary values and an exact solution, as
   * formulas in x, y and t in the program's units.
   */
  struct PrescribedFields
  {
    /** Nothing prescribed. */
    PrescribedFields() = default;

    explicit PrescribedFields(const Section &root);

    /** Whether any of the formulas sets fields going. */
    bool
    excites() const;

    /** The interpolant of the initial fields. */
    Fields
    initial_fields(const Space &space) const;

    Expression initial_electric;
    Expression initial_magnetic;
    Expression initial_current;
    Expression ampere_source;
    Expression faraday_source;
    Expression boundary_electric;
    Expression exact_electric;
    Expression exact_magnetic;
  };

  /** The value of a formula with two components. */
  inline Vec2
  vector_value(const Expression &formula, const Vec2 p, const double time)
  {
    return {formula({p.x, p.y, time}, 0), formula({p.x, p.y, time}, 1)};
  }

  /** Write the r covariant values of such a formula's trace on a face. */
  void
  interpolate_trace(const Space             &space,
                    const Space::FaceOfCell &face,
                    const Expression        &formula,
                    double                   time,
                    double                  *values);
} // namespace polariton

#endif
