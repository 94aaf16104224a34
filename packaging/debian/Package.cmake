# The Debian package, which cpack makes.
set(CPACK_GENERATOR DEB)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};phasetrack;Unspecified;/"
                                 "${PROJECT_BINARY_DIR};phasetrack;debian;/")
# Whoever builds the package is its maintainer, by the variables that Debian's tools read.
if(DEFINED ENV{DEBFULLNAME} AND DEFINED ENV{DEBEMAIL})
  set(CPACK_PACKAGE_CONTACT "$ENV{DEBFULLNAME} <$ENV{DEBEMAIL}>")
else()
  set(CPACK_PACKAGE_CONTACT "The phasetrack project <phasetrack@example.org>")
endif()
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION hamradio)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "It finds the carriers in a band with no settings, and follows each through
fades and keying, with an error bar. This package has the GNU Radio blocks,
the phasetrack command, and the C and Java libraries.")

# The fonts are for the command's plots.
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "default-jre-headless (>= 2:1.17) | java17-runtime-headless, fontconfig, fonts-dejavu-core, libharfbuzz0b")
if(ENABLE_NATIVE)
  execute_process(
    COMMAND "${PYTHON_EXECUTABLE}" -c [[
import sys
print("python3 (>= 3.{}~), python3 (<< 3.{})".format(sys.version_info[1], sys.version_info[1] + 1), end="")]]
    OUTPUT_VARIABLE python)
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS
         ", gnuradio, ${python}, python3-numpy, python3-pyqtgraph, python3-zmq")
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
  # For GNU Radio Companion, and for examples/demo.py.
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gir1.2-gtk-3.0, python3-matplotlib")
  set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA "${CMAKE_CURRENT_LIST_DIR}/prerm" "${CMAKE_CURRENT_LIST_DIR}/triggers")
endif()

# Debian requires a changelog. The project's history is in git, so this one only names the version.
file(TIMESTAMP "${PROJECT_SOURCE_DIR}/pom.xml" date "%a, %d %b %Y %H:%M:%S +0000" UTC)
file(WRITE "${PROJECT_BINARY_DIR}/changelog"
     "phasetrack (${PROJECT_VERSION}) unstable; urgency=medium\n\n  * Version ${PROJECT_VERSION}.\n\n"
     " -- ${CPACK_PACKAGE_CONTACT}  ${date}\n")
install(CODE "execute_process(COMMAND gzip -9nkf [[${PROJECT_BINARY_DIR}/changelog]])"
        COMPONENT debian EXCLUDE_FROM_ALL)
install(FILES "${PROJECT_BINARY_DIR}/changelog.gz" DESTINATION share/doc/phasetrack
        COMPONENT debian EXCLUDE_FROM_ALL)
include(CPack)
