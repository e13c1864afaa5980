# cmake --install, and a Debian package by cpack.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/polariton)

install(TARGETS polariton polariton_program)
install(DIRECTORY include/ ${PROJECT_BINARY_DIR}/include/ TYPE INCLUDE
  FILES_MATCHING PATTERN "*.h")
install(PROGRAMS contrib/polariton-plot contrib/polariton-sweep contrib/polariton-paraview
  TYPE BIN)
install(DIRECTORY contrib/python parameter_files contrib/extension
  DESTINATION ${CMAKE_INSTALL_DATADIR}/polariton
  PATTERN __pycache__ EXCLUDE)
install(DIRECTORY doc TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

configure_package_config_file(contrib/cmake/polaritonConfig.cmake.in polaritonConfig.cmake
  INSTALL_DESTINATION ${package_folder}
  PATH_VARS CMAKE_INSTALL_INCLUDEDIR CMAKE_INSTALL_LIBDIR)
write_basic_package_version_file(polaritonConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES
  ${PROJECT_BINARY_DIR}/polaritonConfig.cmake
  ${PROJECT_BINARY_DIR}/polaritonConfigVersion.cmake
  DESTINATION ${package_folder})

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Polariton developers")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Open MPI does not start without the files of openmpi-bin, even on one rank.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "openmpi-bin, python3, python3-matplotlib, python3-numpy")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeal.ii-dev, paraview, python3-paraview")
include(CPack)
