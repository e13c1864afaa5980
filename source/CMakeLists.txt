file(GLOB sources CONFIGURE_DEPENDS */*.cc)

# The kernels are compiled for each instruction set, and chosen at run time.
set(kernels ${CMAKE_CURRENT_SOURCE_DIR}/discretization/kernels)
list(APPEND sources ${kernels}/baseline.cc)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  list(APPEND sources ${kernels}/avx2.cc ${kernels}/avx512.cc)
  set_property(SOURCE ${kernels}/avx2.cc PROPERTY COMPILE_OPTIONS -mavx2 -mfma)
  set_property(SOURCE ${kernels}/avx512.cc PROPERTY COMPILE_OPTIONS -mavx512f)
endif()
set_property(SOURCE
  ${kernels}/baseline.cc ${kernels}/avx2.cc ${kernels}/avx512.cc
  base/small_matrix.cc
  discretization/condensed_solver.cc
  discretization/consistent_mass.cc
  time_stepping/trapezoidal_rule.cc
  APPEND PROPERTY COMPILE_OPTIONS
  "$<$<CONFIG:Release>:-O3;-ffp-contract=fast;-fno-stack-protector>")

find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(GMSH_LIBRARY gmsh REQUIRED)
find_library(MUPARSER_LIBRARY muparser REQUIRED)

# The library is shared, so that the linker keeps the files which nothing
# refers to because they register themselves.
add_library(polariton SHARED ${sources})
add_library(polariton::polariton ALIAS polariton)
polariton_setup_target(polariton)
polariton_precompile_headers(polariton)
set_target_properties(polariton PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
target_include_directories(polariton PUBLIC
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(polariton SYSTEM PRIVATE ${CHOLMOD_INCLUDE_DIR})
target_compile_options(polariton PRIVATE -fno-semantic-interposition)
target_link_libraries(polariton ${CHOLMOD_LIBRARY} ${GMSH_LIBRARY} ${MUPARSER_LIBRARY})
set_property(SOURCE simulation/program.cc simulation/report.cc
  APPEND PROPERTY COMPILE_DEFINITIONS POLARITON_VERSION="${PROJECT_VERSION}")

add_executable(polariton_program main.cc)
polariton_setup_target(polariton_program)
set_target_properties(polariton_program PROPERTIES OUTPUT_NAME polariton)
target_link_libraries(polariton_program polariton)
