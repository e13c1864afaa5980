# How all targets of this project are compiled.

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(POLARITON_DEBUG_SYMBOLS "Compile with debug symbols, which takes a third longer" OFF)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # The two settings let ccache work with precompiled headers, and across checkouts.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime
    CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

# Compile and link a target against deal.II.
function(polariton_setup_target target)
  deal_ii_setup_target(${target})
  # deal.II's own flags unroll every loop, which only slows down the compiler.
  set_property(TARGET ${target} APPEND_STRING PROPERTY COMPILE_FLAGS
    " -fno-unroll-loops -fno-unroll-all-loops")
  target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX)
  if(NOT POLARITON_DEBUG_SYMBOLS)
    set_property(TARGET ${target} APPEND_STRING PROPERTY COMPILE_FLAGS " -g0")
  endif()
endfunction()

# Precompile deal.II's large headers for those sources of a target that use
# them. The others are quicker without.
function(polariton_precompile_headers target)
  target_precompile_headers(${target} PRIVATE
    <deal.II/distributed/tria.h>
    <deal.II/dofs/dof_handler.h>
    <deal.II/dofs/dof_tools.h>
    <deal.II/fe/fe_dgq.h>
    <deal.II/fe/fe_nedelec.h>
    <deal.II/fe/fe_values.h>
    <deal.II/fe/mapping_q.h>
    <deal.II/grid/grid_tools.h>
    <deal.II/lac/affine_constraints.h>
    <deal.II/lac/trilinos_sparse_matrix.h>
    <deal.II/lac/trilinos_vector.h>)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} large_headers REGEX
      "#include <(deal.II/(dofs|fe|grid|lac|numerics)/|deal.II/base/(mpi|partitioner|data_out)|polariton/.*/(grid|grid_import|finite_elements|assembled_matrices).h)")
    if(NOT large_headers)
      set_source_files_properties(${source} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
    endif()
  endforeach()
endfunction()
