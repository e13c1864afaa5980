configure_file(${PROJECT_SOURCE_DIR}/include/polariton/base/version.h.in
  ${PROJECT_BINARY_DIR}/include/polariton/base/version.h)

# Sort the sources by whether they need more of deal.II than its assertions. Each
# of the two groups has its own precompiled headers.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS */*.cc)
list(FILTER sources EXCLUDE REGEX "/kernels/[^/]*$|/main[.]cc$")
foreach(source IN LISTS sources)
  file(STRINGS ${source} includes REGEX
    "#include <(deal.II/|polariton/.*/(grid|grid_import|finite_elements|assembled_matrices).h)")
  if(includes)
    list(APPEND dealii_sources ${source})
  else()
    list(APPEND plain_sources ${source})
  endif()
endforeach()

# The kernels are compiled for each instruction set, and chosen at run time.
set(kernel_folder discretization/lumped/kernels)
set(kernels ${kernel_folder}/baseline.cc)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND kernels ${kernel_folder}/avx2.cc ${kernel_folder}/avx512.cc)
  set_property(SOURCE ${kernel_folder}/avx2.cc PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE ${kernel_folder}/avx512.cc PROPERTY COMPILE_OPTIONS -mavx512f)
endif()
set(hot_loops ${kernels}
  base/small_matrix.cc
  solvers/condensed_solver.cc
  solvers/panel_factor.cc
  simulation/extrapolation/state_sketch.cc
  monitors/field_map.cc
  monitors/point_spectra.cc
  monitors/power_monitor.cc
  discretization/consistent_mass.cc
  discretization/bulk_mass.cc
  physics/bulk_currents.cc
  physics/currents.cc
  time_stepping/trapezoidal_rule.cc)
set_property(SOURCE ${hot_loops} APPEND PROPERTY COMPILE_OPTIONS
  "$<$<STREQUAL:${build_type},RELEASE>:-O3;-ffp-contract=fast;-fno-stack-protector>")

# By default each complex product looks for infinities, which keeps it from being vectorised.
set(complex_loops
  frequency_domain/harmonic_operator.cc
  frequency_domain/harmonic_solver.cc
  frequency_domain/modes/shift_invert.cc
  frequency_domain/sweep/reduced_model.cc
  solvers/condensed_cell.cc)
if(build_type STREQUAL "RELEASE" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  set_property(SOURCE ${complex_loops}
    APPEND PROPERTY COMPILE_OPTIONS -O3 -ffp-contract=fast -fcx-limited-range)
endif()

# A precompiled header does not fit a file with flags of its own.
set_property(SOURCE ${kernels} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
if(build_type STREQUAL "RELEASE")
  set_property(SOURCE ${hot_loops} ${complex_loops} PROPERTY SKIP_PRECOMPILE_HEADERS ON)
endif()

find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(DMUMPS_LIBRARY dmumps REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)
find_library(SECCOMP_LIBRARY seccomp REQUIRED)
find_library(YAML_LIBRARY yaml-cpp REQUIRED)
find_library(ZMUMPS_LIBRARY zmumps REQUIRED)
find_path(ZMUMPS_INCLUDE_DIR zmumps_c.h REQUIRED)
find_path(JSON_INCLUDE_DIR nlohmann/json.hpp REQUIRED)

polariton_add_objects(polariton_plain ${plain_sources} ${kernels})
target_include_directories(polariton_plain SYSTEM PRIVATE
  ${CHOLMOD_INCLUDE_DIR} ${JSON_INCLUDE_DIR} ${ZMUMPS_INCLUDE_DIR})
# deal.II's config.h alone brings in 135,000 lines of Sacado.
target_precompile_headers(polariton_plain PRIVATE
  <deal.II/base/config.h>
  <deal.II/base/exceptions.h>
  <algorithm> <complex> <filesystem> <functional> <map> <numeric> <optional> <set> <vector>)

polariton_add_objects(polariton_dealii ${dealii_sources})
target_precompile_headers(polariton_dealii PRIVATE
  <deal.II/distributed/tria.h>
  <deal.II/dofs/dof_handler.h>
  <deal.II/dofs/dof_tools.h>
  <deal.II/fe/fe_nedelec.h>
  <deal.II/fe/fe_values.h>
  <deal.II/fe/mapping_q.h>
  <deal.II/lac/affine_constraints.h>
  <deal.II/lac/trilinos_vector.h>)

# The library is shared, so that the linker keeps the files to which nothing
# refers because they register themselves.
add_library(polariton SHARED $<TARGET_OBJECTS:polariton_plain> $<TARGET_OBJECTS:polariton_dealii>)
deal_ii_setup_target(polariton)
target_link_libraries(polariton
  ${CHOLMOD_LIBRARY} ${GMSH_LIBRARY} ${MUPARSER_LIBRARY} ${SECCOMP_LIBRARY} ${YAML_LIBRARY}
  ${DMUMPS_LIBRARY} ${ZMUMPS_LIBRARY})
set_target_properties(polariton PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

add_executable(polariton_program main.cc)
polariton_setup_target(polariton_program)
target_link_libraries(polariton_program polariton)
file(RELATIVE_PATH libraries_from_programs
  ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(polariton_program PROPERTIES
  OUTPUT_NAME polariton INSTALL_RPATH "$ORIGIN/${libraries_from_programs}")
