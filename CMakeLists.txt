cmake_minimum_required(VERSION 3.18)

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(NOT deal.II_FOUND)
  message(FATAL_ERROR "deal.II 9.4 or later was not found. On Debian and Ubuntu, "
    "contrib/quickstart installs it; elsewhere, pass -DDEAL_II_DIR=<its folder>.")
endif()
foreach(feature LAPACK MPI P4EST TRILINOS ZLIB)
  if(NOT DEAL_II_WITH_${feature})
    message(FATAL_ERROR "Polariton needs a deal.II with DEAL_II_WITH_${feature}=ON.")
  endif()
endforeach()

set(CMAKE_BUILD_TYPE Release CACHE STRING
  "Release, or Debug for deal.II's debug library with its assertions")
deal_ii_initialize_cached_variables()
project(polariton VERSION 0.1.0 LANGUAGES CXX
  DESCRIPTION "Surface plasmon polaritons on graphene sheets")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/contrib/cmake)
include(CTest)
include(GNUInstallDirs)
include(build_settings)

add_subdirectory(source)
if(BUILD_TESTING)
  add_subdirectory(tests)
endif()
include(packaging)
