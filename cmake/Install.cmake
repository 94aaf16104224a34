# The manual and examples, uninstalling, and the Debian package. Include this last.
install(FILES README.md DESTINATION share/doc/phasetrack)
install(FILES LICENSE DESTINATION share/doc/phasetrack RENAME copyright)
install(DIRECTORY docs DESTINATION share/doc/phasetrack)
install(DIRECTORY examples DESTINATION ${PHASETRACK_DATA_DIR}
        REGEX "/(__pycache__|build|target)$" EXCLUDE)

# Outside a package, an install carries its own env.sh, list of files and uninstaller.
install(FILES cmake/uninstall.cmake DESTINATION ${PHASETRACK_DATA_DIR} COMPONENT unpackaged)
install(CODE "
  set(ENV_PYTHON_DIR [[${GR_PYTHON_DIR}]])
  set(template [[${PROJECT_SOURCE_DIR}/cmake/env.sh.in]])" COMPONENT unpackaged)
install(CODE [[
  get_filename_component(ENV_ROOT "${CMAKE_INSTALL_PREFIX}" ABSOLUTE)
  set(data "$ENV{DESTDIR}${ENV_ROOT}/share/phasetrack")
  configure_file("${template}" "${data}/env.sh" @ONLY)
  set(listing "share/phasetrack/env.sh\nshare/phasetrack/files.txt\n")
  foreach(path IN LISTS CMAKE_INSTALL_MANIFEST_FILES)
    file(RELATIVE_PATH path "${ENV_ROOT}" "${path}")
    string(APPEND listing "${path}\n")
  endforeach()
  file(WRITE "${data}/files.txt" "${listing}")]] COMPONENT unpackaged)
add_custom_target(
  uninstall
  COMMAND "${CMAKE_COMMAND}" -P "${CMAKE_INSTALL_PREFIX}/${PHASETRACK_DATA_DIR}/uninstall.cmake"
  VERBATIM)

set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};phasetrack;Unspecified;/")
set(CPACK_PACKAGE_CONTACT "The phasetrack project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
# The fonts are for the command's plots.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "default-jre-headless (>= 2:1.17) | java17-runtime-headless, fontconfig, fonts-dejavu-core, libharfbuzz0b")
if(ENABLE_NATIVE)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", gnuradio, python3-zmq")
  # For GNU Radio Companion, and for examples/demo.py.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gir1.2-gtk-3.0, python3-matplotlib")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${PROJECT_SOURCE_DIR}/cmake/debian/prerm")
endif()
include(CPack)
