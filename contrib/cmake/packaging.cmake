# cmake --install, and a Debian package by cpack.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/polariton)

# The forwarders are apart from the build's own headers, so that we cannot use them.
set(forwarders ${PROJECT_BINARY_DIR}/forwarders)
set(table ${PROJECT_SOURCE_DIR}/contrib/cmake/moved_headers.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${table})
file(STRINGS ${table} rows REGEX "^[^#]")
foreach(row IN LISTS rows)
  separate_arguments(headers UNIX_COMMAND "${row}")
  list(POP_FRONT headers old_name)
  list(TRANSFORM headers REPLACE ".+" "#include <polariton/\\0>\n")
  list(JOIN headers "" includes)
  file(CONFIGURE OUTPUT ${forwarders}/polariton/${old_name}
    CONTENT "// This header has moved.\n${includes}")
endforeach()

install(TARGETS polariton polariton_program)
install(DIRECTORY include/ ${PROJECT_BINARY_DIR}/include/ ${forwarders}/ TYPE INCLUDE
  FILES_MATCHING PATTERN "*.h")
install(PROGRAMS contrib/polariton-plot contrib/polariton-sweep contrib/polariton-paraview
  TYPE BIN)
install(DIRECTORY contrib/python parameter_files contrib/extension contrib/step-1
  DESTINATION ${CMAKE_INSTALL_DATADIR}/polariton
  PATTERN __pycache__ EXCLUDE PATTERN build EXCLUDE PATTERN *.egg-info EXCLUDE)

# Links by which Debian's Python finds the packages, if the prefix is /usr.
set(python_folder lib/python3/dist-packages)
file(RELATIVE_PATH packages_from_python /${python_folder} /${CMAKE_INSTALL_DATADIR}/polariton/python)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/python_links)
foreach(package polariton polariton_tools)
  file(CREATE_LINK ${packages_from_python}/${package} ${PROJECT_BINARY_DIR}/python_links/${package}
    SYMBOLIC)
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/python_links/ DESTINATION ${python_folder})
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
set(CPACK_DEBIAN_PACKAGE_DEPENDS
  "openmpi-bin, python3, python3-matplotlib, python3-numpy, python3-xarray")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libopenblas0-serial | libopenblas0")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libdeal.ii-dev, paraview, python3-paraview, python3-scipy")
include(CPack)
