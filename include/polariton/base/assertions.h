#ifndef polariton_base_assertions_h
#define polariton_base_assertions_h

// deal.II's Assert(), AssertIndexRange() and AssertDimension(), for the files
// that need nothing else of deal.II. They act in a Debug build only.
#include <deal.II/base/config.h>
#include <deal.II/base/exceptions.h>

#endif
