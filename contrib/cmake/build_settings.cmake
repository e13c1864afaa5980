# How all targets of this project are compiled.

set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# What is installed must still find a deal.II outside the system's folders.
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

option(POLARITON_DEBUG_SYMBOLS "Compile with debug symbols, which takes a third longer" OFF)
option(POLARITON_UNITY_BUILD "Compile each folder as one unit, which takes a third of the time" ON)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # These let ccache work with precompiled headers, and across build folders.
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR}
    CCACHE_SLOPPINESS=pch_defines,time_macros,include_file_mtime,include_file_ctime ${CCACHE})
endif()

string(TOUPPER ${CMAKE_BUILD_TYPE} build_type)

# Compile a target with our headers, and deal.II's flags for DEBUG or RELEASE.
function(polariton_setup_target target)
  deal_ii_setup_target(${target} ${build_type})
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR}/include ${PROJECT_BINARY_DIR}/include ${PROJECT_SOURCE_DIR}/source)
  target_compile_definitions(${target} PRIVATE OMPI_SKIP_MPICXX)
  # deal.II's flags unroll every loop, which here only slows down the compiler.
  target_compile_options(${target} PRIVATE
    -fno-unroll-loops -fno-unroll-all-loops -fno-semantic-interposition -Wno-missing-braces
    $<$<NOT:$<BOOL:${POLARITON_DEBUG_SYMBOLS}>>:-g0>)
  # Besides deal.II's assertions, check each index into a standard container.
  if(build_type STREQUAL "DEBUG")
    target_compile_definitions(${target} PRIVATE _GLIBCXX_ASSERTIONS=1)
  endif()
endfunction()

# Add an object library in which the sources of each folder form one unit.
function(polariton_add_objects target)
  add_library(${target} OBJECT ${ARGN})
  polariton_setup_target(${target})
  set_target_properties(${target} PROPERTIES
    UNITY_BUILD ${POLARITON_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS ARGN)
    get_filename_component(folder ${source} DIRECTORY)
    get_filename_component(folder ${folder} NAME)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
endfunction()
