# The manual and examples, and uninstalling. Include this after all else that installs.
install(FILES README.md DESTINATION share/doc/phasetrack)
install(FILES packaging/copyright DESTINATION share/doc/phasetrack)
# Debian has these texts already.
install(DIRECTORY packaging/licenses DESTINATION share/doc/phasetrack COMPONENT unpackaged)
install(FILES LICENSE DESTINATION share/doc/phasetrack/licenses RENAME GPL-3 COMPONENT unpackaged)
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
