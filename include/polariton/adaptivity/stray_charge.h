#ifndef polariton_adaptivity_stray_charge_h
#define polariton_adaptivity_stray_charge_h

#include <polariton/discretization/fields.h>

namespace polariton
{
  /**
   * Restore Gauss's law in the box after a change of mesh.
   *
   * On a fixed mesh the schemes keep (epsilon E, grad v) + (Q, dv/ds) at zero
   * for all continuous v of degree r. A new mesh has other v, for which it is
   * as large as the error was. That charge would stay for ever, so the gradient
   * of its potential is subtracted from E. It varies on the scale of the cells,
   * and a few conjugate gradient iterations remove it.
   *
   * Returns a norm of the charge before and after.
   */
  std::pair<double, double>
  remove_stray_charge(const Space &space,
                      Fields      &fields,
                      unsigned int n_iterations = 24);
} // namespace polariton

#endif
